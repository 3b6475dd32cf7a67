"""Moments as numbers or dates, and the tables of shifts and downtime."""

import re
from datetime import timedelta

import numpy as np

from ....toolboxes.jit import Floats
from ....toolboxes.text.cells import readings
from ...tables import Column, ReadOptions, Table, quote
from ...tables.cells import StoredNumber, check_range, to_cell
from ...tables.dates import SECONDS, looks_like_date, parse_date, to_time
from ...tables.terms import calendar_start, read_times
from ..data import MAX_WEEKS, NONE
from . import columns as c
from .cells import members
from .machines import Machines

_DAY, _WEEK = SECONDS["days"], SECONDS["weeks"]
_WEEKDAYS = (
    "monday montag",
    "tuesday dienstag",
    "wednesday mittwoch",
    "thursday donnerstag",
    "friday freitag",
    "saturday samstag",
    "sunday sonntag",
)
_SPANS = {"weekdays": "1-5", "workdays": "1-5", "weekend": "6-7", "weekends": "6-7"} | dict.fromkeys(
    ("daily", "all", "every day", "*"), "1-7"
)
_CLOCK = re.compile(r"(\d\d?)(?:[:.h](\d\d)(?::(\d\d))?)? ?(?:([ap])\.?m\.?)?", re.IGNORECASE)


def moments(table: Table, column: Column, *, needed: bool = True) -> Floats:
    """A column of schedule times or dates, which may lie before time 0. A blank is NaN unless `needed`."""
    options = table.grid.options
    times = read_times(table, column, calendar_start(options), options.day_first, negative=True)
    for row in np.flatnonzero(np.isnan(times) & needed).tolist():
        raise table.error(row, column, "the time is missing. Fill it in, or remove the row.")
    return times


def read_now(value: object, options: ReadOptions) -> float:
    """The option `now`, a time or a date, as a time from 0."""
    text, start = to_cell(value), calendar_start(options)
    try:
        if not looks_like_date(text):
            if not (numbers := readings(text)):
                raise ValueError(f"{quote(text)} is no time. Write a number, or a date as 2026-03-25 14:30.")
            return check_range(
                numbers.get(options.decimal or ".", max(numbers.values())), text, negative=False
            )
        if start is None or options.time_unit is None:
            raise ValueError(f"{quote(text)} is a calendar date. Set start and time_unit too.")
        return max(0.0, to_time(parse_date(text, options.day_first), start, options.time_unit))
    except ValueError as error:
        raise ValueError(f"The option now: {error}") from None


def read_shifts(table: Table, machines: Machines) -> list[tuple[int, float, float]]:
    """Rows of machine, from and to, for the week that begins at time 0."""
    options = table.grid.options
    if not len(table):
        return []
    if options.start is None or options.time_unit is None or (start := calendar_start(options)) is None:
        raise ValueError(
            f"{table.grid.place}: shifts need to know when the schedule starts and what a duration of 1 is. "
            'Set start and time_unit, as in start="2026-03-02 06:00" and time_unit=hours.'
        )
    days, opens, closes = table.parse(c.DAYS, _days), table.parse(c.FROM, _clock), table.parse(c.TO, _clock)
    monday = start.replace(hour=0, minute=0, second=0, microsecond=0) - timedelta(start.weekday())
    zero, unit, shifts = (start - monday).total_seconds(), SECONDS[options.time_unit], []
    for machine, rows in enumerate(machines.own_rows(table)):
        for row in rows:
            if opens[row] == closes[row]:
                raise table.error(
                    row,
                    c.TO,
                    f"this shift ends as it begins, and gives {quote(machines.labels[machine])} no working "
                    "time. For a whole day, write 00:00 to 24:00.",
                )
            length = (closes[row] - opens[row]) % _DAY or _DAY
            for day in days[row]:
                begin = (day * _DAY + opens[row] - zero) % _WEEK
                shifts.append((machine, begin / unit, (begin + length) / unit))
    return shifts


def _days(cell: str) -> list[int]:
    """The days, from 0 for Monday, of "Mon-Fri", "Sat|Sun" or "daily"."""
    days: list[int] = []
    text = re.sub(r" ?(?:[-–—]|\bto\b) ?", "-", _SPANS.get(cell.lower(), cell.lower()))
    for span in (span for part in members(text) for span in re.split("[ /+&]+", part)):
        first, _, last = _SPANS.get(span, span).partition("-")
        begin, end = _weekday(first, cell), _weekday(last or first, cell)
        days += [(begin + k) % 7 for k in range((end - begin) % 7 + 1)]
    if not days:
        raise ValueError("a shift on no day gives no working time. Write days such as Mon-Fri.")
    return days


def _weekday(word: str, cell: str) -> int:
    word = word.rstrip(".")
    for day, names in enumerate(_WEEKDAYS):
        if word == str(day + 1) or (len(word) > 1 and any(name.startswith(word) for name in names.split())):
            return day
    raise ValueError(f"{quote(cell)} does not name days. Write them as Mon-Fri or Sat|Sun.")


def _clock(cell: str) -> int:
    """The seconds since midnight of a time of day."""
    if isinstance(cell, StoredNumber) and 0 < float(cell) < 1:  # a workbook's time, without its format
        return round(float(cell) * _DAY)
    if cell == "1900-01-01":  # how a workbook holds 24:00
        return _DAY
    if match := _CLOCK.fullmatch(cell):
        hour, minute, second = (int(part or 0) for part in match.groups()[:3])
        hour = hour % 12 + 12 * (match[4].lower() == "p") if match[4] and hour <= 12 else hour
        if max(minute, second) < 60 and (seconds := 3600 * hour + 60 * minute + second) <= _DAY:
            return seconds
    raise ValueError(f"{quote(cell)} is not a time of day. Write it as 07:00 or 16:30.")


def read_downtime(table: Table, machines: Machines, *, has_shifts: bool) -> list[tuple[int, float, float]]:
    """Rows of machine, from and to."""
    begins, ends, unit = moments(table, c.FROM), moments(table, c.TO), table.grid.options.time_unit
    downtime = []
    for row, named in enumerate(machines.by_row(table)):
        if ends[row] <= begins[row]:
            raise table.error(
                row, c.TO, "this must come after the beginning. A whole day ends at 00:00 of the next one."
            )
        if has_shifts and unit and ends[row] * SECONDS[unit] > MAX_WEEKS * _WEEK:
            raise table.error(
                row,
                c.TO,
                f"this is beyond the calendar's limit of {MAX_WEEKS} weeks from the start. Shorten it; "
                "a machine that is gone for good can be left out of the machines.",
            )
        for machine in [NONE] if len(named) == len(machines.labels) else named:
            downtime.append((machine, begins[row], ends[row]))
    return downtime
