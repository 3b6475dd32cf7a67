"""What the selections by distance share: fronts that must be cut, objectives of like size, and directions."""

import itertools
import math
from collections.abc import Iterator
from functools import lru_cache

import moocore
import numpy as np
from numpy.typing import NDArray

from ..jit import Floats

Places = NDArray[np.intp]


def split_fronts(points: Floats, k: int) -> tuple[Places, Places, Places]:
    """Return the first front, the rows among the best `k` by rank alone, and the front after them."""
    ranks = moocore.pareto_rank(points)
    last = np.partition(ranks, k)[k]
    return (ranks == ranks.min()).nonzero()[0], (ranks < last).nonzero()[0], (ranks == last).nonzero()[0]


def spans(points: Floats, front: Floats) -> Floats:
    """Return each objective's range over the front; where that is none, over all points; else 1."""
    span = np.ptp(front, axis=0)
    if span.all():
        return np.asarray(span)
    span = np.where(span > 0, span, np.ptp(points, axis=0))
    return np.where(span > 0, span, 1.0)


@lru_cache(maxsize=16)
def even_directions(count: int, objectives: int) -> Floats:
    """Return `count` rows of shares that sum to 1, evenly spread.

    They are the finest lattice of Das and Dennis (1998) that has no more rows. The rest come from the next
    lattice, drawn in a little towards the centre: each time the row farthest from all so far.
    """
    if objectives == 1:
        return np.ones((count, 1))
    steps = next(h for h in itertools.count(1) if math.comb(h + objectives, objectives - 1) > count)
    rows = list(np.array(list(_lattice(steps, objectives))) / steps)[:count]
    if len(rows) < count:
        finer = (np.array(list(_lattice(steps + 1, objectives))) + 1 / objectives) / (steps + 2)
        gaps = np.full(len(finer), np.inf)
        for place in range(count):
            if place == len(rows):
                rows.append(finer[gaps.argmax()])
            gaps = np.minimum(gaps, np.square(finer - rows[place]).sum(axis=1))
    return np.array(rows)


def _lattice(steps: int, objectives: int) -> Iterator[list[int]]:
    """List the ways to divide the steps among the objectives."""
    for bars in itertools.combinations(range(steps + objectives - 1), objectives - 1):
        yield [b - a - 1 for a, b in itertools.pairwise((-1, *bars, steps + objectives - 1))]
