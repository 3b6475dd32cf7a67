"""Legends, keys and notes that stand beside a table."""

from collections.abc import Sequence
from itertools import groupby

from .cells import looks_numeric
from .columns import DUE, RELEASE, WEIGHT, Column, stem
from .grid import Grid


def without_legends(
    grid: Grid, columns: Sequence[Column], has_header: bool
) -> tuple[Grid, dict[str, list[str]]]:
    """A grid that begins at its table's first row, less the legends; and their columns by heading.

    Empty columns part the grid into blocks. A block with words in it is a legend if its rows are not
    the table's, or if it repeats one of the table's headings.
    """
    if grid.delimiter == " " or grid.header or not any("" in row for row in grid.rows[:1] + grid.rows[-1:]):
        return grid, {}
    taken = {j for row in grid.rows for j, cell in enumerate(row) if cell}
    blocks = [list(run) for is_taken, run in groupby(range(max(taken) + 1), taken.__contains__) if is_taken]
    if not 1 < len(blocks) < 50:
        return grid, {}
    header = dict(enumerate(grid.rows[0] if has_header else []))
    main = _main_columns(grid, blocks, header, columns)
    beside = [block for block in blocks if block[0] not in main]
    legend = {j for block in beside if _is_legend(grid, block, main, header, not columns) for j in block}
    if not legend:
        return grid, {}
    rest = grid.part([]).fill(
        (line, ["" if j in legend else cell for j, cell in enumerate(row)])
        for line, row in zip(grid.lines, grid.rows, strict=True)
    )
    cut_off = ([row[j] for row in grid.rows if row[j : j + 1] and row[j]] for j in sorted(legend))
    return rest, {cells[0]: cells[1:] for cells in cut_off}


def _main_columns(
    grid: Grid, blocks: list[list[int]], header: dict[int, str], columns: Sequence[Column]
) -> list[int]:
    """The fewest blocks that name the columns; in a matrix, those up to the one with the most numbers."""

    def names(block: list[int], column: Column) -> bool:
        words = [header.get(j, "") for j in block]
        return any(column.rank(w, grid.options.headings) is not None or column.is_within(w) for w in words)

    def merit(block: list[int]) -> tuple[int, int]:
        numbers = sum(
            looks_numeric(cell) for row in grid.rows[:200] for cell in row[block[0] : block[-1] + 1]
        )
        return sum(names(block, column) for column in columns), numbers

    ranked = sorted(blocks, key=merit, reverse=True)
    naming = [next((block for block in ranked if names(block, column)), []) for column in columns]
    if not naming or not all(naming):
        naming += [block for block in blocks if block[0] <= ranked[0][0]]
    return sorted({j for block in naming for j in block})


def _is_legend(
    grid: Grid, block: list[int], main: list[int], header: dict[int, str], is_matrix: bool
) -> bool:
    body = grid.rows[bool(header) :]
    own, theirs = (
        {i for i, row in enumerate(body) if any(row[j] for j in side if j < len(row))}
        for side in (block, main)
    )
    headings = [header[j] for j in block if header.get(j)]
    if {stem(heading) for heading in headings} & {stem(header[j]) for j in main if header.get(j)}:
        return len(block) > 1
    words = [
        cell for row in body for cell in row[block[0] : block[-1] + 1] if cell and not looks_numeric(cell)
    ]
    # Only a job's terms may have gaps in a matrix; other tables have many optional columns.
    may_have_gaps = not is_matrix or any(
        term.rank(word) for term in (RELEASE, DUE, WEIGHT) for word in headings
    )
    return bool(words) and (not own <= theirs or (own != theirs and not (headings and may_have_gaps)))
