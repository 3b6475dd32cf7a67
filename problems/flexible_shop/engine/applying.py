"""Applying the proposed moves to the order, the machines' queues and the resources' queues."""

import numpy as np

from ....toolboxes.jit import inner, later
from ...search.context import pick
from ..constraints.crews import AS_WRITTEN, Crews, may_join
from ..constraints.rule import RuleArrays
from ..data import NONE
from .crew_choice import expected_end, take_first_candidates, take_fitting_crew
from .state import (
    AFTER,
    APPLIED,
    BEFORE,
    GAP,
    MARGIN,
    MOST_MOVES,
    PROPOSED,
    SearchState,
    node_before,
    position_at,
    propose,
    relink,
    relocate,
    time_of,
)

# Who works on an operation that moves: the same people, the least busy of a few, or any.
SAME_CREW, FREE_CREW, ANY_CREW = range(3)
_COMPARED = 6  # candidates beside the present one


@inner
def apply_moves(rules: RuleArrays, state: SearchState, crew: int) -> bool:
    """Apply the proposed moves, and shift predecessors and successors so that the order stays topological.

    Return False if there was no move, or no room for one. The caller must then roll back.
    """
    counts, checked, end = state.counts, 0, len(state.clock) * GAP + 2 * MARGIN
    while checked < counts[PROPOSED]:
        if counts[PROPOSED] == MOST_MOVES:
            return False
        if counts[APPLIED] == counts[PROPOSED]:
            _shift_neighbours(rules, state, rules.modes[state.moves[checked].mode].operation)
            checked += 1
            continue
        move = state.moves[counts[APPLIED]]
        mode, position, new = move.mode, move.position, rules.modes[move.mode]
        operation = new.operation
        while (
            0 <= position < end and state.occupant[position] != NONE and state.occupant[position] != operation
        ):
            position += move.step
        if not 0 <= position < end:
            return False
        move.mode, move.position = state.mode[operation], state.position[operation]
        move.on_machine = state.links[BEFORE, operation]
        stays = new.machine == rules.modes[move.mode].machine
        relocate(
            state,
            operation,
            mode,
            position,
            move.on_machine if stays else len(rules.operations) + new.machine,
        )
        if rules.operations[operation].nodes:
            _move_nodes(rules, state, mode, position, crew)
        counts[APPLIED] += 1
    return bool(counts[APPLIED] > 0)


@inner
def _shift_neighbours(rules: RuleArrays, state: SearchState, operation: int) -> None:
    own, position = rules.operations[operation], state.position[operation]
    for arc in range(own.first_before, own.last_after):
        other, step = rules.neighbours[arc], -1 if arc < own.first_after else 1
        if not rules.operations[other].pinned and (state.position[other] - position) * step < 0:
            first = rules.modes[state.mode[other if step < 0 else operation]]
            target = position_at(state, time_of(state, position) + step * (first.duration + first.lag))
            propose(
                state, state.mode[other], target if (target - position) * step > 0 else position + step, step
            )


@inner
def _move_nodes(rules: RuleArrays, state: SearchState, mode: int, position: int, crew: int) -> None:
    """Choose the resources of an operation that has moved, and link it into their queues."""
    held, left, new = state.schedule.held, state.left[state.counts[APPLIED]], rules.modes[mode]
    own = rules.operations[new.operation]
    for k in range(own.nodes):
        left[k, 0], left[k, 1] = held[own.first_node + k], state.links[BEFORE, own.first_node + k]
    _choose_crew(rules.crews, rules, state, mode, position, crew)
    for k in range(own.nodes):
        node, near = own.first_node + k, NONE
        if k < new.demands:
            near = left[k, 1] if held[node] == left[k, 0] else rules.candidates[held[node]].head
        else:
            held[node] = NONE
        relink(state, node, position, near)


@inner
def _choose_crew(
    crews: Crews | None, rules: RuleArrays, state: SearchState, mode: int, position: int, crew: int
) -> None:  # fmt: skip
    own, held = rules.modes[mode], state.schedule.held
    if crews is None:
        take_first_candidates(rules, held, own)
        return
    first, calendar = rules.operations[own.operation].first_node, rules.machines[own.machine].calendar
    for node in range(first, first + own.demands):
        demand = rules.demands[own.first_demand + node - first]
        present, offset, least, compared = held[node], pick(demand.candidates), np.inf, 0
        held[node] = NONE
        for step in range(-1, demand.candidates):  # the present candidate comes first
            row = present if step < 0 else demand.first_candidate + (offset + step) % demand.candidates
            is_candidate = 0 <= row - demand.first_candidate < demand.candidates
            if not is_candidate or (step < 0 and crew == ANY_CREW and pick(2)):
                continue
            strict = crews.first_reading != AS_WRITTEN or (step >= 0 and crew != ANY_CREW)
            if may_join(crews, rules, calendar, held, first, node, row, strict):
                if crew == ANY_CREW or demand.candidates == 1 or (step < 0 and crew == SAME_CREW):
                    held[node] = row
                    break
                delay = _delay(rules, state, row, own.operation, position, own.duration)
                if delay < least:
                    least, held[node] = delay, row
                compared += 1
                if compared > _COMPARED:
                    break
        if held[node] == NONE:
            take_fitting_crew(crews, rules, held, mode)
            return


@inner
def _delay(
    rules: RuleArrays, state: SearchState, row: int, operation: int, position: int, work: float
) -> float:
    """Estimate the end of an operation with a candidate, plus the delay of the candidate's next one."""
    before = node_before(state, rules.candidates[row].head, position)
    after = state.links[AFTER, before]
    if rules.operation_of[before] == operation:
        before = state.links[BEFORE, before]
    if after != NONE and rules.operation_of[after] == operation:
        after = state.links[AFTER, after]
    end = expected_end(rules, state.schedule, row, before, time_of(state, position), work)
    return end if after == NONE else end + later(end - time_of(state, state.position[after]), 0.0)
