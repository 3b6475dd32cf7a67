"""The archive of non-dominated solutions."""

import copy
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import moocore
import numpy as np

from .compiled import Floats
from .fitness import violations, weighted_costs
from .individual import Individual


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
        """Offer evaluated individuals, and return the copies that entered."""
        offered = self._least_violating(list(population))
        if not offered:
            return []
        old = len(self._members)
        points = np.concatenate((self._costs, weighted_costs(offered))) if old else weighted_costs(offered)
        kept = np.flatnonzero(moocore.is_nondominated(points, keep_weakly=False))
        entered = {i: copy.deepcopy(offered[i - old]) for i in kept[kept >= old].tolist()}
        if entered:
            kept = kept[np.lexsort(points[kept].T[::-1])]
            self._members = [self._members[i] if i < old else entered[i] for i in kept.tolist()]
            self._costs = points[kept]
        return list(entered.values())

    def _least_violating(self, offered: list[Individual]) -> list[Individual]:
        violated = violations(offered)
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
