"""The warnings about all that a source holds and the problem has not read, or has only guessed at."""

from collections.abc import Mapping, Sequence

from .advice import columns_option, list_option, pairs_option
from .columns import Column, is_harmless, is_row_number, spelling
from .grid import Grid
from .header import counts_up, named_header
from .table import Table
from .wording import listing

FLEXIBLE = "flexible-shop"  # the problem that uses what a job shop and a flow shop cannot
_MOST = 30  # how many names a warning shows of one table


class ReadingWarning(UserWarning):
    """An instance was read, but perhaps not as its author meant it.

    Args:
        message: What may have been misread, and where.
    """

    def __init__(self, message: str) -> None:
        super().__init__(message)


def unread_columns(table: Table) -> list[str]:
    """The names of the columns that hold something, and are neither read, kept, ignored nor harmless."""
    options = table.grid.options
    columns = [
        (table.name_of(j), table.cells[j])
        for j in table.unread()
        if j not in table.kept
        and not (j == 0 and table.grid.has_row_numbers)
        and not ((not table.header[j] or is_row_number(table.header[j])) and counts_up(table.cells[j]))
    ]
    ignored = set(map(spelling, options.ignored))
    columns += [(name, cells) for name, cells in table.left_out.items() if spelling(name) not in ignored]
    return [name for name, cells in columns if any(cells) and not is_harmless(name)]


def unread_warning(
    place: str,
    read: Sequence[Table],
    unread: Sequence[Grid],
    advice: str,
    kinds: Mapping[str, Sequence[Column]],
) -> str | None:
    """One message that names the unread columns and tables, with the ways out; None if there are none.

    Args:
        place: How messages name the source.
        read: The tables that were read.
        unread: The grids from which no table was read.
        advice: A sentence on what else would read them, or "".
        kinds: The tables that the problem could also read, each with the columns that it needs.
    """
    columns = {table: names for table in read if (names := unread_columns(table))}
    if not columns and not unread:
        return None
    source = (read[0].grid if read else unread[0]).source
    options, parts, sentences = source.options, [], [advice]
    for table, names in columns.items():
        kind = f"{'row' if table.is_transposed else 'column'}{'s' * (len(names) > 1)}"
        owner = f" of {listing(table.grid.names[:1])}" * (len(source.grids) > 1)
        parts.append(f"the {kind} {listing(names, _MOST)}{owner}")
    for table, names in list(columns.items())[:1]:
        option = columns_option([(table.grid, "OUR_NAME", names[0])])
        sentences.append(f"If a column is one of ours under another name, say which, as in {option}.")
    if unread:
        parts.append(f"the table{'s' * (len(unread) > 1)} {listing([grid.name for grid in unread], _MOST)}")
        option = pairs_option("tables", options.table_names | _likely_table(unread, kinds))
        sentences.append(f"If a table is one of ours under another name, say which, as in {option}.")
    # A bare name stands for the columns of that name in all tables, also for those that are read.
    needed = {spelling(table.header[j]) for table in read for j in table.used}
    own = {
        table: [f"{table.grid.name}.{name}" if spelling(name) in needed else name for name in names]
        for table, names in columns.items()
    }
    if keepable := [word for table, names in own.items() if table.can_keep for word in names]:
        keep = list_option("keep", [*options.kept, *keepable])
        sentences.append(f"To show columns in the report and the exports, set {keep}.")
    if any(spelling(name) in map(spelling, options.kept) for names in columns.values() for name in names):
        sentences.append("Only the columns of a shop's jobs and operations can be kept.")
    words = [word for names in own.values() for word in names]
    words += [f"{grid.name}.*" if spelling(grid.name) in needed else grid.name for grid in unread]
    sentences.append(f"To leave all this out, set {list_option('ignore', [*options.ignored, *words])}.")
    return " ".join([f"{place}: the plan leaves out {'; '.join(parts)}.", *filter(None, sentences)])


def _likely_table(unread: Sequence[Grid], kinds: Mapping[str, Sequence[Column]]) -> dict[str, str]:
    """Our name for an unread table that has the columns of one of these kinds, with its own."""
    for grid in (grid for grid in unread if grid.rows):
        for name, columns in kinds.items():
            if named_header(grid, columns) is not None:
                return {name: grid.name}
    return {"OUR_NAME": unread[0].name}


def guessed_warning(place: str, read: Sequence[Table]) -> str | None:
    """One message that names the columns known only by a part of their headings; None if there are none."""
    guesses = [(table, j) for table in read for j in sorted(table.guessed) if table.used.get(j)]
    if not guesses:
        return None
    taken = ", ".join(
        f"column {table.heading(j)} is taken as {table.used[j]}"
        + " with its numbers as they stand" * (j in table.unknown_units)
        for table, j in guesses
    )
    option = columns_option([(table.grid, table.used[j], table.header[j]) for table, j in guesses])
    return (
        f"{place}: {taken}, going by a part of the heading alone. If that is meant, set "
        f"{option}; if not, name the right column so, or leave this one out with ignore."
    )
