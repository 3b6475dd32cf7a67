"""Deliberate waiting: when earliness is penalised, jobs are held back towards their due dates."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...toolboxes.jit import Floats, inner, later, unsigned
from ..disjunctive.graph import Graph


class Timing(NamedTuple):
    """The choices that turn an order on the machines into times, and work space."""

    target: Floats  # the end that each job waits for; 0 if waiting does not pay
    may_be_late: NDArray[np.bool_]  # whether a job may be pushed past its target, for the sake of others
    holds: Floats
    latest: Floats  # by node
    ends: Floats  # by node
    wait_until: Floats  # by node


def new_timing(graph: Graph, target: Floats) -> Timing:
    """Make a timing in which every job may be late."""
    nodes = len(graph.ends)
    return Timing(
        target,
        np.ones(len(target), bool),
        np.zeros(len(target)),
        np.full(nodes, np.inf),
        graph.ends.copy(),
        np.zeros(nodes),
    )


@inner
def delay(graph: Graph, timing: Timing, horizon: float, completions: Floats) -> None:
    """Find the holds and the completion times under which no job waits beyond `horizon`.

    A backward pass finds how late each job could end. A forward pass then ends it at the earlier of
    that time and its target, and moves the others no more than this requires.
    """
    latest, ends = timing.latest, timing.ends
    for job, operation in enumerate(graph.last):
        deadline = horizon if timing.may_be_late[job] else min(horizon, timing.target[job])
        latest[graph.job_after[operation]] = max(deadline, graph.ends[operation])
    for place in range(len(graph.order) - 1, -1, -1):
        operation = graph.order[unsigned(place)]
        by_job, by_machine = latest[graph.job_after[operation]], latest[graph.queue_after[operation]]
        latest[operation] = (by_job if by_job < by_machine else by_machine) - graph.duration[operation]

    for job, operation in enumerate(graph.last):
        timing.wait_until[operation] = min(latest[operation], timing.target[job] - graph.duration[operation])
    for operation in graph.order:
        by_job, by_machine = ends[graph.job_before[operation]], ends[graph.queue_before[operation]]
        start, hold = later(by_job, by_machine), timing.wait_until[operation]
        ends[operation] = later(start, hold) + graph.duration[operation]

    for job, operation in enumerate(graph.last):
        completions[job] = ends[operation]
        ready = max(ends[graph.job_before[operation]], ends[graph.queue_before[operation]])
        timing.holds[job] = timing.wait_until[operation] if timing.wait_until[operation] > ready else 0.0
