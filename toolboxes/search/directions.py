"""Directions in objective space, as weights of a sum."""

import random
from collections.abc import Sequence

import numpy as np

from ..fitness import violations, weighted_costs
from ..individual import Individual
from ..jit import Floats

ENDS = 0.2


def spread_directions(count: int, objectives: int, ends: float = ENDS) -> Floats:
    """Draw rows of shares that sum to 1; with two objectives, one from each of `count` equal strips.

    Draws near an edge of the simplex land on it: with two objectives, a share `ends` of them.
    """
    if objectives == 2:
        shares = (np.arange(count) + np.array([random.random() for _ in range(count)])) / count
        rows = np.column_stack((1 - shares, shares))
    else:
        rows = np.array([[random.expovariate(1) for _ in range(objectives)] for _ in range(count)])
        rows /= rows.sum(axis=1, keepdims=True)
    rows = np.maximum(rows - ends / objectives, 0.0)
    return np.asarray(rows / rows.sum(axis=1, keepdims=True))


def ranges(front: Floats) -> Floats:
    """Return each objective's range over the front; where that says little, a part of its size."""
    span = np.maximum(np.ptp(front, axis=0), 0.02 * np.abs(front).min(axis=0))
    return np.where(span > 0, span, 1.0)


def best_first(individuals: Sequence[Individual], weights: Floats) -> list[Individual]:
    """Sort by violation, then by the weighted sum of the costs."""
    order = np.lexsort((weighted_costs(individuals) @ weights, np.array(violations(individuals))))
    return [individuals[place] for place in order.tolist()]
