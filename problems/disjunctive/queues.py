"""Which mode each operation has and in which queues it stands, and the changes of both."""

from typing import NamedTuple

from ...toolboxes.jit import Ints, inner, signed, unsigned
from .graph import Graph, Nodes, earliest_end, link, unlink, update_ready
from .rules import GraphRules, arc_count, arc_lag, arc_of, setup_time


class Assignment(NamedTuple):
    """The modes of the operations. Queues are numbered from the machines on to the resources."""

    first_mode: Nodes  # operation o owns the modes first_mode[o] to first_mode[o + 1] - 1
    machine: Nodes  # by mode
    duration: Ints  # by mode
    mode: Nodes  # by operation: the chosen one
    queue: Nodes  # by entry
    cursor: Nodes  # by queue: any of its entries, or the node "none" if it is empty


@inner
def queue_count(rules: GraphRules | None, operation: int) -> int:
    """Return in how many queues an operation stands."""
    if rules is None:
        return 1
    return signed(rules.operations[unsigned(operation)].queues)


@inner
def entry_of(rules: GraphRules | None, operation: int, slot: int) -> int:
    """Return an operation's entry in one of its queues; slot 0 is its machine."""
    if rules is None:
        return unsigned(operation)
    return unsigned(signed(operation) + slot * rules.stride)


@inner
def operation_of(rules: GraphRules | None, entry: int) -> int:
    """Return the operation that an entry belongs to."""
    if rules is None:
        return unsigned(entry)
    return unsigned(signed(entry) & (rules.stride - 1))


@inner
def setup_after(assignment: Assignment, rules: GraphRules, before: int, mode: int) -> int:
    """Return a mode's setup after an operation on its machine, or as the first, with the wait for it."""
    if before < len(assignment.mode):
        return setup_time(rules, signed(assignment.mode[before]), signed(mode))
    outset = len(assignment.machine) + signed(assignment.machine[mode])
    return signed(rules.modes[outset].lag + setup_time(rules, outset, signed(mode)))


@inner
def update_setup(graph: Graph, assignment: Assignment, rules: GraphRules | None, operation: int) -> None:
    """Note an operation's setup after its predecessor on the machine; the node "none" has no setup."""
    if rules is not None and operation < len(graph.order):
        before, mode = unsigned(graph.queue_before[operation]), unsigned(assignment.mode[operation])
        rules.operations[operation].setup = setup_after(assignment, rules, before, mode)


@inner
def set_mode(
    graph: Graph, assignment: Assignment, rules: GraphRules | None, operation: int, mode: int
) -> None:
    """Give a mode to an operation that stands in no queue."""
    assignment.mode[operation], graph.duration[operation] = mode, assignment.duration[mode]
    if rules is not None:
        own = rules.operations[operation]
        own.queues = 1 + rules.modes[mode].last_demand - rules.modes[mode].first_demand
        for index in range(arc_count(rules, operation)):
            number = arc_of(rules, operation, index)
            arc = rules.arcs[number]
            earlier, following = signed(assignment.mode[arc.before]), signed(assignment.mode[arc.after])
            arc.lag = arc_lag(rules, number, earlier, following)


@inner
def leave_queues(graph: Graph, assignment: Assignment, rules: GraphRules | None, operation: int) -> None:
    """Take an operation out of all its queues. Its entries still name their queues and neighbours."""
    for slot in range(queue_count(rules, operation)):
        entry = entry_of(rules, operation, slot)
        before, after = graph.queue_before[entry], graph.queue_after[entry]
        assignment.cursor[assignment.queue[entry]] = before if before != len(graph.order) else after
        unlink(graph, entry)
    update_setup(graph, assignment, rules, unsigned(graph.queue_after[operation]))


@inner
def join_queues(graph: Graph, assignment: Assignment, rules: GraphRules | None, operation: int) -> None:
    """Put an operation into the queues, and between the neighbours, that its entries name."""
    for slot in range(queue_count(rules, operation)):
        entry = entry_of(rules, operation, slot)
        link(graph, entry, graph.queue_before[entry], graph.queue_after[entry])
        assignment.cursor[assignment.queue[entry]] = entry
    update_setup(graph, assignment, rules, operation)
    update_setup(graph, assignment, rules, unsigned(graph.queue_after[operation]))


@inner
def fill_queues(graph: Graph, assignment: Assignment, rules: GraphRules | None) -> None:
    """Append all operations to their queues in the graph's order, and compute their ends."""
    none = len(graph.order)
    for queue in range(len(assignment.cursor)):
        assignment.cursor[queue] = none
    for place in range(none):
        operation = unsigned(graph.order[place])
        graph.place[operation] = place
        update_ready(graph, rules, operation)
        for slot in range(queue_count(rules, operation)):
            entry = entry_of(rules, operation, slot)
            if rules is not None and slot:
                _choose_unit(graph, assignment, rules, operation, slot)
            link(graph, entry, assignment.cursor[assignment.queue[entry]], unsigned(none))
            assignment.cursor[assignment.queue[entry]] = entry
            if not slot:
                update_setup(graph, assignment, rules, operation)
        graph.ends[operation] = earliest_end(graph, rules, operation)


@inner
def _choose_unit(graph: Graph, assignment: Assignment, rules: GraphRules, operation: int, slot: int) -> None:
    """Take the unit of a pool that waits least for the operation, or else the one that is free first."""
    demand = rules.demands[rules.modes[assignment.mode[operation]].first_demand + slot - 1]
    if not demand.alike:
        return
    ready = graph.ends[graph.job_before[operation]] - rules.operations[operation].setup
    since, least = max(signed(ready), signed(graph.ends[graph.queue_before[operation]])), 1 << 62
    for member in range(unsigned(demand.first_member), unsigned(demand.last_member)):
        queue = unsigned(rules.members[member])
        holder = operation_of(rules, assignment.cursor[queue])
        delay = graph.ends[holder] - since
        cost = -delay if delay <= 0 else delay + (1 << 32)
        if cost < least and holder != operation:
            least, assignment.queue[entry_of(rules, operation, slot)] = cost, queue


@inner
def note_setup_starts(graph: Graph, rules: GraphRules, makespan: int, starts: Ints) -> None:
    """Write the latest starts of the setups under a makespan, or with a makespan of 0 the earliest.

    A setup may begin before its job arrives, so they are raised until no arc leads to an earlier one.
    """
    for operation in graph.order:
        own = rules.operations[operation]
        earliest = signed(graph.ends[operation] - graph.duration[operation])
        start = max(earliest, makespan - graph.tails[operation]) - own.setup
        for arc in range(unsigned(own.first_in), unsigned(own.last_in)):
            start = max(start, signed(starts[unsigned(rules.arcs[arc].before)]))
        for slot in range(own.queues):
            before = operation_of(rules, graph.queue_before[entry_of(rules, operation, slot)])
            start = max(start, signed(starts[before]))
        starts[operation] = start
