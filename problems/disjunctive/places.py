"""The places that an operation may take in the queues, and the longest paths before and after them."""

from ...toolboxes.jit import Ints, inner, signed, unsigned
from ..search.context import pick
from .blocks import FARTHEST
from .graph import Graph, Nodes, earliest_end, longest_tail
from .queues import Assignment, entry_of, join_queues, leave_queues, operation_of, queue_count, setup_after
from .rules import GraphRules, arc_count, arc_lag, arc_of, setup_time

QUEUE, BEFORE, AFTER = range(3)  # the columns of `places`, which has a row for each queue of an operation


@inner
def take_out(graph: Graph, assignment: Assignment, rules: GraphRules, operation: int, saved: Ints) -> int:
    """Take an operation out of its queues, and correct the times near it; return how many rows are saved."""
    leave_queues(graph, assignment, rules, operation)
    count = 0
    for side in range(2 * queue_count(rules, operation)):
        entry = entry_of(rules, operation, side >> 1)
        for _ in range(FARTHEST):
            entry = unsigned(graph.queue_before[entry] if side & 1 else graph.queue_after[entry])
            other = operation_of(rules, entry)
            if other == len(graph.order):
                break
            end, tail = graph.ends[other], graph.tails[other]
            if side & 1:
                graph.tails[other] = longest_tail(graph, rules, other)
            else:
                graph.ends[other] = earliest_end(graph, rules, other)
            if graph.ends[other] == end and graph.tails[other] == tail:
                break
            saved[count, 0], saved[count, 1], saved[count, 2] = other, end, tail
            count += 1
    return count


@inner
def put_back(
    graph: Graph, assignment: Assignment, rules: GraphRules, operation: int, saved: Ints, count: int
) -> None:
    """Undo `take_out`."""
    join_queues(graph, assignment, rules, operation)
    for row in range(count - 1, -1, -1):
        other = unsigned(saved[row, 0])
        graph.ends[other], graph.tails[other] = saved[row, 1], saved[row, 2]


@inner
def job_times(
    graph: Graph, assignment: Assignment, rules: GraphRules | None, operation: int, mode: int
) -> tuple[int, int]:
    """Return when an operation's job lets it start in a mode, and the time that its job needs afterwards."""
    if rules is not None and rules.lags_vary:
        ready, rest = signed(rules.operations[operation].release), 0
        for index in range(arc_count(rules, operation)):
            number = arc_of(rules, operation, index)
            arc = rules.arcs[number]
            if arc.after == operation:
                lag = arc_lag(rules, number, signed(assignment.mode[arc.before]), signed(mode))
                ready = max(ready, graph.ends[arc.before] + lag)
            else:
                lag = arc_lag(rules, number, signed(mode), signed(assignment.mode[arc.after]))
                rest = max(rest, graph.tails[arc.after] + lag)
        return ready, rest
    return signed(graph.ends[graph.job_before[operation]]), signed(graph.tails[graph.job_after[operation]])


@inner
def first_place(
    graph: Graph, assignment: Assignment, rules: GraphRules | None, queue: int, ready: int
) -> tuple[int, int]:
    """Return the last entry of a queue that ends by a time, and the entry after it."""
    none, before = unsigned(len(graph.order)), unsigned(assignment.cursor[queue])
    after = unsigned(graph.queue_after[before]) if before != none else none
    while after != none and graph.ends[operation_of(rules, after)] <= ready:
        before, after = after, unsigned(graph.queue_after[after])
    while graph.ends[operation_of(rules, before)] > ready:
        before, after = unsigned(graph.queue_before[before]), before
    assignment.cursor[queue] = before if before != none else after
    return before, after


@inner
def setups_between(
    assignment: Assignment, rules: GraphRules | None, mode: int, before: int, after: int
) -> tuple[int, int, int]:
    """Return the setups into and out of a mode between two operations, and the time that they add."""
    if rules is not None and rules.reinserts:
        setup = setup_after(assignment, rules, before, mode)
        if after == len(assignment.mode):
            return setup, 0, setup
        next_setup = setup_time(rules, signed(mode), signed(assignment.mode[after]))
        return setup, next_setup, setup + next_setup - rules.operations[after].setup
    return 0, 0, 0


@inner
def place_at_resources(
    graph: Graph, assignment: Assignment, rules: GraphRules, places: Nodes, mode: int,
    times: tuple[int, int, int, int], limit: int, unwanted: tuple[int, int],
) -> int:  # fmt: skip
    """Choose a resource and a place for each demand of a mode in turn, given the place on its machine.

    `times` are when its job is ready, its setup, and the longest paths before and after its run. Return the
    sum of these two paths afterwards, or any number above `limit`. No place directly follows the first of the
    `unwanted` operations, or directly precedes the second.
    """
    ready, setup, head, tail = times
    own = rules.modes[mode]
    for slot in range(1, 1 + own.last_demand - own.first_demand):
        demand = rules.demands[own.first_demand + slot - 1]
        count, least, best_head = demand.last_member - demand.first_member, limit + 1, 0
        member = pick(count) if count > 1 else 0
        for _ in range(count):
            member = member + 1 if member + 1 < count else 0
            queue, taken = unsigned(rules.members[unsigned(demand.first_member + member)]), False
            for row in range(1, slot):
                taken |= places[row, QUEUE] == queue
            if taken:
                continue
            before, after = first_place(graph, assignment, rules, queue, ready)
            while True:
                one, other = operation_of(rules, before), operation_of(rules, after)
                new_head = max(head, graph.ends[one] + setup)
                new_tail = max(tail, graph.tails[other] + rules.operations[other].setup)
                if (
                    new_head + new_tail < least
                    and signed(one) != unwanted[0]
                    and signed(other) != unwanted[1]
                ):
                    least, best_head = new_head + new_tail, new_head
                    places[slot, QUEUE], places[slot, BEFORE], places[slot, AFTER] = queue, before, after
                if new_tail == tail or new_head + tail >= least:
                    break
                before, after = after, unsigned(graph.queue_after[after])
            if least == head + tail:
                break
        if least > limit:
            return least
        head, tail = best_head, least - best_head
    return head + tail
