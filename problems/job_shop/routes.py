"""The operations of a job shop as kernels read them, and the way between a chromosome and a graph."""

from typing import NamedTuple

import numpy as np

from ...toolboxes.jit import Floats, Ints, inner
from ..disjunctive.graph import Graph


class RouteArrays(NamedTuple):
    """The operations of a job shop, numbered job by job."""

    first: Ints  # job j owns operations first[j] to first[j + 1] - 1
    job: Ints
    machine: Ints
    duration: Floats
    release: Floats  # by job
    queue: Ints  # machine k has queue[k + 1] - queue[k] operations


def operation_order(genes: Ints) -> Ints:
    """Return the operations in the order in which a chromosome names their jobs."""
    order = np.empty_like(genes)
    order[np.argsort(genes, kind="stable")] = np.arange(len(genes))
    return order


def read_genes(graph: Graph, routes: RouteArrays, genes: Ints) -> None:
    """Put the operations on their machines in a chromosome's order; ends and tails stay as they are."""
    none = len(genes)
    graph.order[:] = operation_order(genes)
    graph.place[graph.order] = np.arange(none)
    queued = graph.order[np.argsort(routes.machine[graph.order], kind="stable")]
    together = routes.machine[queued[:-1]] == routes.machine[queued[1:]]
    graph.queue_before[:], graph.queue_after[:] = none, none
    graph.queue_before[queued[1:][together]] = queued[:-1][together]
    graph.queue_after[queued[:-1][together]] = queued[1:][together]


@inner
def write_genes(graph: Graph, routes: RouteArrays, genes: Ints) -> None:
    """Write the chromosome of the graph."""
    for place, operation in enumerate(graph.order):
        genes[place] = routes.job[operation]
