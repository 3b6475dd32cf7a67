"""Which table of a source is which, and the settings among them."""

from collections.abc import Callable, Container
from dataclasses import fields
from typing import Any, NamedTuple

from ...tables import DUE, JOB, MACHINE, RELEASE, WEIGHT, Column, Grid, ReadOptions, Table, Tables, quote
from ...tables.cells import looks_numeric, to_cell
from ...tables.columns import spelling
from ...tables.dates import looks_like_date, shows_day_first
from ...tables.header import cut_table, find_top, named_header
from ...tables.wording import listing, suggestion
from . import columns as c
from .times import split_dates, split_hours

_TIMES = (c.FIXED_TIME, c.UNIT_TIME, c.QUANTITY)
_OF_A_JOB = (c.PRODUCT, c.QUANTITY, c.FAMILY, RELEASE, DUE, WEIGHT)
_OWN = ("now", "objectives", "interruptible", "progress")  # settings that are no options of the table reader
_DATES = (RELEASE, DUE, c.FROM, c.TO, c.START, c.END, c.DAYS, c.DATE)
_ROUTES = ("routings", "routes", "tasks", "steps", "ops")
_ORDERS = ("orders", "order book", "due dates", "deadlines", "demand")


def has(grid: Grid, *columns: Column) -> bool:
    """Whether a grid has a header with all these columns."""
    return named_header(grid, columns) is not None


def _lists_machines(grid: Grid) -> bool:
    is_matrix = sum(map(looks_numeric, grid.rows[-1])) > 1 and not has(grid, c.MACHINES)
    is_told = any(each.name in grid.options.headings and has(grid, each) for each in (c.COUNT, c.SPEED))
    return is_told or not (is_matrix or has(grid, c.ORDER) or has(grid, c.MACHINES, c.FIXED_TIME))


def _gives_periods(grid: Grid) -> bool:
    return any(has(grid, column) for column in (c.FROM, c.DAYS, c.DATE))


class _Kind(NamedTuple):
    """A kind of table that stands beside the operations and the jobs."""

    columns: list[Column]  # those that it needs
    synonyms: tuple[str, ...] = ()
    fits: Callable[[Grid], bool] = lambda grid: True  # what else a table needs to go by a synonym
    is_telling: Callable[[Grid], bool] = lambda grid: False  # whether a table of any name is of this kind


_SETTINGS = _Kind([c.SETTING, c.VALUE], ("options", "parameters"), is_telling=lambda grid: True)
_SIDE_TABLES = {
    "progress": _Kind([JOB, c.STEP, c.MACHINES, c.START], ("work in progress", "wip", "pins", "actuals")),
    "tools": _Kind([c.TOOL, c.COUNT], ("moulds", "molds", "fixtures", "operators")),
    "people": _Kind([c.PERSON], ("persons", "workers", "employees", "staff", "personnel", "operators")),
    "overtime": _Kind([c.FROM, c.TO], ("extra shifts", "extra hours")),
    "breaks": _Kind([c.FROM, c.TO], ("pauses",)),
    "holidays": _Kind([], ("closures", "shutdowns"), _gives_periods),
    "absences": _Kind([], ("vacations", "leave", "days off", "time off"), _gives_periods),
    "downtime": _Kind([], ("maintenance", "breakdowns", "outages"), lambda grid: has(grid, c.FROM, c.TO)),
    "shifts": _Kind(
        [c.FROM, c.TO],
        ("working hours", "opening hours", "calendar", "roster", "rota"),
        lambda grid: has(grid, c.DAYS) or has(grid, c.DATE),
        lambda grid: has(grid, c.DAYS, c.FROM, c.TO),
    ),
    "precedences": _Kind([c.BEFORE, c.AFTER], ("dependencies", "assemblies"), is_telling=lambda grid: True),
    "machines": _Kind(
        [c.MACHINE_NAME],
        ("resources", "work centres", "work centers", "lines", "stages", "equipment"),
        _lists_machines,
        lambda grid: any(has(grid, c.MACHINES, each) for each in (c.SPEED, c.COUNT)),
    ),
}
_OPTIONAL = ("overtime", "breaks", "holidays", "absences", "people")  # left unread if they lack their columns


def open_table(tables: Tables, grid: Grid, columns: list[Column]) -> Table:
    """Cut the table whose header has these columns, and leave it to the caller what each is read as."""
    top = named_header(grid, columns) if len(columns) > 1 else None
    table = cut_table(grid, find_top(grid, columns)[0] if top is None else top, True, columns)
    tables.read.append(table)
    return table


