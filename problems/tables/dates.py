"""Calendar dates to schedule times, and back."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import datetime, timedelta

from .wording import quote

SECONDS = {"seconds": 1, "minutes": 60, "hours": 3600, "days": 86_400, "weeks": 604_800}
UNITS = {name: unit for unit in SECONDS for name in (unit, unit[:-1], unit[0])} | {
    "sec": "seconds",
    "secs": "seconds",
    "min": "minutes",
    "mins": "minutes",
    "hr": "hours",
    "hrs": "hours",
}

DAY_ZERO, DAY_ZERO_1904 = datetime(1899, 12, 30), datetime(1904, 1, 1)  # from which workbooks count days

_CLOCK = re.compile(r"[ T,]+(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?([ap]m)?$", re.IGNORECASE)
_YEAR_FIRST = re.compile(r"(\d{4})[-/.] ?(\d\d?)[-/.] ?(\d\d?)(?=T\d|\b)")
_YEAR_LAST = re.compile(r"(\d\d?)[-/.] ?(\d\d?)[-/.] ?(\d{4}|\d\d)\b")
_MONTH_NAME = re.compile(r"(\d\d?\W+[a-z]{3,9}|[a-z]{3,9}\W+\d\d?)\W+(\d{4}|\d\d)\b", re.IGNORECASE)
_NAMED_FORMS = [
    form.format(m, y) for form in ("%d {} {}", "{} %d {}") for m in ("%b", "%B") for y in ("%Y", "%y")
]


def unit_name(text: object) -> str:
    """The full name of a time unit: "hours" for "h"."""
    if (name := str(text).strip().lower()) not in UNITS:
        raise ValueError(f"time_unit={quote(text)} is not understood. Write {' or '.join(SECONDS)}.")
    return UNITS[name]


def looks_like_date(text: str) -> bool:
    """Whether the text has the shape of a date."""
    return any(form.match(text) for form in (_YEAR_FIRST, _YEAR_LAST, _MONTH_NAME))


def shows_day_first(texts: Iterable[str]) -> bool | None:
    """What dates such as 25/03/2026 prove about the order of day and month."""
    found = [(int(match[1]), int(match[2])) for text in texts if (match := _YEAR_LAST.match(text))]
    orders = {first > 12 for first, second in found if max(first, second) > 12}
    if len(orders) > 1:
        raise ValueError("some dates have the day first and some the month. Write them all as 2026-03-25.")
    return orders.pop() if orders else None


def parse_date(text: str, day_first: bool | None) -> datetime:
    """Read a date with an optional time of day. A date alone is the midnight that begins it."""
    with suppress(ValueError):
        return datetime.fromisoformat(text)
    clock = _CLOCK.search(text)
    day = text[: clock.start()] if clock else text
    numbers = _YEAR_LAST.fullmatch(day)
    if (
        numbers
        and day_first is None
        and shows_day_first([day]) is None
        and int(numbers[1]) != int(numbers[2])
    ):
        raise ValueError(
            f"in {quote(text)} the day and the month could be swapped. Set day_first=true or day_first=false."
        )
    try:
        return _with_clock(_day(day, day_first), clock)
    except (ValueError, OverflowError):
        raise ValueError(
            f"{quote(text)} is not a date. Write it as 2026-03-25 or 2026-03-25 14:30."
        ) from None


def _day(text: str, day_first: bool | None) -> datetime:
    if match := _YEAR_FIRST.fullmatch(text):
        return datetime(int(match[1]), int(match[2]), int(match[3]))
    if match := _YEAR_LAST.fullmatch(text):
        first, second, year = map(int, match.groups())
        day, month = (first, second) if day_first or (day_first is None and first > 12) else (second, first)
        return datetime(year + 2000 if year < 100 else year, month, day)
    for form in _NAMED_FORMS:
        with suppress(ValueError):
            return datetime.strptime(re.sub(r"\W+", " ", text), form)
    raise ValueError(text)


def _with_clock(day: datetime, clock: re.Match[str] | None) -> datetime:
    if clock is None:
        return day
    hour = int(clock[1])
    if clock[4]:
        hour = hour % 12 + (12 if clock[4].lower() == "pm" else 0)
    if (hour, int(clock[2]), int(clock[3] or 0)) == (24, 0, 0):
        return day + timedelta(days=1)
    return day.replace(hour=hour, minute=int(clock[2]), second=int(clock[3] or 0))


def to_time(moment: datetime, start: datetime, time_unit: str) -> float:
    """The schedule time of a calendar date."""
    if (moment.tzinfo is None) != (start.tzinfo is None):
        raise ValueError(
            f"only one of {moment} and the start, {start}, has a time zone. "
            "Give both one, as in start=2026-03-02T06:00+01:00, or neither."
        )
    return (moment - start).total_seconds() / SECONDS[time_unit]


def to_dates(times: Iterable[float], start: str, time_unit: str) -> list[datetime]:
    """The calendar dates of schedule times, to the second. The clock runs through nights and weekends."""
    origin, seconds = datetime.fromisoformat(start), SECONDS[unit_name(time_unit)]
    try:
        return [origin + timedelta(seconds=round(float(time) * seconds)) for time in times]
    except OverflowError:
        raise ValueError(f"In {time_unit}, the schedule ends after the year 9999. Check time_unit.") from None
