"""A schedule from a file: exported, written by hand, or exported and then edited."""

import warnings
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ...toolboxes.compiled import Floats
from ..flexible_shop.clocks import machine_hours
from ..flexible_shop.data import FlexibleData
from ..flexible_shop.pins import option_on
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
    ReadingWarning,
    ReadOptions,
    Source,
    Table,
    read_tables,
)
from ..tables.dates import SECONDS, looks_like_date
from .shops import data_of
from .timetable import COLUMNS, operation_index

_START, _END = (
    Column("start", ("start time", "begin", "planned start")),
    Column("end", ("end time", "finish")),
)
_START_DATE, _END_DATE = Column("start_date"), Column("end_date")
_POINT = Column("point")
_BY_JOB, _BY_MACHINE = "By job", "By machine"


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

    Starts are times or dates. Ends follow from them, and are read only if `ends` is set. The index holds the
    source's row numbers. The options are the table reader's, such as `sheet` and `columns`.
    """
    data = data_of(shop)
    tables = read_tables(
        source, ReadOptions.of({"start": data.start, "time_unit": data.time_unit, **options})
    )
    grids = [grid for grid in tables.candidates() if _holds_schedule(grid)]
    # Of an exported workbook's sheets these two are whole, and either may have been edited.
    grids = [grid for grid in grids if grid.name in (_BY_JOB, _BY_MACHINE)] or grids
    if len(grids) != 2 or grids[0].name not in (_BY_JOB, _BY_MACHINE):
        grids = [tables.main_grid("schedule", "plan", among=grids)]
    opened = [open_table(tables, grid, [JOB, MACHINE]) for grid in grids]
    settle_day_first(tables, None)
    schedule, *others = (_read(data, table) for table in opened)
    if others:
        schedule = _edited(
            data, tables.place, dict(zip((grid.name for grid in grids), [schedule, *others], strict=True))
        )
    return schedule if ends else schedule[list(COLUMNS)]


def _edited(data: FlexibleData, place: str, sheets: dict[str, pd.DataFrame]) -> pd.DataFrame:
    """Of an exported workbook's two sheets the one that was edited, going by the traces of the edit."""
    rows = {
        name: list(sheet[list(COLUMNS)].round(6).itertuples(False, None)) for name, sheet in sheets.items()
    }
    if sorted(rows[_BY_JOB]) == sorted(rows[_BY_MACHINE]):
        return sheets[_BY_JOB]
    common = set(rows[_BY_JOB]) & set(rows[_BY_MACHINE])
    own = {name: sheet[[row not in common for row in rows[name]]] for name, sheet in sheets.items()}
    stale = {
        name for name, sheet in own.items() if not _ends_fit(data, sheet, sheet["start"].to_numpy()).all()
    }
    machines, starts = sheets[_BY_MACHINE]["machine"], sheets[_BY_MACHINE]["start"]
    if len(stale) > 1:
        raise ValueError(
            f'{place}: the sheets "{_BY_JOB}" and "{_BY_MACHINE}" hold different schedules. '
            "Remove the one that is out of date."
        )
    is_in_order = ((machines == machines.shift()) & (starts.diff() >= 0)).sum() == len(
        starts
    ) - machines.nunique()
    is_whole = len(starts) == len(data.operations) or len(starts) == len(sheets[_BY_JOB])
    name = stale.pop() if stale else _BY_JOB if is_in_order and is_whole else _BY_MACHINE
    warnings.warn(f'{place}: its two schedules differ, and the sheet "{name}" is read.', ReadingWarning, 3)
    return sheets[name]


def _read(data: FlexibleData, table: Table) -> pd.DataFrame:
    if table.find(_POINT) is not None and len(set(table.texts(_POINT))) > 1:
        raise ValueError(
            f"{table.grid.place}: these are the schedules of several points. Export one with pick."
        )
    jobs = _spelt(table.labels(JOB), data.jobs)
    machines = _spelt(table.labels(MACHINE), data.machines)
    columns = [column for column in (_START, _START_DATE) if table.find(column) is not None]
    if not data.start and columns[1:]:
        del columns[1:]
    start, *dated = (moments(table, column, needed=len(columns) < 2) for column in columns or [_START])
    end, end_date = (
        moments(table, column, needed=False)
        if is_read and table.find(column) is not None
        else np.full(len(table), np.nan)
        for column, is_read in ((_END, True), (_END_DATE, bool(data.start)))
    )
    schedule = pd.DataFrame(
        {
            "job": jobs,
            "operation": _operations(data, table, jobs, start),
            "machine": machines,
            "start": start,
        },
        pd.Index(table.lines, name="row"),
    ).assign(end=np.where(np.isnan(end), end_date, end))
    second = 1 / SECONDS[data.time_unit or "seconds"]
    is_dated = any(map(looks_like_date, table.texts((columns or [_START])[0])))
    if dated and (differs := ~(np.abs(dated[0] - start) <= second) & ~np.isnan(dated[0])).any():
        shifts = np.append(dated[0] - start, end_date - end)
        if (
            np.nanmax(shifts, initial=-np.inf) - np.nanmin(shifts, initial=np.inf) <= 2 * second
            and len(table) > 1
        ):
            by_date = differs  # the plan was made when the shop had another start
            schedule["end"] += np.nan_to_num(np.nanmax(shifts, initial=-np.inf), neginf=0.0)
        else:  # a start that still fits its row's end is the one that was not edited
            by_date = differs & (
                np.isnan(start) | (_ends_fit(data, schedule, start) & ~(abs(end_date - end) > second))
            )
        schedule["start"], is_dated = np.where(by_date, dated[0], start), is_dated or by_date.any()
    for row in np.flatnonzero(schedule["start"].isna()):
        raise table.error(row, columns[0], "the start is missing. Fill it in, or remove the row.")
    schedule.attrs["precision"] = second if is_dated else 0.0
    return schedule


def _ends_fit(data: FlexibleData, schedule: pd.DataFrame, starts: Floats) -> np.ndarray:
    """Which rows end when an operation with that start on that machine would."""
    index, numbers, hours = operation_index(data), index_of(data.machines), machine_hours(data)
    pins, fits = {int(operation): start for operation, start, _ in data.pins.tolist()}, []
    for job, label, name, start, end in zip(
        *(schedule[column] for column in COLUMNS[:3]), starts, schedule["end"], strict=True
    ):
        operation, machine = index.get((job, label)), numbers.get(name, -1)
        option = None if operation is None else option_on(data, operation, machine)
        fits.append(
            operation is None  # no longer in the shop
            or abs(pins.get(operation, np.inf) - start) < 1e-6
            or (option is not None and abs(hours[machine].between(start, end) - data.duration[option]) < 1e-4)
        )
    return np.array(fits, bool)


def _spelt(cells: list[str], labels: tuple[str, ...]) -> list[str]:
    """Labels as the shop spells them. An export guards "=A" with a quote, and Excel turns 007 into 7."""
    index = {label.lstrip("0"): place for place, label in enumerate(labels) if label.isdecimal()} | index_of(
        labels
    )
    places = {
        cell: next(
            (index[key] for key in (cell, cell.removeprefix("'"), cell.casefold()) if key in index), None
        )
        for cell in set(cells)
    }
    return [cell if (place := places[cell]) is None else labels[place] for cell in cells]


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
