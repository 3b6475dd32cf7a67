"""Iterated greedy search in any direction, with Pareto local search around what it finds.

Together with the memetic loop's changing directions this is the two-phase and Pareto local search of
Dubois-Lacoste, López-Ibáñez and Stützle (2011).
"""

import numpy as np

from ...toolboxes.jit import Ints, inner, kernel, subroutine
from ...toolboxes.search.search import charge
from ..search.context import KNOWN, SearchContext, pick, wanted, weighted_sum
from ..shop.measures import DEVIATION, MAKESPAN, TARDY_JOBS
from .arrays import FlowArrays, combine_layers, evaluate_and_offer, shift
from .insertion import NEARLY_TARDY, ROWS, Scores, score_insertions
from .rules import OBJECTIVES

_MOST_REMOVED = 7
_TEMPERATURE = 0.3  # the temperature, as a part of the usual rise from one local optimum to a worse one
_NOISE = 2e-5  # of the front's range: a smaller gain may be single precision's rounding
_NEAR = 0.2  # of the front's range: a neighbour that costs more than the best by this is not offered


@kernel
def search_direction(
    shop: FlowArrays, start: Ints, placed: int, scores: Scores, context: SearchContext
) -> None:
    """Insert the jobs from place `placed` on, descend, remove a few, and so on while budget is left."""
    size = len(start)
    current, order, turns = start.copy(), start.copy(), start.copy()
    cost, usual_rise = np.inf, 0.0
    while True:
        found = np.inf
        for last in range(placed, size):
            found = _insert(shop, order[: last + 1], scores, context)
            if found == np.inf:
                return
        found = _descend(shop, order, found, turns, scores, context)
        if found > cost:
            usual_rise += (found - cost - usual_rise) * (0.05 if usual_rise else 1.0)
        if found <= cost - _TEMPERATURE * usual_rise * np.log(np.random.random()):
            cost, current, order = found, order, current
        _offer_neighbours(shop, order, scores, context)
        for place in range(size):
            order[place] = current[place]
        placed = max(0, size - 2 - pick(_MOST_REMOVED - 1))
        for left in range(size, placed, -1):
            shift(order, pick(left), left - 1)


@inner
def _descend(
    shop: FlowArrays, order: Ints, cost: float, turns: Ints, scores: Scores, context: SearchContext
) -> float:
    """Reinsert the jobs in a random order until none of them gains."""
    size = len(order)
    for left in range(size, 1, -1):
        shift(turns, pick(left), left - 1)
    turn = unimproved = 0
    while unimproved < size:
        place = 0
        while order[place] != turns[turn]:
            place += 1
        shift(order, place, size - 1)
        found = _insert(shop, order, scores, context)
        if found == np.inf:
            shift(order, size - 1, place)
            break
        unimproved = 1 if found < cost - _NOISE else unimproved + 1
        cost, turn = min(cost, found), (turn + 1) % size
    return cost


@inner
def _offer_neighbours(shop: FlowArrays, order: Ints, scores: Scores, context: SearchContext) -> None:
    """Offer a part of the neighbours of one of the non-dominated orders that this search has found."""
    row = context.rows[pick(context.counts[0])] if context.counts[0] > 1 else KNOWN
    for _ in range(0 if row == KNOWN else len(order)):
        for place in range(len(order)):
            order[place] = context.genes[row, place]
        shift(order, pick(len(order)), len(order) - 1)
        _insert(shop, order, scores, context)


@subroutine
def _insert(shop: FlowArrays, order: Ints, scores: Scores, context: SearchContext) -> float:
    """Move the last job to its best place and return the cost, or infinity if the budget has run out.

    If the order holds all jobs, each place is an evaluation and may be offered; else all count as one.
    """
    last, whole = len(order) - 1, len(order) == context.genes.shape[1]
    if not charge(context.budget, len(order) if whole else 1):
        return np.inf
    dated = False
    for column in context.columns:
        dated |= column >= DEVIATION and len(shop.singles) == 1
    for layer, durations in enumerate(shop.singles):
        score_insertions(
            durations, shop.release, shop.single_rules, shop.jobs, order, dated, scores, layer * ROWS
        )

    least, best_place = np.inf, last
    for place in range(last + 1):
        for layer in range(len(shop.singles)):
            for measure in range(len(OBJECTIVES) if dated else DEVIATION):
                shop.measures[layer, measure] = scores.table[layer * ROWS + measure, place]
            shop.measures[layer, MAKESPAN] += shop.origin
        combine_layers(shop.scoring, shop.measures, shop.values)
        cost = weighted_sum(context, shop.values)
        if whole and cost < context.best[0] + _NEAR and wanted(context, shop.values):
            shift(order, last, place)
            evaluate_and_offer(shop, order, context)
            shift(order, place, last)
        if dated:
            cost += context.weights[TARDY_JOBS] * scores.table[NEARLY_TARDY, place]
        if cost < least or (cost == least and pick(2) == 0):
            least, best_place = cost, place
    shift(order, last, best_place)
    return least
