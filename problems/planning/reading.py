"""A schedule from a file: exported, written by hand, or exported and then edited."""

from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ...toolboxes.jit import Floats
from ..flexible_shop.data import FlexibleData
from ..flexible_shop.readers import columns as c
from ..flexible_shop.readers.sheets import has, open_table, settle_day_first
from ..flexible_shop.readers.times import moments
from ..problem import Problem
from ..references import index_of
from ..tables import (
    JOB,
    MACHINE,
    Column,
    Grid,
    ReadOptions,
    Source,
    Table,
    read_tables,
)
from ..tables.dates import SECONDS, looks_like_date
from .edits import SHEETS, edited_sheet, with_edited_dates
from .shops import data_of
from .timetable import COLUMNS

_START, _END = (
    Column("start", ("start time", "begin", "planned start")),
    Column("end", ("end time", "finish")),
)
_START_DATE, _END_DATE = Column("start_date"), Column("end_date")
_POINT = Column("point")


def _holds_schedule(grid: Grid) -> bool:
    """Whether a grid has the headings of a schedule."""
    return any(has(grid, JOB, MACHINE, start) for start in (_START, _START_DATE))


def is_schedule(path: Path) -> bool:
    """Whether a file is a workbook, or a text with the headings of a schedule."""
    with path.open("rb") as file:
        top = file.read(4000).replace(b"\0", b"").lower()
    if path.suffix.lower() in (".xlsx", ".xlsm", ".xls", ".ods"):
        return True
    if b"start" not in top and b"begin" not in top:  # a long sequence need not be read as a table
        return False
    with suppress(ValueError):
        return any(map(_holds_schedule, read_tables(path, ReadOptions()).grids))
    return False


def read_schedule(shop: Problem, source: Source, *, ends: bool = False, **options: Any) -> pd.DataFrame:
    """Read the `job`, `operation`, `machine` and `start` of a CSV file, a workbook or a DataFrame.

    Starts are times or dates. Ends follow from them by the shop's rules; set `ends` to read those of an
    earlier plan as they were. The index holds the source's row numbers. The options are the table reader's,
    such as `sheet` and `columns`.
    """
    data = data_of(shop)
    tables = read_tables(
        source, ReadOptions.of({"start": data.start, "time_unit": data.time_unit, **options})
    )
    grids = [grid for grid in tables.candidates() if _holds_schedule(grid)]
    if not grids and len(tables.candidates()) > 1:
        raise ValueError(
            f"{tables.place}: no table has a schedule's columns job, operation, machine and start."
        )
    exported = [grid for grid in grids if grid.name in SHEETS]
    grids = (
        exported if len(exported) == 2 else [tables.main_grid("schedule", "plan", among=exported or grids)]
    )
    opened = {grid.name: open_table(tables, grid, [JOB, MACHINE]) for grid in grids}
    settle_day_first(tables, None)
    sheets = {name: _read(data, table, is_earlier=ends) for name, table in opened.items()}
    schedule = sheets.popitem()[1] if len(sheets) == 1 else edited_sheet(data, tables.place, sheets)
    return schedule[[*COLUMNS, *["end"] * ends]]


def _read(data: FlexibleData, table: Table, *, is_earlier: bool) -> pd.DataFrame:
    if table.find(_POINT) is not None and len(set(table.texts(_POINT))) > 1:
        raise ValueError(
            f"{table.grid.place}: these are the schedules of several points. Export one with pick."
        )
    # Dates beside the numbers are of no use to a shop without a calendar.
    kinds = (
        (_START, _END, _START_DATE, _END_DATE) if data.start or table.find(_START) is None else (_START, _END)
    )
    times = {kind.name: moments(table, kind, needed=False) for kind in kinds if table.find(kind) is not None}
    jobs, first = _spelt(table.labels(JOB), data.jobs), _START_DATE if "start_date" in times else _START
    schedule = pd.DataFrame(
        times, pd.Index(table.lines, name="row"), ["start", "end", "start_date", "end_date"], float
    )
    for row in np.flatnonzero(schedule[["start", "start_date"]].isna().all(axis=1)).tolist():
        raise table.error(row, first, "the start is missing. Fill it in, or remove the row.")
    schedule["job"], schedule["machine"] = jobs, _spelt(table.labels(MACHINE), data.machines)
    schedule["operation"] = _operations(
        data, table, jobs, schedule["start"].fillna(schedule["start_date"]).to_numpy()
    )
    settled = with_edited_dates(data, table.grid.place, schedule, is_earlier=is_earlier)
    if not settled["start"].equals(schedule["start"]) or any(map(looks_like_date, table.texts(_START))):
        settled.attrs["precision"] = 1 / SECONDS[data.time_unit or "seconds"]
    return settled


def _spelt(cells: list[str], labels: tuple[str, ...]) -> list[str]:
    """Labels as the shop spells them. An export guards "=A" with a quote, and Excel turns 007 into 7."""
    index = {label.lstrip("0"): place for place, label in enumerate(labels) if label.isdecimal()}
    index |= index_of(labels)

    def spelt(cell: str) -> str:
        keys = (cell, cell.removeprefix("'"), cell.casefold())
        return next((labels[index[key]] for key in keys if key in index), cell)

    return list(map(spelt, cells))


def _operations(data: FlexibleData, table: Table, jobs: list[str], starts: Floats) -> list[str]:
    """The operation of each row. Without such a column, a job's rows follow its route as they start."""
    first = data.first.tolist()
    routes = {job: data.operations[first[j] : first[j + 1]] for j, job in enumerate(data.jobs)}
    if table.find(c.STEP) is not None:
        cells = zip(jobs, table.labels(c.STEP), strict=True)
        return [
            cell if cell in routes.get(job, ()) else _spelt([cell], routes.get(job, ()))[0]
            for job, cell in cells
        ]
    left, labels = {job: iter(route) for job, route in routes.items()}, [""] * len(jobs)
    for row in np.argsort(starts, kind="stable"):
        labels[row] = next(left.get(jobs[row], iter(())), "beyond its route")
    return labels
