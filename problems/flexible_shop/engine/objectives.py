"""The objectives of a flexible shop: those of the job shop, and five that add up what machines do."""

from typing import NamedTuple

import numpy as np

from ....toolboxes.jit import Floats, inner, later, unsigned
from ...shop.measures import MEASURES, Jobs, measure_completions
from ..constraints.calendars import noise
from .placement import Rules, State

OBJECTIVES = (*MEASURES, "total_setup_time", "total_workload", "max_workload", "total_cost", "plan_change")
SETUP_TIME, WORKLOAD, MAX_WORKLOAD, COST, PLAN_CHANGE = range(len(MEASURES), len(OBJECTIVES))
# After the objectives come the time by which pins are kept waiting, and a sum that only the annealing keeps.
OVERDUE, BEHIND, VALUES = range(len(OBJECTIVES), len(OBJECTIVES) + 3)


class Totals(NamedTuple):
    """What the objectives are computed from."""

    completions: Floats  # by job, and one more for the operations that close the machines
    loads: Floats  # by machine
    values: Floats

    def copy(self) -> "Totals":
        """Return totals that a kernel may change."""
        return Totals(*map(np.copy, self))


@inner
def copy_totals(source: Totals, target: Totals) -> None:
    """Overwrite one set of totals with another."""
    for part in range(len(source)):
        old, new = source[part], target[part]
        for index in range(unsigned(len(old))):
            new[index] = old[index]


@inner
def book(rules: Rules, state: State, operation: int, totals: Totals, sign: float) -> None:
    """Add a placed operation to the sums, or with a sign of -1 take it out again."""
    step = state.steps[unsigned(operation)]
    option = rules.options[unsigned(step.last)]
    totals.loads[unsigned(option.machine)] += sign * option.duration
    totals.values[WORKLOAD] += sign * option.duration
    totals.values[SETUP_TIME] += sign * step.setups
    totals.values[COST] += (
        sign * rules.machines[unsigned(option.machine)].rate * (step.setups + option.duration)
    )
    totals.values[PLAN_CHANGE] += sign * step.changes
    overdue = step.passed - rules.operations[unsigned(operation)].deadline
    if overdue > noise(step.passed):
        totals.values[OVERDUE] += sign * overdue


@inner
def measure(totals: Totals, jobs: Jobs) -> None:
    """Complete `totals.values` with what follows from the completions and loads."""
    measure_completions(totals.completions, jobs, totals.values)
    workload = busiest = 0.0
    for load in totals.loads:
        workload, busiest = workload + load, later(busiest, load)
    totals.values[WORKLOAD], totals.values[MAX_WORKLOAD] = workload, busiest
