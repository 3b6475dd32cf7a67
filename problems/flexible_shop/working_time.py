"""Working time in plain Python, for the reader and the checker. The decoder has a calendar of its own."""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable
from itertools import accumulate

from ..tables.dates import SECONDS
from .data import NONE, FlexibleData

_Span = tuple[float, float]


def _merged(spans: Iterable[_Span]) -> list[_Span]:
    merged: list[_Span] = []
    for begin, end in sorted(spans):
        if merged and begin <= merged[-1][1] + 1e-9:
            merged[-1] = merged[-1][0], max(end, merged[-1][1])
        elif begin < end:
            merged.append((begin, end))
    return merged


class WorkingTime:
    """A machine's clock, which runs only while the machine works: in its shifts, outside its downtime.

    Work that would pass closing time by no more than `slack` is done by then: rounding must not cost a night.
    """

    def __init__(self, shifts: Iterable[_Span], week: float, downtime: Iterable[_Span], slack: float) -> None:
        spans = [(max(a - back, 0), min(b - back, week)) for a, b in shifts for back in (0, week)]
        self._shifts, self._week, self._slack = _merged(spans), week, slack
        self._opens = [begin for begin, _ in self._shifts]
        self._shift_sums = [0.0, *accumulate(end - begin for begin, end in self._shifts)]
        self._down = _merged(downtime)
        self._stops = [begin for begin, _ in self._down]
        self._lost = [0.0, *accumulate(self._on_shift(b) - self._on_shift(a) for a, b in self._down)]
        self._clock_at_stops = [self.clock(stop) for stop in self._stops]

    def clock(self, time: float) -> float:
        """The working time up to a moment. Only differences mean anything."""
        past = bisect_right(self._stops, time)
        if past and time < self._down[past - 1][1]:
            past, time = past - 1, self._stops[past - 1]
        return self._on_shift(time) - self._lost[past]

    def between(self, begin: float, end: float) -> float:
        """The working time from one moment to another."""
        return self.clock(end) - self.clock(begin)

    def next_open(self, time: float) -> float:
        """The first moment from this one on at which work can begin."""
        return max(time, self._moment(self.clock(time), last=True))

    def after(self, time: float, work: float) -> float:
        """The moment at which work that begins at this time is done."""
        return max(time, self._moment(self.clock(time) + work, last=False)) if work else time

    def before(self, time: float, work: float) -> float:
        """The last moment at which work can begin, to be done at this time."""
        return min(time, self._moment(self.clock(time) - work, last=True)) if work else time

    def _on_shift(self, time: float) -> float:
        if not self._shifts:
            return time
        weeks, rest = divmod(time, self._week)
        begun = bisect_right(self._opens, rest)
        ahead = max(0.0, self._shifts[begun - 1][1] - rest) if begun else 0.0
        return weeks * self._shift_sums[-1] + self._shift_sums[begun] - ahead

    def _moment(self, clock: float, *, last: bool) -> float:
        """The first or the last moment at which the clock shows this. It stands still in between."""
        nudge = self._slack if last else -self._slack
        clock += self._lost[bisect_left(self._clock_at_stops, clock + nudge)]
        if not self._shifts:
            return clock
        weeks = math.floor((clock + nudge) / self._shift_sums[-1])
        rest = clock - weeks * self._shift_sums[-1]
        shift = min(max(bisect_left(self._shift_sums, rest + nudge), 1), len(self._shifts)) - 1
        return weeks * self._week + self._opens[shift] + rest - self._shift_sums[shift]


def machine_hours(data: FlexibleData, slack: float = 1e-7) -> list[WorkingTime]:
    """The clock of each machine."""
    shifts, downtime = (defaultdict[float, list[_Span]](list) for _ in range(2))
    for spans, rows in ((shifts, data.shifts), (downtime, data.downtime)):
        for machine, begin, end in rows.tolist():
            spans[machine].append((begin, end))
    week = SECONDS["weeks"] / SECONDS[data.time_unit or "hours"]
    keys = [(tuple(shifts[k]), (*downtime[k], *downtime[NONE])) for k in range(len(data.machines))]
    clocks = {key: WorkingTime(key[0], week, key[1], slack) for key in set(keys)}
    return [clocks[key] for key in keys]
