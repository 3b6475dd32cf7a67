"""The local search: simulated annealing, first on the violation and then among feasible plans."""

import numpy as np

from ...toolboxes.compiled import Floats, Ints, inner, kernel
from ...toolboxes.search.search import charge
from ..search.quest import Quest, offer, weighted_sum
from ..search.thermostat import accept, cool, difference, new_thermostat, tolerates
from .data import Plant
from .measures import FLOW_TIME, MAX_WORKLOAD, balance, tally
from .moves import MISSING, TIME, Plan, random_move, undo

_WARM, _COLD = 3e-2, 1e-3  # shares of uphill moves that are accepted


@kernel
def improve(plant: Plant, flexible: Ints, genes: Ints, quest: Quest) -> None:
    """Search from a plan in the quest's direction; `flexible` lists the operations that have a choice."""
    if len(flexible) == 0 or not charge(quest.meter, 1):
        return
    plan = Plan(genes, np.empty(len(plant.capacity)), np.empty(2), np.empty((2 * len(genes), 2), np.int32))
    values = np.empty(3)
    if _make_feasible(plan, plant, flexible, values, new_thermostat(_WARM, _COLD), quest.meter):
        offer(quest, values, genes)
        _anneal(plan, plant, flexible, values, new_thermostat(_WARM, _COLD), quest)


@inner
def _make_feasible(
    plan: Plan, plant: Plant, flexible: Ints, values: Floats, thermostat: Floats, meter: Floats
) -> bool:
    _recount(plan, plant)
    violation = _measure(plan, plant, values)
    while violation > 0 and charge(meter, 1):
        count = random_move(plan, plant, flexible)
        new = _measure(plan, plant, values)
        rise = difference(new, violation)
        if tolerates(thermostat, rise):
            accept(thermostat, rise)
            cool(thermostat, meter)
            violation = new
        else:
            undo(plan, plant, count)
    return violation == 0


@inner
def _anneal(
    plan: Plan, plant: Plant, flexible: Ints, values: Floats, thermostat: Floats, quest: Quest
) -> None:
    cost = _cost(plan, plant, values, quest)
    step = 0
    while charge(quest.meter, 1):
        step += 1
        if step % 1024 == 0:
            cool(thermostat, quest.meter)
            _recount(plan, plant)
        count = random_move(plan, plant, flexible)
        if _measure(plan, plant, values) == 0:
            new = _cost(plan, plant, values, quest)
            rise = difference(new, cost)
            if tolerates(thermostat, rise):
                accept(thermostat, rise)
                cost = new
                offer(quest, values, plan.genes)
                continue
        undo(plan, plant, count)


@inner
def _recount(plan: Plan, plant: Plant) -> None:
    """Sum afresh, so that rounding errors cannot pile up."""
    plan.totals[TIME], plan.totals[MISSING], _ = tally(plan.genes, plant, plan.loads)


@inner
def _measure(plan: Plan, plant: Plant, values: Floats) -> float:
    """Write the objectives of a feasible plan into `values`, and return the violation."""
    values[FLOW_TIME] = plan.totals[TIME]
    return float(plan.totals[MISSING] + balance(plan.loads, plant.capacity, values))


@inner
def _cost(plan: Plan, plant: Plant, values: Floats, quest: Quest) -> float:
    """Weigh the objectives. The greatest workload is blended with a norm, which sees the runners-up too."""
    cost, highest = weighted_sum(quest, values), values[MAX_WORKLOAD]
    if quest.weights[MAX_WORKLOAD] == 0 or highest <= 0:
        return cost
    powers = 0.0
    for machine in range(len(plan.loads)):
        powers += (plan.loads[machine] / (plant.capacity[machine] * highest)) ** 32
    return float(cost + 0.8 * quest.weights[MAX_WORKLOAD] * highest * (powers ** (1 / 32) - 1))
