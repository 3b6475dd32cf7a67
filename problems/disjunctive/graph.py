"""A schedule as a disjunctive graph: each operation follows one in its job and one on its machine.

Beyond the operations, the nodes are one that stands for "none", then a source and a sink for each
job. With them every operation has four neighbours, and the passes need no branch.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...toolboxes.jit import Ints, inner, later, signed, unsigned
from .routes import Routes

Nodes = NDArray[np.uint32]  # unsigned, which spares numba its test for negative indices
Times = NDArray[Any]


class Graph(NamedTuple):
    """The arcs, an order of the operations that respects them, and the longest paths."""

    job_before: Nodes
    job_after: Nodes
    machine_before: Nodes
    machine_after: Nodes
    order: Nodes
    place: Nodes  # of each operation in `order`
    duration: Times
    ends: Times  # the earliest end of each operation; a source holds its job's release
    tails: Times  # from each operation's start to the finish; a sink holds the time that follows its job
    last: Nodes  # each job's last operation
    marked: NDArray[np.uint8]
    aside: Nodes


def new_graph(routes: Routes, durations: Times, release: Times, delivery: Times) -> Graph:
    """Make the graph of the routes, with times of the type of `durations`; `arrange` adds the machines."""
    size, jobs = len(durations), len(release)
    nodes = size + 1 + 2 * jobs
    sources, sinks = size + 1 + np.arange(jobs), size + 1 + jobs + np.arange(jobs)
    last = (routes.first[1:] - 1).astype(np.uint32)
    before, after = np.arange(-1, size - 1), np.arange(1, size + 1)
    before[routes.first[:-1]], after[last] = sources, sinks
    duration, ends, tails = np.zeros((3, nodes), durations.dtype)
    duration[:size], ends[sources], tails[sinks] = durations, release, delivery
    machine_before, machine_after, place, aside = np.zeros((4, nodes), np.uint32)
    order, marked = np.zeros(size, np.uint32), np.zeros(nodes, np.uint8)
    job_arcs = before.astype(np.uint32), after.astype(np.uint32)
    return Graph(
        *job_arcs, machine_before, machine_after, order, place, duration, ends, tails, last, marked, aside
    )


def arrange(graph: Graph, routes: Routes, genes: Ints) -> None:
    """Put the operations on their machines in a chromosome's order; ends and tails stay as they are."""
    none = len(genes)
    graph.place[:none] = np.argsort(genes, kind="stable")
    graph.order[graph.place[:none]] = np.arange(none)
    queued = graph.order[np.argsort(routes.machine[graph.order], kind="stable")]
    together = routes.machine[queued[:-1]] == routes.machine[queued[1:]]
    graph.machine_before[:], graph.machine_after[:] = none, none
    graph.machine_before[queued[1:][together]] = queued[:-1][together]
    graph.machine_after[queued[:-1][together]] = queued[1:][together]


@inner
def write_genes(graph: Graph, routes: Routes, genes: Ints) -> None:
    """Write the chromosome of the graph."""
    for place, operation in enumerate(graph.order):
        genes[place] = routes.job[operation]


@inner
def update_ends(graph: Graph, first: int) -> None:
    """Compute the earliest ends from a place in the order onwards."""
    ends = graph.ends
    for place in range(unsigned(first), unsigned(len(graph.order))):
        operation = graph.order[place]
        by_job, by_machine = ends[graph.job_before[operation]], ends[graph.machine_before[operation]]
        ends[operation] = later(by_job, by_machine) + graph.duration[operation]


@inner
def update_tails(graph: Graph, last: int) -> None:
    """Compute the tails from a place in the order backwards."""
    tails = graph.tails
    for place in range(last, -1, -1):
        operation = graph.order[unsigned(place)]
        by_job, by_machine = tails[graph.job_after[operation]], tails[graph.machine_after[operation]]
        tails[operation] = later(by_job, by_machine) + graph.duration[operation]


@inner
def move(graph: Graph, operation: int, target: int) -> bool:
    """Move an operation just past another on its machine; if that would close a cycle, return False.

    Only the places of the order between the two change. Ends and tails are left to the caller.
    """
    start, stop = signed(graph.place[operation]), signed(graph.place[target])
    if start < stop:
        return _move(graph, operation, target, 1, graph.job_before, graph.machine_before, graph.machine_after)
    return _move(graph, operation, target, -1, graph.job_after, graph.machine_after, graph.machine_before)


@inner
def _move(
    graph: Graph, moved: int, target: int, step: int, job_behind: Nodes, behind: Nodes, ahead: Nodes
) -> bool:
    """Move in the direction of `step`; whatever depends on the moved operation by its job goes along."""
    order, marked, aside = graph.order, graph.marked, graph.aside
    start, stop = signed(graph.place[moved]), signed(graph.place[target])
    neighbour = ahead[moved]
    behind[neighbour] = behind[moved]
    marked[moved] = 1
    for place in range(start + step, stop + step, step):
        operation = order[unsigned(place)]
        marked[operation] = marked[job_behind[operation]] | marked[behind[operation]]
    if marked[target]:
        behind[neighbour] = moved
        for place in range(start, stop + step, step):
            marked[order[unsigned(place)]] = 0
        return False

    ahead[behind[moved]] = neighbour
    behind[moved], ahead[moved] = target, ahead[target]
    behind[ahead[target]] = moved
    ahead[target] = moved
    free, carried = start, 0
    for place in range(start, stop + step, step):
        operation = order[unsigned(place)]
        order[unsigned(free)] = aside[unsigned(carried)] = operation
        graph.place[operation] = free
        carried += marked[operation]
        free += step * (1 - signed(marked[operation]))
    for operation in aside[:carried]:
        order[unsigned(free)], graph.place[operation], marked[operation] = operation, free, 0
        free += step
    return True


@inner
def critical_path(graph: Graph, operation: int, path: Nodes) -> int:
    """Write a longest path into `path`, from `operation` back to its start; return its length."""
    length = 0
    while operation < len(graph.order):
        path[length] = operation
        length += 1
        in_job, on_machine = graph.job_before[operation], graph.machine_before[operation]
        by_job, by_machine = graph.ends[in_job], graph.ends[on_machine]
        follow_job = by_job > by_machine or (by_job == by_machine and np.random.random() < 0.5)
        operation = in_job if follow_job else on_machine
    return length
