"""The flow shop's recurrence: a job starts on a machine when both are free and the machine is set up."""

import numpy as np

from ...toolboxes.jit import Floats, Ints, inner, kernel, later, unsigned
from .rules import FlowRules, is_blocking, total_setup_time


@inner
def time_order(
    order: Ints, holds: Floats | None, durations: Floats, release: Floats, rules: FlowRules | None,
    free: Floats, completions: Floats, starts: Floats | None,
) -> None:  # fmt: skip
    """Write each job's completion time and, unless `starts` is None, its start on each machine.

    A job's hold is its earliest start on the last machine. `free` is scratch space, by machine.
    """
    machines, separator = unsigned(len(free)), unsigned(len(durations))
    for machine in range(machines):
        free[machine] = 0.0
    previous = separator
    for place in range(len(order)):
        job = unsigned(order[place])
        if rules is not None:
            setups, previous = rules.setups[rules.family[previous], rules.family[job]], job
            for machine in range(machines):
                free[machine] = 0.0 if job == separator else free[machine] + setups[machine]
            if job == separator:
                continue
        if holds is not None:
            free[-1] = later(free[-1], holds[job])
        time = release[job]
        if rules is not None and rules.no_wait:
            time = later(time, _start_without_waiting(durations[job], free))
        for machine in range(machines):
            start = later(time, free[machine])
            if is_blocking(rules) and machine > 0:
                free[machine - unsigned(1)] = start
            time = free[machine] = start + durations[job, machine]
            if starts is not None:
                starts[job, machine] = start
        completions[job] = time


@inner
def _start_without_waiting(durations: Floats, free: Floats) -> float:
    """Return the earliest start on the first machine from which a job finds each machine free."""
    start = free[-1]
    for machine in range(len(free) - 2, -1, -1):
        start = later(start - durations[machine], free[machine])
    return float(start)


@kernel
def completion_times(
    orders: Ints, holds: Floats, durations: Floats, release: Floats, rules: FlowRules | None
) -> Floats:
    """Return each job's completion time for each order."""
    completions, free = np.empty((len(orders), len(durations))), np.empty(durations.shape[1])
    for row in range(len(orders)):
        time_order(orders[row], holds[row], durations, release, rules, free, completions[row], None)
    return completions


@kernel
def start_times(
    orders: Ints, holds: Floats, durations: Floats, release: Floats, rules: FlowRules | None
) -> Floats:
    """Return the start of each job on each machine, for each order."""
    starts = np.empty((len(orders), len(durations), durations.shape[1]))
    free, completions = np.empty(durations.shape[1]), np.empty(len(durations))
    for row in range(len(orders)):
        time_order(orders[row], holds[row], durations, release, rules, free, completions, starts[row])
    return starts


@kernel
def total_setup_times(orders: Ints, rules: FlowRules) -> Floats:
    """Return the sum of all setups for each order."""
    totals = np.empty(len(orders))
    for row in range(len(orders)):
        totals[row] = total_setup_time(orders[row], rules)
    return totals
