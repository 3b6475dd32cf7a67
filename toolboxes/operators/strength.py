"""Selection by strength and density, as in SPEA2 (Zitzler, Laumanns and Thiele, 2001)."""

import math
from collections.abc import Sequence

import numpy as np

from ..fitness import costs
from ..individual import Individual
from ..jit import Floats, Ints, inner, kernel, later, unsigned
from .scaling import spans


def sel_spea2(individuals: Sequence[Individual], k: int) -> list[Individual]:
    """Take the non-dominated, thinned out or filled up to `k`, and return them best first.

    Unlike DEAP's `selSPEA2` it is compiled, and scales each objective to its range on the front.

    Args:
        individuals: Evaluated individuals.
        k: How many to choose.

    Returns:
        The chosen individuals, not copied.
    """
    points = costs(individuals)
    raw = raw_fitness(points)
    points /= spans(points, points[raw == 0])
    count = max(k, np.count_nonzero(raw == 0))
    rivals = (raw <= np.sort(raw)[:count][-1]).nonzero()[0]  # the others' density cannot matter
    fitness = raw[rivals] + 1 / (kth_distances(points[rivals], points, math.isqrt(len(points))) + 2)
    chosen = rivals[fitness.argsort(kind="stable")[:count]]
    if len(chosen) > k:
        chosen = chosen[truncate(points[chosen], k)]
    return list(map(individuals.__getitem__, chosen.tolist()))


@kernel
def raw_fitness(points: Floats) -> Floats:
    """Sum the strengths of each point's dominators; a strength is the number of points that one dominates."""
    columns, raw = points.T.copy(), np.zeros(len(points))
    signs = np.empty(len(points), np.int32)  # bit 0: better in some objective; bit 1: worse in some
    for one in range(len(points)):
        for other in range(unsigned(len(points))):
            signs[other] = 0
        for objective in range(len(columns)):
            value, column = points[one, objective], columns[objective]
            for other in range(unsigned(len(points))):
                signs[other] |= (value < column[other]) + 2 * (value > column[other])
        strength = 0
        for other in range(unsigned(len(points))):
            strength += signs[other] == 1
        for other in range(unsigned(len(points))):
            raw[other] += strength * (signs[other] == 1)
    return raw


@kernel
def kth_distances(points: Floats, others: Floats, k: int) -> Floats:
    """Return each point's distance from its `k`-th nearest neighbour among `others`, which include itself."""
    columns, squares = points.T.copy(), np.empty(len(points), np.float32)
    nearest = np.full((k + 1, len(points)), np.inf, np.float32)
    # Each distance sinks through the sorted rows, for all points at once and with no branch.
    for other in range(len(others)):
        for point in range(unsigned(len(points))):
            squares[point] = 0
        for objective in range(len(columns)):
            value, column = others[other, objective], columns[objective]
            for point in range(unsigned(len(points))):
                squares[point] += np.float32((column[point] - value) ** 2)
        for row in nearest:
            for point in range(unsigned(len(points))):
                old, new = row[point], squares[point]
                row[point], squares[point] = (new if new < old else old), later(old, new)
    distances = np.empty(len(points))
    for point in range(len(points)):
        distances[point] = math.sqrt(nearest[k, point])
    return distances


@kernel
def truncate(points: Floats, k: int) -> Ints:
    """Drop the point nearest to another, on a tie by its second neighbour, and list the `k` that are left."""
    left, count = np.arange(len(points)).astype(np.int32), len(points)
    neighbours, squares = np.full((count, 2), -1, np.int32), np.empty((count, 2))
    dropped = -1
    while count > k:
        worst = 0
        for place in range(count):
            point = left[place]
            if neighbours[point, 0] == dropped or neighbours[point, 1] == dropped:
                _find_two_nearest(points, point, left[:count], neighbours[point], squares[point])
            if (squares[point, 0], squares[point, 1]) <= (squares[left[worst], 0], squares[left[worst], 1]):
                worst = place
        dropped, count = left[worst], count - 1
        for place in range(worst, count):
            left[place] = left[place + 1]
    return left[:count]


@inner
def _find_two_nearest(points: Floats, point: int, others: Ints, neighbours: Ints, squares: Floats) -> None:
    squares[0] = squares[1] = np.inf
    for other in others:
        square = _square(points, point, other)
        if square < squares[1] and other != point:
            neighbours[1], squares[1] = other, square
            if square < squares[0]:
                neighbours[0], squares[0], neighbours[1], squares[1] = (
                    other,
                    square,
                    neighbours[0],
                    squares[0],
                )


@inner
def _square(points: Floats, one: int, other: int) -> float:
    total = 0.0
    for objective in range(unsigned(points.shape[1])):
        total += (points[unsigned(one), objective] - points[unsigned(other), objective]) ** 2
    return total
