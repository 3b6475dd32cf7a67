"""Pareto dominance between individuals, and the selection that counts it."""

import random
from collections.abc import Sequence

import moocore
import numpy as np
from numpy.typing import NDArray

from ..fitness import costs
from ..individual import Individual
from ..jit import Floats, Ints, inner, kernel


def sel_gpsiff(individuals: Sequence[Individual], k: int) -> list[Individual]:
    """Hold `k` binary tournaments on GPSIFF, the Pareto-based fitness of Ho, Shu and Chen (2004).

    Args:
        individuals: Evaluated individuals.
        k: How many to choose.

    Returns:
        The chosen individuals, not copied.
    """
    fitness = gpsiff(costs(individuals)).tolist()
    drawn = random.choices(range(len(individuals)), k=2 * k)
    pairs = zip(drawn[:k], drawn[k:], strict=True)
    return [individuals[one if fitness[one] >= fitness[other] else other] for one, other in pairs]


def non_dominated(individuals: Sequence[Individual]) -> list[Individual]:
    """Keep the individuals that no other dominates, one for each objective vector."""
    kept = moocore.is_nondominated(costs(individuals), keep_weakly=False)
    return [individuals[place] for place in np.flatnonzero(kept).tolist()]


@kernel
def gpsiff(points: Floats) -> Ints:
    """Return p - q + c for each row of costs: the rows it dominates, those that dominate it, and all."""
    fitness = np.full(len(points), len(points), np.int32)
    for one in range(len(points)):
        for other in range(one):
            better, worse = _compare(points, one, points, other)
            fitness[one] += int(better) - int(worse)
            fitness[other] -= int(better) - int(worse)
    return fitness


@kernel
def dominated(points: Floats, rivals: Floats, weakly: bool) -> NDArray[np.bool_]:
    """Tell for each row of costs whether a row of `rivals` dominates it; `weakly`, an equal one does too."""
    beaten = np.zeros(len(points), np.bool_)
    for point in range(len(points)):
        for rival in range(len(rivals)):
            better, worse = _compare(points, point, rivals, rival)
            if not better and (worse or weakly):
                beaten[point] = True
                break
    return beaten


@inner
def _compare(points: Floats, point: int, rivals: Floats, rival: int) -> tuple[bool, bool]:
    """Tell whether the point is better than the rival in some objective, and whether worse in some."""
    better = worse = False
    for objective in range(points.shape[1]):
        better |= points[point, objective] < rivals[rival, objective]
        worse |= points[point, objective] > rivals[rival, objective]
    return better, worse
