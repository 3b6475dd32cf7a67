"""Working time in plain Python, for the readers, the checker and the reasons. The decoder has its own."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import accumulate, pairwise

from ..tables.dates import SECONDS
from .data import FlexibleData, Hours

Resource = tuple[int, int]  # an owner of hours, and its unit from 0
_Span = tuple[float, float]


class Week:
    """Opening hours that repeat every week, as disjoint spans between 0 and the week's length."""

    def __init__(self, spans: tuple[_Span, ...], length: float) -> None:
        self.spans, self.length = spans, length
        self.is_always_open = spans == ((0, length),)
        self.opens = [begin for begin, _ in spans]
        self.sums = [0.0, *accumulate(end - begin for begin, end in spans)]

    def clock(self, time: float) -> float:
        """Return the open time from time 0 to a moment."""
        if self.is_always_open or not self.spans:
            return time if self.spans else 0.0
        if not math.isfinite(time):
            return time
        weeks, rest = divmod(time, self.length)
        begun = bisect_right(self.opens, rest)
        ahead = max(0.0, self.spans[begun - 1][1] - rest) if begun else 0.0
        return weeks * self.sums[-1] + self.sums[begun] - ahead

    def moment(self, clock: float, nudge: float) -> float:
        """Return when `clock` is reached: after a pause if `nudge` is positive, else before it."""
        if self.is_always_open or not math.isfinite(clock):
            return clock
        weeks = math.floor((clock + nudge) / self.sums[-1])
        rest = clock - weeks * self.sums[-1]
        span = min(max(bisect_left(self.sums, rest + nudge), 1), len(self.spans)) - 1
        return weeks * self.length + self.opens[span] + rest - self.sums[span]


class WorkingTime:
    """A clock that runs only during working hours.

    The `bounds` cut time into periods, and each period has its weekly hours: one `Week` more than there are
    bounds. Work that would pass closing time by no more than `slack` is done by then, so that rounding
    cannot cost a night.
    """

    def __init__(self, bounds: Sequence[float], weeks: Sequence[Week], slack: float) -> None:
        self.bounds, self.weeks, self.slack = bounds, weeks, slack
        self.offsets, self._clock_at_bounds = [0.0], list[float]()
        for bound, (before, after) in zip(bounds, pairwise(weeks), strict=True):
            self._clock_at_bounds.append(self.offsets[-1] + before.clock(bound))
            self.offsets.append(self._clock_at_bounds[-1] - after.clock(bound))

    def __and__(self, other: "WorkingTime") -> "WorkingTime":
        """Return the hours that two have in common."""
        bounds = sorted({*self.bounds, *other.bounds})
        weeks = [_common(self._week_at(time), other._week_at(time)) for time in (-math.inf, *bounds)]
        return WorkingTime(bounds, weeks, self.slack)

    def clock(self, time: float) -> float:
        """Return the working time up to a moment. Only differences mean anything."""
        period = bisect_right(self.bounds, time)
        return self.offsets[period] + self.weeks[period].clock(time)

    def between(self, begin: float, end: float) -> float:
        """Return the working time from one moment to another."""
        return self.clock(end) - self.clock(begin)

    def next_open(self, time: float) -> float:
        """Return the first moment from this one on at which work can begin; infinity if there is none."""
        return max(time, self._moment(self.clock(time), self.slack))

    def after(self, time: float, work: float) -> float:
        """Return the moment at which work that begins at this time is done."""
        return max(time, self._moment(self.clock(time) + work, -self.slack)) if work else time

    def before(self, time: float, work: float) -> float:
        """Return the last moment at which work can begin, to be done at this time."""
        return min(time, self._moment(self.clock(time) - work, self.slack)) if work else time

    def next_stretch(self, time: float, work: float, until: float) -> float:
        """Return the first moment from `time` on at which work can run without a pause, or `until`."""
        while (time := self.next_open(time)) < until:
            if (earliest := self.after(time, work) - work) <= time + 2 * self.slack:
                return time
            time = earliest  # no run that starts later can end earlier
        return until

    def _week_at(self, time: float) -> Week:
        return self.weeks[bisect_right(self.bounds, time)]

    def _moment(self, clock: float, nudge: float) -> float:
        period = bisect_left(self._clock_at_bounds, clock + nudge)
        if self.weeks[period].spans:
            return self.weeks[period].moment(clock - self.offsets[period], nudge)
        return self.bounds[0] if self.bounds and not period else math.inf


