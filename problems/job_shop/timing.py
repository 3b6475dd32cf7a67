"""Deliberate waiting: when earliness is penalised, jobs are held back towards their due dates."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...toolboxes.jit import Floats, inner, later, unsigned
from ..disjunctive.graph import Graph


class Timing(NamedTuple):
    """The choices that turn an order on the machines into times, and room to work them out."""

    aim: Floats  # when each job would like to end; 0 if waiting does not pay
    yields: NDArray[np.bool_]  # whether a job may be pushed past its aim, so that others come nearer theirs
    holds: Floats
    latest: Floats  # by node
    ends: Floats  # by node
    wait_until: Floats  # by node


def new_timing(graph: Graph, aim: Floats) -> Timing:
    """Make a timing in which every job yields."""
    nodes = len(graph.ends)
    return Timing(
        aim,
        np.ones(len(aim), bool),
        np.zeros(len(aim)),
        np.full(nodes, np.inf),
        graph.ends.copy(),
        np.zeros(nodes),
    )


@inner
def delay(graph: Graph, timing: Timing, horizon: float, completions: Floats) -> None:
    """Find the holds and the completion times under which no job waits beyond `horizon`.

    A backward pass finds how late each job could end. A forward pass then ends it at the earlier of
    that time and its aim, and moves the others no more than this requires.
    """
    latest, ends = timing.latest, timing.ends
    for job, operation in enumerate(graph.last):
        deadline = horizon if timing.yields[job] else min(horizon, timing.aim[job])
        latest[graph.job_after[operation]] = max(deadline, graph.ends[operation])
    for place in range(len(graph.order) - 1, -1, -1):
        operation = graph.order[unsigned(place)]
        by_job, by_machine = latest[graph.job_after[operation]], latest[graph.machine_after[operation]]
        latest[operation] = (by_job if by_job < by_machine else by_machine) - graph.duration[operation]

    for job, operation in enumerate(graph.last):
        timing.wait_until[operation] = min(latest[operation], timing.aim[job] - graph.duration[operation])
    for operation in graph.order:
        by_job, by_machine = ends[graph.job_before[operation]], ends[graph.machine_before[operation]]
        start, hold = later(by_job, by_machine), timing.wait_until[operation]
        ends[operation] = later(start, hold) + graph.duration[operation]

    for job, operation in enumerate(graph.last):
        completions[job] = ends[operation]
        ready = max(ends[graph.job_before[operation]], ends[graph.machine_before[operation]])
        timing.holds[job] = timing.wait_until[operation] if timing.wait_until[operation] > ready else 0.0
