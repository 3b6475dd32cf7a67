"""An export says things twice: as numbers and as dates, by job and by machine. This finds which to read."""

import warnings

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..flexible_shop.data import FlexibleData
from ..tables import ReadingWarning, count
from ..tables.dates import SECONDS
from .rows import CHOICES, COLUMNS, machines_of, operation_keys
from .timetable import Timetable

SHEETS = _BY_JOB, _BY_MACHINE = "By job", "By machine"
_TIMES, _DATES = ["start", "end"], ["start_date", "end_date"]


def with_edited_dates(
    data: FlexibleData, place: str, table: pd.DataFrame, *, is_earlier: bool
) -> pd.DataFrame:
    """Settle `start` and `end` where `start_date` and `end_date`, given as times, say something else.

    Numbers that were written for another start or time unit are converted first. Where a row's two starts
    still differ, the one that no longer fits the row's end was edited, and is read. If that cannot be told,
    an earlier plan is read by its dates, and any other schedule by its numbers.
    """
    second = 1 / SECONDS[data.time_unit or "seconds"]
    numbers, dates = table[_TIMES].to_numpy(), table[_DATES].to_numpy()
    numbers = _on_todays_clock(numbers, dates, second)
    numbers = np.where(np.isnan(numbers), dates, numbers)
    table = table.assign(start=numbers[:, 0], end=numbers[:, 1])
    differ, ends_differ = (np.abs(numbers - dates) > second).T
    if is_earlier:
        table["end"] = np.where(ends_differ, dates[:, 1], numbers[:, 1])
    if not differ.any():
        return table
    numbers_fit = _is_untouched(data, table) & ~ends_differ
    dates_fit = _is_untouched(data, table.assign(start=table["start_date"].fillna(table["start"])))
    by_date = differ & (numbers_fit | (is_earlier & (ends_differ | ~dates_fit)))
    for rows, column in ((by_date, "start_date"), (differ & ~by_date, "start")):
        if rows.any():
            where = f"{count(rows.sum(), 'row')}, from row {table.index[rows.argmax()]}"
            message = f'{place}: the two starts differ in {where}, and column "{column}" is read there.'
            warnings.warn(message, ReadingWarning, stacklevel=4)
    is_stale = differ & ~(by_date & ends_differ)  # the end belongs to the start that is not read
    return table.assign(
        start=table["start"].mask(by_date, table["start_date"]), end=table["end"].mask(is_stale)
    )


def _on_todays_clock(
    numbers: NDArray[np.float64], dates: NDArray[np.float64], second: float
) -> NDArray[np.float64]:
    """Convert numbers by the time unit and the start with which most of them agree with their dates."""
    known = ~np.isnan(numbers + dates)
    if not known.any():
        return numbers
    readings = [numbers]
    for scale in (1.0, *(seconds * second for seconds in SECONDS.values())):
        shift = round(np.median((dates - numbers * scale)[known]) / second) * second
        readings.append(numbers * scale + shift)
    return max(readings, key=lambda times: (np.abs(times - dates) <= second).sum())


def edited_sheet(data: FlexibleData, place: str, sheets: dict[str, pd.DataFrame]) -> pd.DataFrame:
    """Return that one of an exported workbook's two `SHEETS` which shows traces of an edit."""
    columns = [name for name in (*COLUMNS, *CHOICES) if all(name in sheet for sheet in sheets.values())]
    rows = {name: list(sheet[columns].round(6).itertuples(False, None)) for name, sheet in sheets.items()}
    if sorted(rows[_BY_JOB]) == sorted(rows[_BY_MACHINE]):
        return sheets[_BY_JOB]
    common = set(rows[_BY_JOB]) & set(rows[_BY_MACHINE])
    own = {name: sheet.loc[[row not in common for row in rows[name]]] for name, sheet in sheets.items()}
    touched = [name for name, sheet in own.items() if not _is_untouched(data, sheet).all()]
    by_job, by_machine = (sorted(row[: len(COLUMNS)] for row in rows[name]) for name in SHEETS)
    if len(touched) > 1 or (not touched and by_job == by_machine):  # a change of people leaves no trace
        raise ValueError(
            f'{place}: the sheets "{_BY_JOB}" and "{_BY_MACHINE}" hold different schedules. '
            "Remove the one that is out of date."
        )
    machines, starts = (
        pd.Series(machines_of(data, sheets[_BY_MACHINE]), sheets[_BY_MACHINE].index),
        sheets[_BY_MACHINE]["start"],
    )
    breaks = ((machines != machines.shift()) | (starts.diff() < 0)).sum()
    is_as_exported = breaks == machines.nunique() and len(starts) in (len(data.operations), len(by_job))
    name = touched[0] if touched else _BY_JOB if is_as_exported else _BY_MACHINE
    message = f'{place}: its two schedules differ, and the sheet "{name}" is read.'
    warnings.warn(message, ReadingWarning, stacklevel=3)
    return sheets[name]


def _is_untouched(data: FlexibleData, schedule: pd.DataFrame) -> NDArray[np.bool_]:
    """Mark the rows whose machine, start and end fit each other, as a decoder leaves them."""
    schedule = schedule.copy()
    schedule.attrs["precision"] = 1 / SECONDS[data.time_unit] if data.start and data.time_unit else 1e-5
    table = Timetable(data, schedule)
    # The shop has no say in a row that is not its own.
    fits = np.array([key not in table.shop.operations for key in operation_keys(data, schedule)], bool)
    for step in table.steps.values():
        off = step.hours.next_open(step.start) - step.start + abs(table.end_by_rules(step) - step.end)
        if step.is_pinned:
            off = abs(table.shop.pins[step.operation][0] - step.start)
        fits[step.row] = off <= 2 * table.slack
    return fits
