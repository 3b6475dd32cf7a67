"""`shopfront solve`."""

import itertools
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from .arguments import Instance, Kind, ObjectiveNames, Seed, Settings, Workers, load_problem, parse_settings

if TYPE_CHECKING:
    from ..results.result import Result

_ROWS_SHOWN = 20
_RESULTS = Path("results")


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
        float | None,
        typer.Option(help="Stop after so long; with no limit at all, 3 or more for a large shop."),
    ] = None,
    stagnation: Annotated[
        int | None, typer.Option(help="Stop after so many generations without gain.")
    ] = None,
    initial: Annotated[
        list[str] | None,
        typer.Option(
            metavar="PLAN",
            help="Your present plan: a schedule (CSV or workbook), a sequence, or a result's folder.",
        ),
    ] = None,
    journal: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="Keep each evaluation here: the same command then goes on from it."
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
    from ..results.terminal import say, say_reading
    from ..solving.budgets import default_seconds
    from ..solving.configuration import DEFAULT_ALGORITHM, setting_names
    from ..solving.initial import starting_point
    from ..solving.solve import solve
    from ..solving.unfinished import keeping_front

    algorithm = algorithm or DEFAULT_ALGORITHM
    problem, rest = load_problem(
        kind, instance, objectives, parse_settings(settings), setting_names(algorithm)
    )
    problem, known = starting_point(problem, initial)
    with _claimed(out, problem.name) as folder, keeping_front(problem, folder) as keep:
        check_free(folder, FILES)
        say_reading(problem.name, problem.reading)
        if all(limit is None for limit in (evaluations, generations, seconds, stagnation)):
            say(f"Searching for {default_seconds(problem):g} s. Give --seconds for another time.")
        result = solve(
            problem,
            algorithm,
            evaluations=evaluations,
            generations=generations,
            seconds=seconds,
            stagnation=stagnation,
            seed=seed,
            workers=workers,
            initial=known,
            callback=keep,
            journal=journal,
            **rest,
        )
        result.save(folder)
    _show(result)
    say(f"\nThe result is in {folder}. Open {folder / 'report.html'} to choose a schedule.")
    if result.stop_reason == "interrupted":
        raise typer.Exit(130)


@contextmanager
def _claimed(out: Path | None, instance: str) -> Iterator[Path]:
    """Yield `out`, or make a new folder that no run beside this one can take; it goes if it stays empty."""
    from ..results.files import check_free

    if out is not None:
        yield out
        return
    check_free(_RESULTS, ())
    stem = re.sub(r"[^\w-]+", "-", instance).strip("-")[:60] or "run"
    made = [] if _RESULTS.exists() else [_RESULTS]
    for number in itertools.count(1):
        with suppress(FileExistsError):
            (folder := _RESULTS / f"{stem}-{number}").mkdir(parents=True)
            break
    try:
        yield folder
    finally:
        with suppress(OSError):
            for each in (folder, *made):
                each.rmdir()


def _show(result: "Result") -> None:
    from ..results.findings import findings_of
    from ..results.outcomes import outcome_texts
    from ..results.present import compare
    from ..results.terminal import number, say, say_table
    from ..results.units import Units

    size = len(result.front)
    say(
        f"{result.algorithm} found {size} point{'s' * (size > 1)} in {result.evaluations:,} evaluations and "
        f"{result.seconds:.1f} s (seed {result.seed}; stopped by: {result.stop_reason}).\n"
    )
    balanced = result.pick()
    points = sorted(
        {balanced, *(1 + round(row * (size - 1) / (_ROWS_SHOWN - 1)) for row in range(_ROWS_SHOWN))}
    )
    units = Units.of(result.problem)
    columns = {units.heading(name): map(number, result.front[name][points]) for name in result.objectives}
    facts = outcome_texts(result, points)
    marks = ["<- balanced" if point == balanced and size > 1 else "" for point in points]
    say_table(
        ("point", *columns, *facts, ""), zip(points, *columns.values(), *facts.values(), marks, strict=True)
    )
    if len(points) < size:
        say(f"({len(points)} of {size} points; front.csv has them all)")
    if "makespan" in result.objectives and result.feasible and (findings := findings_of(result)):
        say(f"\n{findings.gap(result.front['makespan'].min())}")
    if present := compare(result):
        say("\n" + f"{present.introduction}\n{present.verdict}\n".lstrip())
        say_table(present.header, present.rows, left=True)
    if not result.feasible:
        say(f"\nNo feasible solution was found. {result.infeasibility}")
