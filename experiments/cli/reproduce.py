"""`shopfront reproduce`."""

import importlib
from pathlib import Path
from typing import Annotated

import typer

from ..papers import PAPERS
from .arguments import Workers
from .run import unfinished_runs_reported


def command(
    paper: Annotated[str, typer.Argument(metavar="|".join(PAPERS), help="The paper, by its algorithm.")],
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where the runs, figures and report are kept.")],
    quick: Annotated[bool, typer.Option("--quick", help="A reduced run, in under a minute.")] = False,
    workers: Workers = None,
    seed: Annotated[int, typer.Option(help="The set of seeds. The manual reports sets 1 and 2.")] = 1,
) -> None:
    """Repeat a paper's experiments, and set its claims beside what is measured."""
    from ...toolboxes.checks import check_whole, unknown
    from ..papers.reproduction import REDUCED, tally
    from ..results.terminal import say

    if paper not in PAPERS:
        raise unknown("paper", paper, PAPERS)
    check_whole(0, seed=seed)
    if workers is not None:
        check_whole(1, workers=workers)
    script = importlib.import_module(f"..papers.{paper}", __package__)
    with unfinished_runs_reported():
        claims = script.reproduce(out, quick=quick, workers=workers, seed=seed)
    for claim in claims.itertuples():
        say(f"{claim.claim}\n  printed: {claim.printed}\n  measured: {claim.measured}")
        say(f"  {str(claim.verdict).capitalize()}. {claim.why}")
    say(f"\n{tally(claims)}")
    if quick:
        say(REDUCED)
    say(f"Open {out / 'report.html'} for the figures and tables.")
