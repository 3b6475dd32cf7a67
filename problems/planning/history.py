"""What has happened by now if the shop followed its present plan as far as today's rules let it."""

import math
from collections import Counter, defaultdict

from ..flexible_shop.bookings import Bookings
from ..flexible_shop.data import FlexibleData
from ..flexible_shop.lookup import lookup
from ..flexible_shop.pinning import Pin
from ..flexible_shop.working_time import Resource, WorkingTime
from .matching import Planned


class History:
    """Times again the operations that a plan starts before now, in its order and never earlier than it says.

    Work that the shop has pinned already is kept, and the rest makes room for it.

    Attributes:
        pins: The operations that can have begun before now.
        delayed: Those that cannot, as they or the work before them had to wait, say for a repair.
        impossible: Those that cannot, as they follow work that the plan lacks, or have lost their machine.
    """

    def __init__(self, data: FlexibleData, steps: list[Planned], slack: float) -> None:
        self._data, self._shop, self._slack = data, lookup(data), slack
        self._hours = self._shop.hours(slack)
        self._bookings = Bookings(self._shop.needs, self._hours)
        self.pins, self.delayed, self.impossible = dict[int, Pin](), set[int](), set[int]()
        self._timed: dict[int, Pin] = {}  # all pins, each with its end
        self._last: dict[int, Pin] = {}  # by machine
        self._held_up: set[int] = set()  # the machines that wait for a delayed operation
        self._origin = 0.0 if steps[0].start >= 0 else -math.inf  # before which no machine is set up
        self._shares, self._uninterrupted = data.column("transfer"), data.column("uninterrupted")
        self._releases = data.release[data.job_of].clip(min=data.column("operation_release"))
        self._in_route = defaultdict[int, list[int]](list)
        self._jobs_before = defaultdict[int, list[tuple[int, float]]](list)  # their operations, and the lag
        for before, after in data.arcs.tolist():
            self._in_route[after].append(before)
        for (before, after), lag in zip(
            data.precedences.tolist(), data.column("precedence_lag"), strict=True
        ):
            self._jobs_before[after] += [(each, lag) for each in range(*data.first[before : before + 2])]
        for operation, (start, end) in self._shop.pins.items():
            (mode,), held = self._shop.modes(operation), self._shop.pinned_resources[operation]
            self._book(
                operation, Pin(mode, self._shop.machine[mode], self._shop.duration[mode], start, end, held)
            )
        for step in (step for step in steps if step.start < data.now - slack):
            self._follow(step)

    def _follow(self, step: Planned) -> None:
        operation, now = step.operation, self._data.now
        if (fact := self._timed.get(operation)) is not None:
            if fact.machine == step.machine and fact.start < now:
                self._last[step.machine] = fact
            return
        earlier = self._in_route[operation] + [
            each for each, _ in self._jobs_before[self._shop.job_of[operation]]
        ]
        missing = {each for each in earlier if each not in self._timed}
        if not missing <= self.delayed or (step.mode is None and step.end > now):
            self.impossible.add(operation)
        elif missing or step.machine in self._held_up or (pin := self._time(step)) is None:
            self.delayed.add(operation)
            self._held_up.add(step.machine)
        else:
            self.pins[operation] = pin
            self._last[step.machine] = self._book(operation, pin)

    def _time(self, step: Planned) -> Pin | None:
        """Return the earliest pin that keeps every rule, or None if it would not begin before now."""
        shop, now, last = self._shop, self._data.now, self._last.get(step.machine)
        mode = shop.modes(step.operation)[0] if step.mode is None else step.mode
        run, free = shop.duration[mode], self._origin if last is None else last.end
        named = tuple(each for each in step.resources if not shop.needs.is_anonymous(each[0]))
        if step.mode is None or (step.start < 0 and self._hours.roster_end < math.inf):
            # Today's tables say nothing of this work, or of these days, so it takes as long as planned.
            start = max(step.start, free - self._slack, self._ready(step, mode, None) - self._slack)
            end = step.end + (start - step.start)
            is_possible = start < now and (step.mode is not None or end <= now)
            return Pin(mode, step.machine, run, start, end, named) if is_possible else None
        setup, start = shop.setup(step.machine, None if last is None else last.mode, mode), step.start
        while start < now - self._slack:
            crew = self._bookings.choose(mode, step.machine, named, start=start, setup=setup, run=run)
            hours = self._hours.common(step.machine, crew.resources)
            earliest = max(start, self._ready(step, mode, hours), hours.after(free, setup))
            if self._uninterrupted[mode]:
                earliest = hours.next_stretch(earliest, run, now)
            if (earliest := hours.next_open(earliest)) > start + self._slack:
                start = earliest
                continue
            end = hours.after(start, run)
            if step.end <= now and end <= step.end + 2 * self._slack:
                end = step.end  # work that is done keeps its end
            lacking = () if step.has_left and end <= now else crew.unmet
            wanted = [
                each for need in lacking for each in shop.needs.able(need) if each not in crew.resources
            ]
            held = Counter([(step.machine, 0), *crew.resources, *shop.needs.anonymous(mode)])
            span = hours.before(start, setup), end
            waits = [self._bookings.taken_until(each, *span, number) for each, number in held.items()]
            if lacking:  # until the first of those who could help is free
                taken = (self._bookings.taken_until(each, span[0], math.inf) for each in wanted)
                waits.append(min((time for time in taken if time is not None), default=now))
            if all(time is None for time in waits):
                is_known = end <= now and end < math.inf
                return Pin(mode, step.machine, run, start, end if is_known else math.nan, crew.resources)
            start = max(start + self._slack, hours.after(max(t for t in waits if t is not None), setup))
        return None

    def _ready(self, step: Planned, mode: int, hours: WorkingTime | None) -> float:
        """Return when an operation's release and the work before it let it start."""
        data, shop = self._data, self._shop
        ready = float(self._releases[step.operation]) or -math.inf  # a release of 0 is none
        for before in (self._timed[each] for each in self._in_route[step.operation]):
            is_in_shop = max(before.machine, step.machine) < len(data.machines)
            delay = data.lag[before.mode] + (
                shop.transport(before.machine, step.machine) if is_in_shop else 0
            )
            share, start = self._shares[before.mode], before.end + delay
            if share < 1:
                first, start = before.start + delay, start - (1 - share) * shop.duration[mode]
                if hours is not None and is_in_shop:
                    own = self._hours.common(before.machine, before.resources)
                    first = min(before.end, own.after(before.start, share * before.duration)) + delay
                    start = hours.before(before.end + delay, (1 - share) * shop.duration[mode])
                start = max(start, first)
            ready = max(ready, start)
        for each, lag in self._jobs_before[shop.job_of[step.operation]]:
            ready = max(ready, self._timed[each].end + data.lag[self._timed[each].mode] + lag)
        return float(ready)

    def _book(self, operation: int, pin: Pin) -> Pin:
        """Take a pin's machine and resources for its run, and return it with its end."""
        if math.isnan(pin.end):
            pin = pin._replace(
                end=self._hours.common(pin.machine, pin.resources).after(pin.start, pin.duration)
            )
        held: list[Resource] = [*pin.resources, *self._shop.needs.anonymous(pin.mode)]
        held += [(pin.machine, 0)] * (pin.machine < len(self._data.machines))
        self._bookings.book(held, pin.start, pin.end)
        self._timed[operation] = pin
        return pin