def read_settings(tables: Tables, given: dict[str, Any]) -> dict[str, Any]:
    """Return the given options over those of the table `settings`, and put them in force."""
    table = _side_table(tables, "settings", _SETTINGS)
    if table is None:
        return given
    # The others have had their say by the time that this table is read.
    early = ("second_file", "encoding", "delimiter")
    known = {spelling(field.name): field.name for field in fields(ReadOptions)} | {
        name: name for name in _OWN
    }
    settings: dict[str, Any] = {}
    for row, (word, value) in enumerate(zip(table.labels(c.SETTING), table.texts(c.VALUE), strict=True)):
        name = known.get(spelling(word))
        if name is None and (hint := suggestion(word.lower(), known.values())):
            raise table.error(row, c.SETTING, f"there is no setting {quote(word)}.{hint}")
        if name is None or name in early:
            table.grid.warn(f"the setting {quote(word)} is not used. Give it as an option.", word)
        elif value and settings.setdefault(name, value) != value:
            raise table.error(row, c.VALUE, f"{name} has another value already. Keep one.")
        elif value and name not in _OWN and given.get(name) is None:
            try:
                tables.put_in_force(**{name: value})
            except ValueError as error:
                raise table.error(row, c.VALUE, str(error)) from None
    return settings | {name: value for name, value in given.items() if value is not None}


def settle_day_first(tables: Tables, now: object) -> None:
    """Let a date such as 25/03/2026 in any table show how the dates of all are written."""
    if tables.options.day_first is not None or tables.options.start is None:
        return
    cells = {to_cell(tables.options.start), to_cell(now)}
    for table in tables.read:
        headings = table.grid.options.headings
        for heading, column in zip(table.header, table.cells, strict=True):
            if any(kind.rank(heading, headings) is not None or kind.is_within(heading) for kind in _DATES):
                dates = filter(looks_like_date, set(column))
                cells.update(day for cell in dates for days in split_dates(cell) for day in days)
    try:
        tables.put_in_force(day_first=shows_day_first(cells))
    except ValueError as error:
        raise ValueError(f"{tables.place}: {error}") from None


def side_tables(tables: Tables) -> dict[str, Table]:
    """Open the tables that stand beside the operations and the jobs."""
    for name in ("shifts", "overtime", "breaks"):
        for grid in tables.named(name, *_SIDE_TABLES[name].synonyms):
            if not has(grid, c.FROM, c.TO):
                split_hours(grid)
    found = {name: _side_table(tables, name, kind) for name, kind in _SIDE_TABLES.items()}
    return {name: table for name, table in found.items() if table is not None}


def _side_table(tables: Tables, name: str, kind: _Kind) -> Table | None:
    """The table of that name, else one of another name with its columns, else one that they betray."""
    if len(tables.free()) < 2:
        return None
    named = tables.named(name)
    doubted = [grid for grid in named if not grid.is_assigned]
    if name == "machines" and not all(_lists_machines(grid) for grid in doubted):
        return None  # a job shop's routes, as a matrix of machines
    if name in _OPTIONAL and not all(has(grid, *kind.columns) and kind.fits(grid) for grid in doubted):
        return None
    if name == "people" and not named and not any(map(_names_needs, tables.free())):
        return None  # a list of the staff that the plan has no use for
    if name == "absences" and not any(c.PERSON.name in table.used.values() for table in tables.read):
        return None
    others = tables.named(name, *kind.synonyms)

    def fits(grid: Grid) -> bool:
        return (grid in others or (kind.is_telling(grid) and not grid.is_assigned)) and kind.fits(grid)

    if not named and not any(fits(grid) and has(grid, *kind.columns) for grid in tables.free()):
        return None
    if kind.columns:
        return tables.optional(name, kind.columns, synonyms=kind.synonyms, fits=fits)
    grid = (named or list(filter(fits, tables.free())))[0]
    columns = next(
        (each for each in ([c.FROM, c.TO], [c.DATE], [c.DAYS], [c.FROM]) if has(grid, *each)), None
    )
    return tables.optional(name, columns or [c.FROM, c.TO], synonyms=kind.synonyms, fits=fits)


def absent_kinds(present: Container[str]) -> dict[str, list[Column]]:
    """The side tables that a shop lacks, with the columns that tell each, the most telling first."""
    kinds = {
        "changeovers": [c.FROM, c.TO, c.TIME],
        "shifts": [c.DAYS, c.FROM, c.TO],
        "progress": _SIDE_TABLES["progress"].columns,
        "downtime": [c.FROM, c.TO],
        "tools": [c.HELD_TOOL, c.COUNT],
        "people": [c.WORKER],
    }
    return {name: columns for name, columns in kinds.items() if name not in present}


def _names_needs(grid: Grid) -> bool:
    return any(has(grid, JOB, column) for column in (c.NEEDS, c.LABOUR))


