"""The moves of the annealing. Each starts from one operation, and proposes new modes and positions."""

import numpy as np

from ....toolboxes.jit import inner
from ...search.context import pick
from ..constraints.crews import Crews
from ..constraints.rule import RuleArrays
from ..constraints.setups import setup_time
from ..data import NONE
from ..engine.applying import ANY_CREW, FREE_CREW, SAME_CREW
from ..engine.arrays import ShopArrays
from ..engine.state import (
    AFTER,
    BEFORE,
    GAP,
    MARGIN,
    MOST_MOVES,
    SearchState,
    node_before,
    propose,
)
from .best_insertion import insert_operations

SHIFT, REASSIGN, EXCHANGE, JOIN_FAMILY, SHIFT_RUN = range(5)  # of operations
SHIFT_JOB, SWAP_JOBS, FOLLOW_JOB = range(5, 8)
INSERT, INSERT_JOB, INSERT_RUN = range(8, 11)  # at the cheapest of several places
RESTORE, KINDS = 11, 12  # the last kind serves only `plan_change`
_FARTHEST = 60  # places in a machine's queue over which a partner is sought


@inner
def propose_move(shop: ShopArrays, state: SearchState, move: int, operation: int) -> None:
    """Propose a move of the given kind, or nothing if the operation has no partner for it."""
    rules, position = shop.rules, state.position[operation]
    mode, side = state.mode[operation], pick(2)
    step = 2 * side - 1
    if move in (SHIFT_JOB, INSERT, INSERT_JOB):
        least, most = GAP * min(len(rules.machines), len(state.clock)) / 2, GAP * len(state.clock)
        job, distance = rules.operations[operation].job, int(least * (most / least) ** np.random.random())
        if move == SHIFT_JOB:
            _shift_job(shop, state, job, step * distance)
            return
        first, beyond = operation, operation + 1
        if move == INSERT_JOB:  # the whole job, or its operations from this one on
            first = operation if pick(2) or rules.operations[shop.first[job]].pinned else shop.first[job]
            beyond = min(shop.first[job + 1], first + MOST_MOVES)
        insert_operations(shop, state, first, beyond, -distance if move == INSERT else step * distance)
        return
    if move == RESTORE:
        _restore(rules, state, operation)
        return
    if move in (REASSIGN, EXCHANGE) or (move != SHIFT and pick(2)):
        mode = _other_mode(rules, operation, mode)
    stays = mode == state.mode[operation]
    if move == REASSIGN:
        propose(state, mode, position + step * pick(GAP * len(rules.machines)) * pick(2), step)
        return

    # The other moves look for a partner in the queue of the mode's machine, or in that of a resource.
    node, family = draw_node(rules, state, operation), rules.modes[mode].family
    node = (
        state.links[side, node]
        if stays or node != operation
        else _nearest(rules, state, mode, position, side)
    )
    if move in (SHIFT_RUN, INSERT_RUN) and stays:
        node = _along(rules, state, node, side, family, False)
    if move in (JOIN_FAMILY, FOLLOW_JOB):
        node = _along(rules, state, _along(rules, state, node, side, family, False), side, family, True)
    elif move == INSERT_RUN:
        node = _least_changeover(shop, state, _operation(rules, node), side, mode)
    else:
        for _ in range(int(min(np.random.random() ** -0.8, _FARTHEST)) - 1):
            if _movable(shop, _operation(rules, node)):
                node = state.links[side, node]
    partner = _operation(rules, node)
    if not _movable(shop, partner):
        return
    if move in (SWAP_JOBS, FOLLOW_JOB):
        _pair_jobs(shop, state, operation, partner, step, move == SWAP_JOBS)
    elif move == EXCHANGE:
        propose(state, mode, state.position[partner], step)
        propose(state, _mode_on(rules, state, partner, _machine(rules, state, operation)), position, -step)
    elif move in (SHIFT_RUN, INSERT_RUN):
        _shift_run(shop, state, operation, mode, state.position[partner], side)
    else:
        propose(state, mode, state.position[partner], -step if move == JOIN_FAMILY and pick(2) else step)


@inner
def draw_node(rules: RuleArrays, state: SearchState, operation: int) -> int:
    """Draw an operation's place in one of its queues: that of its machine, or as often that of a resource."""
    demands = rules.modes[state.mode[operation]].demands
    if not demands or not pick(2):
        return operation
    return int(rules.operations[operation].first_node + (pick(demands) if demands > 1 else 0))


@inner
def draw_crew(crews: Crews | None) -> int:
    """Draw how a move chooses the people of the operations that it moves."""
    if crews is None:
        return SAME_CREW
    draw = np.random.random()
    return FREE_CREW if draw < 0.6 else SAME_CREW if draw < 0.9 else ANY_CREW


@inner
def _operation(rules: RuleArrays, node: int) -> int:
    return NONE if node == NONE else int(rules.operation_of[node])


@inner
def _movable(shop: ShopArrays, row: int) -> bool:
    return bool(0 <= row < shop.first[-1])


@inner
def _machine(rules: RuleArrays, state: SearchState, operation: int) -> int:
    return int(rules.modes[state.mode[operation]].machine)