def working_time(hours: Hours, week: float, slack: float, roster_end: float = math.inf) -> WorkingTime:
    """Return the clock of one owner's rows. With shifts, it counts as present after the roster's end."""
    always, never = _week(((0, week),), week), _week((), week)
    edges = [0, *(edge for span in _folded(hours.breaks.tolist(), week) for edge in span), week]
    but_breaks = _week(_merged(zip(edges[::2], edges[1::2], strict=True)), week)
    weekly = _week(_folded(hours.weekly.tolist(), week), week) if hours.has_shifts else always
    dated = [*hours.dated.tolist(), (roster_end, math.inf)]
    shifts = _alternating(dated, _common(weekly, but_breaks), but_breaks, slack)
    return shifts & _alternating(hours.downtime.tolist(), always, never, slack)


class ShopHours:
    """The clocks of a shop's machines, people and tools. Those with equal hours share one object."""

    def __init__(self, data: FlexibleData, slack: float = 1e-7, *, downtime: bool = True) -> None:
        """Without `downtime`, they are the hours as if there were no repairs, holidays or absences."""
        self._data, self.slack, self._downtime, self.roster_end = data, slack, downtime, data.roster_end
        self._week = SECONDS["weeks"] / SECONDS[data.time_unit or "hours"]
        self._by_rows: dict[tuple[object, ...], WorkingTime] = {}
        self._by_resource: dict[Resource, WorkingTime] = {}
        self._by_pair: dict[tuple[WorkingTime, WorkingTime], WorkingTime] = {}
        self._rostered: set[Resource] = set()

    def own(self, resource: Resource) -> WorkingTime:
        """Return the clock of one machine, person or unit of a tool."""
        if resource not in self._by_resource:
            hours = self._data.hours_of(*resource)
            hours = hours if self._downtime else hours._replace(downtime=hours.downtime[:0])
            key = (hours.has_shifts, *(rows.tobytes() for rows in hours[1:]))
            if key not in self._by_rows:
                self._by_rows[key] = working_time(hours, self._week, self.slack, self.roster_end)
            self._by_resource[resource] = self._by_rows[key]
            if hours.has_shifts and self.roster_end < math.inf:
                self._rostered.add(resource)
        return self._by_resource[resource]

    def common(self, machine: int, resources: Iterable[Resource] = ()) -> WorkingTime:
        """Return the clock that runs while a machine and all these resources are there."""
        clock = self.own((machine, 0))
        for own in map(self.own, resources):
            if own is not clock:
                if (clock, own) not in self._by_pair:
                    self._by_pair[clock, own] = clock & own
                clock = self._by_pair[clock, own]
        return clock

    def is_rostered(self, resource: Resource) -> bool:
        """Whether dated shifts are all the hours that a machine, a person or a tool has."""
        self.own(resource)
        return resource in self._rostered


_week = lru_cache(maxsize=4096)(Week)


@lru_cache(maxsize=4096)
def _common(one: Week, other: Week) -> Week:
    overlaps = ((max(a, c), min(b, d)) for a, b in one.spans for c, d in other.spans)
    return _week(_merged(overlaps), one.length)


def _alternating(spans: Iterable[_Span], outside: Week, inside: Week, slack: float) -> WorkingTime:
    bounds = [edge for span in _merged(spans) for edge in span if edge < math.inf]
    return WorkingTime(bounds, [inside if k % 2 else outside for k in range(len(bounds) + 1)], slack)


def _folded(spans: Iterable[_Span], week: float) -> tuple[_Span, ...]:
    """Move what reaches beyond the week to its beginning."""
    return _merged((max(a - back, 0), min(b - back, week)) for a, b in spans for back in (0, week))


def _merged(spans: Iterable[_Span]) -> tuple[_Span, ...]:
    merged: list[_Span] = []
    for begin, end in sorted((begin, end) for begin, end in spans if end - begin > 1e-12):
        if merged and begin <= merged[-1][1] + 1e-9:
            merged[-1] = merged[-1][0], max(end, merged[-1][1])
        else:
            merged.append((begin, end))
    return tuple(merged)
