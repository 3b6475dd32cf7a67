"""A schedule from a file: exported, written by hand, or exported and then edited."""

import re
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..flexible_shop.data import FlexibleData
from ..flexible_shop.readers import columns as c
from ..flexible_shop.readers.cells import optional_texts
from ..flexible_shop.readers.progress import LOT, RESOURCES
from ..flexible_shop.readers.sheets import has, open_table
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
    quote,
    read_tables,
)
from ..tables.dates import SECONDS, looks_like_date, shows_day_first
from .edits import SHEETS, edited_sheet, with_edited_dates
from .flow_shops import factories_of, stages_of
from .rows import CHOICES, COLUMNS, STATED_END, labels_of
from .shops import data_of

_START, _END = (
    Column("start", ("start time", "begin", "planned start")),
    Column("end", ("end time", "finish")),
)
_START_DATE, _END_DATE = Column("start_date"), Column("end_date")
_POINT, _FACTORY = Column("point"), Column("factory", ("plant", "site"), label=True)
_ZONE = re.compile(r"\d\d:\d\d(:[\d.]+)? ?(Z|[+-]\d\d(:?\d\d)?)$")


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
    """Read a schedule whose starts are times or dates. Its dates count before its numbers.

    Args:
        shop: The flexible shop, job shop or flow shop that the schedule is for.
        source: A CSV file, a workbook or a DataFrame.
        ends: Whether it is an earlier plan, whose ends are read as they were. Otherwise they are left out,
            and follow from the starts by the shop's rules.
        **options: Those of the table reader, such as `sheet` and `columns`.

    Returns:
        A table of `job`, `operation`, `machine` and `start`, with `lot`, `mode`, `resources` and `factory`
        where both the shop and the source have them. Its index holds the source's row numbers.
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
    _settle_dates(shop, list(opened.values()))
    sheets = {name: _read(data, table, is_earlier=ends) for name, table in opened.items()}
    schedule = sheets.popitem()[1] if len(sheets) == 1 else edited_sheet(data, tables.place, sheets)
    columns = [*COLUMNS, *["end"] * ends, *(name for name in CHOICES if name in schedule)]
    pairs = np.column_stack((data.operation_of, data.machine, data.column("mode_label")))
    if not ends and data.names_resources and len(np.unique(pairs, axis=0)) < len(pairs):
        return schedule[columns].assign(**{STATED_END: schedule["end"]})
    return schedule[columns]


def _settle_dates(shop: Problem, tables: list[Table]) -> None:
    """Read dates as the shop's own are read, and those without a time zone in the zone of its start."""
    cells = {
        cell for table in tables for column in table.cells for cell in set(column) if looks_like_date(cell)
    }
    for table in tables:
        options, start = table.grid.options, data_of(shop).start
        try:
            hints = (
                options.day_first,
                shows_day_first(cells),
                shop.options.get("day_first"),
                data_of(shop).day_first,
            )
        except ValueError as error:
            raise ValueError(f"{table.grid.place}: {error}") from None
        options = replace(options, day_first=next((hint for hint in hints if hint is not None), None))
        if start and options.start == start and not any(map(_ZONE.search, cells)):
            options = replace(options, start=datetime.fromisoformat(start).replace(tzinfo=None).isoformat())
        table.grid.options = options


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
    if len(data.lot) and sum(JOB.rank(heading) is not None for heading in table.header) > 1:
        table.find(LOT)  # beside "Order", a column "Lot" is not the job
    jobs, first = _spelt(table.labels(JOB), data.jobs), _START_DATE if "start_date" in times else _START
    schedule = pd.DataFrame(
        times, pd.Index(table.lines, name="row"), ["start", "end", "start_date", "end_date"], float
    )
    for row in np.flatnonzero(schedule[["start", "start_date"]].isna().all(axis=1)).tolist():
        raise table.error(row, first, "the start is missing. Fill it in, or remove the row.")
    schedule["job"], schedule["machine"] = jobs, _spelt(table.labels(MACHINE), stages_of(data))
    for column, is_used in (
        (LOT, len(data.lot)),
        (c.MODE, data.mode_labels),
        (RESOURCES, data.names_resources),
        (_FACTORY, factories_of(data) > 1),
    ):
        if is_used and table.find(column) is not None:
            schedule[column.name] = optional_texts(table, column)
    if "lot" in schedule:
        schedule["lot"] = np.array(table.parse(LOT, _lot), int)
    schedule["operation"] = _operations(data, table, schedule)
    settled = with_edited_dates(data, table.grid.place, schedule, is_earlier=is_earlier)
    has_dates = table.find(_START) is None or any(map(looks_like_date, table.texts(_START)))
    if has_dates or not settled["start"].equals(schedule["start"]):
        settled.attrs["precision"] = 1 / SECONDS[data.time_unit or "seconds"]
    return settled


def _lot(cell: str) -> int:
    if not re.fullmatch(r"([1-9]\d{0,8}(\.0*)?)?", cell):
        raise ValueError(f"{quote(cell)} is not the number of a lot. Write a whole number from 1.")
    return int(float(cell or 1))


def _spelt(cells: list[str], labels: tuple[str, ...]) -> list[str]:
    """Spell labels as the shop does: an export guards "=A" with a quote, and 007 may be 7 or 7.0 now."""
    index = {label.lstrip("0"): place for place, label in enumerate(labels) if label.isdecimal()}
    index |= index_of(labels)

    def spelt(cell: str) -> str:
        keys = (cell, cell.removeprefix("'"), cell.casefold(), cell.removesuffix(".0"))
        return next((labels[index[key]] for key in keys if key in index), cell)

    return list(map(spelt, cells))


def _operations(data: FlexibleData, table: Table, schedule: pd.DataFrame) -> list[str]:
    """The operation of each row. Without such a column, a job's rows follow its route as they start."""
    first, jobs = data.first.tolist(), schedule["job"].tolist()
    routes = {
        job: tuple(dict.fromkeys(data.operations[first[j] : first[j + 1]])) for j, job in enumerate(data.jobs)
    }
    if table.find(c.STEP) is not None:
        cells = zip(jobs, table.labels(c.STEP), strict=True)
        return [
            cell if cell in routes.get(job, ()) else _spelt([cell], routes.get(job, ()))[0]
            for job, cell in cells
        ]
    lots = list(zip(jobs, labels_of(schedule, "lot"), strict=True))
    left, labels = {lot: iter(routes.get(lot[0], ())) for lot in lots}, [""] * len(jobs)
    for row in np.argsort(schedule["start"].fillna(schedule["start_date"]).to_numpy(), kind="stable"):
        labels[row] = next(left[lots[row]], "beyond its route")
    return labels
