"""The general move: a critical operation leaves its queues, and is inserted in any mode at the best places.

This is the insertion of Mastrolilli and Gambardella (2000), extended to several queues. In each of them, only
the places between the last operation that ends before it is ready and the first with a shorter tail can be
best. Where setups or resources count, it also serves for moves along the operation's own machine.
"""

from typing import NamedTuple

from ...toolboxes.jit import Ints, inner, signed, unsigned
from ..search.context import pick
from .graph import Graph, Nodes, restore_order
from .own_machine import changes_block, critical_holders, forbid_reversals
from .places import (
    AFTER,
    BEFORE,
    QUEUE,
    first_place,
    job_times,
    place_at_resources,
    put_back,
    setups_between,
    take_out,
)
from .queues import Assignment, entry_of, join_queues, leave_queues, operation_of, queue_count, set_mode
from .rules import GraphRules
from .tabu_list import NEVER, TabuList, TabuStep

_EFFORT = 600  # about how many places a step examines, where each needs setups or resources


class Insertion(NamedTuple):
    """The parameters and the work space of the move."""

    work_weight: float  # how much the work that a move adds counts against it, since other paths pay for that
    return_tenure: int  # steps, at the least, before an operation may go back to the mode that it has left
    onward_tenure: int  # likewise before it may go to a third mode
    saves_work: bool  # whether some steps move operations off the critical path to faster modes
    trial: Nodes  # the places that are being examined
    chosen: Nodes  # those of the best move
    saved: Ints  # rows of an operation, its end and its tail


@inner
def best_insertion(
    graph: Graph, assignment: Assignment, rules: GraphRules | None, insertion: Insertion, tabu: TabuList,
    state: TabuStep, least: int, only_faster: bool,
) -> tuple[int, int]:  # fmt: skip
    """Return an operation and a mode, if that move is allowed and estimated below `least`; else a mode of -1.

    Its places are left in `insertion.chosen`. With `only_faster`, the operations in `state.path` need not be
    critical, and a move must shorten the operation and put it on no path as long as the makespan.
    """
    ends, tails, trial, first_mode = graph.ends, graph.tails, insertion.trial, assignment.first_mode
    found, ties, effort, index = (unsigned(0), -1), 1, 0, pick(state.length)
    for _ in range(state.length):
        index = index + 1 if index + 1 < state.length else 0
        operation = unsigned(state.path[unsigned(index)])
        present, work = unsigned(assignment.mode[operation]), signed(graph.duration[operation])
        saved, reinserts = 0, False
        if rules is not None and rules.reinserts:
            if effort > _EFFORT and found[1] >= 0:
                break
            reinserts, follower = True, rules.operations[graph.queue_after[operation]]
            work += rules.operations[operation].setup + follower.setup
            saved = take_out(graph, assignment, rules, operation, insertion.saved)
            work, effort = work - follower.setup, effort + saved
        for mode in range(unsigned(first_mode[operation]), unsigned(first_mode[operation + unsigned(1)])):
            if (not reinserts) if mode == present else tabu.modes[mode] > state.now:
                continue
            duration, machine = signed(assignment.duration[mode]), unsigned(assignment.machine[mode])
            if only_faster and duration >= work:
                continue
            ready, rest = job_times(graph, assignment, rules, operation, mode)
            if ready + duration + rest + signed(insertion.work_weight * (duration - work)) > least:
                continue
            before, after = first_place(graph, assignment, rules, machine, ready)
            while True:
                setup, next_setup, added = setups_between(assignment, rules, mode, before, after)
                head, tail = max(ready, ends[before] + setup), max(rest, tails[after] + next_setup)
                penalty = signed(insertion.work_weight * (duration + added - work))
                estimate, limit, effort = head + duration + tail, least - penalty, effort + 1
                if only_faster and estimate >= state.makespan:
                    estimate = limit + 1
                if estimate <= limit:
                    trial[0, QUEUE], trial[0, BEFORE], trial[0, AFTER] = machine, before, after
                    if rules is not None and reinserts:
                        times, effort = (ready, setup, head, tail), effort + 4
                        estimate = _estimate(
                            graph, assignment, rules, trial, tabu, state, index, mode, times, limit
                        )
                if estimate <= limit:
                    ties = ties + 1 if estimate == limit else 1
                    if ties == 1 or pick(ties) == 0:
                        least, found = estimate + penalty, (operation, signed(mode))
                        for slot in range(len(trial)):
                            for column in range(3):
                                insertion.chosen[slot, column] = trial[slot, column]
                if tails[after] <= rest:
                    break
                before, after = after, unsigned(graph.queue_after[after])
        if rules is not None and reinserts:
            put_back(graph, assignment, rules, operation, insertion.saved, saved)
    return found


