"""Selection by rank and hypervolume, as in SMS-EMOA (Beume, Naujoks and Emmerich, 2007)."""

from collections.abc import Sequence

import moocore
import numpy as np

from ..fitness import costs
from ..individual import Individual
from ..jit import Floats, Ints, kernel, uniforms
from .scaling import Places, spans, split_fronts

_REFERENCE = 2.0  # in each objective, where the front runs from 0 to 1
_SAMPLES = 10_000


def sel_hypervolume(individuals: Sequence[Individual], k: int) -> list[Individual]:
    """Take whole fronts, and from the next drop, one by one, whichever adds least to its hypervolume.

    With two objectives the ends of a front go last. From four on, the volumes are estimated by sampling.

    Args:
        individuals: Evaluated individuals.
        k: How many to choose.

    Returns:
        The chosen individuals, not copied.
    """
    if not 0 < k < len(individuals):
        return list(individuals[:k])
    points = costs(individuals)
    _, sure, last = split_fronts(points, k)
    chosen = np.concatenate((sure, last[_reduce(points[last], k - len(sure))]))
    return list(map(individuals.__getitem__, chosen.tolist()))


def _reduce(front: Floats, k: int) -> Places:
    """List the `k` points of a front that are left; repeats add nothing, so they go first."""
    first = moocore.is_nondominated(front, keep_weakly=False)
    left: Places = first.nonzero()[0]
    if not 0 < k < len(left):
        return np.concatenate((left, (~first).nonzero()[0]))[:k]
    front = (front - front.min(axis=0)) / spans(front, front)
    if front.shape[1] == 2:
        left = left[front[left, 0].argsort()]
        return np.asarray(left[reduce_staircase(front[left], k)])
    if front.shape[1] > 3:
        return left[_reduce_by_sampling(front[left], k)]
    while len(left) > k:
        left = np.delete(left, moocore.hv_contributions(front[left], ref=[_REFERENCE] * 3).argmin())
    return left


@kernel
def reduce_staircase(front: Floats, k: int) -> Ints:
    """Reduce a sorted front of two objectives, where each point adds the rectangle up to its neighbours."""
    left = np.arange(len(front)).astype(np.int32)
    for count in range(len(front), k, -1):
        worst, least = count - 1, np.inf
        for place in range(1, count - 1):
            before, point, after = left[place - 1], left[place], left[place + 1]
            area = (front[after, 0] - front[point, 0]) * (front[before, 1] - front[point, 1])
            if area < least:
                worst, least = place, area
        for place in range(worst, count - 1):
            left[place] = left[place + 1]
    return left[:k]


def _reduce_by_sampling(front: Floats, k: int) -> Places:
    """Estimate what a point adds by the samples that it alone dominates; on a tie, by all that it does."""
    samples = 1.1 * uniforms(_SAMPLES * front.shape[1]).reshape(front.shape[1], -1)
    covers = np.ones((len(front), _SAMPLES), np.bool_)
    for values, drawn in zip(front.T, samples, strict=True):
        covers &= values[:, None] <= drawn
    owners, left = covers.sum(axis=0), np.ones(len(front), np.bool_)
    alone, overall = covers[:, owners == 1].sum(axis=1), covers.mean(axis=1)
    for _ in range(len(front) - k):
        worst = np.where(left, alone + overall, np.inf).argmin()
        left[worst] = False
        owners -= covers[worst]
        alone += covers[:, covers[worst] & (owners == 1)].sum(axis=1)
    return left.nonzero()[0]
