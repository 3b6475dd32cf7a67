"""The user's names for tables and columns: the options that give them, and the sheet `columns`."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from .advice import pairs_option
from .columns import Column, spelling
from .grid import Grid, SourceState
from .header import TOP_ROWS, cut_table
from .options import ReadOptions
from .wording import listing, quote, suggestion

_TABLE = Column("table", ("sheet", "file", "our table"))
_OURS = Column("column", ("ours", "our name", "our column", "read as", "field"))
_THEIRS = Column("heading", ("header", "theirs", "yours", "your heading", "your name", "your column"))


def called(grids: Sequence[Grid], name: str) -> list[Grid]:
    """The grids that have this name, or had it in their source. A file may be given with its ending."""
    for wanted in (name, Path(name).stem, f"{name}s"):
        if found := [grid for grid in grids if spelling(wanted) in map(spelling, grid.names)]:
            return [grid for grid in found if spelling(grid.name) == spelling(wanted)] or found
    return []


def has_heading(grid: Grid, heading: str) -> bool:
    """Whether a cell at the top of a grid is this heading."""
    return spelling(heading) in {spelling(cell) for row in grid.rows[:TOP_ROWS] for cell in row if cell}


def assign_tables(place: str, grids: Sequence[Grid], options: ReadOptions) -> None:
    """Give our names to the tables that the option `tables` names, or that `columns` implies."""
    for ours, theirs in options.table_names.items():
        if not (found := called(grids, theirs)):
            names = [grid.name for grid in grids]
            raise ValueError(
                f"{place}: there is no table {quote(theirs)}, only {listing(names)}."
                + (suggestion(theirs, names) or ' Write our name first: tables="downtime:repairs".')
            )
        found[0].assign(ours)
    for key, heading in options.headings.items():
        if (table := key.rpartition(".")[0]) and not called(grids, table):
            holding = [grid for grid in grids if has_heading(grid, heading) and not grid.is_assigned]
            if len(holding) > 1:
                raise ValueError(
                    f"{place}: each of {listing([grid.name for grid in holding])} could be the table "
                    f"{quote(table)}. Say which, as in "
                    f"{pairs_option('tables', options.table_names | {table: holding[0].name})}."
                )
            for grid in holding:
                grid.assign(table)


def own_options(grid: Grid, grids: Sequence[Grid], options: ReadOptions) -> ReadOptions:
    """The options as they apply to one grid: for the shifts, "shifts.from" becomes "from"."""

    def own(names: Sequence[str]) -> dict[str, str]:
        cuts = ((name, k) for name in names for k, letter in enumerate(name) if letter == ".")
        return {name[k + 1 :]: name for name, k in cuts if k and grid in called(grids, name[:k])}

    headings = {ours: heading for ours, heading in options.headings.items() if "." not in ours}
    for ours, key in own(list(options.headings)).items():
        headings = {name: other for name, other in headings.items() if other != options.headings[key]}
        headings[ours] = options.headings[key]
    ignore, keep = ([*names, *own(names)] for names in (options.ignored, options.kept))
    ignore = [name for name in ignore if not name.endswith(".*")]  # these name whole tables
    return replace(options, columns=headings, ignore=ignore, keep=keep)


def check_names(place: str, source: SourceState, unread: Sequence[Grid], ignored: Sequence[Grid]) -> None:
    """Refuse a name in an option that changed nothing, since a slip must not pass for a setting."""
    options, tables = source.options, source.read
    for grid in (grid for grid in unread if grid.is_assigned):
        raise ValueError(
            f"{grid.place}: an option makes this the table {quote(grid.name)}, but no such table is "
            "read. Check our name for it, and its columns."
        )
    columns = [
        (table.grid, name)
        for table in tables
        for name in (*filter(None, table.header), *(f"column {k}" for k in table.positions), *table.left_out)
    ]
    known = {heading for _, heading in columns} | {
        name for grid in (*unread, *ignored) for name in grid.names
    }
    known |= {word for grid in source.grids for words in grid.warnings.values() for word in words}
    spelt = {
        *map(spelling, known),
        *(spelling(name + heading) for grid, heading in columns for name in grid.names),
    }
    for heading in [*options.headings.values(), *options.kept, *options.ignored]:
        if spelling(heading) not in spelt:
            hint = suggestion(heading, known) or " Mend the option columns, keep or ignore."
            for grid in [grid for grid in unread if has_heading(grid, heading)][:1]:
                hint = f" It is in {quote(grid.name)}, which is not read: name that with the option tables."
            raise ValueError(f"{place}: there is no column {quote(heading)}.{hint}")
    read = {spelling(table.header[j]) for table in tables for j, name in table.used.items() if name}
    for ours, heading in options.headings.items():
        if spelling(heading) not in read:
            names = {name for table in tables for name in table.used.values()}
            hint = (
                suggestion(ours.rpartition(".")[2], names) or ' Write our name first: columns="job:Auftrag".'
            )
            raise ValueError(f"{place}: the option columns names {quote(ours)}, which is not read.{hint}")


def read_columns_sheet(grid: Grid, others: Sequence[Grid]) -> ReadOptions | None:
    """The options that a sheet `columns` holds, or None if its rows mostly name nothing in the other tables.

    A row gives our table, our column and the user's heading; the table may be left out, or written as in
    "shifts.from". Without a column it names a table, and with `keep` or `ignore` it adds to that option.
    """
    has_header = any(kind.rank(cell) for cell in grid.rows[0] for kind in (_TABLE, _OURS, _THEIRS))
    table = cut_table(grid, 0, has_header)
    if len(table.header) < 2:
        return None
    named = {kind: table.find(kind) for kind in (_TABLE, _OURS, _THEIRS)}
    for kind in (_OURS, _THEIRS) if named[_TABLE] is not None or len(table.header) < 3 else named:
        if named[kind] is None and table.unused():
            table.used[table.unused()[0]] = kind.name
    cells = {name: table.texts(j) for j, name in list(table.used.items())}
    rows = list(zip(*(cells.get(kind.name, [""] * len(table)) for kind in named), strict=True))
    known = [any(has_heading(each, row[2]) for each in others) or called(others, row[2]) for row in rows]
    if not rows or 2 * sum(map(bool, known)) < len(rows):
        return None
    columns, tables, lists = {}, {}, {"keep": list[str](), "ignore": list[str]()}
    for name, ours, theirs in (row for row in rows if row[2]):
        if ours.lower() in lists:
            lists[ours.lower()].append(f"{name}.{theirs}" if name else theirs)
        elif not ours or (not any(has_heading(each, theirs) for each in others) and called(others, theirs)):
            tables[ours if ours and ours.lower() != "table" else name] = theirs
        else:
            columns[f"{name}.{ours}" if name else ours] = theirs
    grid.source.read.append(table)
    return ReadOptions(columns=columns, tables=tables, keep=lists["keep"], ignore=lists["ignore"])
