"""The objectives of a fuzzy flow shop. Corner by corner, it is four crisp flow shops with one order."""

from typing import NamedTuple

import numpy as np

from ...toolboxes.compiled import Floats, Ints, inner, kernel
from .ranking import rank

MEASURES = ("fuzzy_makespan", "fuzzy_flow_time", "makespan_spread")
MAKESPAN, FLOW_TIME, SPREAD = range(3)


class Scoring(NamedTuple):
    """What the objectives need besides the completion times."""

    release: Floats  # by job
    weight: Floats  # by job
    height: float  # the least of all durations': each of them enters the makespan and the flow time
    ranking: int


@inner
def measure_completions(completions: Floats, scoring: Scoring, values: Floats) -> None:
    """Write the three objectives into `values`, given the completion times by corner and job."""
    a, flow_a = _corner(completions, 0, scoring)
    b, flow_b = _corner(completions, 1, scoring)
    c, flow_c = _corner(completions, 2, scoring)
    d, flow_d = _corner(completions, 3, scoring)
    values[MAKESPAN] = rank(a, b, c, d, scoring.height, scoring.ranking)
    values[FLOW_TIME] = rank(flow_a, flow_b, flow_c, flow_d, scoring.height, scoring.ranking)
    values[SPREAD] = d - a


@inner
def _corner(completions: Floats, corner: int, scoring: Scoring) -> tuple[float, float]:
    makespan = flow_time = 0.0
    for job in range(completions.shape[1]):
        makespan = max(makespan, completions[corner, job])
        flow_time += scoring.weight[job] * (completions[corner, job] - scoring.release[job])
    return makespan, flow_time


@kernel
def measure_all(orders: Ints, durations: Floats, scoring: Scoring) -> Floats:
    """Return the three objectives for each order of jobs."""
    values = np.empty((len(orders), len(MEASURES)))
    completions, free = np.empty((4, durations.shape[1])), np.empty(durations.shape[2])
    for row in range(len(orders)):
        for corner in range(4):
            free[:] = 0.0
            for place in range(orders.shape[1]):
                job = orders[row, place]
                time = scoring.release[job]
                for machine in range(len(free)):
                    time = free[machine] = max(time, free[machine]) + durations[corner, job, machine]
                completions[corner, job] = time
        measure_completions(completions, scoring, values[row])
    return values
