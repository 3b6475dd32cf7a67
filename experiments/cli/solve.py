"""`shopfront solve`."""

import itertools
import re
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from .arguments import Instance, Kind, ObjectiveNames, Seed, Settings, Workers, load_problem, parse_settings

if TYPE_CHECKING:
    from ..result import Result

_ROWS_SHOWN = 20


def command(
    kind: Kind,
    instance: Instance,
    algorithm: Annotated[str | None, typer.Option(metavar="NAME", help="See `shopfront list`.")] = None,
    objectives: ObjectiveNames = None,
    seed: Seed = None,
    workers: Workers = None,
    evaluations: Annotated[int | None, typer.Option(help="Stop after so many evaluations.")] = None,
    generations: Annotated[int | None, typer.Option(help="Stop after so many generations.")] = None,
    seconds: Annotated[
        float | None, typer.Option(help="Stop after so long; 3 if there is no other limit.")
    ] = None,
    stagnation: Annotated[
        int | None, typer.Option(help="Stop after so many generations without gain.")
    ] = None,
    initial: Annotated[
        list[str] | None,
        typer.Option(metavar="PLAN", help="A solution to start from, or the folder of an earlier result."),
    ] = None,
    settings: Settings = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Where to write; a new folder in results/ by default.")
    ] = None,
) -> None:
    """Search for the front of an instance, print it, and write the result with its report."""
    from ..files import check_free
    from ..plan import DEFAULT_ALGORITHM, setting_names
    from ..solving import solve
    from ..storage import FILES
    from ..terminal import say

    algorithm = algorithm or DEFAULT_ALGORITHM
    problem, rest = load_problem(
        kind, instance, objectives, parse_settings(settings), setting_names(algorithm)
    )
    check_free(out or _new_folder(problem.name), FILES)
    say(f"{problem.name}: {problem.reading}")
    result = solve(
        problem,
        algorithm,
        evaluations=evaluations,
        generations=generations,
        seconds=seconds,
        stagnation=stagnation,
        seed=seed,
        workers=workers,
        initial=[solution for plan in initial or () for solution in _solutions(plan)],
        **rest,
    )
    out = out or _new_folder(problem.name)
    result.save(out)
    _show(result)
    say(f"\nThe result is in {out}. Open {out / 'report.html'} to choose a schedule.")
    if result.stop_reason == "interrupted":
        raise typer.Exit(130)


def _solutions(plan: str) -> list[str]:
    import os

    from ..result import Result

    return list(Result.load(plan).front["solution"]) if os.path.isdir(plan) else [plan]


def _new_folder(instance: str) -> Path:
    stem = re.sub(r"[^\w-]+", "-", instance).strip("-")[:60] or "run"
    folders = (Path("results", f"{stem}-{number}") for number in itertools.count(1))
    return next(folder for folder in folders if not folder.exists())


def _show(result: "Result") -> None:
    from ..terminal import number, say, say_table

    size = len(result.front)
    say(
        f"{result.algorithm} found {size} point{'s' * (size > 1)} in {result.evaluations:,} evaluations and "
        f"{result.seconds:.1f} s (seed {result.seed}; stopped by: {result.stop_reason}).\n"
    )
    points = sorted({1 + round(row * (size - 1) / (_ROWS_SHOWN - 1)) for row in range(_ROWS_SHOWN)})
    values = result.front.loc[points, list(result.objectives)]
    say_table(("point", *result.objectives), [(row[0], *map(number, row[1:])) for row in values.itertuples()])
    if len(points) < size:
        say(f"({len(points)} of {size} points; front.csv has them all)")
    if not result.feasible:
        say(f"\nNo feasible solution was found. {result.infeasibility}")
