"""The asymmetric travelling salesman problem, which is the no-wait makespan and the total setup time.

Iterated local search: a double bridge perturbs the tour, and exchanges of two neighbouring segments
(or-opt, the 3-opt move that reverses nothing) improve it. Costs are reduced by the duals of the assignment
problem, after which the arcs of good tours are among the cheapest of their nodes.
"""

from typing import NamedTuple

import numpy as np

from ...toolboxes.jit import Floats, Ints, inner, kernel, subroutine
from ...toolboxes.search.search import charge, spent
from ..search.context import pick

MOST_NODES = 2000  # the assignment problem takes cubic time
_CANDIDATES = 8
_TEMPERATURE = 0.1  # the first temperature, as a part of the mean reduced cost of the candidate arcs


class Arcs(NamedTuple):
    """The reduced costs from node to node, and each node's cheapest successors."""

    costs: Floats
    candidates: Ints
    scale: float  # the mean reduced cost of the arcs to candidates


class _Tour(NamedTuple):
    nodes: Ints
    places: Ints  # by node
    pending: Ints  # a stack of the nodes from which to look for a move, with its height last
    is_pending: Ints
    scratch: Ints


def reduced_arcs(costs: Floats) -> Arcs:
    """Subtract from each row and column of a cost matrix its dual value, which keeps the ranking of tours."""
    from scipy.optimize import linear_sum_assignment  # slow to import

    size = len(costs)
    costs = np.where(np.eye(size, dtype=bool), np.inf, costs)
    successor = linear_sum_assignment(costs)[1]
    extra = costs[:, successor] - costs[np.arange(size), successor]  # if a row took another row's successor
    # Distances to and from all nodes are the two extreme duals, and their mean leaves the fewest ties.
    duals = (_shortest_paths(extra) - _shortest_paths(extra.T)) / 2
    reduced = np.empty_like(costs)
    reduced[:, successor] = extra - duals[:, None] + duals
    candidates = np.argsort(reduced, axis=1, kind="stable")[:, : min(_CANDIDATES, size - 1)]
    scale = float(np.take_along_axis(reduced, candidates, axis=1).mean())
    return Arcs(reduced, np.ascontiguousarray(candidates, np.int32), scale)


def _shortest_paths(lengths: Floats) -> Floats:
    """Return the length of the shortest path from each node to any (Bellman and Ford)."""
    distances, changed = np.zeros(len(lengths)), np.arange(len(lengths))
    for _ in range(len(lengths)):
        shorter = (lengths[:, changed] + distances[changed]).min(axis=1, initial=np.inf)
        changed = np.flatnonzero(shorter < distances - 1e-9 * (1 - distances))
        if not len(changed):
            break
        distances[changed] = shorter[changed]
    return distances


def shorten_tour(arcs: Arcs, nodes: Ints, until: float, budget: Floats) -> Ints:
    """Return the best tour found until a share of the budget is spent. Each arc tried is an evaluation."""
    size, best = len(nodes), nodes.astype(np.int32)
    if size > 3:
        pending = np.append(best, size).astype(np.int32)
        tour = _Tour(best.copy(), np.argsort(best).astype(np.int32), pending, np.ones_like(best), best.copy())
        _iterate(arcs, tour, best, best.copy(), _TEMPERATURE * arcs.scale, until, budget)
    return best


@kernel
def _iterate(
    arcs: Arcs, tour: _Tour, best: Ints, current: Ints, temperature: float, until: float, budget: Floats
) -> None:
    change = excess = 0.0  # of `tour` over `current`, and of `current` over `best`
    while spent(budget) < until:
        while tour.pending[-1] > 0:
            if not charge(budget, arcs.candidates.shape[1]):
                return
            tour.pending[-1] -= 1
            node = tour.pending[tour.pending[-1]]
            tour.is_pending[node] = 0
            change += _improve_from(arcs, tour, node)
        if change <= -temperature * (1 - spent(budget) / until) * np.log(np.random.random()):
            excess += change
            for place in range(len(best)):
                current[place] = tour.nodes[place]
            if excess < 0:
                excess = 0.0
                for place in range(len(best)):
                    best[place] = current[place]
        else:
            for place in range(len(best)):
                tour.nodes[place], tour.places[current[place]] = current[place], place
        change = _double_bridge(arcs, tour)


