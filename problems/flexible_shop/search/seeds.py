"""Dispatching rules drawn to suit a direction, and the promises that can be made to pins."""

import numpy as np

from ....toolboxes.jit import Floats, Ints
from ...shop.measures import DEVIATION, FLOW_TIME, MAKESPAN, TARDY_JOBS
from ..constraints.calendars import noise
from ..data import FlexibleData
from ..engine.arrays import Layout
from ..engine.chains import Strands
from ..engine.decoder import decode
from ..engine.objectives import COST, SETUP_TIME, WORKLOAD
from .dispatching import Rule, dispatch

CONSTANTS = 7
_DEPTH = 5  # of the precedences between jobs through which urgency is handed on


def share_for_dates(direction: Floats) -> float:
    """Return the share of a direction that goes to the measures of due dates."""
    return float(direction[DEVIATION : TARDY_JOBS + 1].sum())


def rule_for(data: FlexibleData, direction: Floats, constants: Floats, jitter: Floats) -> Rule:
    """Blend the classical rules. `constants` lie between 0 and 1, and `jitter` has a number for each job."""
    pace, foresight, patience, thrift, greed, length, chance = constants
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
    bias = (for_dates + direction[FLOW_TIME]) * np.log((run + foresight * rest + 0.01 * mean) / weight[job])
    bias += chance**2 * jitter[job] - direction[MAKESPAN] * 2 * length**2 * (rest + beyond[job]) / mean
    frugal = 1 + 20 * (direction[SETUP_TIME] + direction[WORKLOAD] + direction[COST]) ** 2
    return Rule(
        bias,
        due[job] - pace * rest,
        haste=float(for_dates / (mean * 200**patience)),
        thrift=float(0.3 * 100**thrift * frugal / mean),
        greed=float(0.05 * 100**greed * frugal),
    )


def set_deadlines(layout: Layout, strands: Strands, data: FlexibleData, arcs: Ints) -> Ints | None:
    """Oblige the predecessors of pins to be done in time, as far as they are when they go first.

    A pin stands even if they cannot be. Return a chromosome that keeps all deadlines; None if there are none.
    """
    operations, starts = layout.rules.operations, np.full(len(layout.rules.operations), np.inf)
    starts[data.pins[:, 0].astype(int)] = np.where(data.pins[:, 1] > data.now, data.pins[:, 1], np.inf)
    before, after = arcs[operations["pinned"][arcs[:, 0]] == 0].T
    deadline = np.full(len(starts), np.inf)
    np.minimum.at(deadline, before, starts[after])
    if np.isinf(deadline).all():
        return None
    urgency = deadline.copy()
    while (urgency[after] < urgency[before]).any():
        np.minimum.at(urgency, before, urgency[after])

    others_later = operations.copy()
    others_later["release"][np.isinf(urgency)] += deadline[np.isfinite(deadline)].max()
    alone = layout._replace(rules=layout.rules._replace(operations=others_later))
    bias = np.nan_to_num(urgency[: len(data.operations)], posinf=1e300)
    genes = dispatch(alone, strands, Rule(bias, 0 * bias, 0.0, 1e-6, 0.0))
    passed = decode(layout, strands, genes[None]).state.steps["passed"][: len(deadline)]
    operations["deadline"] = np.where(passed <= deadline + noise(passed), deadline, np.inf)
    return genes if np.isfinite(operations["deadline"]).any() else None
