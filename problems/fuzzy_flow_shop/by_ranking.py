"""Schedules in which the maximum of two fuzzy times is the one that ranks higher, with all its corners."""

import numpy as np

from ...toolboxes.jit import Floats, Ints, inner, kernel
from ..shop.measures import Jobs
from .measures import MEASURES, Scoring, rank_corners


@kernel
def starts_by_ranking(order: Ints, durations: Floats, release: Floats, scoring: Scoring) -> Floats:
    """Return the starts by corner, job and machine."""
    starts = np.empty(durations.shape)
    _schedule(order, durations, release, scoring, starts, np.empty((durations.shape[2], 4)), np.empty(4))
    return starts


@kernel
def measure_by_ranking(orders: Ints, durations: Floats, jobs: Jobs, scoring: Scoring) -> Floats:
    """Return the three objectives for each order of jobs."""
    values, starts = np.empty((len(orders), len(MEASURES))), np.empty(durations.shape)
    free, time, flow_time = np.empty((durations.shape[2], 4)), np.empty(4), np.empty(4)
    for row in range(len(orders)):
        _schedule(orders[row], durations, jobs.release, scoring, starts, free, time)
        for corner in range(4):
            flow_time[corner] = 0.0
            for job in orders[row]:
                completion = starts[corner, job, -1] + durations[corner, job, -1]
                flow_time[corner] += jobs.weight[job] * (completion - jobs.release[job])
        values[row, 0] = rank_corners(time, scoring)
        values[row, 1] = rank_corners(flow_time, scoring)
        values[row, 2] = time[3] - time[0]
    return values


@inner
def _schedule(
    order: Ints,
    durations: Floats,
    release: Floats,
    scoring: Scoring,
    starts: Floats,
    free: Floats,
    time: Floats,
) -> None:
    """Fill in the starts, and leave the last completion in `time`. In a tie the job's own time is taken."""
    for place, job in enumerate(order):
        for corner in range(4):
            time[corner] = release[job]
        for machine in range(len(free)):
            waits = place > 0 and rank_corners(free[machine], scoring) > rank_corners(time, scoring)
            for corner in range(4):
                start = starts[corner, job, machine] = free[machine, corner] if waits else time[corner]
                time[corner] = free[machine, corner] = start + durations[corner, job, machine]
