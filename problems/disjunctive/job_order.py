"""Annealing over the order of whole jobs, among the schedules in which all queues serve them in one order.

Where jobs take similar routes, a job must move in all its queues at once, which no move of one operation
can do. A step takes out a few consecutive jobs, and scores all their places in one sweep from the ends and
tails of the others (Taillard, 1990). It draws a place by the Boltzmann weights of these scores.
Modes stay as they are, and no precedence may join two jobs.
"""

from typing import NamedTuple

import numpy as np

from ...toolboxes.jit import Floats, Ints, inner, kernel, signed, unsigned
from ...toolboxes.search.search import charge, spent
from ..search.context import pick
from .graph import Graph, Nodes, copy_into, earliest_end, update_ends, update_ready, update_tails
from .queues import Assignment, entry_of, join_queues, leave_queues, operation_of, queue_count, update_setup
from .rules import GraphRules, setup_time

_FIRST, _LAST = 1, 2
_ONE_MORE = 0.3  # how often the next job moves along, which keeps a short changeover between the two


class JobOrder(NamedTuple):
    """The jobs, and work space."""

    job: Ints  # by operation
    before: Nodes  # by queue: the entries on both sides of the place that the sweep has reached
    after: Nodes
    role: Ints  # by entry of the jobs that move: whether it is the first or last of them in its queue
    ends: Ints  # a copy of the graph's, as is the next
    tails: Ints
    best: Nodes  # the best order of the operations


@kernel
def anneal_jobs(
    graph: Graph, assignment: Assignment, rules: GraphRules, space: JobOrder, temperatures: Floats,
    shares: Floats, budget: Floats, lower_bound: int,
) -> int:  # fmt: skip
    """Anneal while the spent share of the budget rises from `shares[0]` to `shares[1]`, or to `lower_bound`.

    The graph must be timed, and have the jobs one after another in its order. The temperature falls
    from `temperatures[0]` to `temperatures[1]`. Return the least makespan.
    """
    return _anneal(graph, assignment, rules, space, temperatures, shares, budget, lower_bound)


@inner
def _anneal(
    graph: Graph, assignment: Assignment, rules: GraphRules, space: JobOrder, temperatures: Floats,
    shares: Floats, budget: Floats, lower_bound: int,
) -> int:  # fmt: skip
    """Do the kernel's work in a step, which counts no references to the arrays."""
    order, least, moved = graph.order, 1 << 62, True
    while True:
        if moved:
            makespan = 0
            for operation in graph.last:
                makespan = max(makespan, signed(graph.ends[operation]))
            if makespan < least:
                least = makespan
                copy_into(order, space.best)
            copy_into(graph.ends, space.ends)
            copy_into(graph.tails, space.tails)
        if least <= lower_bound or spent(budget) >= shares[1] or not charge(budget, 1):
            return least
        first, stop = _draw_jobs(order, space.job)
        _take_out(graph, assignment, rules, space, first, stop)
        update_ends(graph, stop, rules)
        update_tails(graph, first - 1, rules)
        progress = (spent(budget) - shares[0]) / (shares[1] - shares[0])
        temperature = temperatures[0] * (temperatures[1] / temperatures[0]) ** progress
        target = _draw_place(graph, assignment, rules, space, first, stop, makespan, temperature)
        _put_in(graph, assignment, rules, space, first, stop, target)
        moved = target != first
        if moved:
            update_ends(graph, min(first, target), rules)
            # A setup that changes further on also bears on the tails of those whose resources it awaits.
            update_tails(graph, (len(order) if len(rules.demands) else max(stop, target)) - 1, rules)
        else:
            copy_into(space.ends, graph.ends)
            copy_into(space.tails, graph.tails)


@inner
def _draw_jobs(order: Nodes, job: Ints) -> tuple[int, int]:
    """Return the first place of one job or of a few in a row, and the place after their last."""
    first = stop = pick(len(order))
    while first and job[order[first - 1]] == job[order[stop]]:
        first -= 1
    stop += 1
    while stop < len(order) and (job[order[stop]] == job[order[stop - 1]] or np.random.random() < _ONE_MORE):
        stop += 1
    return first, stop


@inner
def _take_out(
    graph: Graph, assignment: Assignment, rules: GraphRules, space: JobOrder, first: int, stop: int
) -> None:
    """Take the operations of some places out of their queues; each keeps its predecessors among them."""
    none = len(graph.order)
    for place in range(first, stop):
        operation = unsigned(graph.order[place])
        for slot in range(queue_count(rules, operation)):
            entry = entry_of(rules, operation, slot)
            before = operation_of(rules, graph.queue_before[entry])
            after = operation_of(rules, graph.queue_after[entry])
            is_first = before == none or graph.place[before] < first
            space.role[entry] = _FIRST * is_first + _LAST * (after == none or graph.place[after] >= stop)
    for place in range(stop - 1, first - 1, -1):
        leave_queues(graph, assignment, rules, unsigned(graph.order[place]))


