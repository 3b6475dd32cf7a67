"""The objectives of a flexible shop: those of the job shop, and five that add up what machines do."""

from typing import NamedTuple

import numpy as np

from ....toolboxes.jit import Floats, inner, later, unsigned
from ....toolboxes.jit.records import Records
from ...shop.measures import MEASURES, Jobs, measure_completions
from ..constraints.calendars import noise
from ..constraints.common_hours import outside_hours
from ..constraints.energy import further_cost
from ..constraints.rule import RuleArrays

OBJECTIVES = (*MEASURES, "total_setup_time", "total_workload", "max_workload", "total_cost", "plan_change")
SETUP_TIME, WORKLOAD, MAX_WORKLOAD, COST, PLAN_CHANGE = range(len(MEASURES), len(OBJECTIVES))
# After the objectives comes the violation: the time by which pins are kept waiting or work lies outside its
# hours. Only a search keeps the last: the cost of the operations that end after the latest ends it has set.
VIOLATION, OVERRUN, VALUES = range(len(OBJECTIVES), len(OBJECTIVES) + 3)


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
def add_to_totals(rules: RuleArrays, times: Records, totals: Totals, sign: float) -> None:
    """Add a placed operation to the sums, or with a sign of -1 take it out again."""
    mode, values = rules.modes[unsigned(times.mode)], totals.values
    totals.loads[unsigned(mode.machine)] += sign * mode.duration
    values[WORKLOAD] += sign * mode.duration
    values[SETUP_TIME] += sign * times.total_setup
    values[COST] += sign * mode.rate * (times.total_setup + mode.duration)
    values[PLAN_CHANGE] += sign * times.plan_changes
    values[COST] += sign * further_cost(rules.idle_rates, times)
    values[VIOLATION] += sign * outside_hours(rules.common_hours, times)
    overdue = times.end_with_lag - mode.deadline
    if overdue > noise(times.end_with_lag):
        values[VIOLATION] += sign * overdue


@inner
def measure(totals: Totals, jobs: Jobs) -> None:
    """Complete `totals.values` with what follows from the completions and loads."""
    measure_completions(totals.completions, jobs, totals.values)
    workload = busiest = 0.0
    for load in totals.loads:
        workload, busiest = workload + load, later(busiest, load)
    totals.values[WORKLOAD], totals.values[MAX_WORKLOAD] = workload, busiest
