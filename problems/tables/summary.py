"""What a reader has made of each table of a source, also if it stopped at a fault."""

from collections.abc import Iterator
from typing import NamedTuple

from .cells import looks_numeric
from .columns import is_harmless
from .grid import Grid
from .header import cut_table, find_top
from .sources import Tables
from .table import Table
from .wording import count

_VALUES = 3  # how many of a column's values are shown


class ColumnSummary(NamedTuple):
    """A heading, what it was read as, its unit of time if it has one, and its first different values."""

    heading: str
    read_as: str
    unit: str
    values: list[str]


class TableSummary(NamedTuple):
    """A table's place, what it was read as, its columns, and our columns that it lacks."""

    place: str
    read_as: str
    columns: list[ColumnSummary]
    absent: list[str]


def summarise(tables: Tables, *, is_complete: bool) -> Iterator[TableSummary]:
    """Describe the tables that were read, in the order of the source, and then the others.

    Args:
        tables: The source, after a reader has worked on it.
        is_complete: Whether the reader finished. If not, what is left may still have been read later.
    """
    left = "not read" if is_complete else "not read so far"
    order = {grid.place: k for k, grid in enumerate(tables.grids)}
    for table in sorted(tables.read, key=lambda table: order.get(table.grid.place, -1)):
        size = count(len(table), "column" if table.is_transposed else "row")
        read_as = f"{table.grid.read_as or table.grid.name}, {size}"
        columns = [_column(table, j, left) for j in range(len(table.header))]
        columns += [ColumnSummary(name, left, "", _first(cells)) for name, cells in table.left_out.items()]
        absent = [name for name in table.asked if name not in table.used.values()]
        yield TableSummary(
            table.grid.place, read_as, [each for each in columns if each.values or each.heading], absent
        )
    opened = {table.grid.place for table in tables.read}
    for grid in tables.grids + tables.ignored + tables.hidden:
        if grid in tables.taken and is_complete and grid.place not in opened:
            yield TableSummary(grid.place, f"{grid.read_as}, by the order of its numbers", [], [])
        elif grid.place not in opened:
            state = "ignored" if grid in tables.ignored else "hidden, not read" if grid.is_hidden else left
            yield TableSummary(grid.place, state, _headings(grid), [])


def _column(table: Table, j: int, left: str) -> ColumnSummary:
    heading, read_as, unit = table.header[j], table.used.get(j), ""
    if read_as == "":
        read_as = "times" if any(map(looks_numeric, table.cells[j][:50])) else "labels"
    if read_as is None:
        is_ignored = table.is_among(j, table.grid.options.ignored)
        read_as = (
            "kept"
            if j in table.kept
            else "ignored"
            if is_ignored
            else "a remark"
            if is_harmless(heading)
            else left
        )
    elif j in table.guessed or j in table.kept:
        read_as += " (a guess)" if j in table.guessed else ", kept"
    if j in table.timed:
        own, wanted = table.unit(j), table.grid.options.time_unit or next(iter(table.grid.units), "")
        unit = f"{own}, converted to {wanted}" if own and own != wanted else wanted
    return ColumnSummary(
        heading or table.name_of(j) * any(table.cells[j]), read_as, unit, _first(table.cells[j])
    )


def _headings(grid: Grid) -> list[ColumnSummary]:
    """The columns of a grid that no reader has opened, if it has the shape of a table."""
    try:
        table = cut_table(grid, *find_top(grid)) if grid.rows else None
    except ValueError:
        table = None
    return (
        [ColumnSummary(table.name_of(j), "", "", _first(cells)) for j, cells in enumerate(table.cells)]
        if table
        else []
    )


def _first(cells: list[str]) -> list[str]:
    values = list(dict.fromkeys(filter(None, cells)))
    return values[:_VALUES] + ["..."] * (len(values) > _VALUES)
