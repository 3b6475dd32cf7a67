"""Which closed hours a Gantt chart may draw narrow, so that the working hours get its width."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

FOLDED_SHARE = 0.05  # of its width, that a folded spell keeps

Spells = Sequence[tuple[float, float]]  # pairs of from and to, in order and apart


def folds(closed: Sequence[Spells], events: ArrayLike) -> NDArray[np.float64]:
    """Return rows of from and to: the spells in which most machines are closed and nothing is to be seen.

    Args:
        closed: The closed hours of each machine; none for one that always works.
        events: The moments at which operations begin or end. A spell that holds one is folded only if
            every machine that ever closes is closed, as when a furnace finishes at night.
    """
    sharing = Counter(tuple(spells) for spells in closed if len(spells))
    if not sharing:
        return np.empty((0, 2))
    edges = np.concatenate([np.ravel(spells) for spells in sharing])
    steps = np.concatenate([np.tile([count, -count], len(spells)) for spells, count in sharing.items()])
    bounds, places = np.unique(edges, return_inverse=True)
    shut = np.cumsum(np.bincount(places, steps))[:-1]
    moments, slack = np.sort(np.ravel(events)), 1e-9 * (1 + np.abs(bounds))
    is_quiet = moments.searchsorted(bounds + slack)[:-1] >= moments.searchsorted(bounds - slack)[1:]
    is_folded = (2 * shut > len(closed)) & (is_quiet | (shut == sharing.total()))
    return np.asarray(bounds[np.flatnonzero(np.diff(is_folded, prepend=False, append=False))].reshape(-1, 2))
