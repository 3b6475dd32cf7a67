"""Beam search from the front for the total flow time, after Libralesso, Focke, Secardin and Jost (2022).

Their guide is the flow time so far, plus the mean idle time once for each job that is still to come. This one
adds what those jobs would cost on one average machine, in the order of Smith's rule: so it knows of weights,
and of which jobs are left. In a shop with rules it also serves the makespan, for which it ranks nodes by
their idle time, as profile fitting does (McCormick et al., 1989). Each lane of a vector tries another job.
"""

from typing import NamedTuple

import numpy as np

from ...toolboxes.jit import Floats, Ints, kernel, later, signed, unsigned
from ...toolboxes.jit.simd import WIDTH, Singles, load, maximum, rows, spread, store, where_less
from ...toolboxes.search.search import charge
from ..shop.measures import Jobs
from .beam import BEAM_MEMORY, select
from .rules import FlowRules, family_at, has_setups, is_blocking

# A node holds when each machine is free, and then these. WORK and QUEUE are of the average machine.
FAMILY, FLOW, IDLE, WEIGHT, WORK, QUEUE = range(-6, 0)
# The rows of the jobs' table hold the durations by machine, and then these.
CREDITS, RELEASES, WEIGHTS, MEANS = range(-4, 0)


class Guide(NamedTuple):
    """The weights of the estimate by which a beam ranks its nodes."""

    idle_weights: (
        Singles  # of each machine's idle time, which includes its setups and the time that it is blocked
    )
    lookahead: float  # of the remaining jobs' flow time on the average machine
    flow_time: float  # of the flow time of a job of average weight
    makespan: float
    credits: Floats  # by job: the idle time that it is allowed for the makespan, as it causes some anywhere


def widest_beam(jobs: int, machines: int, rules: FlowRules | None) -> int:
    """Return the greatest width that fits into memory, which is 0 if the table of setups does not."""
    if rules is not None and 4 * len(rules.setups) * machines * jobs > BEAM_MEMORY:
        return 0
    return int(BEAM_MEMORY / (24 * (jobs + 16) + 8 * machines))


def forward_beam(
    durations: Singles, jobs: Jobs, rules: FlowRules | None, width: int, guide: Guide, budget: Floats
) -> Ints | None:
    """Return the order that the beam ends with, or None if the budget runs out first.

    Each node that is expanded counts as an evaluation.
    """
    count, machines = durations.shape
    weights, means = guide.flow_time * jobs.weight / (jobs.weight.mean() or 1.0), durations.mean(axis=1)
    table = rows(machines + 4, count)
    table[:, :count] = np.vstack((durations.T, guide.makespan * guide.credits, jobs.release, weights, means))
    setups = rows(1 if rules is None else len(rules.setups) * machines, count)
    if rules is not None:
        setups[:, :count] = rules.setups.transpose(0, 2, 1)[:, :, rules.family[:-1]].reshape(-1, count)
    nodes, next_nodes = np.zeros((2, width, machines + 6), np.float32)
    nodes[0, WEIGHT], nodes[0, FAMILY] = weights.sum(), 0 if rules is None else rules.family[-1]
    savings, next_savings, guides = (rows(width, count) for _ in range(3))
    savings[0, :count], savings[0, count:] = _savings(means, weights), -np.inf
    parents, added = np.empty((2, count, width), np.int32)

    size = 1
    for depth in range(count):
        if not charge(budget, size):
            return None
        _expand(table, setups, rules, nodes[:size], savings, guide, count - depth, guides)
        kept = 1 if depth == count - 1 else width
        size = select(guides[:size], parents[depth, :kept], added[depth])
        _grow(
            table,
            rules,
            nodes,
            savings,
            guide.idle_weights,
            parents[depth, :size],
            added[depth],
            next_nodes,
            next_savings,
        )
        nodes, next_nodes, savings, next_savings = next_nodes, nodes, next_savings, savings
    order, node = np.empty(count, np.int32), 0
    for depth in range(count - 1, -1, -1):
        order[depth], node = added[depth, node], parents[depth, node]
    return order


