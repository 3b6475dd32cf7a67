"""The line that gives the numbers of jobs and machines."""

import re
from dataclasses import dataclass

from .cells import is_whole, looks_numeric
from .grid import Grid
from .header import filled
from .limits import check_shop_size

_CAPTION = re.compile(r"\bjobs\b.*\bmachines\b|^n m$", re.IGNORECASE)
_COUNT, _NUMBER_OF = r"(\d{1,20})", r"(?:(?:number|num|no|nb|n)[\W_]*(?:of )?)?"
_JOBS, _MACHINES = (
    rf"(?:(?:{_NUMBER_OF}{noun}|{letter} ?[=:])\W*{_COUNT}|{_COUNT} {noun})"
    for noun, letter in (("jobs", "n"), ("machines", "m"))
)
_IN_WORDS = re.compile(rf"{_JOBS}\W+(?:x |on |and )?{_MACHINES}|{_COUNT} ?[x×] ?{_COUNT}", re.IGNORECASE)


@dataclass(frozen=True)
class Size:
    """What a size line claims."""

    jobs: int
    machines: int
    line: str  # "line 1"
    seed: int | None = None  # Taillard's lines go on with his generator's seed and his bounds


def is_numbers(row: list[str]) -> bool:
    """Whether a row holds numbers alone."""
    return all(looks_numeric(cell) for cell in row if cell)


def may_be_size(row: list[str]) -> bool:
    """Whether a row has the shape of a size line: two counts, or Taillard's line with its long seed."""
    cells = filled(row[:20])
    is_taillard = 3 <= len(cells) <= 6 and len(cells[2]) > 5 and max(map(len, cells[:2])) < len(cells[2]) - 1
    return (len(cells) == 2 or is_taillard) and all(map(is_whole, cells))


def split_size(grid: Grid) -> tuple[Size | None, Grid]:
    """The size line at the top of a grid, if it has one, and the rest of the grid."""
    if grid.header is not None or grid.options.size_line is False:
        return None, grid
    first = next((i for i, row in enumerate(grid.rows[:60]) if is_numbers(row)), None)
    if (first is None or not may_be_size(grid.rows[first])) and (stated := _size_in_words(grid, first)):
        return stated
    if first is None:
        return None, grid
    cells, end = filled(grid.rows[first]), first + 1
    below = [filled(row) for row in grid.rows[end : end + 60]]
    if len(cells) == 1 and len(below) > 1 and len(below[0]) == 1 < len(below[1]):
        cells, below, end = cells + below[0], below[1:], end + 1  # the two counts on a line each
    caption = " ".join(grid.rows[first - 1]) if first else ""
    is_announced = grid.options.size_line or _CAPTION.search(caption)
    if _has_bounds(grid, first):
        return _cut_size(grid, first, end, cells if len(cells) == 5 or may_be_size(cells) else cells[:2])
    if not may_be_size(cells) or not (is_announced or _stands_out(grid, first, cells, below)):
        return None, grid
    return _cut_size(grid, first, end, cells)


def _size_in_words(grid: Grid, first: int | None) -> tuple[Size, Grid] | None:
    """A size such as "20 x 5", or "Jobs: 20" and "Machines: 5", on a line or two above the first numbers."""
    for i in range(3 if first is None else min(first, 3)):
        for end in (i + 1, i + 2):
            cells = [cell for row in grid.rows[i:end] for cell in filled(row)]
            match = _IN_WORDS.fullmatch(" ".join(cells))
            if match and not (cells[1:2] == ["x"] and grid.delimiter != " "):  # there, x is a faulty time
                return _cut_size(grid, i, min(end, len(grid.rows)), filled(match.groups()))
    return None


def _has_bounds(grid: Grid, first: int) -> bool:
    """Whether a row is the two counts that fit the rows below, and then a seed or bounds, not times."""
    cells = grid.rows[first]
    if not (3 <= len(cells) <= 5 and all(map(is_whole, cells))):
        return False
    jobs, machines, third = map(int, cells[:3])
    below = [filled(row) for row in grid.rows[first + 1 :] if is_numbers(row)]
    shapes = {(len(below), len(row)) for row in below}
    if len(below) < 2 or shapes not in ({(jobs, machines)}, {(machines, jobs)}, {(jobs, 2 * machines)}):
        return False
    longest = max(sum(int(cell) for cell in row if is_whole(cell)) for row in below)
    return len(cells) != len(below[0]) or third > longest


def _cut_size(grid: Grid, first: int, end: int, cells: list[str]) -> tuple[Size, Grid]:
    jobs, machines = int(cells[0]), int(cells[1])
    check_shop_size(f"{grid.place}, {grid.row_name(first)}", jobs, machines, jobs * machines)
    if not jobs or not machines:
        raise grid.error(first, f"{jobs} jobs on {machines} machines is no shop. Mend the size line.")
    if end == len(grid.rows):
        raise grid.error(first, "nothing follows the size line. Check that the file is whole.")
    size = Size(jobs, machines, grid.row_name(first), int(cells[2]) if len(cells) > 2 else None)
    return size, grid.part(range(end, len(grid.rows)))


def _stands_out(grid: Grid, first: int, cells: list[str], below: list[list[str]]) -> bool:
    """Whether a line of counts is not simply the first row of a narrow matrix."""
    row, under = grid.rows[first], grid.rows[min(first + 1, len(grid.rows) - 1)]
    if "" in row[-len(cells) :] or any(under[: row.index(cells[0])]):
        return False  # a gap in a row of times, or the blank corner of a header
    above = [filled(row) for row in grid.rows[:first]]
    if above and grid.delimiter != " " and len(above[-1]) >= max(map(len, [cells, *below])):
        return False  # it stands below a header
    if not below or any(len(row) != len(cells) for row in below[: len(below) // 2 + 1]):
        return True
    if len(cells) > 2 or (above and len(above[-1]) == 2):
        return False
    jobs, machines, rows = int(cells[0]), int(cells[1]), len(grid.rows) - first - 1
    is_apart = min(jobs, machines) > 100 * max([10, *(int(cell) for cell in below[0] if is_whole(cell))])
    return is_apart or machines == 2 or (jobs, machines) in ((2, rows), (rows, 1))
