"""Selection by rank and reference directions, as in NSGA-III (Deb and Jain, 2014)."""

from collections.abc import Sequence

import numpy as np

from ..fitness import costs
from ..individual import Individual
from ..jit import Floats, Ints, kernel, uniforms, unsigned
from .scaling import even_directions, spans, split_fronts


def sel_nsga3(individuals: Sequence[Individual], k: int) -> list[Individual]:
    """Take whole fronts, then from the next those that lie along the least used of `k` even directions.

    Args:
        individuals: Evaluated individuals.
        k: How many to choose.

    Returns:
        The chosen individuals, not copied.
    """
    if not 0 < k < len(individuals):
        return list(individuals[:k])
    points = costs(individuals)
    first, sure, last = split_fronts(points, k)
    rows = np.concatenate((sure, last))
    points -= points[first].min(axis=0)
    scaled = points[rows] / _intercepts(points, points[first])
    niches, distances = associate(scaled, even_directions(k, points.shape[1]))
    chosen = rows[fill_niches(niches, distances, len(sure), k, uniforms(2 * k))]
    return list(map(individuals.__getitem__, chosen.tolist()))


def _intercepts(points: Floats, front: Floats) -> Floats:
    """Return where the plane through the extreme points cuts the axes, within range (Algorithm 2)."""
    span = spans(points, front)
    if len(span) <= 2:  # the extremes lie on the axes
        return span
    weights = np.where(np.eye(len(span)), 1.0, 1e3) / span
    extremes = front[(front[:, None] * weights).max(axis=2).argmin(axis=0)] / span
    try:
        slopes = np.linalg.solve(extremes, np.ones(len(span)))
    except np.linalg.LinAlgError:
        return span
    return span / np.maximum(slopes, 1) if (slopes > 0).all() and (slopes < 1e6).all() else span


@kernel
def associate(points: Floats, directions: Floats) -> tuple[Ints, Floats]:
    """Return each point's nearest direction, and its squared distance from that line (Algorithm 3)."""
    units, along = directions.T.copy(), np.empty(len(directions))
    for niche in range(len(directions)):
        length = 0.0
        for share in directions[niche]:
            length += share * share
        for objective in range(len(units)):
            units[objective, niche] /= np.sqrt(length)
    niches, distances = np.empty(len(points), np.int32), np.zeros(len(points))
    for point in range(len(points)):
        for niche in range(unsigned(len(along))):
            along[niche] = 0.0
        for objective in range(len(units)):
            value, unit = points[point, objective], units[objective]
            distances[point] += value * value
            for niche in range(unsigned(len(along))):
                along[niche] += value * unit[niche]
        longest = -1.0
        for niche in range(len(along)):
            if along[unsigned(niche)] > longest:
                niches[point], longest = niche, along[unsigned(niche)]
        distances[point] -= longest * longest
    return niches, distances


@kernel
def fill_niches(niches: Ints, distances: Floats, sure: int, k: int, draws: Floats) -> Ints:
    """List the first `sure` points, and add others to the emptiest niches, up to `k` (Algorithm 4)."""
    order = np.arange(len(niches)).astype(np.int32)
    members, waiting = np.zeros(k, np.int32), np.zeros(k, np.int32)
    for point in range(len(niches)):
        (members if point < sure else waiting)[niches[point]] += 1
    emptiest, count = np.empty(k, np.int32), 0
    for filled in range(sure, k):
        if count == 0:
            fewest = k
            for niche in range(k):
                if waiting[niche] and members[niche] <= fewest:
                    count = count if members[niche] == fewest else 0
                    emptiest[count], fewest, count = niche, members[niche], count + 1
        drawn, count = int(draws[2 * filled] * count), count - 1
        niche, emptiest[drawn] = emptiest[drawn], emptiest[count]
        # An empty niche takes its nearest point, any other a random one.
        skipped, best = int(draws[2 * filled + 1] * waiting[niche]), -1
        for place in range(filled, len(order)):
            if niches[unsigned(order[unsigned(place)])] == niche:
                if best < 0 or (
                    skipped == 0 if members[niche] else distances[order[place]] < distances[order[best]]
                ):
                    best = place
                skipped -= 1
        order[filled], order[best] = order[best], order[filled]
        members[niche] += 1
        waiting[niche] -= 1
    return order[:k]