def _savings(means: Singles, weights: Floats) -> Floats:
    """Return how much less the average machine's queue costs without each job."""
    order = np.argsort(means / np.maximum(weights, 1e-12))
    ends, behind = np.cumsum(means[order]), weights.sum() - np.cumsum(weights[order])
    return np.asarray(weights[order] * ends + means[order] * behind)[np.argsort(order)]


@kernel
def _expand(
    table: Singles, setups: Singles, rules: FlowRules | None, nodes: Singles, savings: Singles, guide: Guide,
    remaining: int, guides: Singles,
) -> None:  # fmt: skip
    """Write the estimate for each child. A job that is taken has a saving of minus infinity."""
    idle_weights = guide.idle_weights
    for index in range(len(nodes)):
        setup_row = signed(nodes[index, FAMILY]) * len(idle_weights)
        for first in range(0, table.shape[1], WIDTH):
            time, idle = load(table, len(table) + RELEASES, first), spread(nodes[index, IDLE])
            for machine in range(unsigned(len(idle_weights))):
                ready = spread(nodes[index, machine])
                if has_setups(rules):
                    ready = ready + load(setups, setup_row + signed(machine), first)
                start = maximum(time, ready)
                waste = (start - nodes[index, machine]) * idle_weights[machine]
                if is_blocking(rules) and machine > 0:
                    waste = waste + (start - time) * idle_weights[machine - unsigned(1)]
                idle, time = idle + waste, start + load(table, machine, first)
            weight = load(table, len(table) + WEIGHTS, first)
            left = nodes[index, WEIGHT] - weight
            work = nodes[index, WORK] + load(table, len(table) + MEANS, first)
            queue = left * work + nodes[index, QUEUE] - load(savings, index, first)
            estimate = nodes[index, FLOW] + weight * time + left * idle + guide.lookahead * queue
            if rules is not None:
                # Towards the end, the last machine's time takes the place of the mean idle time.
                delay = idle + (time - work - idle) * (1 / remaining)
                estimate = estimate + guide.makespan * delay - load(table, len(table) + CREDITS, first)
            store(guides, index, first, estimate)


@kernel
def _grow(
    table: Singles, rules: FlowRules | None, nodes: Singles, savings: Singles, idle_weights: Singles,
    parents: Ints, added: Ints, children: Singles, children_savings: Singles,
) -> None:  # fmt: skip
    for index in range(len(parents)):
        parent, job = parents[index], added[index]
        time, weight, mean = table[RELEASES, job], table[WEIGHTS, job], table[MEANS, job]
        idle, family = nodes[parent, IDLE], family_at(rules, added, index)
        for machine in range(unsigned(len(idle_weights))):
            ready = nodes[parent, machine]
            if rules is not None:
                ready += rules.setups[unsigned(nodes[parent, FAMILY]), family, machine]
            start = later(time, ready)
            idle += (start - nodes[parent, machine]) * idle_weights[machine]
            if is_blocking(rules) and machine > 0:
                idle += (start - time) * idle_weights[machine - unsigned(1)]
                children[index, machine - unsigned(1)] = start
            children[index, machine] = time = start + table[machine, job]
        children[index, FLOW] = nodes[parent, FLOW] + weight * time - table[CREDITS, job]
        children[index, IDLE], children[index, FAMILY] = idle, family
        children[index, WEIGHT] = nodes[parent, WEIGHT] - weight
        children[index, WORK] = nodes[parent, WORK] + mean
        children[index, QUEUE] = nodes[parent, QUEUE] - savings[parent, job]
        for first in range(0, table.shape[1], WIDTH):
            before = weight * load(table, len(table) + MEANS, first)
            after = mean * load(table, len(table) + WEIGHTS, first)
            saving = load(savings, parent, first) - where_less(before, after, before, after)
            store(children_savings, index, first, saving)
        children_savings[index, job] = -np.inf
