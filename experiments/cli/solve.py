"""`shopfront solve`."""

import itertools
import re
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from .arguments import Instance, Kind, ObjectiveNames, Seed, Settings, Workers, load_problem, parse_settings

if TYPE_CHECKING:
    from ..results.result import Result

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
        typer.Option(
            metavar="PLAN",
            help="Your present plan: a sequence, a file with one, or an earlier result's folder.",
        ),
    ] = None,
    settings: Settings = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Where to write; a new folder in results/ by default.")
    ] = None,
) -> None:
    """Search for the front of an instance, print it, and write the result with its report."""
    from ..results.files import check_free
    from ..results.storage import FILES
    from ..results.terminal import say
    from ..solving.plan import DEFAULT_ALGORITHM, setting_names
    from ..solving.solve import solve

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
        initial=initial or (),
        **rest,
    )
    out = out or _new_folder(problem.name)
    result.save(out)
    _show(result)
    say(f"\nThe result is in {out}. Open {out / 'report.html'} to choose a schedule.")
    if result.stop_reason == "interrupted":
        raise typer.Exit(130)


def _new_folder(instance: str) -> Path:
    stem = re.sub(r"[^\w-]+", "-", instance).strip("-")[:60] or "run"
    folders = (Path("results", f"{stem}-{number}") for number in itertools.count(1))
    return next(folder for folder in folders if not folder.exists())


def _show(result: "Result") -> None:
    from ..results.present import compare
    from ..results.terminal import number, say, say_table

    size = len(result.front)
    say(
        f"{result.algorithm} found {size} point{'s' * (size > 1)} in {result.evaluations:,} evaluations and "
        f"{result.seconds:.1f} s (seed {result.seed}; stopped by: {result.stop_reason}).\n"
    )
    balanced = result.pick()
    points = sorted(
        {balanced, *(1 + round(row * (size - 1) / (_ROWS_SHOWN - 1)) for row in range(_ROWS_SHOWN))}
    )
    values = result.front.loc[points, list(result.objectives)]
    rows = [
        (point, *map(number, row), "<- balanced" if point == balanced and size > 1 else "")
        for point, *row in values.itertuples()
    ]
    say_table(("point", *result.objectives, ""), rows)
    if len(points) < size:
        say(f"({len(points)} of {size} points; front.csv has them all)")
    if present := compare(result):
        say(f"\n{present.verdict}\n")
        say_table(present.header, present.rows, left=True)
    if not result.feasible:
        say(f"\nNo feasible solution was found. {result.infeasibility}")
