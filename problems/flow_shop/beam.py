"""Beam search from both ends for the makespan (Libralesso, Focke, Secardin and Jost, 2022).

A node has some jobs fixed at the front and some at the back. It grows at the end where fewer of its
children can still beat a known makespan. Children are ranked by idle time at first, and more and more
by their lower bound. Each lane of a vector tries another job.
"""

import numpy as np

from ...toolboxes.jit import Floats, Ints, kernel, later, signed, unsigned
from ...toolboxes.jit.simd import WIDTH, Singles, load, maximum, rows, spread, store, where_less
from ...toolboxes.search.search import charge

# The rows of a node, each by machine. FREE and IDLE have one for each end; the back's time runs backwards.
FREE, IDLE, REMAINING = 0, 2, 4
FRONT, BACK = 0, 1
BEAM_MEMORY = 100e6  # bytes


def beam_search(
    durations: Singles, width: int, to_beat: float, idle_weight: float, budget: Floats
) -> Ints | None:
    """Return an order with a makespan below `to_beat`, or None if the beam or the budget runs out first.

    `idle_weight` weighs the idle time. Each node that is expanded counts as an evaluation.
    """
    jobs, machines = durations.shape
    by_machine = rows(machines, jobs)
    by_machine[:, :jobs] = durations.T
    nodes, next_nodes = np.zeros((2, width, REMAINING + 1, machines), np.float32)
    nodes[0, REMAINING] = durations.sum(axis=0)
    taken, next_taken, guides = (rows(width, jobs) for _ in range(3))  # `taken` is 0, or infinite
    taken[0, jobs:] = np.inf
    parents, added = np.empty((2, jobs, width), np.int32)
    ends, scratch = np.empty((jobs, width), np.int32), rows(4, jobs)

    count = 1
    for depth in range(jobs):
        if not count or not charge(budget, count):
            return None
        _expand(
            by_machine,
            nodes[:count],
            taken,
            to_beat,
            (depth + 1) / jobs,
            idle_weight,
            guides,
            ends[depth],
            scratch,
        )
        kept = 1 if depth == jobs - 1 else width
        count = select(guides[:count], parents[depth, :kept], added[depth])
        _grow(
            durations, nodes, taken, ends[depth], parents[depth, :count], added[depth], next_nodes, next_taken
        )
        nodes, next_nodes, taken, next_taken = next_nodes, nodes, next_taken, taken
    return _trace(parents, added, ends) if count else None


@kernel
def _expand(
    by_machine: Singles, nodes: Singles, taken: Singles, to_beat: float, depth: float, idle_weight: float,
    guides: Singles, ends: Ints, scratch: Singles,
) -> None:  # fmt: skip
    """Choose each node's end, and write the guide of each child there; infinite for one that cannot win."""
    machines = len(by_machine)
    for index, node in enumerate(nodes):
        least = (np.inf, 0.0)
        for end in (FRONT, BACK):
            other_waste = 0.0
            for machine in range(machines):
                free = node[FREE + 1 - end, machine]
                other_waste += node[IDLE + 1 - end, machine] / free if free > 0 else 1.0
            alive = bounds = spread(0)
            for first in range(0, by_machine.shape[1], WIDTH):
                time, bound, waste = spread(0), spread(0), spread(other_waste)
                for step in range(machines):
                    machine = unsigned(step if end == FRONT else machines - 1 - step)
                    free = node[FREE + end, machine]
                    start = maximum(time, free)
                    time = start + load(by_machine, machine, first)
                    bound = maximum(bound, start + (node[REMAINING, machine] + node[FREE + 1 - end, machine]))
                    waste = waste + (start + (node[IDLE + end, machine] - free)) / (time + 1e-20)
                bound = bound + load(taken, index, first)
                guide = bound * (depth + (1 - depth) * idle_weight * waste)
                store(scratch, end, first, where_less(bound, to_beat, guide, np.inf))
                alive, bounds = (
                    alive + where_less(bound, to_beat, 1, 0),
                    bounds + where_less(bound, to_beat, bound, 0),
                )
            store(scratch, 2, 0, alive)
            store(scratch, 3, 0, bounds)
            choice = (0.0, 0.0)
            for lane in range(WIDTH):
                choice = (choice[0] + scratch[2, lane], choice[1] - scratch[3, lane])
            if choice < least:
                least, ends[index] = choice, end
        for first in range(0, by_machine.shape[1], WIDTH):
            store(guides, index, first, load(scratch, ends[index], first))


def select(guides: Singles, parents: Ints, added: Ints) -> int:
    """List the children with the least finite guides, as far as `parents` has room; return how many."""
    ranked, kept = guides.ravel(), len(parents)
    if len(sample := ranked[: len(ranked) // 12]) > 2 * kept:  # its cutoff rules out most children cheaply
        ranked = ranked[ranked <= np.partition(sample, kept - 1)[kept - 1]]
    cutoff = np.partition(ranked, kept - 1)[kept - 1] if kept < guides.size else np.inf
    return _select(guides, float(cutoff), parents, added)


@kernel
def _select(guides: Singles, cutoff: float, parents: Ints, added: Ints) -> int:
    """List the children below the cutoff, then those at it while there is room; return how many."""
    count, room = 0, len(parents)
    for index in range(guides.shape[0]):
        for job in range(guides.shape[1]):
            if guides[index, job] <= cutoff:
                if guides[index, job] < cutoff:
                    parents[count], added[count] = index, job
                    count += 1
                elif cutoff < np.inf and room > count:
                    room -= 1
                    parents[room], added[room] = index, job
    for tie in range(max(room, count), len(parents)):
        parents[count], added[count] = parents[tie], added[tie]
        count += 1
    return count


@kernel
def _grow(
    durations: Singles, nodes: Singles, taken: Singles, ends: Ints, parents: Ints, added: Ints,
    children: Singles, children_taken: Singles,
) -> None:  # fmt: skip
    machines = durations.shape[1]
    for index, parent in enumerate(parents):
        node, child, job, end = nodes[parent], children[index], added[index], signed(ends[parent])
        for first in range(0, taken.shape[1], WIDTH):
            store(children_taken, index, first, load(taken, parent, first))
        children_taken[index, job] = np.inf
        time = np.float32(0)
        for step in range(machines):
            machine = unsigned(step if end == FRONT else machines - 1 - step)
            free = node[FREE + end, machine]
            start = later(time, free)
            child[FREE + end, machine] = time = start + durations[job, machine]
            child[IDLE + end, machine] = node[IDLE + end, machine] + start - free
            child[FREE + 1 - end, machine] = node[FREE + 1 - end, machine]
            child[IDLE + 1 - end, machine] = node[IDLE + 1 - end, machine]
            child[REMAINING, machine] = node[REMAINING, machine] - durations[job, machine]


def _trace(parents: Ints, added: Ints, ends: Ints) -> Ints:
    """Follow the one node of the last level back to the root, building its order from the middle outwards."""
    order: list[int] = []
    node = 0
    for depth in range(len(parents) - 1, -1, -1):
        job, node = added[depth, node], parents[depth, node]
        order.insert(0 if ends[depth, node] == FRONT else len(order), job)
    return np.array(order, np.int32)
