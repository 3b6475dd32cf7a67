"""Columns of moments: schedule times, calendar dates, or numbers that stand for dates."""

import math
import re
from contextlib import suppress
from datetime import datetime, timedelta
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from .cells import NOTHING
from .columns import Column
from .dates import DAY_ZERO, looks_like_date, parse_date, to_time
from .table import Table
from .wording import quote

_NEAR, _POSSIBLE = 366, 3660  # days from the start, within which a number is likely or may be a date
_SAY_WHEN = (
    'Say when the schedule starts and what a duration of 1 is, as in start="2026-03-02 06:00" and '
    "time_unit=hours."
)


def read_times(
    table: Table,
    column: Column | int,
    start: datetime | None,
    day_first: bool | None,
    *,
    negative: bool = False,
) -> NDArray[np.float64]:
    """A column of schedule times or calendar dates, with NaN for an empty cell."""
    time_unit = table.grid.options.time_unit

    @lru_cache(maxsize=None, typed=True)
    def parse(cell: str) -> float:
        if cell.lower() in NOTHING:
            return np.nan
        if not looks_like_date(cell):
            if ":" in cell and start and (start.hour or start.minute):
                raise ValueError(f"{quote(cell)} could be a time of day or a delay. Add its date.")
            is_time_of_day = start and re.fullmatch(r"([01]?\d|2[0-4]):\d\d", cell)
            return table.number(f"{cell}:00" if is_time_of_day else cell, negative=negative)
        _refuse_long_ago(cell, start, is_deadline=negative)
        if start is None or time_unit is None:
            raise ValueError(f"{quote(cell)} is a calendar date. {_SAY_WHEN}")
        return to_time(parse_date(cell, day_first), start, time_unit)

    j = table.position(column)
    table.note_unit(j)
    times = np.array(table.parse(j, parse), dtype=np.float64)
    rows = [i for i in np.flatnonzero(times > 10_000).tolist() if not looks_like_date(table.cells[j][i])]
    dates = _day_numbers(table, j, {i: float(times[i]) for i in rows}, start)
    if len(dates) < np.isfinite(times).sum() or not dates:
        times = table.in_one_unit(j, times)
    if start and time_unit:
        times[list(dates)] = [to_time(date, start, time_unit) for date in dates.values()]
    return times


def _day_numbers(
    table: Table, j: int, numbers: dict[int, float], start: datetime | None
) -> dict[int, datetime]:
    """The dates for which the large numbers of a column stand, by row. The whole source has one reading."""
    grid, wanted = table.grid, table.grid.options.day_numbers
    if wanted is False or not numbers:
        return {}
    if start is None:
        first = next(iter(numbers))
        if wanted:
            raise table.error(first, j, f"day_numbers makes this a calendar date. {_SAY_WHEN}")
        if all(map(_compact_date, numbers.values())):
            grid.guess(
                "day_numbers",
                f"{quote(table.cells[j][first])} in column {table.heading(j)} is taken as a number, not as a "
                f"date. If that is meant, set day_numbers=false. For dates: {_SAY_WHEN}",
            )
        return {}
    dates = {i: date for i, number in numbers.items() if (date := _as_date(number, start, grid.day_zero))}
    if wanted or not dates:
        return dates
    given = sum(cell.lower() not in NOTHING and not looks_like_date(cell) for cell in table.cells[j])
    are_dates = len(dates) == given and all(
        abs((date - start).days) <= _NEAR or _compact_date(numbers[i]) for i, date in dates.items()
    )
    row, date = next(iter(dates.items()))
    if grid.source.has_day_numbers not in (None, are_dates):
        raise table.error(
            row,
            j,
            f"{quote(table.cells[j][row])} could be a time, or the number of the day {date:%Y-%m-%d}, and so "
            "could others. Set day_numbers=true or day_numbers=false.",
        )
    grid.source.has_day_numbers = are_dates
    if are_dates:
        table.notes.append(f"column {table.heading(j)} taken as day numbers")
        grid.guess(
            "day_numbers",
            f"numbers such as {quote(table.cells[j][row])} in column {table.heading(j)} are taken as dates, "
            f"this one as {date:%Y-%m-%d}. If that is meant, set day_numbers=true; for times, "
            "day_numbers=false.",
        )
    return dates if are_dates else {}


def _compact_date(number: float) -> datetime | None:
    """The date of a number such as 20260325."""
    with suppress(ValueError):
        if 2000_00_00 < number < 2100_00_00 and number == math.floor(number):
            return datetime.strptime(f"{number:.0f}", "%Y%m%d")
    return None


def _as_date(number: float, start: datetime, day_zero: datetime) -> datetime | None:
    """The date within ten years of the start that a number stands for, as 20260325 or in a workbook."""
    dates = [_compact_date(number)]
    if number < 1e6:
        dates += [zero + timedelta(seconds=round(number * 86_400)) for zero in (day_zero, DAY_ZERO)]
    zoned = [date.replace(tzinfo=start.tzinfo) for date in dates if date]
    nearest = min(zoned, key=lambda date: abs(date - start), default=None)
    return nearest if nearest and abs((nearest - start).days) <= _POSSIBLE else None


def _refuse_long_ago(cell: str, start: datetime | None, is_deadline: bool) -> None:
    """A date decades ago is a number in a date's format. As a release, a first of January means "always"."""
    year = re.search(r"\b1[89]\d\d\b", cell)
    if not year or int(year[0]) > (start.year if start else 2000) - 20:
        return
    if is_deadline or not re.match(r"\D*0?1\D+0?1\b", cell.replace(year[0], "")):
        raise ValueError(
            f"{quote(cell)} is a date in {year[0]}, which is how a spreadsheet shows a small number in a "
            "date's format. Format the cell as a number, or mend the date."
        )
