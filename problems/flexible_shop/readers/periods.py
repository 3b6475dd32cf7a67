"""The columns `days`, `from` and `to` of shifts and downtime, as spans of schedule time."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from functools import cached_property
from typing import NamedTuple, TypeVar

import numpy as np

from ...tables import Column, Table, quote
from ...tables.dates import SECONDS, looks_like_date, to_time
from ...tables.terms import calendar_start
from ..data import MAX_WEEKS
from . import columns as c
from .cells import optional_texts
from .times import DAY, WEEK, is_date, is_time_of_day, moments, read_dates, read_weekdays, time_of_day

T = TypeVar("T")


class Period(NamedTuple):
    """The times that one row gives."""

    spans: list[tuple[float, float]]  # if the row is weekly, they begin within a week of time 0
    weekdays: frozenset[int] = frozenset()  # from 0 for Monday; empty unless the row is weekly


class PeriodReader:
    """Reads a table whose rows give weekdays or dates with times of day, or else two moments."""

    def __init__(self, table: Table, workers: Sequence[str] = ()) -> None:
        """Take a table of downtime, or one of shifts with the name of somebody who works each."""
        self._table, self._workers = table, workers
        self._noun = "shifts" if workers else "days and times of day"
        self._from, self._to = optional_texts(table, c.FROM), optional_texts(table, c.TO)
        self._dates, self._days = optional_texts(table, c.DATE), optional_texts(table, c.DAYS)

    def periods(self, *, whole_days: bool, plain_numbers: bool, daily: bool = False) -> list[Period]:
        """Return the period of each row.

        Args:
            whole_days: Whether days without times of day are whole days, rather than an error.
            plain_numbers: Whether `from` and `to` may be schedule times, in a row without days.
            daily: Whether times of day in a row without days hold for every day.
        """
        periods, has_start = dict[int, Period](), self._table.grid.options.start is not None
        for row, (begin, end) in enumerate(zip(self._from, self._to, strict=True)):
            has_days = bool(self._dates[row] or self._days[row])
            is_daily = daily and (
                ":" in begin or (has_start and is_time_of_day(begin) and is_time_of_day(end))
            )
            if is_date(begin) or (plain_numbers and not has_days and not is_daily):
                continue
            if not (has_days or daily):
                raise self._table.error(row, c.DAYS, "the days are missing. Write Mon-Fri, or a date.")
            hours = (0, DAY) if whole_days and not begin and not end else self._hours(row)
            periods[row] = self._on_days(row, *hours)
        rest = [row for row in range(len(self._table)) if row not in periods]
        periods |= zip(rest, self._between_moments(rest, whole_days), strict=True) if rest else ()
        return [periods[row] for row in range(len(self._table))]

    @cached_property
    def _calendar(self) -> tuple[datetime, str]:
        options = self._table.grid.options
        if options.start is None or options.time_unit is None or (start := calendar_start(options)) is None:
            raise ValueError(
                f"{self._table.grid.place}: {self._noun} need to know when the schedule starts and what a "
                'duration of 1 is. Set start and time_unit, as in start="2026-03-02 06:00" and '
                "time_unit=hours."
            )
        return start, options.time_unit

    def _cell(self, row: int, column: Column, read: Callable[[str], T]) -> T:
        cell = self._table.cells[self._table.position(column)][row]
        try:
            return read(cell)
        except ValueError as error:
            raise self._table.error(row, column, str(error)) from None

    def _hours(self, row: int) -> tuple[int, int]:
        """Return the seconds from midnight at which a row begins, and those that it lasts."""
        opens, closes = self._cell(row, c.FROM, time_of_day), self._cell(row, c.TO, time_of_day)
        if opens == closes:
            fault = f", and gives {quote(self._workers[row])} no working time" if self._workers else ""
            raise self._table.error(
                row, c.TO, f"this ends as it begins{fault}. For a whole day, write 00:00 to 24:00."
            )
        return opens, (closes - opens) % DAY or DAY

    def _on_days(self, row: int, opens: int, length: int) -> Period:
        (start, time_unit), cell = self._calendar, self._dates[row] or self._days[row]
        column, unit = c.DATE if self._dates[row] else c.DAYS, SECONDS[time_unit]
        midnight = start.replace(hour=0, minute=0, second=0, microsecond=0)
        if not looks_like_date(cell):
            weekdays = self._cell(row, column, read_weekdays) if cell else list(range(7))
            zero = (start - (midnight - timedelta(start.weekday()))).total_seconds()
            begins = [(day * DAY + opens - zero) % WEEK for day in weekdays]
            return Period([(begin / unit, (begin + length) / unit) for begin in begins], frozenset(weekdays))
        spans, zero = [], (start - midnight).total_seconds()
        for first, last in self._cell(row, column, lambda cell: read_dates(cell, self._table.grid.options)):
            begin, days = (first - start.date()).days * DAY + opens - zero, (last - first).days + 1
            if length == DAY:
                spans.append((begin / unit, (begin + days * DAY) / unit))
            elif days > 7 * MAX_WEEKS:
                raise self._table.error(row, column, f"this is longer than {MAX_WEEKS} weeks. Shorten it.")
            else:
                spans += [((begin + k * DAY) / unit, (begin + k * DAY + length) / unit) for k in range(days)]
        return Period(spans)

    def _between_moments(self, rows: list[int], whole_days: bool) -> list[Period]:
        """Read the rows that give their own two moments. One date alone may stand for that whole day."""
        table = self._table
        part = replace(table, cells=[[cells[row] for row in rows] for cells in table.cells])
        part.lines = [table.lines[row] for row in rows]
        is_day = np.array([whole_days and self._is_one_day(row) for row in rows])
        begins = moments(part, c.FROM)
        ends = begins if is_day.all() and table.find(c.TO) is None else moments(part, c.TO, needed=False)
        if any(":" in self._from[row] and is_time_of_day(self._from[row]) for row in rows):
            table.grid.warn(
                'a time of day without a date falls on the first day alone. Add a column "days", with '
                "weekdays or dates.",
                "times of day",
            )
        if is_day.any():
            start, unit = self._calendar
            ends = np.where(is_day, begins + to_time(start + timedelta(1), start, unit), ends)
            self._warn_of_last_days(rows, is_day.tolist())
        for row in np.flatnonzero(~(ends > begins)).tolist():
            fault = "the time is missing" if np.isnan(ends[row]) else "this must come after the beginning"
            raise part.error(row, c.TO, f"{fault}. A whole day ends at 00:00 of the next one.")
        return [Period([span]) for span in zip(begins.tolist(), ends.tolist(), strict=True)]

    def _is_one_day(self, row: int) -> bool:
        return _is_date_alone(self._from[row]) and self._to[row] in ("", self._from[row])

    def _warn_of_last_days(self, rows: list[int], is_day: list[bool]) -> None:
        """A table that has a row from one date to the same most likely counts the last day of all rows."""
        ends = {(whole, self._to[row]) for row, whole in zip(rows, is_day, strict=True)}
        if {whole for whole, end in ends if _is_date_alone(end)} == {True, False}:
            self._table.grid.warn(
                "a row from one date to another ends at the midnight that begins the second. To count that "
                'day too, write both in a column "days", as 2027-03-06..2027-03-07.',
                "last days",
            )


def _is_date_alone(cell: str) -> bool:
    return is_date(cell) and not re.search(r":|\dT\d", cell)


def check_horizon(table: Table, periods: list[Period]) -> None:
    """Refuse a row that ends too far ahead for a calendar that has weekly rows."""
    unit = SECONDS[table.grid.options.time_unit or "seconds"]
    for row, period in enumerate(periods):
        if max(end for _, end in period.spans) * unit > MAX_WEEKS * WEEK:
            raise table.error(
                row,
                None,
                f"this is beyond the calendar's limit of {MAX_WEEKS} weeks from the start. Shorten it; "
                "a machine or a person that is gone for good can be left out of the shop.",
            )