@inner
def _estimate(
    graph: Graph, assignment: Assignment, rules: GraphRules, places: Nodes, tabu: TabuList, state: TabuStep,
    index: int, mode: int, times: tuple[int, int, int, int], limit: int,
) -> int:  # fmt: skip
    """Add the resources to a place on a machine; return the estimate, or NEVER if the move is not allowed."""
    operation, duration = unsigned(state.path[index]), signed(assignment.duration[mode])
    same_machine = places[0, QUEUE] == assignment.queue[operation]
    same_place = same_machine and places[0, BEFORE] == graph.queue_before[operation]
    holders, may_worsen = (-1, -1), not same_machine
    if same_place:
        holders = critical_holders(graph, state, index)
        may_worsen = holders[0] >= 0 or holders[1] >= 0
    elif same_machine and mode == assignment.mode[operation]:
        may_worsen = changes_block(graph, state, index, places[0, BEFORE], places[0, AFTER])
    limit = limit if may_worsen else min(limit, state.makespan - 1)

    around = place_at_resources(graph, assignment, rules, places, mode, times, limit - duration, holders)
    estimate = around + duration
    if estimate > limit:
        return NEVER
    if not same_machine or estimate < state.best:
        return estimate
    same_path = estimate >= state.makespan and around == state.makespan - graph.duration[operation]
    if same_path or (same_place and tabu.modes[mode] > state.now):
        return NEVER
    until = forbid_reversals(graph, assignment, rules, places, tabu, operation, mode, signed(0))
    return NEVER if until > state.now else estimate


@inner
def insert(
    graph: Graph, assignment: Assignment, rules: GraphRules | None, insertion: Insertion, tabu: TabuList,
    operation: int, mode: int, now: int,
) -> tuple[int, int]:  # fmt: skip
    """Make the chosen move unless it closes a cycle, and forbid its reversal.

    Return the first place of the order whose end may have changed, and the last whose tail may have.
    """
    none, present, chosen = len(graph.order), unsigned(assignment.mode[operation]), insertion.chosen
    if rules is not None:
        until = now + 1 + tabu.tenure + pick(tabu.tenure + 1)
        forbid_reversals(graph, assignment, rules, chosen, tabu, operation, mode, until)
    if mode != present or chosen[0, BEFORE] == graph.queue_before[operation]:
        until = now + 1 + insertion.onward_tenure + pick(insertion.onward_tenure)
        for each in range(assignment.first_mode[operation], assignment.first_mode[operation + unsigned(1)]):
            tabu.modes[each] = max(tabu.modes[each], until)
        tabu.modes[present] = now + 1 + insertion.return_tenure + pick(insertion.return_tenure)

    first = last = signed(graph.place[operation])
    follower = graph.queue_after[operation]
    for tried in (mode, present):  # after a cycle, the second round puts it back
        leave_queues(graph, assignment, rules, operation)
        set_mode(graph, assignment, rules, operation, tried)
        for slot in range(len(chosen)):
            entry = entry_of(rules, operation, slot)
            assignment.queue[entry], chosen[slot, QUEUE] = chosen[slot, QUEUE], assignment.queue[entry]
            graph.queue_before[entry], chosen[slot, BEFORE] = chosen[slot, BEFORE], graph.queue_before[entry]
            graph.queue_after[entry], chosen[slot, AFTER] = chosen[slot, AFTER], graph.queue_after[entry]
        join_queues(graph, assignment, rules, operation)
        for slot in range(queue_count(rules, operation)):
            entry = entry_of(rules, operation, slot)
            before = operation_of(rules, graph.queue_before[entry])
            after = operation_of(rules, graph.queue_after[entry])
            last = max(last, signed(graph.place[before]))
            first = min(first, signed(graph.place[after])) if after != none else first
        if restore_order(graph, rules, operation, first, last):
            break
    if rules is not None:  # a setup that changes also delays the setup's resources
        last = max(last, signed(graph.place[follower]), signed(graph.place[graph.queue_after[operation]]))
    return first, last
