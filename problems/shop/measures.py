"""The objectives of job shops and flow shops, all of them functions of the jobs' completion times."""

from typing import NamedTuple

import numpy as np

from ...toolboxes.jit import Floats, inner, kernel

MEASURES = (
    "makespan",
    "total_flow_time",
    "mean_absolute_deviation",
    "total_tardiness",
    "max_tardiness",
    "tardy_jobs",
)
MAKESPAN, FLOW_TIME, DEVIATION, TARDINESS, MAX_TARDINESS, TARDY_JOBS = range(len(MEASURES))
NEED_DUE_DATES = MEASURES[DEVIATION:]

# 0.1 + 0.2 ends after 0.3 in floating point, and that job is not late.
ON_TIME = 1e-11


class Jobs(NamedTuple):
    """What the objectives need to know of each job."""

    release: Floats
    due: Floats  # infinite where a job has none
    weight: Floats
    share: Floats  # in the mean deviation: the weights of the jobs with due dates, scaled to sum to 1

    def from_origin(self) -> tuple[float, "Jobs"]:
        """Return the first release, and the jobs with dates counted from it, as single precision needs."""
        origin = float(self.release.min())
        return origin, self._replace(release=self.release - origin, due=self.due - origin)


def job_arrays(release: Floats, due: Floats, weight: Floats) -> Jobs:
    """Prepare the jobs for the kernels; `due` is NaN where a job has no due date."""
    counted = np.where(np.isnan(due), 0.0, weight)
    return Jobs(release, np.where(np.isnan(due), np.inf, due), weight, counted / (counted.sum() or 1.0))


@inner
def measure_completions(completions: Floats, jobs: Jobs, values: Floats) -> None:
    """Write the six objectives of one schedule into `values`."""
    makespan = flow_time = deviation = tardiness = max_tardiness = tardy_jobs = 0.0
    for job in range(len(jobs.due)):
        completion = completions[job]
        makespan = max(makespan, completion)
        flow_time += jobs.weight[job] * (completion - jobs.release[job])
        lateness = completion - jobs.due[job]
        if abs(lateness) <= ON_TIME * completion:
            lateness = 0.0
        if jobs.share[job] > 0:
            deviation += jobs.share[job] * abs(lateness)
        late = max(lateness, 0.0)
        tardiness += jobs.weight[job] * late
        max_tardiness = max(max_tardiness, late)
        tardy_jobs += late > 0
    values[MAKESPAN], values[FLOW_TIME], values[DEVIATION] = makespan, flow_time, deviation
    values[TARDINESS], values[MAX_TARDINESS], values[TARDY_JOBS] = tardiness, max_tardiness, tardy_jobs


@kernel
def measure_all(completions: Floats, jobs: Jobs) -> Floats:
    """Return the six objectives for each row of completion times."""
    values = np.empty((len(completions), len(MEASURES)))
    for row in range(len(completions)):
        measure_completions(completions[row], jobs, values[row])
    return values
