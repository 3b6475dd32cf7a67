"""Any source to its named tables."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from .columns import spelling
from .files import read_path
from .frames import read_frame
from .grid import SourceState
from .naming import read_columns_sheet
from .options import ReadOptions
from .sources import Tables

if TYPE_CHECKING:
    import pandas as pd

Source: TypeAlias = "str | os.PathLike[str] | pd.DataFrame | Mapping[str, pd.DataFrame] | Tables"


def read_tables(source: Source, options: ReadOptions) -> Tables:
    """Read a file, a folder of files, a DataFrame, or a mapping of table names to DataFrames.

    Tables that were read already are returned as they are, so that their owner sees what a reader does.
    """
    if isinstance(source, Tables):
        return source
    folder = Path()
    if isinstance(source, str | os.PathLike):
        path = Path(source).expanduser()
        name, place, folder = Path(path.resolve().name.removesuffix(".gz")).stem, str(path), path.parent
        grids = read_path(path, options)
    elif isinstance(source, Mapping):
        name, place = "shop", "the tables"
        grids = [read_frame(frame, str(key), options) for key, frame in source.items()]
    else:
        grids = [read_frame(source, None, options)]
        name, place = "shop", grids[0].place
    if options.second_file is not None:
        second = Path(str(options.second_file)).expanduser()
        grids += read_path(
            folder / second if (folder / second).exists() and not second.exists() else second, options
        )
    hidden = [grid for grid in grids if grid.is_hidden]
    if not (grids := [grid for grid in grids if grid.rows]):
        raise ValueError(f"{place}: there is no data in it. Check that it is the right one, and whole.")
    state = SourceState(options, grids)
    for grid in grids + hidden:
        grid.units, grid.source = grids[0].units, state
    if "columns" not in map(spelling, options.ignored):
        for sheet in [grid for grid in grids if spelling(grid.name) == "columns"][:1]:
            others = [grid for grid in grids if grid is not sheet]
            if stated := read_columns_sheet(sheet, others):
                options, grids, sheet.read_as = options.with_names(stated), others, "columns"
    tables = Tables(name, place, options, grids, read=state.read, hidden=hidden, source=state)
    tables.put_in_force(tables=options.tables, layout=options.layout)
    return tables
