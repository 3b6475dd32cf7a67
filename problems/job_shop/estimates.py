"""The moves on the jobs' critical paths, and estimates of a weighted sum after them, sixteen to a pass.

The estimate of Balas and Vazacopoulos follows one longest path, but a sum depends on all the jobs. So a
pass runs through the whole schedule in its present order, and each SIMD lane assumes another move:
it takes one operation off its machine, gives it a new end, and lets its new follower wait for that.
"""

from typing import NamedTuple

import numpy as np

from ...toolboxes.jit import Floats, Ints, inner, later, signed, unsigned
from ...toolboxes.jit.simd import WIDTH, Singles, load, maximum, rows, spread, store, where_equal
from ..disjunctive.graph import Graph, Nodes
from ..search.context import pick
from ..shop.measures import FLOW_TIME, MAKESPAN, MAX_TARDINESS, TARDINESS, Jobs
from .routes import RouteArrays

MOVED, FOLLOWER, NEW_END, ESTIMATE = range(4)
_MOST = 2 * WIDTH  # moves in a step
_FARTHEST = 8  # places that an operation may move


class Moves(NamedTuple):
    """The moves of one step, and the arrays in which they are estimated."""

    moved: Nodes
    target: Nodes  # the operation that it moves past
    table: Singles  # rows MOVED to ESTIMATE, and a column for each move
    listed_in: Ints  # the step in which a block that ends with this operation was last listed
    duration: Singles
    job_free: Singles
    machine_free: Singles


def new_moves(routes: RouteArrays) -> Moves:
    """Make the arrays of one search."""
    size = len(routes.job)
    moved, target = np.zeros((2, _MOST + 4 * size), np.uint32)
    free = rows(len(routes.release)), rows(len(routes.queue) - 1)
    return Moves(moved, target, rows(4, _MOST), np.zeros(size, np.int32), routes.duration.astype("f4"), *free)


@inner
def list_moves(graph: Graph, jobs: Jobs, weights: Floats, makespan: float, step: int, moves: Moves) -> int:
    """Draw moves from the critical paths of some jobs that cost, and return how many."""
    count, job = 0, pick(len(graph.last))
    for _ in range(len(graph.last)):
        job = job + 1 if job + 1 < len(graph.last) else 0
        end = graph.ends[graph.last[job]]
        is_late = end > jobs.due[job] and weights[TARDINESS] * jobs.weight[job] + weights[MAX_TARDINESS] > 0
        if (
            is_late
            or weights[FLOW_TIME] * jobs.weight[job] > 0
            or (weights[MAKESPAN] > 0 and end == makespan)
        ):
            count = _list_path(graph, graph.last[job], step, moves, count)
        if count >= _MOST:
            break
    for place in range(_MOST if count > _MOST else 0):
        drawn = place + pick(count - place)
        moves.moved[place], moves.moved[drawn] = moves.moved[drawn], moves.moved[place]
        moves.target[place], moves.target[drawn] = moves.target[drawn], moves.target[place]
    return min(count, _MOST)


@inner
def _list_path(graph: Graph, end: int, step: int, moves: Moves, count: int) -> int:
    """Add the moves that change the first or last operation of a block, back to a block that is listed."""
    ends, moved, target = graph.ends, moves.moved, moves.target
    while end < len(graph.order) and moves.listed_in[end] != step:
        moves.listed_in[end] = step
        start, length = end, 0
        while ends[graph.queue_before[start]] > ends[graph.job_before[start]]:
            start, length = graph.queue_before[start], length + 1
            if length <= _FARTHEST:
                moved[count], target[count], moved[count + 1], target[count + 1] = end, start, start, end
                count += 1 + (length > 1)
        other = start
        for distance in range(1, min(length, _FARTHEST + 1)):
            other = graph.queue_after[other]
            moved[count], target[count], moved[count + 1], target[count + 1] = other, start, start, other
            count += 1 + (distance > 1)
        end = graph.job_before[start]
    return count


@inner
def estimate(
    graph: Graph, routes: RouteArrays, jobs: Jobs, weights: Floats, moves: Moves, count: int
) -> None:
    """Fill the row ESTIMATE for the first `count` moves; one that would close a cycle gets a value too."""
    table, job_free, machine_free = moves.table, moves.job_free, moves.machine_free
    for lane in range(unsigned(count)):
        _describe_move(graph, moves.moved[lane], moves.target[lane], table, lane)
    for first in range(0, count, WIDTH):
        moved, follower = load(table, MOVED, first), load(table, FOLLOWER, first)
        new_end = load(table, NEW_END, first)
        for job in range(len(job_free)):
            store(job_free, job, 0, spread(jobs.release[job]))
        for machine in range(len(machine_free)):
            store(machine_free, machine, 0, spread(0))
        for operation in graph.order:
            job, machine, this = routes.job[operation], routes.machine[operation], spread(signed(operation))
            free = where_equal(this, follower, new_end, load(machine_free, machine, 0))
            end = maximum(free, load(job_free, job, 0)) + moves.duration[operation]
            store(job_free, job, 0, where_equal(this, moved, new_end, end))
            store(machine_free, machine, 0, where_equal(this, moved, free, end))
        total = makespan = latest = spread(0)
        for job in range(len(job_free)):
            end = load(job_free, job, 0)
            flow, late = end - jobs.release[job], maximum(end - jobs.due[job], 0)
            total = total + jobs.weight[job] * (weights[FLOW_TIME] * flow + weights[TARDINESS] * late)
            makespan, latest = maximum(makespan, end), maximum(latest, late)
        store(table, ESTIMATE, first, total + weights[MAKESPAN] * makespan + weights[MAX_TARDINESS] * latest)


@inner
def _describe_move(graph: Graph, moved: int, target: int, table: Singles, lane: int) -> None:
    """Work out a moved operation's follower and end, as if the job predecessors on its way kept theirs."""
    ends = graph.ends
    if graph.place[target] < graph.place[moved]:
        free, follower = ends[graph.queue_before[target]], target
    else:
        free, follower, passed = ends[graph.queue_before[moved]], graph.queue_after[target], moved
        while passed != target:
            passed = graph.queue_after[passed]
            free = later(free, ends[graph.job_before[passed]]) + graph.duration[passed]
    table[MOVED, lane], table[FOLLOWER, lane] = moved, follower
    table[NEW_END, lane] = later(free, ends[graph.job_before[moved]]) + graph.duration[moved]
