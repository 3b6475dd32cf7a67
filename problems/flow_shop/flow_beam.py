"""Beam search from the front for the total flow time, after Libralesso, Focke, Secardin and Jost (2022).

Their guide is the flow time so far, plus the mean idle time once for each job that is still to come. This one
adds what those jobs would cost on one average machine, in the order of Smith's rule: so it knows of weights,
and of which jobs are left. Each lane tries another job.
"""

import numpy as np

from ...toolboxes.jit import Floats, Ints, kernel, later, unsigned
from ...toolboxes.jit.simd import WIDTH, Singles, load, maximum, rows, spread, store, where_less
from ...toolboxes.search.search import charge
from ..shop.measures import Jobs
from .beam import select

# A node holds when each machine is free, and then these. WORK and QUEUE are of the average machine.
FLOW, IDLE, WEIGHT, WORK, QUEUE = range(-5, 0)
# The rows of the jobs' table hold the durations by machine, and then these.
RELEASES, WEIGHTS, MEANS = range(-3, 0)


def flow_beam(
    durations: Singles, jobs: Jobs, width: int, prices: Singles, foresight: float, budget: Floats
) -> Ints | None:
    """Return an order with a short weighted flow time, or None if the budget runs out first.

    `prices` weigh each machine's idle time, and `foresight` the average machine. Each node that is
    expanded counts as an evaluation.
    """
    count, machines = durations.shape
    weights, means = jobs.weight / (jobs.weight.mean() or 1.0), durations.mean(axis=1)
    table = rows(machines + 3, count)
    table[:, :count] = np.vstack((durations.T, jobs.release, weights, means))
    nodes, next_nodes = np.zeros((2, width, machines + 5), np.float32)
    nodes[0, WEIGHT] = weights.sum()
    reliefs, next_reliefs, guides = (rows(width, count) for _ in range(3))
    reliefs[0, :count], reliefs[0, count:] = _reliefs(means, weights), -np.inf
    parents, added = np.empty((2, count, width), np.int32)

    size = 1
    for depth in range(count):
        if not charge(budget, size):
            return None
        _expand(table, nodes[:size], reliefs, prices, foresight, guides)
        kept = 1 if depth == count - 1 else width
        size = select(guides[:size], parents[depth, :kept], added[depth])
        _grow(table, nodes, reliefs, prices, parents[depth, :size], added[depth], next_nodes, next_reliefs)
        nodes, next_nodes, reliefs, next_reliefs = next_nodes, nodes, next_reliefs, reliefs
    order, node = np.empty(count, np.int32), 0
    for depth in range(count - 1, -1, -1):
        order[depth], node = added[depth, node], parents[depth, node]
    return order


def _reliefs(means: Singles, weights: Floats) -> Floats:
    """Return how much less the average machine's queue costs without each job."""
    order = np.argsort(means / np.maximum(weights, 1e-12))
    ends, behind = np.cumsum(means[order]), weights.sum() - np.cumsum(weights[order])
    return np.asarray(weights[order] * ends + means[order] * behind)[np.argsort(order)]


@kernel
def _expand(
    table: Singles, nodes: Singles, reliefs: Singles, prices: Singles, foresight: float, guides: Singles
) -> None:
    """Write the guide of each child. A job that is taken has a relief of minus infinity."""
    machines = len(prices)
    for index in range(len(nodes)):
        for first in range(0, table.shape[1], WIDTH):
            time, idle = load(table, len(table) + RELEASES, first), spread(nodes[index, IDLE])
            for machine in range(unsigned(machines)):
                start = maximum(time, nodes[index, machine])
                idle = idle + (start - nodes[index, machine]) * prices[machine]
                time = start + load(table, machine, first)
            weight = load(table, len(table) + WEIGHTS, first)
            left = nodes[index, WEIGHT] - weight
            work = nodes[index, WORK] + load(table, len(table) + MEANS, first)
            queue = left * work + nodes[index, QUEUE] - load(reliefs, index, first)
            store(guides, index, first, nodes[index, FLOW] + weight * time + left * idle + foresight * queue)


@kernel
def _grow(
    table: Singles, nodes: Singles, reliefs: Singles, prices: Singles, parents: Ints, added: Ints,
    children: Singles, children_reliefs: Singles,
) -> None:  # fmt: skip
    for index in range(len(parents)):
        parent, job = parents[index], added[index]
        time, weight, mean = table[RELEASES, job], table[WEIGHTS, job], table[MEANS, job]
        idle = nodes[parent, IDLE]
        for machine in range(unsigned(len(prices))):
            start = later(time, nodes[parent, machine])
            idle += (start - nodes[parent, machine]) * prices[machine]
            children[index, machine] = time = start + table[machine, job]
        children[index, FLOW], children[index, IDLE] = nodes[parent, FLOW] + weight * time, idle
        children[index, WEIGHT] = nodes[parent, WEIGHT] - weight
        children[index, WORK] = nodes[parent, WORK] + mean
        children[index, QUEUE] = nodes[parent, QUEUE] - reliefs[parent, job]
        for first in range(0, table.shape[1], WIDTH):
            before = weight * load(table, len(table) + MEANS, first)
            after = mean * load(table, len(table) + WEIGHTS, first)
            relief = load(reliefs, parent, first) - where_less(before, after, before, after)
            store(children_reliefs, index, first, relief)
        children_reliefs[index, job] = -np.inf
