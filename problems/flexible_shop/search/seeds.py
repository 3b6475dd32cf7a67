"""Dispatching rules whose terms are weighted by a direction."""

import numpy as np

from ....toolboxes.jit import Floats
from ...shop.measures import DEVIATION, FLOW_TIME, MAKESPAN, TARDY_JOBS
from ..data import FlexibleData
from ..engine.objectives import COST, SETUP_TIME, WORKLOAD
from .dispatching import PriorityRule

CONSTANTS = 7
_DEPTH = 5  # levels of precedences through which a job inherits due dates and weights from its successors


def share_for_dates(direction: Floats) -> float:
    """Return the share of a direction that goes to the measures of due dates."""
    return float(direction[DEVIATION : TARDY_JOBS + 1].sum())


def rule_for(data: FlexibleData, direction: Floats, constants: Floats, jitter: Floats) -> PriorityRule:
    """Blend the classical rules. `constants` lie between 0 and 1, and `jitter` has a number for each job."""
    pace, look_ahead, slack_scale, setup_weight, work_weight, length, noise = constants
    job, run = data.job_of, np.minimum.reduceat(data.duration + data.lag, data.first_option[:-1])
    mean, done = run.mean() or 1.0, np.cumsum(run)
    rest = done[data.first[1:] - 1][job] - done + run
    work, (before, after) = rest[data.first[:-1]], data.precedences.T
    pace = 10**pace  # how much longer than its work a job takes
    due = np.nan_to_num(data.due, nan=np.nanmax(data.due, initial=0.0) + pace * work.sum())
    weight, beyond = np.maximum(data.weight, 1e-6 * data.weight.max() or 1.0), np.zeros(len(work))
    for _ in range(_DEPTH if len(before) else 0):
        np.minimum.at(due, before, due[after] - pace * work[after])
        np.maximum.at(weight, before, weight[after])
        np.maximum.at(beyond, before, beyond[after] + work[after])

    for_dates = share_for_dates(direction)
    bias = (for_dates + direction[FLOW_TIME]) * np.log((run + look_ahead * rest + 0.01 * mean) / weight[job])
    bias += noise**2 * jitter[job] - direction[MAKESPAN] * 2 * length**2 * (rest + beyond[job]) / mean
    for_costs = 1 + 20 * (direction[SETUP_TIME] + direction[WORKLOAD] + direction[COST]) ** 2
    return PriorityRule(
        bias,
        due[job] - pace * rest,
        slack_weight=float(for_dates / (mean * 200**slack_scale)),
        setup_weight=float(0.3 * 100**setup_weight * for_costs / mean),
        work_weight=float(0.05 * 100**work_weight * for_costs),
    )
