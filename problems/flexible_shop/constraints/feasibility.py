"""Whether each mode can be worked at all, and by whom. In plain Python: readers compile nothing."""

from collections.abc import Container, Iterable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from ....toolboxes.jit import Floats, Ints
from ..data import DATED_SHIFT, MAX_WEEKS, NONE, FlexibleData
from .calendars import hours_key, noise, open_spans, regular_from, week_length
from .resources import Demand, ModeDemands, list_needs


class Crew(NamedTuple):
    """A resource for each demand, and the longest time for which they and a machine are there together."""

    resources: tuple[int, ...]  # empty if the demands cannot all be met
    stretch: float
    recurs: bool  # whether that stretch comes back every week


def match(candidates: Sequence[Container[int]], resources: Iterable[int]) -> list[int]:
    """Give each demand a different one of its candidates, or NONE, by augmenting paths (Kuhn, 1955).

    A resource is used only if the demands cannot be met with those that stand before it.
    """
    matched = [NONE] * len(candidates)

    def augment(resource: int, seen: set[int]) -> bool:
        for demand, able in enumerate(candidates):
            if resource in able and demand not in seen:
                seen.add(demand)
                if matched[demand] == NONE or augment(matched[demand], seen):
                    matched[demand] = resource
                    return True
        return False

    for resource in resources:
        if NONE in matched:
            augment(resource, set())
    return matched


class _Period:
    """The hours of a shop's machines and resources between two moments."""

    def __init__(
        self, data: FlexibleData, needs: ModeDemands, since: float, until: float, *, recurs: bool
    ) -> None:
        self._data, self._needs, self._since, self._until, self._recurs = data, needs, since, until, recurs
        self._by_key: dict[Any, Floats] = {}
        self._by_owner: dict[tuple[int, int], Floats] = {}

    def spans(self, owner: int, unit: int = 0) -> Floats:
        """Return an owner's open spans; owners with the same hours share one array."""
        if (owner, unit) not in self._by_owner:
            hours = self._data.hours_of(owner, unit)
            key, has_left = hours_key(hours), hours.has_shifts and self._since >= self._data.roster_end
            if key not in self._by_key:
                spans = open_spans(self._data, owner, self._since, self._until, unit)
                self._by_key[key] = spans[:0] if has_left else spans
            self._by_owner[owner, unit] = self._by_key[key]
        return self._by_owner[owner, unit]

    def best_crew(self, machine: int, demands: Sequence[Demand], enough: float) -> Crew:
        """Return the first crew that is there with a machine for long enough, or else the nearest to that."""
        able, best = [set(demand.candidates) for demand in demands], Crew((), 0.0, self._recurs)
        resources = {each: self._needs.resources[each] for each in sorted(set[int]().union(*able))}
        spans = {each: self.spans(own.owner, max(own.unit, 0)) for each, own in resources.items()}
        distinct = {id(each): each for each in (self.spans(machine), *spans.values())}
        starts = np.unique(np.concatenate([each[:, 0] for each in distinct.values()]))
        left = {key: _time_left(each, starts).tolist() for key, each in distinct.items()}
        for start, stretch in enumerate(left[id(self.spans(machine))]):
            stay = {each: left[id(own)][start] for each, own in spans.items()}
            present = sorted((each for each in stay if stay[each] > best.stretch), key=lambda k: -stay[k])
            if stretch > best.stretch and NONE not in (crew := match(able, present)):
                stretch = min([stretch, *(stay[each] for each in crew)])
                is_endless = self._recurs and stretch > 1.5 * week_length(self._data)
                best = Crew(tuple(crew), np.inf if is_endless else stretch, self._recurs)
                if best.stretch >= enough:
                    break
        return best


def _time_left(spans: Floats, times: Floats) -> Floats:
    """Return how long after each time its open span closes; 0 for a time that lies in none."""
    closes = np.append(spans[:, 1], -np.inf)[np.searchsorted(spans[:, 0], times, "right") - 1]
    return np.asarray(np.where(closes - times > noise(np.abs(times).max(initial=0.0)), closes - times, 0.0))


def required_stretches(data: FlexibleData) -> Floats:
    """Return for each mode the least time for which its machine and its crew must be there together."""
    return np.asarray(np.maximum(data.column("uninterrupted") * data.duration * (1 - 1e-12) - 1e-10, 1e-12))


@lru_cache(maxsize=2)
def find_crews(data: FlexibleData) -> tuple[list[Crew], Ints]:
    """Return some crews, and for each mode which of them can work it, if any can.

    A crew that can work the mode in every ordinary week is preferred to one that needs dated shifts.
    """
    needs, week, regular = list_needs(data), week_length(data), regular_from(data)
    dated = data.hours[data.hours[:, 0] == DATED_SHIFT, 2:4]
    periods = [_Period(data, needs, regular, regular + 2 * week, recurs=True)]
    if data.roster_end < np.inf:
        periods.append(_Period(data, needs, float(dated.min()), data.roster_end, recurs=False))
    elif (last := min(dated.max(initial=0.0), MAX_WEEKS * week)) > data.now:
        periods.append(_Period(data, needs, data.now, last + week, recurs=False))
    first: dict[int, int] = {}
    alike = np.array([first.setdefault(id(periods[-1].spans(k)), k) for k in range(len(data.machines))])
    keys = needs.of_mode * np.int64(len(alike)) + alike[data.machine]
    groups, group_of = np.unique(keys, return_inverse=True)
    required, enough = required_stretches(data), np.zeros(len(groups))
    np.maximum.at(enough, group_of, required)
    crews, crew_of = list[Crew](), np.zeros(len(keys), np.int32)
    reached = np.full(len(keys), -1.0)  # by mode: the stretch of its crew
    for period in periods:
        is_open = reached < required
        found = np.zeros(len(groups), np.int32)
        for group in np.unique(group_of[is_open]).tolist():
            need, machine = divmod(int(groups[group]), len(alike))
            found[group] = len(crews)
            crews.append(period.best_crew(machine, needs.demands[need], enough[group]))
        stretch = np.array([crew.stretch for crew in crews])[found[group_of]]
        better = is_open & (stretch > reached)
        crew_of[better], reached[better] = found[group_of[better]], stretch[better]
    return crews, crew_of


def unworkable_modes(data: FlexibleData) -> dict[int, str]:
    """Return the modes that no schedule can use, each with the cause as a clause. Pins always pass."""
    if not (len(data.need) or len(data.hours) or len(data.uninterrupted)):
        return {}
    needs, (crews, crew_of), causes = list_needs(data), find_crews(data), {}
    stretch, is_free = np.array([crew.stretch for crew in crews])[crew_of], ~data.is_pinned[data.operation_of]
    for mode in np.flatnonzero(is_free & (stretch < required_stretches(data))).tolist():
        able = [demand.candidates for demand in needs.demands[needs.of_mode[mode]]]
        machine = f'the machine "{data.machines[data.machine[mode]]}"'
        together = f"{machine} and the people and tools that it needs are" if able else f"{machine} is"
        if NONE in match(able, set[int]().union(*able)):
            causes[mode] = "the shop has too few people or tools to give it all that it needs at once"
        elif not stretch[mode]:
            causes[mode] = f"{together} never there{' together' * bool(able)}"
        else:
            causes[mode] = (
                f"its run of {data.duration[mode]:g} may not pause, but {together} there for at most "
                f"{stretch[mode]:g} at a stretch"
            )
    return causes
