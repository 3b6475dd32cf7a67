"""DataFrames to grids."""

import re
from typing import TYPE_CHECKING

from .cells import to_cell
from .grid import Grid
from .limits import MAX_CELLS, check_limit
from .options import ReadOptions
from .wording import quote

if TYPE_CHECKING:
    import pandas as pd


def read_frame(frame: "pd.DataFrame", name: str | None, options: ReadOptions) -> Grid:
    """A DataFrame's cells, in rows numbered from 1. An index that says something is its first column."""
    import pandas as pd

    place = f"table {quote(name)}" if name else "the DataFrame"
    if not isinstance(frame, pd.DataFrame):
        raise ValueError(
            f"Cannot read {f'{place} from ' if name else ''}a value of type {type(frame).__name__}. "
            "Give a path, a name, a DataFrame, or a mapping of table names to DataFrames."
        )
    check_limit(place, frame.size, MAX_CELLS, "cells")
    header = [re.sub(r"^Unnamed: \d+$", "", to_cell(heading)) for heading in frame.columns]
    has_header = header != [str(j) for j in range(len(header))]
    levels = [level for level in frame.index.names if level is None or level not in frame.columns]
    has_row_numbers = False
    if levels and (any(levels) or not frame.index.equals(pd.RangeIndex(len(frame)))):
        header = [to_cell(level) for level in frame.index.names] + header
        has_row_numbers = frame.index.names == [None] and frame.index.dtype.kind in "iu"
        frame, has_header = frame.reset_index(allow_duplicates=True), True
    values = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    rows = [(number, [to_cell(value) for value in row]) for number, row in enumerate(values, 1)]
    grid = Grid(name or "shop", place, options, header=has_header, has_row_numbers=has_row_numbers)
    return grid.fill([(0, header), *rows] if has_header else rows)