@inner
def _restore(rules: RuleArrays, state: SearchState, operation: int) -> None:
    """Put an operation back on its machine of the present plan, behind its predecessor there."""
    own = rules.operations[operation]
    behind = own.planned_before != NONE and not rules.operations[own.planned_before].pinned
    if own.planned_machine != NONE:
        position = state.position[own.planned_before] if behind else pick(MARGIN)
        propose(state, _mode_on(rules, state, operation, own.planned_machine), position, 1)


@inner
def _other_mode(rules: RuleArrays, operation: int, mode: int) -> int:
    """Draw another of an operation's modes, more often a quick one; the same if there is no other."""
    own = rules.operations[operation]
    drawn = mode
    for _ in range(1 + pick(3) if own.modes > 1 else 0):
        other = own.first_mode + pick(own.modes - 1)
        other += other >= mode
        if drawn == mode or rules.modes[other].duration < rules.modes[drawn].duration:
            drawn = other
    return drawn


@inner
def _mode_on(rules: RuleArrays, state: SearchState, operation: int, machine: int) -> int:
    """Return an operation's present mode if that is on a machine; else any that is; else the present one."""
    own, chosen, found = rules.operations[operation], state.mode[operation], 0
    if rules.modes[chosen].machine != machine:
        for mode in range(own.first_mode, own.first_mode + own.modes):
            if rules.modes[mode].machine == machine:
                found += 1
                chosen = mode if found == 1 or not pick(found) else chosen
    return int(chosen)


@inner
def _nearest(rules: RuleArrays, state: SearchState, mode: int, position: int, side: int) -> int:
    """Return the row on one side of a position in the queue of a mode's machine."""
    before = node_before(state, len(rules.operations) + rules.modes[mode].machine, position)
    return int(before if side == BEFORE else state.links[AFTER, before])


@inner
def _along(rules: RuleArrays, state: SearchState, node: int, side: int, family: int, same: bool) -> int:
    """Go along the machine of a node's operation to the first that is of a family, or that is not."""
    row = _operation(rules, node)
    for _ in range(_FARTHEST):
        if not 0 <= row < len(state.mode):
            break
        if (rules.modes[state.mode[row]].family == family) == same:
            return row
        row = state.links[side, row]
    return NONE


@inner
def _least_changeover(shop: ShopArrays, state: SearchState, row: int, side: int, mode: int) -> int:
    """Go some way along a machine's queue; return the row beyond which a mode adds the least setup."""
    rules, timing, least, chosen = shop.rules, state.schedule.timing, np.inf, NONE
    if _movable(shop, row) and _machine(rules, state, row) != rules.modes[mode].machine:
        return row  # a neighbour in a resource's queue, whose machine has another table of changeovers
    for _ in range(1 + int(_FARTHEST ** np.random.random())):
        if not _movable(shop, row):
            break
        beyond = state.links[side, row]
        before, after = (beyond, row) if side == BEFORE else (row, beyond)
        added = setup_time(rules, timing[before].mode, mode)
        if after != NONE:
            added += setup_time(rules, mode, timing[after].mode) - timing[after].setup
        if added < least:
            least, chosen = added, row
        row = beyond
    return chosen


@inner
def _shift_run(
    shop: ShopArrays, state: SearchState, operation: int, mode: int, position: int, side: int
) -> None:
    """Move the whole run of one family in which an operation stands past a position, and keep its order."""
    rules, step = shop.rules, 2 * side - 1
    family = rules.modes[state.mode[operation]].family
    beyond = _along(rules, state, operation, 1 - side, family, False)
    member = state.links[side, beyond] if beyond != NONE else operation
    while _movable(shop, member) and rules.modes[state.mode[member]].family == family:
        propose(state, _mode_on(rules, state, member, rules.modes[mode].machine), position, step)
        member = state.links[side, member]


@inner
def _shift_job(shop: ShopArrays, state: SearchState, job: int, distance: int) -> None:
    """Move all operations of a job by the same number of positions."""
    rules, last = shop.rules, MARGIN + GAP * len(state.clock)
    for member in range(shop.first[job], shop.first[job + 1]):
        if not rules.operations[member].pinned:
            mode = state.mode[member] if pick(6) else _other_mode(rules, member, state.mode[member])
            propose(state, mode, min(max(state.position[member] + distance, MARGIN), last), 1)


@inner
def _pair_jobs(
    shop: ShopArrays, state: SearchState, operation: int, partner: int, step: int, swap: bool
) -> None:
    """Put each operation of a job next to its counterpart in the partner's job, or swap the two."""
    rules, first = shop.rules, shop.first
    job, other = rules.operations[operation].job, rules.operations[partner].job
    offset = partner - operation
    for member in range(
        max(first[job], first[other] - offset), min(first[job + 1], first[other + 1] - offset)
    ):
        twin = member + offset
        if job != other and not (rules.operations[member].pinned or rules.operations[twin].pinned):
            propose(
                state,
                _mode_on(rules, state, member, _machine(rules, state, twin)),
                state.position[twin],
                step,
            )
            if swap:
                propose(
                    state,
                    _mode_on(rules, state, twin, _machine(rules, state, member)),
                    state.position[member],
                    step,
                )