def transport_grid(tables: Tables) -> Grid | None:
    """Take the grid of the transport times, which may be a list or a matrix."""
    names = ("transport times", "transportation", "transportation times", "travel times", "move times")
    named = tables.named("transport", *names) if len(tables.free()) > 1 else []
    grids = [grid for grid in named if not has(grid, c.ORDER)]
    return tables.main_grid("transport", among=grids) if grids else None


def family_order(tables: Tables) -> list[str]:
    """The families in the order in which `write_shop` found them numbered, so that the checksum stays."""
    if not tables.named("family order"):
        return []
    return tables.require("family order", [c.FAMILY]).labels(c.FAMILY)


def changeover_grid(tables: Tables) -> Grid | None:
    """Take the grid of the changeovers, which may be a list or a matrix."""
    free = tables.free() if len(tables.free()) > 1 else []
    named = tables.named("changeovers", "setups", "setup times", "changeover times", "changeover matrix")
    grids = [grid for grid in free if grid in named and not has(grid, c.ORDER, MACHINE)] or [
        grid
        for grid in free
        if has(grid, c.FROM, c.TO, c.TIME)
        and not has(grid, JOB)
        and not grid.is_assigned
        and grid not in tables.named("transport")
    ]
    if len(grids) > 1:
        raise ValueError(
            f"{tables.place}: each of {listing([grid.name for grid in grids])} could hold the changeovers. "
            'Put them in one table, with a column "machine".'
        )
    return tables.take(grids[0], "changeovers") if grids else None


def operations_table(tables: Tables) -> Table | None:
    """Open the table with a row for each operation, if the source has that layout."""
    grids = [grid for grid in tables.candidates() if has(grid, JOB, c.MACHINES)]
    timed = [grid for grid in grids if any(has(grid, JOB, c.MACHINES, time) for time in _TIMES)]
    named = [grid for grid in grids if grid in tables.named("operations", *_ROUTES) and len(tables.grids) > 1]
    rated = [grid for grid in grids if any(map(c.is_output_rate, grid.rows[find_top(grid)[0]]))]
    assigned = [
        grid for grid in tables.named("operations") if grid.is_assigned and not _holds_only_times(grid)
    ]
    if not (among := timed or named or rated or assigned):
        return None
    table = open_table(tables, tables.main_grid("operations", *_ROUTES, among=among), [JOB, c.MACHINES])
    if not has(table.grid, JOB, c.MACHINES):
        table.require(
            [JOB, c.MACHINES, *([] if any(has(table.grid, time) for time in _TIMES) else [c.FIXED_TIME])]
        )
    return table


def _holds_only_times(grid: Grid) -> bool:
    """Whether the last row is that of a matrix, with no more than a label before its numbers."""
    return all(map(looks_numeric, grid.rows[-1][1:]))


def jobs_table(tables: Tables, *, alone: bool = False) -> Table | None:
    """Open the table with a row for each job. `alone`, it must also say how long each job takes."""
    named = tables.named("jobs", *_ORDERS)

    def fits(grid: Grid) -> bool:
        if alone:
            return _lists_timed_jobs(tables, grid) and all(
                other is grid or not any(map(looks_numeric, other.rows[-1])) for other in tables.candidates()
            )
        if has(grid, c.MACHINES, c.FIXED_TIME) or not has(grid, JOB):
            return False
        if grid.is_assigned:
            return grid in named
        return grid in named or any(has(grid, c.ORDER, each) for each in _OF_A_JOB) or has(grid, JOB, DUE)

    grids = [grid for grid in (tables.candidates() if alone else tables.free()) if fits(grid)]
    if not grids and (alone or not tables.named("jobs")):
        return None
    among = grids or tables.named("jobs")
    return open_table(tables, tables.main_grid("jobs", *_ORDERS, among=among), [JOB])


def _lists_timed_jobs(tables: Tables, grid: Grid) -> bool:
    """Whether a grid gives each job one time or quantity, unlike a matrix of jobs by stages."""
    tops = [top for time in _TIMES if (top := named_header(grid, [JOB, time])) is not None]
    if not tops or (len(tables.grids) == 1 and has(grid, Column("batch")) and not has(grid, c.FIXED_TIME)):
        return False  # batches with no more than a quantity are those of setup coordination
    headings, known = (
        grid.options.headings,
        (JOB, c.SETUP, c.LAG, c.NEEDS, c.MAX_LOT, c.INTERRUPTIBLE, *_TIMES, *_OF_A_JOB),
    )
    others = [
        cell
        for heading, cell in zip(grid.rows[tops[0]], grid.rows[-1], strict=False)
        if all(column.rank(heading, headings) is None for column in known)
    ]
    return sum(map(looks_numeric, others)) < 2
