"""What to say of a file that was not read. An option is named only if it can lead to the right shop."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from ...tables import DURATION, JOB, MACHINE, Column, Grid, read_matrix
from ...tables.cells import looks_numeric
from ...tables.header import cut_table, filled, find_top, most_named, named_header
from ...tables.layouts import unknown_layout
from ...tables.matrix import NoTimesError, operations_option
from ...tables.orientation import is_named_like
from ...tables.size import Size, is_numbers
from ...tables.wording import listing
from .operations import COLUMNS


@contextmanager
def slips_only(grid: Grid, size: Size | None) -> Iterator[None]:
    """Let an error in bare numbers stand if one row is out of shape. If more are, the layout is unknown."""
    try:
        yield
    except NoTimesError:
        raise unknown_layout(grid.place, "It has no column of times") from None
    except ValueError as error:
        widths = [len(filled(row)) for row in grid.rows if is_numbers(row)]
        if (
            "layout is unknown" in str(error)
            or not widths
            or 2 * len(widths) < len(grid.rows)
            or grid.header is not None
        ):
            raise
        usual = Counter(widths).most_common(1)[0][0]
        odd = [width for width in widths if width != usual and (width % 2 or not _has_pairs(widths, size))]
        is_longer = size is not None and len(widths) > max(size.jobs, size.machines) + (not odd)
        if len(odd) < 2 and not is_longer:
            raise
        fault = str(error).removeprefix(grid.place).lstrip(",: ").split(". ")[0]
        raise unknown_layout(grid.place, f"As the nearest known one, it fails at {fault}") from None


def _has_pairs(widths: list[int], size: Size | None) -> bool:
    """Whether the rows are routes, which may differ in length."""
    return size is not None and 2 * size.machines in widths


def name_missing_column(grid: Grid, signs: list[list[Column]]) -> None:
    """Name the missing column of what is nearly a table of operations, going by any of these signs."""
    for sign in signs:
        top = named_header(grid, sign, within=False)
        if top is None or len(grid.rows[top]) < 2 or any(map(looks_numeric, grid.rows[top])):
            continue
        if grid.rows[top][0] and any(not row[0] for row in grid.rows[top + 1 : top + 2]):
            continue  # the upper row of a matrix's header
        table = cut_table(grid, top, has_header=True)
        if JOB not in sign or len(set(table.texts(JOB))) < len(table):  # a matrix names each job once
            grid.source.read.append(table)
            table.require(COLUMNS)
            grid.source.read.pop()


def no_routes(grid: Grid, size: Size | None) -> ValueError:
    """The error for a grid that is no job shop: it may have other headings, or be a flow shop."""
    place = f"{grid.place}, {grid.row_name(-1 if size else 0)}"
    if _is_matrix(grid, size):
        return ValueError(
            f"{place}: no routes were found, only times. Add a table of routes (second_file=PATH), or, if "
            "all jobs pass the machines in one order, read it as a flow shop."
        )
    table = cut_table(grid, *find_top(grid, COLUMNS))
    if size is None and any(table.header):
        has_times = any(all(map(looks_numeric, filled(cells))) for cells in table.cells)
        repeating = sum(len(set(cells)) < len(cells) for cells in table.cells)
        if most_named(grid, COLUMNS) > 1 and (has_times or repeating):
            name_missing_column(grid, [[MACHINE], [DURATION]])
        if has_times and len(table.cells) > 2 and (repeating > 1 or len(table) < 3):
            return ValueError(
                f"{place}: no routes were found under {listing(table.header)}. If each row is an operation, "
                f"set {operations_option(table)}."
            )
    return unknown_layout(grid.place, "It shows no routes, which a job shop needs")


def _is_matrix(grid: Grid, size: Size | None) -> bool:
    """Whether the grid loads as a matrix, and has a size line or labels to show that it is one."""
    with suppress(ValueError):
        matrix = read_matrix(grid, size)
        matrix.numbers()
        is_named = any(matrix.table.cells[0]) or is_named_like(MACHINE, matrix.machines)
        has_words = any(
            not all(map(looks_numeric, filled(matrix.table.cells[j]))) for j in matrix.table.unused()
        )
        return size is not None or (is_named and len(matrix.machines) > 1 and not has_words)
    return False