@inner
def _improve_from(arcs: Arcs, tour: _Tour, a: int) -> float:
    """Make the first move that gives `a` a cheaper successor and shortens the tour; return the change."""
    costs, after_a = arcs.costs, _neighbour(tour, a, 1)
    for after_b in arcs.candidates[a]:
        gain = costs[a, after_a] - costs[a, after_b]
        if gain <= 0:
            break
        b = _neighbour(tour, after_b, -1)
        for after_c in arcs.candidates[b]:
            further = gain + costs[b, after_b] - costs[b, after_c]
            if further <= 0:
                break
            c = _neighbour(tour, after_c, -1)
            is_in_order = _distance(tour, a, c) > _distance(tour, a, b)
            if is_in_order and further + costs[c, after_c] - costs[c, after_a] > 1e-9 * arcs.scale:
                return _exchange_segments(costs, tour, a, b, c)
    return 0.0


@inner
def _double_bridge(arcs: Arcs, tour: _Tour) -> float:
    """Cut after a, b, c and d, join the segments in the opposite order, and return the change of length.

    Two of the four new arcs lead to candidates, where a few draws find such cuts.
    """
    size, count = len(tour.nodes), arcs.candidates.shape[1]
    for _ in range(20):
        a = tour.nodes[pick(size)]
        c = _neighbour(tour, arcs.candidates[a, pick(count)], -1)
        b = tour.nodes[(tour.places[a] + pick(_distance(tour, a, c))) % size]
        d = _neighbour(tour, arcs.candidates[b, pick(count)], -1)
        if 0 < _distance(tour, a, b) < _distance(tour, a, c) < _distance(tour, a, d):
            return _exchange_segments(arcs.costs, tour, a, b, c) + _exchange_segments(
                arcs.costs, tour, a, b, d
            )
    return _exchange_segments(
        arcs.costs, tour, a, _neighbour(tour, a, 1), _neighbour(tour, a, -1 - pick(size - 2))
    )


@subroutine
def _exchange_segments(costs: Floats, tour: _Tour, a: int, b: int, c: int) -> float:
    """Exchange the nodes after a up to b with those after b up to c, and return the change of length."""
    after_a, after_b, after_c = _neighbour(tour, a, 1), _neighbour(tour, b, 1), _neighbour(tour, c, 1)
    size, start = len(tour.nodes), tour.places[after_a]
    first_length, length = _distance(tour, a, b), _distance(tour, a, c)
    for step in range(length):
        tour.scratch[_wrap(step - first_length, length)] = tour.nodes[_wrap(start + step, size)]
    for step in range(length):
        place = _wrap(start + step, size)
        tour.nodes[place], tour.places[tour.scratch[step]] = tour.scratch[step], place
    for node in (a, b, c):
        if not tour.is_pending[node]:
            tour.pending[tour.pending[-1]], tour.is_pending[node] = node, 1
            tour.pending[-1] += 1
    added = costs[a, after_b] + costs[c, after_a] + costs[b, after_c]
    return float(added - costs[a, after_a] - costs[b, after_b] - costs[c, after_c])


@inner
def _neighbour(tour: _Tour, node: int, steps: int) -> int:
    return int(tour.nodes[_wrap(tour.places[node] + steps, len(tour.nodes))])


@inner
def _distance(tour: _Tour, start: int, end: int) -> int:
    """Count the steps along the tour from one node to another."""
    return _wrap(tour.places[end] - tour.places[start], len(tour.nodes))


@inner
def _wrap(place: int, size: int) -> int:
    """Return `place % size` for a place that is less than one round out of range, without a division."""
    return place + size if place < 0 else place - size if place >= size else place
