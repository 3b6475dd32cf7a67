"""Cells that hold moments, dates, weekdays and times of day."""

import re
from datetime import date

import numpy as np

from ....toolboxes.jit import Floats
from ....toolboxes.text.cells import readings
from ...tables import Column, Grid, ReadOptions, Table, quote
from ...tables.cells import StoredNumber, check_range, to_cell
from ...tables.dates import SECONDS, looks_like_date, parse_date, to_time
from ...tables.header import find_top
from ...tables.moments import read_times
from ...tables.terms import calendar_start
from . import columns as c
from .cells import members

DAY, WEEK = SECONDS["days"], SECONDS["weeks"]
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
_END_OF_DAY = "1900-01-01"  # how a workbook holds 24:00
_RANGE = re.compile(r" ?(?:\.{2,3}|…|–| - | to ) ?")
_CLOCK = re.compile(r"(\d\d?)(?:(?:[:.h]|(?<=\d\d))(\d\d)(?::(\d\d))?)? ?(?:([ap])\.?m\.?)?", re.IGNORECASE)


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


def is_date(cell: str) -> bool:
    """Return whether a cell holds a date, with or without a time of day."""
    return looks_like_date(cell) and cell != _END_OF_DAY


def split_dates(cell: str) -> list[list[str]]:
    """Split "2027-03-06..2027-03-07|2027-03-13" into its ranges, each with one date or two."""
    parts = members(cell)
    return [_RANGE.split(part) for part in (parts if all(map(looks_like_date, parts)) else [cell])]


def read_dates(cell: str, options: ReadOptions) -> list[tuple[date, date]]:
    """Return the first and the last day of each date or range of dates in a cell."""
    ranges = []
    for texts in split_dates(cell):
        first, last = (parse_date(text, options.day_first) for text in (texts[0], texts[-1]))
        if (
            len(texts) > 2
            or any(day.hour or day.minute for day in (first, last))
            or last.date() < first.date()
        ):
            raise ValueError(
                f"{quote(cell)} does not name days. Write dates without a time of day, the earlier first, "
                "as in 2027-03-06..2027-03-07."
            )
        ranges.append((first.date(), last.date()))
    return ranges


def read_weekdays(cell: str) -> list[int]:
    """Return the days, from 0 for Monday, of "Mon-Fri", "Sat|Sun" or "daily"."""
    days: list[int] = []
    text = re.sub(r" ?(?:[-–—]|\bto\b) ?", "-", _SPANS.get(cell.lower(), cell.lower()))
    for span in (span for part in members(text) for span in re.split("[ /+&]+", part)):
        first, _, last = _SPANS.get(span, span).partition("-")
        begin, end = _weekday(first, cell), _weekday(last or first, cell)
        days += [(begin + k) % 7 for k in range((end - begin) % 7 + 1)]
    if not days:
        raise ValueError("the days are missing. Write Mon-Fri, or a date.")
    return days


def _weekday(word: str, cell: str) -> int:
    word = word.rstrip(".")
    for day, names in enumerate(_WEEKDAYS):
        if word == str(day + 1) or (len(word) > 1 and any(name.startswith(word) for name in names.split())):
            return day
    raise ValueError(f"{quote(cell)} does not name days. Write them as Mon-Fri, Sat|Sun or 2027-03-06.")


def is_time_of_day(cell: str) -> bool:
    """Return whether a cell has the form of a time of day."""
    match = _CLOCK.fullmatch(cell)
    return match is not None and int(match[1]) <= 24


def split_hours(grid: Grid) -> None:
    """Make the two columns `from` and `to` of one that holds hours such as 6-14 or 06:00 - 14:00."""
    top = find_top(grid, [c.DAYS])[0]
    for j, heading in enumerate(grid.rows[top]):
        ends = [re.split(" ?(?:[-–]|to) ?", "".join(row[j : j + 1])) for row in grid.rows[top + 1 :]]
        are_hours = ends and all(len(each) == 2 and all(map(is_time_of_day, each)) for each in ends)
        if are_hours and c.DAYS.rank(heading, grid.options.headings) is None:
            for row, each in zip(grid.rows[top:], [[c.FROM.name, c.TO.name], *ends], strict=True):
                row[j : j + 1] = each
            grid.notes.append(f"column {quote(heading)} taken as from and to")
            return


def time_of_day(cell: str) -> int:
    """Return the seconds since midnight of a time of day."""
    if isinstance(cell, StoredNumber) and 0 < float(cell) < 1:  # a workbook's time, without its format
        return round(float(cell) * DAY)
    if cell == _END_OF_DAY:
        return DAY
    if match := _CLOCK.fullmatch(cell):
        hour, minute, second = (int(part or 0) for part in match.groups()[:3])
        hour = hour % 12 + 12 * (match[4].lower() == "p") if match[4] and hour <= 12 else hour
        if max(minute, second) < 60 and (seconds := 3600 * hour + 60 * minute + second) <= DAY:
            return seconds
    raise ValueError(f"{quote(cell)} is not a time of day. Write it as 07:00 or 16:30.")