@inner
def _draw_place(
    graph: Graph, assignment: Assignment, rules: GraphRules, space: JobOrder, first: int, stop: int,
    makespan: int, temperature: float,
) -> int:  # fmt: skip
    """Return the place before which the jobs go; the least score plus Gumbel noise is a Boltzmann draw."""
    order, size = graph.order, len(graph.order)
    target, least = first, makespan + temperature * np.log(-np.log(np.random.random()))
    _rewind(graph, assignment, rules, space, first, stop)
    for place in range(size + 1):
        if first <= place < stop:
            continue
        if place != stop and (
            place == 0 or place == size or space.job[order[place]] != space.job[order[place - 1]]
        ):
            noise = temperature * np.log(-np.log(np.random.random()))
            score = _longest_path(graph, assignment, rules, space, first, stop, least - noise) + noise
            if score < least:
                target, least = place, score
        if place < size:
            _pass(graph, assignment, rules, space, unsigned(order[unsigned(place)]))
    return target


@inner
def _longest_path(
    graph: Graph,
    assignment: Assignment,
    rules: GraphRules,
    space: JobOrder,
    first: int,
    stop: int,
    limit: float,
) -> int:
    """Return the longest path through the jobs at the sweep's place, or any length above `limit`."""
    longest = 0
    for place in range(unsigned(first), unsigned(stop)):
        operation = unsigned(graph.order[place])
        for slot in range(queue_count(rules, operation)):
            entry = entry_of(rules, operation, slot)
            if space.role[entry] & _FIRST:
                graph.queue_before[entry] = space.before[assignment.queue[entry]]
        update_setup(graph, assignment, rules, operation)
        update_ready(graph, rules, operation)
        graph.ends[operation] = earliest_end(graph, rules, operation)
        for slot in range(queue_count(rules, operation)):
            entry = entry_of(rules, operation, slot)
            if space.role[entry] & _LAST:
                after = operation_of(rules, space.after[assignment.queue[entry]])
                setup = signed(rules.operations[after].setup)
                if slot == 0 and after < len(graph.order):
                    setup = setup_time(
                        rules, signed(assignment.mode[operation]), signed(assignment.mode[after])
                    )
                longest = max(longest, graph.ends[operation] + setup + graph.tails[after])
        if longest > limit:
            break
    return longest


@inner
def _put_in(
    graph: Graph,
    assignment: Assignment,
    rules: GraphRules,
    space: JobOrder,
    first: int,
    stop: int,
    target: int,
) -> None:
    """Put the operations that were taken out before a place, in their queues and in the order."""
    order, count = graph.order, stop - first
    _rewind(graph, assignment, rules, space, first, stop)
    for place in range(target):
        if not first <= place < stop:
            _pass(graph, assignment, rules, space, unsigned(order[unsigned(place)]))
    for place in range(first, stop):
        operation = unsigned(order[place])
        graph.descendants[place - first] = operation
        for slot in range(queue_count(rules, operation)):
            entry = entry_of(rules, operation, slot)
            queue = assignment.queue[entry]
            graph.queue_before[entry], graph.queue_after[entry] = space.before[queue], space.after[queue]
            space.before[queue] = entry
        join_queues(graph, assignment, rules, operation)
    for place in range(first - 1, target - 1, -1):
        order[place + count] = order[place]
    for place in range(stop, target):
        order[place - count] = order[place]
    for index in range(count):
        order[index + (target if target <= first else target - count)] = graph.descendants[index]
    for place in range(min(first, target), max(stop, target)):
        graph.place[order[place]] = place


@inner
def _rewind(
    graph: Graph, assignment: Assignment, rules: GraphRules, space: JobOrder, first: int, stop: int
) -> None:
    """Put the sweep before the first operation of every queue."""
    for queue in range(len(space.before)):
        space.before[queue] = space.after[queue] = len(graph.order)
    for place in range(len(graph.order) - 1, -1, -1):
        if not first <= place < stop:
            operation = unsigned(graph.order[unsigned(place)])
            for slot in range(queue_count(rules, operation)):
                entry = entry_of(rules, operation, slot)
                space.after[assignment.queue[entry]] = entry


@inner
def _pass(graph: Graph, assignment: Assignment, rules: GraphRules, space: JobOrder, operation: int) -> None:
    for slot in range(queue_count(rules, operation)):
        entry = entry_of(rules, operation, slot)
        queue = assignment.queue[entry]
        space.before[queue], space.after[queue] = entry, graph.queue_after[entry]
