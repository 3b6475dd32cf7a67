"""`shopfront pick`."""

from collections.abc import Iterable
from pathlib import Path
from typing import Annotated

import typer

Weights = Annotated[
    list[str] | None, typer.Option(metavar="NAME=W,...", help="How much each objective counts.")
]
AtMost = Annotated[
    list[str] | None, typer.Option(metavar="NAME=VALUE,...", help="Limits, such as makespan=700.")
]


def command(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A result that `shopfront solve` wrote.")],
    weights: Weights = None,
    at_most: AtMost = None,
    point: Annotated[int | None, typer.Option(help="A point by its number, as the report shows it.")] = None,
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="PATH",
            help="A folder, or one .csv, .xlsx, .png, .pdf or .svg file; DIR/point-N by default.",
        ),
    ] = None,
) -> None:
    """Choose a point of a stored result, the balanced one by default, and export its schedule."""
    from ..results.outcomes import outcome_texts
    from ..results.result import Result
    from ..results.terminal import number, say, say_table
    from ..results.units import Units

    if point is not None and (weights or at_most):
        raise ValueError("Give --point, or --weights and --at-most, not both.")
    wishes = parse_wishes(weights, at_most)
    result = Result.load(folder)
    point = result.pick(**wishes) if point is None else point
    if result.from_toolbox and out is None:
        if point not in result.front.index:
            raise ValueError(f"There is no point {point}: the front has points 1 to {len(result.front)}.")
        outcome = f"Its solution: {result.front.at[point, 'solution']!s}"
    else:
        files = result.export(point, out or folder / f"point-{point}")
        outcome = f"Wrote {', '.join(map(str, files))}"

    balanced = ", the balanced one" if point == result.pick() and len(result.front) > 1 else ""
    say(f"{result.instance}: point {point} of {len(result.front)}{balanced}\n")
    front = {name: result.front[name] for name in result.objectives}
    ends = {
        name: sorted((each.min(), each.max()), reverse=name in result.maximised)
        for name, each in front.items()
    }
    units = Units.of(result.problem)
    rows = [(units.heading(name), *map(number, (each[point], *ends[name]))) for name, each in front.items()]
    say_table(("objective", "value", "best", "worst"), rows, left=True)
    if facts := outcome_texts(result, [point]):
        say("\n" + "\n".join(f"{name.capitalize()}: {text}" for name, (text,) in facts.items()))
    if not result.feasible:
        say(f"\nThis schedule is infeasible. {result.infeasibility}")
    say(f"\n{outcome}")


def parse_wishes(weights: list[str] | None, at_most: list[str] | None) -> dict[str, dict[str, float] | None]:
    """Turn the texts of --weights and --at-most into the arguments of `Result.pick`."""
    return {"weights": _by_objective("--weights", weights), "at_most": _by_objective("--at-most", at_most)}


def _by_objective(option: str, texts: Iterable[str] | None) -> dict[str, float] | None:
    numbers = {}
    for pair in (pair for text in texts or () for pair in text.split(",")):
        name, _, value = (part.strip() for part in pair.rpartition("="))
        if name in numbers:
            raise ValueError(f'{option} names "{name}" twice.')
        try:
            numbers[name] = float(value if name else "")
        except ValueError:
            raise ValueError(f'{option} takes NAME=NUMBER, as in makespan=700, not "{pair}".') from None
    return numbers or None
