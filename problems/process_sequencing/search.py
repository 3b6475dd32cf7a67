"""The local search: simulated annealing, first on the violation and then among feasible assignments."""

import numpy as np

from ...toolboxes.jit import Floats, Ints, inner, kernel
from ...toolboxes.search.search import charge
from ..search.context import SearchContext, offer, weighted_sum
from ..search.temperature import accept, cool, difference, random_temperature, tolerates
from .data import Plant
from .measures import FLOW_TIME, MAX_WORKLOAD, balance, tally
from .moves import MISSING, TIME, MachineAssignment, random_move, undo

_WARM, _COLD = 3e-2, 1e-3  # shares of uphill moves that are accepted


def improve(plant: Plant, flexible: Ints, genes: Ints, context: SearchContext) -> None:
    """Search from a chromosome in the context's direction; `flexible` lists the operations with a choice."""
    if len(flexible) == 0 or not charge(context.budget, 1):
        return
    assignment = MachineAssignment(
        genes, np.empty(len(plant.capacity)), np.empty(2), np.empty((2 * len(genes), 2), np.int32)
    )
    values = np.empty(3)
    if _anneal(assignment, plant, flexible, values, False, random_temperature(_WARM, _COLD), context):
        _anneal(assignment, plant, flexible, values, True, random_temperature(_WARM, _COLD), context)


@kernel
def _anneal(
    assignment: MachineAssignment,
    plant: Plant,
    flexible: Ints,
    values: Floats,
    feasible: bool,
    temperature: Floats,
    context: SearchContext,
) -> bool:
    """Lower a feasible assignment's cost, or else the violation; return True as soon as that is gone."""
    cost, step, count = np.inf, 0, 0
    while feasible or cost > 0:
        if step % 1024 == 0:
            cool(temperature, context.budget)
            # Summing afresh keeps rounding errors from piling up.
            assignment.totals[TIME], assignment.totals[MISSING], _ = tally(
                assignment.genes, plant, assignment.loads
            )
        if step:  # the first iteration only evaluates the start
            if not charge(context.budget, 1):
                return False
            count = random_move(assignment, plant, flexible)
        step += 1
        values[FLOW_TIME] = assignment.totals[TIME]
        violation = assignment.totals[MISSING] + balance(assignment.loads, plant.capacity, values)
        new = _cost(assignment, plant, values, context) if feasible else violation
        rise = difference(new, cost)
        if (feasible and violation > 0) or not tolerates(temperature, rise):
            undo(assignment, plant, count)
            continue
        accept(temperature, rise)
        cost = new
        if feasible:
            offer(context, values, assignment.genes)
    return True


@inner
def _cost(assignment: MachineAssignment, plant: Plant, values: Floats, context: SearchContext) -> float:
    """Weigh the objectives. The greatest workload is blended with a norm, so that the next greatest count."""
    cost, highest = weighted_sum(context, values), values[MAX_WORKLOAD]
    if context.weights[MAX_WORKLOAD] == 0 or highest <= 0:
        return cost
    powers = 0.0
    for machine in range(len(assignment.loads)):
        powers += (assignment.loads[machine] / (plant.capacity[machine] * highest)) ** 32
    return float(cost + 0.8 * context.weights[MAX_WORKLOAD] * highest * (powers ** (1 / 32) - 1))
