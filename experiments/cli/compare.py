"""`shopfront compare`."""

import itertools
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from .pick import AtMost, Weights, parse_wishes

if TYPE_CHECKING:
    from ..results.comparing import Comparison

_JOBS_SHOWN = 40


def command(
    folders: Annotated[
        list[Path],
        typer.Argument(metavar="DIR DIR...", help="Results; the others are set against the first."),
    ],
    weights: Weights = None,
    at_most: AtMost = None,
    points: Annotated[
        str | None, typer.Option(metavar="N,N,...", help="A point of each result, by its number.")
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE.html", help="The page; a new comparison.html by default.")
    ] = None,
) -> None:
    """Set results side by side, each by its balanced point or the one that you choose, and write a page."""
    from ..results.comparing import Comparison, Scenario
    from ..results.comparison_page import write_comparison
    from ..results.files import check_free
    from ..results.result import Result
    from ..results.terminal import say

    if len(folders) < 2:
        raise ValueError("Name at least two results, as in: shopfront compare overtime new-machine")
    if points is not None and (weights or at_most):
        raise ValueError("Give --points, or --weights and --at-most, not both.")
    wishes, numbers, out = parse_wishes(weights, at_most), _numbers(points, len(folders)), out or _free_name()
    if out.suffix.lower() not in (".html", ".htm"):
        raise ValueError(f"{out}: a comparison is written as a page. Give --out a name that ends in .html.")
    check_free(out.parent, [out.name])
    scenarios = []
    for folder, name, point in zip(folders, _names(folders), numbers, strict=True):
        result = Result.load(folder)
        try:
            chosen = result.pick(**wishes) if point is None else point
        except ValueError as error:
            raise ValueError(f"{folder}: {error}") from None
        scenarios.append(Scenario(name, result, chosen))
    comparison = Comparison(scenarios)
    write_comparison(comparison, out)
    _show(comparison)
    say(f"\nOpen {out} to see the fronts in one picture.")


def _numbers(text: str | None, results: int) -> list[int | None]:
    if text is None:
        return [None] * results
    words = [word.strip() for word in text.split(",")]
    if len(words) != results or not all(word.isdecimal() for word in words):
        raise ValueError(f'--points takes a number for each of the {results} results, not "{text}".')
    return [int(word) for word in words]


def _names(folders: list[Path]) -> list[str]:
    """Call results by the first that tells them apart: their folders' names, their paths, or numbers."""
    short = [folder.resolve().name for folder in folders]
    numbered = [f"{name} ({place})" for place, name in enumerate(short, 1)]
    return next(
        names for names in (short, list(map(str, folders)), numbered) if len(set(names)) == len(names)
    )


def _free_name() -> Path:
    paths = (Path(f"comparison{f'-{number}' * (number > 1)}.html") for number in itertools.count(1))
    return next(path for path in paths if not path.exists())


def _show(comparison: "Comparison") -> None:
    from ..results.terminal import say, say_table

    summary, jobs = comparison.summary(), comparison.jobs()
    say_table(("", *summary), summary.itertuples(), left=True)
    if sentences := [*comparison.verdicts(), *comparison.notes()]:
        say("\n" + "\n".join(sentences))
    if len(jobs):
        say("\nWhen each job ends:")
        say_table(("job", *jobs), jobs.head(_JOBS_SHOWN).itertuples(), left=True)
    if len(jobs) > _JOBS_SHOWN:
        say(f"({_JOBS_SHOWN} of {len(jobs):,} jobs, the late ones first; the page has them all)")
