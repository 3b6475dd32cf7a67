"""Dominance between points, of which every objective is minimised."""

from collections.abc import Sequence

import moocore
import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.float64]


def is_nondominated(points: Points) -> NDArray[np.bool_]:
    """Mark the points that no other dominates. Of equal points, only the first is marked."""
    if len(points) < 2:
        return np.ones(len(points), dtype=bool)
    if points.shape[1] == 1:
        return np.asarray(np.arange(len(points)) == points.argmin())
    return np.asarray(moocore.is_nondominated(points), dtype=bool)


def nondominated(points: Points) -> Points:
    """The front of the points, each once."""
    return points[is_nondominated(points)]


def union(fronts: Sequence[Points]) -> Points:
    """The front of several fronts together."""
    return nondominated(np.concatenate(fronts))


def is_covered(front: Points, by: Points) -> NDArray[np.bool_]:
    """Mark the points of a front that a point of `by` dominates or equals."""
    # Points of one front do not cover each other, so those that drop out of the union fall to `by`.
    return ~is_nondominated(np.concatenate([by, front]))[len(by) :]
