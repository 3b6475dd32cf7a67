"""`shopfront check`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from .arguments import Instance, Kind, Settings, advised, parse_settings, problem_class
from .shell import command_line

if TYPE_CHECKING:
    from ...problems.tables import Tables

_MOST_COLUMNS = 40  # of one table; a matrix may have thousands
_WIDEST = 30  # characters of a heading or a value


def command(
    kind: Kind,
    instance: Instance,
    settings: Settings = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="A workbook to write the shop to, as it was understood."),
    ] = None,
) -> None:
    """Show what each table and heading of a file is read as, and what is left out."""
    from ...problems.tables import ReadOptions, read_tables
    from ...toolboxes.checks import unknown
    from ..results.terminal import say

    chosen, given = problem_class(kind, instance), parse_settings(settings)
    for key in given.keys() - set(chosen.option_names()):
        raise unknown("setting", key, chosen.option_names())
    if out is not None and out.suffix.lower() != ".xlsx":
        raise ValueError(f"{out}: the shop is written as a workbook. Give it a name that ends in .xlsx.")
    options = {key: value for key, value in given.items() if key in chosen.read_options}
    tables, data = None, None
    with advised(kind, instance, given):
        if Path(instance).expanduser().exists():
            of_tables = {key: value for key, value in options.items() if key in ReadOptions.__annotations__}
            tables = read_tables(instance, ReadOptions.of(of_tables))
        try:
            data = chosen.read(tables or instance, **options)
        finally:
            if tables is not None:
                _show(tables, is_complete=data is not None)
    say(f"{data.name}: {data.reading}")
    for warning in getattr(data, "warnings", ()):
        say(f"Warning: {warning}", error=True)
    if out is not None:
        _write(data, out, kind)
        own = {key: value for key, value in given.items() if key not in options} | _settings_as_options(data)
        words = [word for key, value in own.items() for word in ("--set", f"{key}={value}")]
        say(f"Wrote {out}.\nThen: {command_line('solve', *filter(None, [kind]), out, *words)}")


def _show(tables: "Tables", *, is_complete: bool) -> None:
    from ...problems.tables.summary import summarise
    from ..results.terminal import say, say_table

    for table in summarise(tables, is_complete=is_complete):
        say(f"{table.place}: {table.read_as}")
        rows = [
            (
                f"  {_short(column.heading)}",
                column.read_as,
                column.unit,
                ", ".join(map(_short, column.values)),
            )
            for column in table.columns
        ]
        if rows:
            say_table(("  heading", "read as", "unit", "first values"), rows[:_MOST_COLUMNS], left=True)
        if rows[_MOST_COLUMNS:]:
            say(f"  and {len(rows) - _MOST_COLUMNS} more columns")
        if table.absent:
            say(f"  It could also have: {', '.join(table.absent)}.")
        say()


def _short(text: str) -> str:
    return text if len(text) <= _WIDEST else f"{text[: _WIDEST - 3]}..."


def _write(data: Any, path: Path, kind: str) -> None:
    from ...problems.flexible_shop.data import FlexibleData
    from ...problems.flexible_shop.plain_shops import as_flexible
    from ...problems.flexible_shop.writers import write_shop
    from ...problems.shop.data import ShopData
    from ..results.files import new_files

    if not isinstance(data, FlexibleData | ShopData) or getattr(data, "variants", None):
        raise ValueError(
            f"--out writes the tables of a flexible shop, which cannot hold all of this {kind}. Leave it out."
        )
    with new_files(path.parent, [path.name]) as scratch:
        write_shop(as_flexible(data), scratch / path.name)


def _settings_as_options(data: Any) -> dict[str, str]:
    """Return what a job shop or a flow shop needs to load the workbook, as it reads no sheet of settings."""
    from ...problems.flexible_shop.writers.routes import unread_heading
    from ...problems.shop.data import ShopData
    from ...problems.tables.advice import plain_name

    if not isinstance(data, ShopData):
        return {}
    keep = ",".join(plain_name(unread_heading(heading)) for heading, _ in data.kept)
    stated = {"start": data.start, "time_unit": data.time_unit, "keep": keep}
    options = {key: value for key, value in stated.items() if value}
    return options | {"ignore": "machines,settings" if options else "machines"}
