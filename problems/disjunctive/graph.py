"""A schedule as a disjunctive graph: each operation follows one in its job and one on its machine.

Beyond the operations, the nodes are one that stands for "none", then a source and a sink for each
job. With them every operation has four neighbours, and the passes need no branch.

With `GraphRules`, an operation may have any number of predecessors. It then has a source and a sink of its
own, in which the passes note what its precedence arcs imply, so that moves are estimated as in a job shop.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...toolboxes.jit import Ints, inner, later, signed, unsigned
from ..search.context import pick
from .rules import GraphRules

Nodes = NDArray[np.uint32]  # unsigned, which spares numba its test for negative indices
Times = NDArray[Any]


class Graph(NamedTuple):
    """The arcs, an order of the operations that respects them, and the longest paths."""

    job_before: Nodes
    job_after: Nodes
    queue_before: Nodes  # by entry; an operation's own number is its entry on its machine
    queue_after: Nodes
    order: Nodes
    place: Nodes  # of each operation in `order`
    duration: Times
    ends: Times  # the earliest end of each operation; a source holds its job's release
    tails: Times  # from each operation's start to the finish; a sink holds the time that follows its job
    last: Nodes  # the operations without a successor in their job
    marked: NDArray[np.uint8]  # work space of `restore_order`, as is the next
    descendants: Nodes


def new_graph(first: Ints, durations: Times, release: Times, delivery: Times, entries: int = 0) -> Graph:
    """Make the graph of jobs with plain routes, with nothing in its queues yet.

    Args:
        first: Job j owns the operations first[j] to first[j + 1] - 1.
        durations: By operation. All times of the graph get their type.
        release: By job.
        delivery: By job, the time that follows it and counts towards the makespan.
        entries: How many entries the queues need, if operations also hold resources.
    """
    size, jobs = len(durations), len(release)
    nodes = size + 1 + 2 * jobs
    sources, sinks = size + 1 + np.arange(jobs), size + 1 + jobs + np.arange(jobs)
    last = (first[1:] - 1).astype(np.uint32)
    before, after = np.arange(-1, size - 1), np.arange(1, size + 1)
    before[first[:-1]], after[last] = sources, sinks
    duration, ends, tails = np.zeros((3, nodes), durations.dtype)
    duration[:size], ends[sources], tails[sinks] = durations, release, delivery
    queue_before, queue_after = np.full((2, max(nodes, entries)), size, np.uint32)
    place, descendants = np.zeros((2, nodes), np.uint32)
    order, marked = np.zeros(size, np.uint32), np.zeros(nodes, np.uint8)
    job_arcs = before.astype(np.uint32), after.astype(np.uint32)
    return Graph(
        *job_arcs, queue_before, queue_after, order, place, duration, ends, tails, last, marked, descendants
    )


@inner
def update_ends(graph: Graph, first: int, rules: GraphRules | None = None) -> None:
    """Compute the earliest ends from a place in the order onwards."""
    for place in range(unsigned(first), unsigned(len(graph.order))):
        operation = graph.order[place]
        update_ready(graph, rules, operation)
        graph.ends[operation] = earliest_end(graph, rules, operation)


@inner
def update_ready(graph: Graph, rules: GraphRules | None, operation: int) -> None:
    """Note in an operation's source when its release and its precedence arcs let it start."""
    if rules is not None:
        own = rules.operations[operation]
        ready = signed(own.release)
        for number in range(unsigned(own.first_in), unsigned(own.last_in)):
            arc = rules.arcs[number]
            ready = max(ready, graph.ends[unsigned(arc.before)] + arc.lag)
        graph.ends[graph.job_before[operation]] = ready


@inner
def update_tails(graph: Graph, last: int, rules: GraphRules | None = None) -> None:
    """Compute the tails from a place in the order backwards."""
    for place in range(last, -1, -1):
        operation = graph.order[unsigned(place)]
        if rules is not None:
            own, rest = rules.operations[operation], 0
            for number in range(unsigned(own.first_out), unsigned(own.last_out)):
                arc = rules.arcs[unsigned(rules.outgoing[number])]
                rest = max(rest, graph.tails[unsigned(arc.after)] + arc.lag)
            graph.tails[graph.job_after[operation]] = rest
        graph.tails[operation] = longest_tail(graph, rules, operation)


@inner
def earliest_end(graph: Graph, rules: GraphRules | None, operation: int) -> Any:
    """Return an operation's end. Its setup waits for all its queues, but not for its job."""
    ready, free = graph.ends[graph.job_before[operation]], graph.ends[graph.queue_before[operation]]
    if rules is not None:
        own = rules.operations[operation]
        for slot in range(1, own.queues):
            before = graph.queue_before[unsigned(operation + slot * rules.stride)] & (rules.stride - 1)
            free = later(free, graph.ends[unsigned(before)])
        return later(signed(ready), free + own.setup) + graph.duration[operation]
    return later(ready, free) + graph.duration[operation]


@inner
def longest_tail(graph: Graph, rules: GraphRules | None, operation: int) -> Any:
    """Return the longest path from an operation's start to the finish."""
    rest, after = graph.tails[graph.job_after[operation]], graph.queue_after[operation]
    if rules is not None:
        longest = later(signed(rest), graph.tails[after] + rules.operations[after].setup)
        for slot in range(1, rules.operations[operation].queues):
            other = graph.queue_after[unsigned(operation + slot * rules.stride)] & (rules.stride - 1)
            longest = later(longest, graph.tails[unsigned(other)] + rules.operations[unsigned(other)].setup)
        return longest + graph.duration[operation]
    return later(rest, graph.tails[after]) + graph.duration[operation]


