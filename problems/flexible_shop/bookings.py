"""Choosing people and tools for work whose times are known, such as pinned work."""

import math
from bisect import bisect_right, insort
from collections import defaultdict
from collections.abc import Iterable, Sequence

from .staffing import ANY, CrewMatching, Needs
from .working_time import Resource, ShopHours


class Bookings:
    """When machines, people and units of tools are taken by work whose times are known."""

    def __init__(self, needs: Needs, hours: ShopHours) -> None:
        self._needs, self._hours = needs, hours
        self._spans = defaultdict[Resource, list[tuple[float, float]]](list)  # rows of end and begin

    def book(self, resources: Iterable[Resource], begin: float, end: float) -> None:
        """Take resources from one moment to another."""
        for resource in resources if end > begin else ():
            insort(self._spans[resource], (end, begin))

    def taken_until(self, resource: Resource, begin: float, end: float, number: int = 1) -> float | None:
        """Return None if a resource is free for a span, or else when the first booking in the way ends.

        For `ANY` unit of a tool, so many units must be free.
        """
        spans, slack = self._spans[resource], self._hours.slack
        later = spans[bisect_right(spans, (begin + slack, math.inf)) :]
        within = [(until, max(since, begin)) for until, since in later if since < end - slack]
        spare = self._needs.units(resource[0]) - number if resource[1] == ANY else 0
        if len(within) > spare:
            most = max(
                (sum(since <= at < until - slack for until, since in within) for _, at in within), default=0
            )
            return within[0][0] if most > spare and within else None
        return None

    def choose(
        self,
        mode: int,
        machine: int,
        named: Sequence[Resource],
        *,
        start: float,
        setup: float,
        run: float,
        end: float = math.nan,
    ) -> CrewMatching:
        """Complete the named resources with ones that are free for a setup and a run that begins at `start`.

        Preferred are those who are there at the start, then those with whom the run is done soonest (or
        nearest to `end`, if that is known), then people with few skills, whom other work misses least.
        """
        needs, crew = self._needs, self._needs.match(mode, named)
        given = crew.resources

        def span(added: Iterable[Resource]) -> tuple[float, float]:
            hours = self._hours.common(machine, (*given, *added))
            return hours.before(start, setup), hours.after(start, run) if math.isnan(end) else end

        def preference(resource: Resource) -> tuple[bool, float, int]:
            hours = self._hours.common(machine, (*given, resource))
            miss = abs(hours.after(start, run) - (start if math.isnan(end) else end))
            return (
                hours.next_open(start) > start + hours.slack,
                round(miss, 6),
                needs.skill_count[resource[0]],
            )

        able = dict.fromkeys(each for need in needs.of(mode) if crew.unmet for each in needs.able(need))
        free = [each for each in able if each not in given and self.taken_until(each, *span([each])) is None]
        free.sort(key=preference)
        while free:
            crew = needs.match(mode, (*given, *free))
            added = [each for each in crew.resources if each not in given]
            begin, until = span(added)  # several together may have fewer hours than each, and take longer
            clashing = [each for each in added if self.taken_until(each, begin, until) is not None]
            if not (clashing := clashing or added[-1:] * (until == math.inf)):
                return crew
            free.remove(clashing[0])
        return needs.match(mode, given)
