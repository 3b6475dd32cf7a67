"""Finding the table in a grid: below its title, under its header, above its footer."""

import re
from bisect import bisect_left
from collections.abc import Sequence
from itertools import zip_longest
from statistics import median_high

from .cells import is_whole, looks_numeric
from .columns import JOB, MACHINE, Column, is_total, spelling
from .dates import UNITS
from .grid import Grid
from .legends import without_legends
from .limits import MAX_CELLS, check_limit
from .table import Table
from .wording import count, listing

TOP_ROWS = 60  # how many rows may lie above a header


def filled(row: Sequence[str]) -> list[str]:
    """The cells of a row that are not empty."""
    return [cell for cell in row if cell]


def counts_up(cells: Sequence[str]) -> bool:
    """Whether the cells are 1, 2, 3, ... or 0, 1, 2, ..."""
    return any(list(cells) == [str(i) for i in range(first, first + len(cells))] for first in (0, 1))


def named_header(grid: Grid, columns: Sequence[Column], *, within: bool = True) -> int | None:
    """The first row that names all these columns; unless `within`, by headings of their own."""
    rows = []
    # One fitting cell may as well be a machine that is called "Batch", so the row must look like a header.
    last = find_top(grid, columns)[0] if len(columns) == 1 or grid.header else TOP_ROWS - 1
    for i, row in enumerate(grid.rows[: last + 1]):
        # Split at its spaces, a title such as "Time of each job on each machine" names columns too.
        is_title = grid.delimiter == " " and len(row) > max(map(len, grid.rows[i + 1 : i + 9]), default=9) + 2
        if not is_title and (grid.options.columns or not "".join(row).isdecimal()):
            rows.append(i)
    for is_enough in dict.fromkeys((False, within)):
        for i in rows:
            if _hits(grid, grid.rows[i], columns, is_enough) == len(columns):
                return i
    return None


def most_named(grid: Grid, columns: Sequence[Column]) -> int:
    """How many of these columns a row at the top of the grid names at best."""
    return max(_hits(grid, row, columns, within=True) for row in grid.rows[:TOP_ROWS])


def _hits(grid: Grid, row: list[str], columns: Sequence[Column], within: bool = False) -> int:
    headings = grid.options.headings
    words = [cell for cell in row if cell and (headings or not looks_numeric(cell))]
    return sum(
        any(column.rank(word, headings) is not None for word in words)
        or (within and len(words) > 1 and sum(map(column.is_within, words)) == 1)
        for column in columns
    )


def _numbers(row: Sequence[str]) -> int:
    return sum(map(looks_numeric, row))


