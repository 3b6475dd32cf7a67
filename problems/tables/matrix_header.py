"""Whether a matrix has a header, of one row or of two."""

from itertools import zip_longest

from .cells import looks_numeric
from .columns import (
    DUE,
    JOB,
    MACHINE,
    RELEASE,
    WEIGHT,
)
from .grid import Grid
from .header import counts_up, cut_table, filled, find_top
from .orientation import CORNER
from .size import Size
from .table import Table
from .wording import listing


def cut_matrix(grid: Grid, size: Size | None) -> Table:
    """The table of a matrix, with its header if it has one. Numbers that might be one are asked about."""
    top, has_header = find_top(grid, [CORNER, JOB, MACHINE, RELEASE, DUE, WEIGHT])
    first, rows = filled(grid.rows[top]), len(grid.rows) - top
    if has_header and top and not grid.rows[top][0] and MACHINE.rank(grid.rows[top - 1][0]):
        top -= len(grid.rows[top - 1]) > 1  # "Machine, Job" over the jobs' names is no title
    if grid.options.header is not None:
        has_header = grid.options.header
    elif size and not has_header:
        counts = (size.jobs, size.machines)
        has_header = rows not in counts and rows - 1 in counts and (counts_up(first) or counts_up(first[1:]))
    elif grid.header is None and not has_header and rows > 1 and _may_be_header(first):
        raise grid.error(top, "these numbers could be a header or times. Set header=true or header=false.")
    if has_header and grid.header is None and grid.options.header is None and _is_like_data(grid.rows[top]):
        grid.guess(
            "header",
            f"{grid.row_name(top)} is taken as the header, as it begins with {listing(first[:1])}. "
            "If that is meant, set header=true; if it holds times, header=false.",
        )
    return cut_table(_with_one_header(grid, top) if has_header else grid, top, has_header)


def _is_like_data(row: list[str]) -> bool:
    """Whether only a word such as "Line" tells a header from the rows below it."""
    label, *rest = row
    is_synonym = 3 in (JOB.rank(label), MACHINE.rank(label))
    return is_synonym and bool(rest) and all(map(looks_numeric, rest)) and not counts_up(rest)


def _with_one_header(grid: Grid, top: int) -> Grid:
    """Join a header of two rows, as merged cells leave it: "Job, Time" over the machines' names."""
    upper, lower = grid.rows[top], grid.rows[min(top + 1, len(grid.rows) - 1)]
    pairs = list(zip_longest(upper, lower, fillvalue=""))
    are_names = counts_up(filled(lower)) or not any(map(looks_numeric, lower))
    if lower[0] or not are_names or not any(below and not above for above, below in pairs):
        return grid
    joined = grid.part(i for i in range(len(grid.rows)) if i != top + 1)
    joined.rows[top] = [below or above for above, below in pairs]
    return joined


def _may_be_header(row: list[str]) -> bool:
    """Times of 1, 2, 3 are common in small examples; 0, 1, 2 and longer runs are not."""
    return counts_up(row) and len(row) > (2 if row[0] == "0" else 4)
