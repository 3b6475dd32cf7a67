"""Run benchmarks and print their tables as Markdown."""

import importlib
from typing import Annotated

import typer

from ...analysis import to_markdown
from ...toolboxes.checks import unknown
from ..results.terminal import say

BENCHMARKS = (
    "speed",
    "baselines",
    "resources",
    "first_run",
    "flexible_shops",
    "families",
    "real_shops",
    "job_shops",
    "due_dates",
    "flow_shops",
    "flow_shop_variants",
    "other_problems",
    "own_code",
    "studies",
)


def main(
    names: Annotated[
        list[str] | None, typer.Argument(help=f"Any of {', '.join(BENCHMARKS)}; all by default.")
    ] = None,
) -> None:
    """Measure Shopfront against its targets and its peers. The exit status is 1 if a target is missed."""
    for name in set(names or ()) - set(BENCHMARKS):
        raise typer.BadParameter(str(unknown("benchmark", name, BENCHMARKS)))
    missed = False
    for name in names or BENCHMARKS:
        table = importlib.import_module(f".{name}", __package__).run()
        missed |= bool(table["met"].eq(False).any())
        say(f"## {name}\n\n{to_markdown(table.assign(met=table['met'].map({True: 'yes', False: 'NO'})))}")
    raise typer.Exit(missed)


if __name__ == "__main__":
    typer.run(main)
