"""Which insertions on an operation's own machine are allowed.

Most of them keep the critical path as it is, and the search would wander among those for ever. So unless it
shortens the path, such a move must change an end of the operation's block, or leave a critical resource.
"""

from ...toolboxes.jit import inner, signed, unsigned
from .graph import Graph, Nodes
from .places import AFTER, BEFORE, QUEUE
from .queues import Assignment, entry_of, operation_of, queue_count
from .rules import GraphRules
from .tabu_list import TabuList, TabuStep, pair


@inner
def critical_holders(graph: Graph, state: TabuStep, index: int) -> tuple[int, int]:
    """Return the operations before and after one of the path where a resource alone joins them; else -1."""
    path, operation = state.path, state.path[index]
    end, earlier, following = graph.ends[operation], -1, -1
    waits = graph.ends[graph.job_before[operation]] < end - graph.duration[operation]
    if waits and index + 1 < state.length and path[index + 1] != graph.queue_before[operation]:
        earlier = signed(path[index + 1])
    job_has_slack = end + graph.tails[graph.job_after[operation]] < state.makespan
    if job_has_slack and index and path[index - 1] != graph.queue_after[operation]:
        following = signed(path[index - 1])
    return earlier, following


@inner
def changes_block(graph: Graph, state: TabuStep, index: int, before: int, after: int) -> bool:
    """Tell whether a new place on its machine changes the first or last operation of an operation's block."""
    path, none, first, last = state.path, len(graph.order), index, index
    if index + 1 < state.length and graph.queue_before[path[index]] == path[index + 1]:
        first += 1
        while first + 1 < state.length and graph.queue_before[path[first]] == path[first + 1]:
            first += 1
    if index and graph.queue_after[path[index]] == path[index - 1]:
        last -= 1
        while last and graph.queue_after[path[last]] == path[last - 1]:
            last -= 1
    new_first = index == first or (after != none and graph.place[after] <= graph.place[path[first]])
    new_last = index == last or (before != none and graph.place[before] >= graph.place[path[last]])
    first_counts = first + 1 < state.length or graph.ends[graph.job_before[path[first]]] > 0
    return first != last and ((new_first and first_counts) or (new_last and last > 0))


@inner
def forbid_reversals(
    graph: Graph, assignment: Assignment, rules: GraphRules, places: Nodes, tabu: TabuList,
    operation: int, mode: int, until: int,
) -> int:  # fmt: skip
    """Forbid, at least until a step, each pair that a move reverses; return until when the move is tabu."""
    none, own, latest = len(graph.order), rules.modes[mode], 0
    for slot in range(min(queue_count(rules, operation), 1 + own.last_demand - own.first_demand)):
        entry = entry_of(rules, operation, slot)
        if (
            assignment.queue[entry] != places[slot, QUEUE]
            or graph.queue_before[entry] == places[slot, BEFORE]
        ):
            continue
        before = operation_of(rules, places[slot, BEFORE])
        forwards = before != none and graph.place[before] > graph.place[operation]
        while entry != places[slot, BEFORE if forwards else AFTER] and entry != none:
            entry = unsigned(graph.queue_after[entry] if forwards else graph.queue_before[entry])
            reversal = pair(operation, operation_of(rules, entry))
            tabu.pairs[reversal] = max(tabu.pairs[reversal], until)
            latest = max(latest, tabu.pairs[reversal])
    return latest
