"""Moving a whole job. Moves of single operations hardly ever change which jobs are served first."""

import numpy as np

from ...toolboxes.jit import Floats, inner, later
from ..disjunctive.graph import Graph, Nodes, sort_order
from .routes import RouteArrays

_GAPS = 30  # how many operations back a machine is searched for a gap


@inner
def shift_job(graph: Graph, routes: RouteArrays, job: int, shift: float, starts: Floats, last: Nodes) -> None:
    """Schedule anew in the order of the starts, with one job's shifted, and fill the gaps that this leaves.

    The graph's ends must be up to date. `starts` and `last` are work space by operation and by machine.
    """
    for operation in graph.order:
        # Not the end less the duration, which rounding might put before the start of its predecessor.
        start = later(graph.ends[graph.job_before[operation]], graph.ends[graph.queue_before[operation]])
        starts[operation] = start + shift if routes.job[operation] == job else start
    sort_order(graph.order, starts)
    _fill_gaps(graph, routes, starts, last)
    sort_order(graph.order, starts)
    rebuild_queues(graph, routes, last)


@inner
def rebuild_queues(graph: Graph, routes: RouteArrays, last: Nodes) -> None:
    """Put the operations on their machines as they stand in the graph's order."""
    none = len(graph.order)
    for machine in range(len(last)):
        last[machine] = none
    for place in range(none):
        operation = graph.order[place]
        before, last[routes.machine[operation]] = last[routes.machine[operation]], operation
        graph.place[operation], graph.queue_before[operation] = place, before
        graph.queue_after[operation], graph.queue_after[before] = none, operation


@inner
def _fill_gaps(graph: Graph, routes: RouteArrays, starts: Floats, last: Nodes) -> None:
    """Start each operation in turn in the earliest gap of its machine that it fits."""
    ends, before, none = graph.ends, graph.queue_before, np.uint32(len(graph.order))
    for machine in range(len(last)):
        last[machine] = none
    for operation in graph.order:
        ready, duration = ends[graph.job_before[operation]], graph.duration[operation]
        other, follower = last[routes.machine[operation]], none
        for _ in range(_GAPS):
            if other == none or starts[other] < ready + duration:
                break
            if ends[before[other]] + duration <= starts[other]:
                follower = other
            other = before[other]
        if follower == none:
            before[operation], last[routes.machine[operation]] = last[routes.machine[operation]], operation
        else:
            before[operation], before[follower] = before[follower], operation
        starts[operation] = later(ready, ends[before[operation]])
        ends[operation] = starts[operation] + duration
