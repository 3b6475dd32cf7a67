"""`shopfront run`."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from .arguments import Workers


def command(
    study: Annotated[Path, typer.Argument(metavar="STUDY.toml", help="The study file.")],
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where the runs, tables and report are kept.")],
    workers: Workers = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on the Dask cluster of this scheduler.")
    ] = None,
    report: Annotated[bool, typer.Option(help="Draw the figures and write report.html.")] = True,
) -> None:
    """Run a study. Run again, it does only what is missing."""
    from ..results.terminal import say
    from ..studies.launch import run_study

    with unfinished_runs_reported():
        result = run_study(study, out, workers=workers, scheduler=scheduler, report=report)
    from ..studies.summary import too_few_runs  # not before the workers have started

    size = len(result.runs)
    say(f"{out} holds the study's {size:,} run{'s' * (size > 1)} and its tables.")
    if note := too_few_runs(result):
        say(note, error=True)
    if report:
        say(f"Open {out / 'report.html'} for the findings.")


@contextmanager
def unfinished_runs_reported() -> Iterator[None]:
    """Turn failed runs and Ctrl-C into a message and an exit status."""
    from ..results.terminal import say
    from ..studies.outcomes import RunsFailedError

    try:
        yield
    except RunsFailedError as error:
        say(error, error=True)
        raise typer.Exit(1) from None
    except KeyboardInterrupt:
        say("Interrupted. The finished runs are stored, and the same command does the rest.", error=True)
        raise typer.Exit(130) from None
