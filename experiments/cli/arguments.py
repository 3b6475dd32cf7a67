"""The arguments that several commands take."""

import math
from collections.abc import Iterable
from typing import TYPE_CHECKING, Annotated, Any

import typer

if TYPE_CHECKING:
    from ...problems import Problem

Kind = Annotated[
    str, typer.Argument(metavar="PROBLEM", help="job-shop, flow-shop, ...: see `shopfront list`.")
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
    """Load an instance with its own settings; return it and the rest, which must be among `others`."""
    from ...problems import PROBLEMS
    from ...toolboxes.checks import unknown

    if kind not in PROBLEMS:
        raise unknown("problem", kind, PROBLEMS)
    own = PROBLEMS[kind].option_names()
    for key in settings:
        if key.partition(".")[0] not in (*own, *others):
            raise unknown("setting", key, (*others, *own))
    options = {key: value for key, value in settings.items() if key in own}
    problem = PROBLEMS[kind].load(instance, objectives=objectives, **options)
    return problem, {key: value for key, value in settings.items() if key not in own}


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
