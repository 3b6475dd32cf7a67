"""The arguments that several commands take."""

import math
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import chain
from typing import TYPE_CHECKING, Annotated, Any

import typer
from typer.core import TyperCommand

from .shell import command_line

if TYPE_CHECKING:
    from ...problems import Problem

DEFAULT_KIND = "flexible-shop"
_UNNAMED = ""

Kind = Annotated[
    str,
    typer.Argument(metavar="PROBLEM", help="flexible-shop if left out, job-shop, ...: see `shopfront list`."),
]
Instance = Annotated[
    str, typer.Argument(metavar="INSTANCE", help="A file, a folder of tables, or a name such as la02.")
]
ObjectiveNames = Annotated[
    str | None, typer.Option("--objectives", metavar="A,B", help="The objectives to minimise.")
]
Settings = Annotated[
    list[str] | None,
    typer.Option(
        "--set", metavar="KEY=VALUE", help="An option of the problem or reader, a parameter or an operator."
    ),
]
Seed = Annotated[int | None, typer.Option(help="The seed of the random numbers.")]
Workers = Annotated[int | None, typer.Option(help="How many cores to use; all by default.")]


class ProblemOptional(TyperCommand):
    """A command that takes PROBLEM INSTANCE, or INSTANCE alone."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        """Parse again, with a blank for the problem, if the second argument is missing."""
        try:
            return super().parse_args(ctx, list(args))
        except typer.BadParameter as error:
            if error.param is None or error.param.name not in ("kind", "instance"):
                raise
        return super().parse_args(ctx, [_UNNAMED, *args])

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        """Show PROBLEM as optional in the usage and the help. The parser needs it, to count the arguments."""
        self.params[0].required = False
        return super().collect_usage_pieces(ctx)


def parse_settings(pairs: Iterable[str] | None) -> dict[str, Any]:
    """Turn KEY=VALUE texts into a mapping, with numbers and truth values as such."""
    settings = {}
    for pair in pairs or ():
        key, equals, text = pair.partition("=")
        if not equals or not key.strip():
            raise ValueError(f'--set takes KEY=VALUE, as in due_date=917, not "{pair}".')
        settings[key.strip()] = _value(text.strip())
    return settings


def load_problem(
    kind: str, instance: str, objectives: str | None, settings: dict[str, Any], others: Iterable[str] = ()
) -> tuple["Problem", dict[str, Any]]:
    """Load an instance with its own settings; return it and the rest, which must be among `others`.

    The reader's warnings go to standard error.
    """
    from ...problems.tables import ReadingWarning
    from ...toolboxes.checks import unknown
    from ..results.terminal import say

    chosen = problem_class(kind, instance)
    own = chosen.option_names()
    options = {key: value for key, value in settings.items() if key in own}
    with warnings.catch_warnings(action="ignore", category=ReadingWarning), advised(kind, instance, options):
        for key in settings:
            if key.partition(".")[0] not in (*own, *others):
                raise unknown("setting", key, (*others, *own))
        problem = chosen.load(instance, objectives=objectives, **options)
    # Any matrix loads as a flow shop, so that says nothing about what it is.
    is_open = not any("layout=flow-shop" in warning for warning in problem.warnings)
    advice = _other_problem(instance, options) if kind == _UNNAMED and problem.warnings and is_open else None
    for warning in filter(None, (*problem.warnings, advice)):
        say(f"Warning: {warning}", error=True)
    return problem, {key: value for key, value in settings.items() if key not in own}


def problem_class(kind: str, instance: str) -> type["Problem"]:
    """Return the problem that the arguments PROBLEM and INSTANCE name."""
    from ...problems import PROBLEMS
    from ...toolboxes.checks import unknown

    if kind == _UNNAMED and instance in PROBLEMS:
        raise ValueError(f"Give a file, a folder or an instance's name after {instance}.")
    if (kind or DEFAULT_KIND) not in PROBLEMS:
        raise unknown("problem", kind, PROBLEMS)
    return PROBLEMS[kind or DEFAULT_KIND]


@contextmanager
def advised(kind: str, instance: str, options: dict[str, Any]) -> Iterator[None]:
    """If no problem was named and the instance is refused, add to the error which problem would read it."""
    from ...problems.tables.limits import TooLargeError

    try:
        yield
    except TooLargeError:
        raise
    except (ValueError, FileNotFoundError) as error:
        if kind == _UNNAMED and (advice := _other_problem(instance, options)):
            raise ValueError(f"{advice}\nAs a {DEFAULT_KIND}: {error}") from None
        raise


def _other_problem(instance: str, options: dict[str, Any]) -> str | None:
    """Recommend the first problem that reads an instance with no warning, unless that is the default."""
    from ...problems import PROBLEMS

    for kind in dict.fromkeys((DEFAULT_KIND, *PROBLEMS)):
        taken = {key: value for key, value in options.items() if key in PROBLEMS[kind].read_options}
        with suppress(ValueError, FileNotFoundError):
            data = PROBLEMS[kind].read(instance, **taken)
            if not data.warnings and not _takes_times_for_attributes(data):
                settings = (word for key, value in taken.items() for word in ("--set", f"{key}={value}"))
                line = command_line("solve", kind, instance, *settings)
                return None if kind == DEFAULT_KIND else f"{instance} looks like {kind}. Try: {line}"
    return None


def _takes_times_for_attributes(data: object) -> bool:
    """Setup coordination reads almost any table, also a shop's with a fault in it."""
    from ...problems.setup_coordination.data import SetupData
    from ...problems.tables.cells import looks_numeric

    attributes = data.values if isinstance(data, SetupData) else ()
    return any(map(looks_numeric, chain(*attributes)))


def _value(text: str) -> Any:
    if text.lower() in ("true", "false"):
        return text.lower() == "true"
    try:
        number = float(text)
    except ValueError:
        return text
    if text.lstrip("+-").isdigit():
        return int(text) if str(int(text)) == text.lstrip("+") else text  # 007 is a label
    return number if math.isfinite(number) else text