def find_top(grid: Grid, columns: Sequence[Column] = ()) -> tuple[int, bool]:
    """The first row of the table, judged by shape and by any of these columns, and whether it is a header."""
    if grid.header:
        return 0, True
    body = grid.rows[-TOP_ROWS:][len(grid.rows[-TOP_ROWS:]) // 3 :]
    width = median_high(len(filled(row)) for row in body)
    numbers = median_high(map(_numbers, body))
    top = grid.rows[:TOP_ROWS]
    full = next(
        (i for i, row in enumerate(top) if _numbers(row) >= numbers and len(filled(row)) >= width - 1), 0
    )
    if not numbers:
        return next((i for i, row in enumerate(top) if len(filled(row)) >= max(width - 1, 2)), 0), True
    headers = [i for i in range(min(full + 2, len(top))) if _is_header(grid, i, width, columns, i >= full)]
    headers = [i for i in headers if not any(_heads(grid, k, i, columns) for k in headers if k < i)]
    if headers:
        return max(headers, key=lambda i: (_hits(grid, top[i], columns), i)), True
    while full and _is_faulty_data(filled(top[full - 1]), filled(top[full])):
        full -= 1
    return full, False


def _heads(grid: Grid, upper: int, lower: int, columns: Sequence[Column]) -> bool:
    """Whether the lower of two rows that might be the header is rather a row of data below the upper."""
    above, row = filled(grid.rows[upper]), filled(grid.rows[lower])
    if grid.delimiter == " " or _numbers(above) or len(above) < len(row):
        return False
    is_named = any(_hits(grid, above, each) for each in (columns, (JOB, MACHINE)))
    if _numbers(row):
        return is_named or not (len(row) > 2 and counts_up(row[1:]))
    return is_named and len(above) > len(row)


def _is_faulty_data(row: list[str], below: list[str]) -> bool:
    """Whether a row above the first whole one has a gap or a slip in it, rather than being a title."""
    numbers, begins_alike = _numbers(row), looks_numeric(row[0]) == looks_numeric(below[0])
    if numbers >= len(row) - 1:
        return numbers > 1 or (numbers == 1 and begins_alike)
    return numbers > 0 and begins_alike and len(row) == len(below)


def _is_header(grid: Grid, i: int, width: int, columns: Sequence[Column], among_data: bool) -> bool:
    row, below = filled(grid.rows[i]), filled(grid.rows[min(i + 1, len(grid.rows) - 1)])
    if grid.delimiter == " " and not width - 1 <= len(row) <= width:
        return len(row) <= width + 2 and not _numbers(row) and _hits(grid, row, columns) > 1
    if 2 * len(row) < width or len(row) < min(width, 2):
        return False
    if _hits(grid, row[:1], columns) and len(row) >= width - 1 and not row[0].endswith(":"):
        above = filled(grid.rows[i - 1]) if i else []  # below a header, "Order" is the label of a job
        return not among_data or counts_up(row[1:]) or len(above) < width - 1 or _numbers(above) > 0
    if not _numbers(row):
        lacks_corner = grid.delimiter == " " and len(row) < width
        return not among_data and not (lacks_corner and looks_numeric(below[0]) and not row[0][-1].isdigit())
    if not grid.rows[i][0] and not looks_numeric(below[0]) and len(row) == len(below) - 1:
        return i == 0 or len(filled(grid.rows[i - 1])) < len(row)  # numbers beside a blank corner
    if counts_up(row):
        return len(row) == len(below) - 1 and (not grid.rows[i][0] or not looks_numeric(below[0]))
    has_corner = not looks_numeric(row[0]) and (is_whole(below[0]) or re.search(r"[/\\]", row[0]) is not None)
    return has_corner and len(row) >= width and counts_up([cell for cell in row if looks_numeric(cell)])


def cut_table(grid: Grid, top: int, has_header: bool, columns: Sequence[Column] = ()) -> Table:
    """The table that begins at this row, without empty columns, repeated headers, totals and footers.

    A legend beside it is left out too; `columns`, if it is known to have some, tell which is which.
    """
    whole = grid
    grid, legend = without_legends(grid.part(range(top, len(grid.rows))), columns, has_header)
    header = grid.rows[0] if has_header and grid.rows else []
    body = [i for i in range(has_header, len(grid.rows)) if grid.rows[i] != header]
    notes = [f"{count(top, 'title line')} skipped"] if top else []
    notes += [f"the legend beside the table, under {listing(list(legend), 3)}, skipped"] if legend else []
    units = grid.rows[body[0]] if header and len(body) > 1 and _holds_units(grid.rows[body[0]]) else []
    if units:
        notes.append(f"{grid.row_name(body.pop(0))} skipped as units")
    while len(body) > 1 and _is_footer(grid.rows[body[-1]], grid.rows[body[0]]):
        notes.append(f"{grid.row_name(body.pop())} skipped as a footer")
    rows = [grid.rows[i] for i in body]
    if header and rows and _lacks_corner(grid, header, rows):
        header = ["", *header]
    check_limit(grid.place, len(rows) * max(map(len, rows), default=0), MAX_CELLS, "cells")
    cells = list(zip_longest(header, *rows, fillvalue=""))
    kept = [j for j, column in enumerate(cells) if any(column)]
    table = Table(
        whole,
        header=[cells[j][0] for j in kept],
        cells=[list(cells[j][1:]) for j in kept],
        lines=[grid.lines[i] for i in body],
        positions=[j + 1 for j in kept],
        notes=notes,
        left_out=legend,
        units={j: UNITS[spelling(cell)] for j, cell in enumerate(units, 1) if spelling(cell) in UNITS},
    )
    _spread_merged(table)
    if header and grid.delimiter in (",", " "):
        _refuse_overflow(table, rows, len(header))
    return table


def _spread_merged(table: Table) -> None:
    """A merged cell below the header holds for all the rows and columns that it covers."""
    for spans in table.grid.merged:
        rows, columns = (
            range(bisect_left(numbers, span.start), bisect_left(numbers, span.stop))
            for numbers, span in zip((table.lines, table.positions), spans, strict=True)
        )
        if rows and columns and table.lines[rows[0]] == spans[0].start:
            cell = table.cells[columns[0]][rows[0]]
            for j in columns:
                table.cells[j][rows.start : rows.stop] = [cell] * len(rows)


def _holds_units(row: list[str]) -> bool:
    return all(
        spelling(cell) in UNITS or re.fullmatch(r"-|[(\[]\D*[)\]]", cell) for cell in filled(row)
    ) and (not row[0][:1].isalnum())


def _is_footer(row: list[str], first: list[str]) -> bool:
    cells = filled(row)
    is_remark = len(cells) == 1 < len(filled(first)) and re.search(" .* |:|^EOF$", cells[0]) is not None
    return is_remark or is_total(cells[0])


def _lacks_corner(grid: Grid, header: list[str], rows: list[list[str]]) -> bool:
    """Whether the header names only the columns of numbers, with nothing above the row labels."""
    if not header[0] or any(len(row) != len(header) + 1 or not looks_numeric(row[-1]) for row in rows):
        return False
    if grid.delimiter == " ":
        return all(looks_numeric(row[1]) for row in rows)
    return header[0][-1].isdigit() and not any(looks_numeric(row[0]) for row in rows)


def _refuse_overflow(table: Table, rows: list[list[str]], width: int) -> None:
    """A number beyond the header is most often half of a decimal, or pushed there by a split label."""
    for i, row in enumerate(rows):
        if len(row) > width and is_whole(row[width]):
            raise table.error(
                i,
                None,
                f"{len(row)} cells under a header of {width}. Name every column, "
                "and put quotes around a cell that holds a comma or a space.",
            )
