"""Seeds: each part in turn takes its cheapest route, given the loads that the others have left."""

import numpy as np

from ...toolboxes.jit import Floats, Ints, inner, kernel
from ..search.context import SearchContext
from .data import Plant
from .measures import FLOW_TIME, MAX_WORKLOAD, UNBALANCE


@kernel
def construct(plant: Plant, context: SearchContext) -> Ints:
    """Route the parts by dynamic programming. No link is missing in the result unless one must be."""
    size = len(plant.choices)
    genes, loads = np.zeros(size, np.int32), np.zeros(len(plant.capacity))
    cost, came_from = np.empty(plant.machine.shape), np.zeros(plant.machine.shape, np.int32)
    missing = np.zeros(plant.machine.shape, np.int32)
    first = 0
    for last in range(size):
        for choice in range(plant.choices[last]):
            _reach(last, choice, plant, context.weights[FLOW_TIME], missing, cost, came_from)
            cost[last, choice] += _price(last, choice, plant, context.weights, loads)
            if (missing[last, choice], cost[last, choice]) < (
                missing[last, genes[last]],
                cost[last, genes[last]],
            ):
                genes[last] = choice
        if last + 1 == size or plant.trips[last + 1] == 0:
            for operation in range(last, first - 1, -1):
                loads[plant.machine[operation, genes[operation]]] += plant.workload[
                    operation, genes[operation]
                ]
                if operation > first:
                    genes[operation - 1] = came_from[operation, genes[operation]]
            first = last + 1
    return genes


@inner
def _reach(
    operation: int, choice: int, plant: Plant, weight: float, missing: Ints, cost: Floats, came_from: Ints
) -> None:
    """Find the best way to a machine: the fewest missing links first, then the least cost."""
    cost[operation, choice] = 0.0
    for before in range(plant.choices[operation - 1] if plant.trips[operation] else 0):
        trip = plant.transport[plant.machine[operation - 1, before], plant.machine[operation, choice]]
        gaps = np.int32(missing[operation - 1, before] + (trip < 0))
        total = cost[operation - 1, before] + weight * plant.trips[operation] * max(trip, 0.0)
        if before == 0 or (gaps, total) < (missing[operation, choice], cost[operation, choice]):
            missing[operation, choice], cost[operation, choice] = gaps, total
            came_from[operation, choice] = before


@inner
def _price(operation: int, choice: int, plant: Plant, weights: Floats, loads: Floats) -> float:
    """Weigh the time, and the growth of the machine's squared ratio; overloading it outweighs both."""
    machine, workload = plant.machine[operation, choice], plant.workload[operation, choice]
    old, new = loads[machine] / plant.capacity[machine], (loads[machine] + workload) / plant.capacity[machine]
    congestion = (weights[UNBALANCE] + weights[MAX_WORKLOAD]) * (new**2 - old**2)
    return float(weights[FLOW_TIME] * workload + congestion + 1e6 * (max(new, 1.0) - max(old, 1.0)))