@inner
def unlink(graph: Graph, entry: int) -> None:
    """Take an entry out of its queue. It still names the neighbours that it had."""
    before, after = graph.queue_before[entry], graph.queue_after[entry]
    graph.queue_after[before], graph.queue_before[after] = after, before


@inner
def link(graph: Graph, entry: int, before: int, after: int) -> None:
    """Put an entry between two neighbours in a queue."""
    graph.queue_before[entry], graph.queue_after[entry] = before, after
    graph.queue_after[before] = graph.queue_before[after] = entry


@inner
def move(graph: Graph, operation: int, target: int, rules: GraphRules | None = None) -> bool:
    """Move an operation just past another on its machine; if that would close a cycle, return False.

    Only the places of the order between the two change. Ends and tails are left to the caller.
    """
    own, other = signed(graph.place[operation]), signed(graph.place[target])
    before, after = graph.queue_before[operation], graph.queue_after[operation]
    unlink(graph, operation)
    if own < other:
        link(graph, operation, target, graph.queue_after[target])
    else:
        link(graph, operation, graph.queue_before[target], target)
    if restore_order(graph, rules, operation, min(own, other), max(own, other)):
        return True
    unlink(graph, operation)
    link(graph, operation, before, after)
    return False


@inner
def restore_order(graph: Graph, rules: GraphRules | None, moved: int, first: int, last: int) -> bool:
    """Make the order topological again after one operation got new neighbours; False if there is a cycle.

    The operation and its descendants go behind all others of the places `first` to `last`, which must
    include its own and those of the neighbours that stand on its wrong side (Marchetti-Spaccamela et al.).
    """
    order, marked, descendants = graph.order, graph.marked, graph.descendants
    marked[moved] = 1
    for place in range(unsigned(first), unsigned(last + 1)):
        marked[order[place]] |= _follows_marked(graph, rules, order[place])
    if _follows_marked(graph, rules, moved):
        for place in range(unsigned(first), unsigned(last + 1)):
            marked[order[place]] = 0
        return False

    free, count, descendants[0] = first, 1, moved
    for place in range(unsigned(first), unsigned(last + 1)):
        # Both lists are written and one of them grows, since a branch would be hard to predict.
        operation = order[place]
        order[unsigned(free)] = descendants[unsigned(count)] = operation
        graph.place[operation] = free
        count += signed(marked[operation]) - (operation == moved)
        free += 1 - signed(marked[operation])
    for index in range(unsigned(count)):
        operation = descendants[index]
        order[unsigned(free)], graph.place[operation], marked[operation] = operation, free, 0
        free += 1
    return True


@inner
def _follows_marked(graph: Graph, rules: GraphRules | None, operation: int) -> Any:
    found = graph.marked[graph.job_before[operation]] | graph.marked[graph.queue_before[operation]]
    if rules is not None:
        own = rules.operations[operation]
        for arc in range(unsigned(own.first_in), unsigned(own.last_in)):
            found |= graph.marked[unsigned(rules.arcs[arc].before)]
        for slot in range(1, own.queues):
            before = graph.queue_before[unsigned(operation + slot * rules.stride)] & (rules.stride - 1)
            found |= graph.marked[unsigned(before)]
    return found


@inner
def critical_path(graph: Graph, operation: int, path: Nodes, rules: GraphRules | None = None) -> int:
    """Write a longest path into `path`, from `operation` back to its start; return its length."""
    length = 0
    while operation < len(graph.order):
        path[length] = operation
        length += 1
        operation = _critical_predecessor(graph, rules, operation)
    return length


@inner
def _critical_predecessor(graph: Graph, rules: GraphRules | None, operation: int) -> Any:
    """Draw one of the nodes that keep an operation from starting earlier."""
    in_job, on_machine = graph.job_before[operation], graph.queue_before[operation]
    if rules is None:
        by_job, by_machine = graph.ends[in_job], graph.ends[on_machine]
        follow_job = by_job > by_machine or (by_job == by_machine and np.random.random() < 0.5)
        return in_job if follow_job else on_machine
    own, start = rules.operations[operation], graph.ends[operation] - graph.duration[operation]
    found, ties = signed(in_job), 0
    for index in range(own.first_in - own.queues, own.last_in):  # its queues, then its arcs
        if index < own.first_in:
            entry = operation + (own.first_in - 1 - index) * rules.stride
            before, lag = graph.queue_before[entry] & (rules.stride - 1), own.setup
        else:
            before, lag = signed(rules.arcs[index].before), rules.arcs[index].lag
        if graph.ends[before] + lag == start:
            ties += 1
            if ties == 1 or pick(ties) == 0:
                found = before
    return np.uint32(found)


@inner
def sort_order(order: Nodes, keys: Times) -> None:
    """Sort by insertion, for the order is nearly right and ties must keep theirs."""
    for place in range(1, len(order)):
        operation = order[place]
        while place > 0 and keys[order[unsigned(place - 1)]] > keys[operation]:
            order[unsigned(place)] = order[unsigned(place - 1)]
            place -= 1
        order[unsigned(place)] = operation


@inner
def copy_into(source: NDArray[Any], target: NDArray[Any]) -> None:
    """Copy an array; a slice assignment would take much longer to compile."""
    for place in range(len(source)):
        target[place] = source[place]
