"""The flow shop's recurrence: a job starts on a machine when both are free."""

import numpy as np

from ...toolboxes.jit import Floats, Ints, inner, kernel, later, unsigned


@inner
def run_through(
    order: Ints, holds: Floats | None, durations: Floats, release: Floats,
    free: Floats, completions: Floats, starts: Floats | None,
) -> None:  # fmt: skip
    """Write each job's completion time and, if asked, its starts; a hold delays the last machine."""
    for machine in range(len(free)):
        free[machine] = 0.0
    for place in range(len(order)):
        job = unsigned(order[place])
        time = release[job]
        if holds is not None:
            free[-1] = later(free[-1], holds[job])
        for machine in range(unsigned(len(free))):
            start = later(time, free[machine])
            time = free[machine] = start + durations[job, machine]
            if starts is not None:
                starts[job, machine] = start
        completions[job] = time


@kernel
def completion_times(orders: Ints, holds: Floats, durations: Floats, release: Floats) -> Floats:
    """Return each job's completion time for each order of jobs."""
    completions, free = np.empty(orders.shape), np.empty(durations.shape[1])
    for row in range(len(orders)):
        run_through(orders[row], holds[row], durations, release, free, completions[row], None)
    return completions


@kernel
def start_times(order: Ints, holds: Floats, durations: Floats, release: Floats) -> Floats:
    """Return the start of each job on each machine."""
    starts = np.empty(durations.shape)
    run_through(order, holds, durations, release, np.empty(durations.shape[1]), np.empty(len(order)), starts)
    return starts
