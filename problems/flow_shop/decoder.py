"""The flow shop's recurrence: a job starts on a machine when both are free."""

import numpy as np

from ...toolboxes.compiled import Floats, Ints, kernel, later, unsigned


@kernel
def completion_times(orders: Ints, holds: Floats, durations: Floats, release: Floats) -> Floats:
    """Return each job's completion time for each order of jobs; a hold delays the last machine."""
    completions = np.empty(orders.shape)
    last = durations.shape[1] - 1
    free = np.empty(last + 1)
    for row in range(len(orders)):
        free[:] = 0.0
        for place in range(orders.shape[1]):
            job = unsigned(orders[row, place])
            time = release[job]
            for machine in range(unsigned(last)):
                time = free[machine] = later(time, free[machine]) + durations[job, machine]
            free[last] = later(later(free[last], holds[row, job]), time) + durations[job, last]
            completions[row, job] = free[last]
    return completions


@kernel
def start_times(order: Ints, holds: Floats, durations: Floats, release: Floats) -> Floats:
    """Return the start of each job on each machine."""
    starts = np.empty(durations.shape)
    free = np.zeros(durations.shape[1])
    for job in order:
        time = release[job]
        for machine in range(len(free)):
            starts[job, machine] = max(time, free[machine], holds[job] if machine == len(free) - 1 else 0.0)
            time = free[machine] = starts[job, machine] + durations[job, machine]
    return starts
