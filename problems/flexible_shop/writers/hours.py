"""The tables `shifts`, `overtime` and `downtime` of a shop."""

from collections import Counter
from collections.abc import Iterator
from datetime import datetime, time
from itertools import product

from ...tables.dates import SECONDS
from ..data import DATED_SHIFT, DOWNTIME, NONE, WEEKLY_BREAK, WEEKLY_SHIFT, FlexibleData
from ..readers.times import DAY, WEEK
from .cells import Cells
from .workbook import Row

_DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
_Span = tuple[int, int, float | None, int]  # seconds from midnight, length, count of units, and weekday


def hours_tables(data: FlexibleData, cells: Cells) -> dict[str, list[Row]]:
    """Return the rows of the tables that speak of hours."""
    shifts, breaks, dated, downtime = (
        data.hours[data.hours[:, 0] == kind, 1:].tolist()
        for kind in (WEEKLY_SHIFT, WEEKLY_BREAK, DATED_SHIFT, DOWNTIME)
    )
    shifts = [[*row, 1] for row in data.shifts.tolist()] + shifts
    closed = [
        whose | {"from": cells.moment(begin), "to": cells.moment(end)}
        for owner, begin, end, *_ in data.downtime.tolist() + downtime
        for whose in cells.owner_cells([int(owner)])
    ]
    return {
        "shifts": list(_weekly_rows(data, cells, shifts, keep_order=len(data.machines))),
        "overtime": list(_dated_rows(data, cells, dated)),
        "downtime": [*_weekly_rows(data, cells, breaks, keep_order=NONE), *closed],
    }


def _units(data: FlexibleData, owner: float, count: float) -> float | None:
    """Return the count of a tool's row, or a blank if the row is for the whole of its owner."""
    tool = int(owner) - len(data.machines) - len(data.people)
    return count if tool >= 0 and count != data.tool_count[tool] else None


def _dated_rows(data: FlexibleData, cells: Cells, rows: list[list[float]]) -> Iterator[Row]:
    owners: dict[tuple[float, float, float | None, int], list[int]] = {}
    repeats = Counter[tuple[float, ...]]()
    for owner, begin, end, count in sorted(rows, key=lambda row: row[1:3]):
        repeats[owner, begin, end, count] += 1
        key = begin, end, _units(data, owner, count), repeats[owner, begin, end, count]
        owners.setdefault(key, []).append(int(owner))
    for (begin, end, units, _), own in owners.items():
        for whose in cells.owner_cells(own):
            yield whose | {"from": cells.moment(begin), "to": cells.moment(end), "count": units}


def _weekly_rows(data: FlexibleData, cells: Cells, rows: list[list[float]], keep_order: int) -> Iterator[Row]:
    """Join owners with the same hours, and days with the same times.

    The rows of the owners below `keep_order` stay in their order, which is part of the shop's checksum.
    """
    if not rows:
        return
    start, unit = datetime.fromisoformat(str(data.start)), SECONDS[str(data.time_unit)]
    zero = start.weekday() * DAY + 3600 * start.hour + 60 * start.minute + start.second
    by_owner: dict[int, list[_Span]] = {}
    for owner, begin, end, count in rows:
        day, opens = divmod((round(begin * unit) + zero) % WEEK, DAY)
        span = opens, round((end - begin) * unit), _units(data, owner, count), day
        by_owner.setdefault(int(owner), []).append(span)
    alike: dict[tuple[_Span, ...], list[int]] = {}
    for owner, spans in by_owner.items():
        if owner >= keep_order:
            spans.sort(key=lambda span: (*span[:2], span[2] or 0, span[3]))
        alike.setdefault(tuple(spans), []).append(owner)
    for same, owners in alike.items():
        is_for_all = owners == list(range(len(data.machines) + len(data.people)))
        named = cells.owner_cells([NONE] if is_for_all else owners)
        for whose, ((opens, length, units), days) in product(named, _runs(same)):
            yield whose | {
                "days": _days(days),
                "from": _clock(opens),
                "to": "24:00" if opens + length == DAY else _clock((opens + length) % DAY),
                **({} if units is None else {"count": units}),
            }


def _runs(spans: tuple[_Span, ...]) -> list[tuple[tuple[int, int, float | None], list[int]]]:
    """Gather the days of spans that follow each other and have the same times."""
    runs: list[tuple[tuple[int, int, float | None], list[int]]] = []
    for span in spans:
        if not runs or runs[-1][0] != span[:3] or span[3] in runs[-1][1]:
            runs.append((span[:3], []))
        runs[-1][1].append(span[3])
    return runs


def _days(days: list[int]) -> str:
    is_range = len(days) > 2 and days == [(days[0] + k) % 7 for k in range(len(days))]
    return f"{_DAYS[days[0]]}-{_DAYS[days[-1]]}" if is_range else "|".join(_DAYS[day] for day in days)


def _clock(seconds: int) -> time:
    return time(seconds // 3600, seconds // 60 % 60, seconds % 60)
