"""The archive of non-dominated solutions."""

import copy
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from .fitness import violations, weighted_costs
from .individual import Individual
from .jit import Floats, Ints, inner, kernel


class ParetoArchive(Sequence[Individual]):
    """Copies of the non-dominated individuals seen so far, best in the first objective first.

    It serves wherever DEAP takes a `halloffame`. Unlike `ParetoFront` it keeps one individual for
    each objective vector, the earliest, and only those that violate the constraints least.
    """

    def __init__(self) -> None:
        self.clear()

    def clear(self) -> None:
        """Forget every member."""
        self._members: list[Individual] = []
        self._costs: Floats = np.empty((0, 0))
        self._violation = np.inf

    def update(self, population: Iterable[Individual]) -> list[Individual]:
        """Offer evaluated individuals, and return the copies that entered.

        Args:
            population: Individuals with a valid fitness.
        """
        offered = self._least_violating(list(population))
        if not offered:
            return []
        old, points = len(self._members), weighted_costs(offered)
        points = np.concatenate((self._costs, points)) if old else points
        kept = _merge(points, old)
        entered = sorted((kept[kept >= old] - old).tolist())
        if entered:
            for place in entered:
                offered[place] = copy.deepcopy(offered[place])
            self._members = list(map((self._members + offered).__getitem__, kept.tolist()))
            self._costs = points.take(kept, axis=0)
        return [offered[place] for place in entered]

    def _least_violating(self, offered: list[Individual]) -> list[Individual]:
        violated = violations(offered)
        if self._violation == 0 and not any(violated):
            return offered
        if offered and min(violated) < self._violation:
            self.clear()
            self._violation = min(violated)
        return [each for each, amount in zip(offered, violated, strict=True) if amount == self._violation]

    @property
    def costs(self) -> Floats:
        """A row for each member: its weighted values, signed so that less is better."""
        return self._costs

    @property
    def feasible(self) -> bool:
        """Whether there are members and they break no constraint."""
        return self._violation == 0

    def __len__(self) -> int:
        return len(self._members)

    def __getitem__(self, index: Any) -> Any:
        return self._members[index]

    def __iter__(self) -> Iterator[Individual]:
        return iter(self._members)


@kernel
def _merge(points: Floats, old: int) -> Ints:
    """List the non-dominated points in lexicographic order, given that the first `old` are such a list.

    Only a point that comes before another in that order can cover it. So a newcomer costs a bisection
    and a look at its nearest predecessors, where a general filter would sort the whole front again.
    """
    kept, count = np.empty(len(points), np.int32), old
    for place in range(old):
        kept[place] = place
    for new in range(old, len(points)):
        low, high = 0, count
        while low < high:
            middle = (low + high) // 2
            low, high = (low, middle) if _precedes(points, new, kept[middle]) else (middle + 1, high)
        before = low - 1
        while before >= 0 and not _covers(points, kept[before], new):
            before -= 1
        if before < 0:
            carried, end, count = new, count, low
            for place in range(low, end):
                member = kept[place]
                if not _covers(points, new, member):
                    kept[count], carried = carried, member
                    count += 1
            kept[count] = carried
            count += 1
    return kept[:count]


@inner
def _precedes(points: Floats, one: int, other: int) -> bool:
    for column in range(points.shape[1]):
        if points[one, column] != points[other, column]:
            return bool(points[one, column] < points[other, column])
    return False


@inner
def _covers(points: Floats, one: int, other: int) -> bool:
    covers = True
    for column in range(points.shape[1]):
        covers &= points[one, column] <= points[other, column]
    return covers
