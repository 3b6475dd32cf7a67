"""Simulated annealing for the job shop's deviation and any other objectives, in which early jobs may wait.

A step moves an operation along its machine, mostly on the critical path of a job that costs something.
"""

from typing import Any, NamedTuple

import numpy as np

from ...toolboxes.jit import Floats, Ints, inner, kernel, signed
from ...toolboxes.search.search import charge, spent
from ..disjunctive.graph import Graph, Nodes, copy_into, critical_path, move, update_ends
from ..search.context import SearchContext, offer, pick, wanted, weighted_sum
from ..search.temperature import accept, cool, difference, tolerates
from ..shop.measures import FLOW_TIME, MAKESPAN, Jobs, measure_completions
from .routes import RouteArrays, write_genes
from .timing import Timing, delay


class AnnealingState(NamedTuple):
    """A schedule under search, and the arrays in which it is evaluated."""

    graph: Graph
    timing: Timing
    waits: bool  # whether any job waits on purpose
    routes: RouteArrays
    jobs: Jobs
    genes: Ints
    completions: Floats
    values: Floats


@kernel
def anneal(
    state: AnnealingState, horizons: Floats, temperature: Floats, context: SearchContext, best_genes: Ints
) -> None:
    """Anneal, and leave the best schedule in `best_genes` and the state's timing.

    A makespan up to a horizon is free, and jobs wait for their targets up to it. The start is offered
    under each of the `horizons`, and the search goes on under the last.
    """
    graph, may_be_late, none = state.graph, state.timing.may_be_late, len(best_genes)
    update_ends(graph, signed(0))
    path, best_may_be_late, kept_ends = np.empty(none, np.uint32), may_be_late.copy(), graph.ends.copy()
    best = cost = horizon = np.inf
    for horizon in horizons:
        if not charge(context.budget, 1):
            return
        best = cost = _evaluate(state, horizon, context)
    steps = 0
    share = 0.9 if state.waits else 1.0  # the rest is for the caller, which tries further horizons
    while spent(context.budget) < share and charge(context.budget, 1):
        if steps % 64 == 0:
            cool(temperature, context.budget)
        steps += 1
        job = pick(len(may_be_late)) if state.waits and np.random.random() < 0.1 else -1
        moved, target = _propose(graph, state.jobs, context, state.waits, path)
        neighbour = moved
        if job >= 0:
            may_be_late[job] = not may_be_late[job]
        elif target == none:
            continue
        else:
            one, other = signed(graph.place[moved]), signed(graph.place[target])
            neighbour = graph.queue_after[moved] if one < other else graph.queue_before[moved]
            if not move(graph, moved, target):
                continue
            update_ends(graph, min(one, other))

        new_cost = _evaluate(state, horizon, context)
        rise = difference(new_cost, cost)
        if tolerates(temperature, rise):
            accept(temperature, rise)
            cost = new_cost
            copy_into(graph.ends, kept_ends)
            if cost < best:
                best = cost
                write_genes(graph, state.routes, best_genes)
                copy_into(may_be_late, best_may_be_late)
        elif job >= 0:
            may_be_late[job] = not may_be_late[job]
        else:
            move(graph, moved, neighbour)
            copy_into(kept_ends, graph.ends)
    copy_into(best_may_be_late, may_be_late)


@inner
def _evaluate(state: AnnealingState, horizon: float, context: SearchContext) -> float:
    """Evaluate and offer the schedule, and return the cost that the annealing minimises."""
    graph, timing, waits, routes, jobs, genes, completions, values = state
    makespan = 0.0
    for job, operation in enumerate(graph.last):
        completions[job] = graph.ends[operation]
        makespan = max(makespan, completions[job])
    if waits:
        delay(graph, timing, max(horizon, makespan), completions)
    measure_completions(completions, jobs, values)
    if wanted(context, values):
        write_genes(graph, routes, genes)
        offer(context, values, genes, timing.holds)
    unused = max(0.0, horizon - values[MAKESPAN])
    return float(weighted_sum(context, values) + context.weights[MAKESPAN] * unused)


@inner
def _propose(graph: Graph, jobs: Jobs, context: SearchContext, waits: bool, path: Nodes) -> tuple[int, int]:
    """Choose an operation and the one to move it past, which may be the node "none"."""
    second: Any = np.uint32(pick(len(graph.order)))
    if np.random.random() < (0.3 if waits else 0.95):
        length = critical_path(graph, graph.last[_costly_job(graph, jobs, context)], path)
        arcs = 0
        for place in range(length - 1):
            operation = path[place]
            path[arcs] = operation
            arcs += graph.queue_before[operation] == path[place + 1]
        if arcs:
            second = path[pick(arcs)]
    first = graph.queue_before[second]
    forwards = np.random.random() < 0.5 and first < len(graph.order)
    moved, target = (first, second) if forwards else (second, first)
    further = graph.queue_after if forwards else graph.queue_before
    while target < len(graph.order) and further[target] < len(graph.order) and np.random.random() < 0.3:
        target = further[target]
    return moved, target


@inner
def _costly_job(graph: Graph, jobs: Jobs, context: SearchContext) -> int:
    """Draw an objective by its share of the direction, and a job that adds to it."""
    draw, job = np.random.random(), pick(len(graph.last))
    if draw < context.direction[MAKESPAN]:
        for other, operation in enumerate(graph.last):
            if graph.ends[operation] > graph.ends[graph.last[job]]:
                job = other
    elif draw > context.direction[MAKESPAN] + context.direction[FLOW_TIME]:
        for _ in range(len(graph.last)):
            if graph.ends[graph.last[job]] <= jobs.due[job]:
                job = pick(len(graph.last))
    return job
