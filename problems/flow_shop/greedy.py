"""The makespan by NEH (Nawaz, Enscore and Ham, 1983) and iterated greedy (Ruiz and Stützle, 2007)."""

import numpy as np

from ...toolboxes.jit import Floats, Ints, inner, kernel
from ...toolboxes.jit.simd import WIDTH, Singles
from ...toolboxes.search.search import charge, spent
from ..search.context import SearchContext, pick
from .arrays import FlowArrays, evaluate_and_offer, shift
from .rules import FlowRules
from .taillard import MAKESPAN, PLACE, InsertionTables, best_places

# Ruiz and Stützle's settings: the jobs to remove, and the temperature as a part of the mean duration.
_REMOVED, _TEMPERATURE = 4, 0.04


@kernel
def insert_greedily(
    durations: Singles,
    release: Floats,
    rules: FlowRules | None,
    order: Ints,
    placed: int,
    tables: InsertionTables,
    budget: Floats,
) -> float:
    """Insert the jobs from place `placed` on, one by one, each at its best place; return the makespan.

    Only the last insertion scores whole solutions; each one before it is charged as one evaluation.
    If the budget runs out, the remaining jobs stay at the end and the makespan is given as infinite.
    """
    for last in range(placed, len(order)):
        if not charge(budget, len(order) if last == len(order) - 1 else 1):
            return np.inf
        best_places(durations, release, rules, order[: last + 1], last, tables)
        shift(order, last, int(tables.best[PLACE, 0]))
    return float(tables.best[MAKESPAN, 0])


@kernel
def iterate_greedily(shop: FlowArrays, start: Ints, tables: InsertionTables, context: SearchContext) -> None:
    """Remove a few jobs, reinsert them, descend, and accept the result as simulated annealing would."""
    durations, release, size = shop.singles[0], shop.release, len(start)
    temperature = _TEMPERATURE * durations.mean()
    current, order = start.copy(), start.copy()
    makespan = best = np.inf
    placed = size - 1
    while spent(context.budget) < 1:
        found = insert_greedily(durations, release, shop.single_rules, order, placed, tables, context.budget)
        if found == np.inf:
            return
        found = _descend(durations, release, shop.single_rules, order, found, tables, context.budget)
        if found <= best:
            best = found
            evaluate_and_offer(shop, order, context)
        if found <= makespan - temperature * np.log(np.random.random()):
            makespan, current, order = found, order, current
        for place in range(size):
            order[place] = current[place]
        placed = max(0, size - _REMOVED)
        for left in range(size, placed, -1):
            shift(order, pick(left), left - 1)


@inner
def _descend(
    durations: Singles,
    release: Floats,
    rules: FlowRules | None,
    order: Ints,
    makespan: float,
    tables: InsertionTables,
    budget: Floats,
) -> float:
    """Make the best move of each run of sixteen jobs, until a whole pass gains nothing."""
    size = len(order)
    first, unimproved = pick(size), 0
    while unimproved < size:
        first = min(first, max(0, size - WIDTH))
        lanes = min(WIDTH, size - first)
        if not charge(budget, lanes * size):
            break
        best_places(durations, release, rules, order, first, tables)
        least, chosen, offset = np.inf, -1, pick(lanes)
        for turn in range(lanes):
            lane = (turn + offset) % lanes
            if tables.best[MAKESPAN, lane] < least and tables.best[PLACE, lane] != first + lane:
                least, chosen = tables.best[MAKESPAN, lane], lane
        unimproved = 0 if least < makespan * (1 - 1e-6) else unimproved + lanes
        if least <= makespan:
            makespan = least
            shift(order, first + chosen, int(tables.best[PLACE, chosen]))
        first = first + lanes if first + lanes < size else 0
    return makespan
