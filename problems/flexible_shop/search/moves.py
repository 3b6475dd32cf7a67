"""The moves of the annealing. Each starts from one operation, and puts its wishes on the board."""

import numpy as np

from ....toolboxes.jit import inner, later
from ...search.context import pick
from ..constraints.calendars import to_clock, to_work
from ..data import NONE
from ..engine.arrays import Layout
from ..engine.placement import Rules, ready_time, setup_time
from ..engine.state import AFTER, BEFORE, GAP, MACHINE, MARGIN, TOOL, Board, slot_at, time_of, wish

SHIFT, REASSIGN, EXCHANGE, JOIN_FAMILY, SHIFT_RUN = range(5)  # of operations
SHIFT_JOB, RUSH_JOB, SWAP_JOBS, FOLLOW_JOB = range(5, 9)
RESTORE = 9  # serves only `plan_change`
MENU = (SHIFT, *range(RESTORE))
_FARTHEST = 60  # places in a machine's queue over which a partner is sought


@inner
def propose(layout: Layout, board: Board, move: int, operation: int) -> None:
    """Wish for a move of the given kind; it may come to nothing."""
    rules, slot = layout.rules, board.slot[operation]
    option, side = board.option[operation], pick(2)
    step = 2 * side - 1
    if move in (SHIFT_JOB, RUSH_JOB):
        least, most = GAP * min(len(rules.machines), len(board.clock)) / 2, GAP * len(board.clock)
        distance = step * int(least * (most / least) ** np.random.random())
        if move == SHIFT_JOB:
            _shift_job(layout, board, rules.operations[operation].job, distance)
        else:
            _rush_job(layout, board, operation, distance)
        return
    if move == RESTORE:
        _restore(rules, board, operation)
        return
    if move in (REASSIGN, EXCHANGE) or (move != SHIFT and pick(2)):
        option = _other_option(rules, operation, option)
    stays = option == board.option[operation]
    if move == REASSIGN:
        wish(board, option, slot + step * pick(GAP * len(rules.machines)) * pick(2), step)
        return

    # The other moves look for a partner in the queue of the option's machine.
    queue = TOOL if rules.options[board.option[operation]].units and pick(2) else MACHINE
    partner = (
        board.links[operation, queue, side]
        if stays or queue == TOOL
        else _nearest(rules, board, option, slot, side)
    )
    family = rules.options[option].family
    if move == SHIFT_RUN and stays:
        partner = _along(rules, board, partner, side, family, False)
    if move in (JOIN_FAMILY, FOLLOW_JOB):
        partner = _along(rules, board, _along(rules, board, partner, side, family, False), side, family, True)
    else:
        for _ in range(int(min(np.random.random() ** -0.8, _FARTHEST)) - 1):
            if _movable(layout, board, partner):
                partner = board.links[partner, queue, side]
    if not _movable(layout, board, partner):
        return
    if move in (SWAP_JOBS, FOLLOW_JOB):
        _pair_jobs(layout, board, operation, partner, step, move == SWAP_JOBS)
    elif move == EXCHANGE:
        wish(board, option, board.slot[partner], step)
        wish(board, _option_on(rules, board, partner, _machine(rules, board, operation)), slot, -step)
    elif move == SHIFT_RUN:
        _shift_run(layout, board, operation, option, board.slot[partner], side)
    else:
        wish(board, option, board.slot[partner], -step if move == JOIN_FAMILY and pick(2) else step)


@inner
def _movable(layout: Layout, board: Board, row: int) -> bool:
    return bool(0 <= row < layout.first[-1])


@inner
def _machine(rules: Rules, board: Board, operation: int) -> int:
    return int(rules.options[board.option[operation]].machine)


@inner
def _restore(rules: Rules, board: Board, operation: int) -> None:
    """Put an operation back on its machine of the present plan, behind its predecessor there."""
    own = rules.operations[operation]
    behind = own.planned_before != NONE and not rules.operations[own.planned_before].pinned
    if own.planned_machine != NONE:
        slot = board.slot[own.planned_before] if behind else pick(MARGIN)
        wish(board, _option_on(rules, board, operation, own.planned_machine), slot, 1)


@inner
def _other_option(rules: Rules, operation: int, option: int) -> int:
    """Draw another of an operation's options, more often a quick one; the same if there is no other."""
    own = rules.operations[operation]
    drawn = option
    for _ in range(1 + pick(3) if own.choices > 1 else 0):
        other = own.first_option + pick(own.choices - 1)
        other += other >= option
        if drawn == option or rules.options[other].duration < rules.options[drawn].duration:
            drawn = other
    return drawn


@inner
def _option_on(rules: Rules, board: Board, operation: int, machine: int) -> int:
    """Return an operation's option on a machine, or else its present one."""
    own = rules.operations[operation]
    for option in range(own.first_option, own.first_option + own.choices):
        if rules.options[option].machine == machine:
            return option
    return int(board.option[operation])


@inner
def _nearest(rules: Rules, board: Board, option: int, slot: int, side: int) -> int:
    """Return the row on one side of a slot in the queue of an option's machine."""
    before = len(rules.operations) + rules.options[option].machine
    after = board.links[before, MACHINE, AFTER]
    while after != NONE and board.slot[after] < slot:
        before, after = after, board.links[after, MACHINE, AFTER]
    return int(before if side == BEFORE else after)


@inner
def _along(rules: Rules, board: Board, row: int, side: int, family: int, same: bool) -> int:
    """Go along a queue to the first operation that is of a family, or that is not."""
    for _ in range(_FARTHEST):
        if not 0 <= row < len(board.slot):
            break
        if (rules.options[board.option[row]].family == family) == same:
            return row
        row = board.links[row, MACHINE, side]
    return NONE


@inner
def _shift_run(layout: Layout, board: Board, operation: int, option: int, slot: int, side: int) -> None:
    """Move the whole run of one family in which an operation stands past a slot, and keep its order."""
    rules, step = layout.rules, 2 * side - 1
    family = rules.options[board.option[operation]].family
    beyond = _along(rules, board, operation, 1 - side, family, False)
    member = board.links[beyond, MACHINE, side] if beyond != NONE else operation
    while _movable(layout, board, member) and rules.options[board.option[member]].family == family:
        wish(board, _option_on(rules, board, member, rules.options[option].machine), slot, step)
        member = board.links[member, MACHINE, side]


@inner
def _shift_job(layout: Layout, board: Board, job: int, distance: int) -> None:
    """Move a whole job with its gaps as they are."""
    rules, last = layout.rules, MARGIN + GAP * len(board.clock)
    for member in range(layout.first[job], layout.first[job + 1]):
        if not rules.operations[member].pinned:
            option = board.option[member] if pick(6) else _other_option(rules, member, board.option[member])
            wish(board, option, min(max(board.slot[member] + distance, MARGIN), last), 1)


@inner
def _rush_job(layout: Layout, board: Board, operation: int, distance: int) -> None:
    """Send a job, or its rest, through the shop with little waiting, and perhaps on the quickest machines."""
    rules, job = layout.rules, layout.rules.operations[operation].job
    first = operation if pick(2) or rules.operations[layout.first[job]].pinned else layout.first[job]
    time = later(ready_time(rules, board.state, first), time_of(board, board.slot[first] + distance))
    # A pushy job goes before whatever would still be running when it arrives.
    stretch, quickest, pushy = 1 + 3 * np.random.random() * pick(2), pick(2), pick(2)
    for member in range(first, layout.first[job + 1]):
        own, chosen = rules.operations[member], board.option[member]
        for option in range(own.first_option, own.first_option + own.choices * quickest):
            chosen = option if rules.options[option].duration < rules.options[chosen].duration else chosen
        calendar = rules.machines[rules.options[chosen].machine].calendar
        work = to_work(rules.hours, calendar, time)
        if not own.pinned:
            slot = slot_at(board, time)
            wish(board, chosen, slot, 1)
            other = _nearest(rules, board, chosen, slot, BEFORE) if pushy else NONE
            if (
                _movable(layout, board, other)
                and rules.operations[other].job != job
                and board.state.steps[other].free + setup_time(rules, board.option[other], chosen) > work
            ):
                wish(board, board.option[other], slot, 1)
        work += stretch * rules.options[chosen].duration
        time = to_clock(rules.hours, calendar, work, True) + rules.options[chosen].lag


@inner
def _pair_jobs(layout: Layout, board: Board, operation: int, partner: int, step: int, swap: bool) -> None:
    """Put each operation of a job next to its counterpart in the partner's job, or swap the two."""
    rules, first = layout.rules, layout.first
    job, other = rules.operations[operation].job, rules.operations[partner].job
    offset = partner - operation
    for member in range(
        max(first[job], first[other] - offset), min(first[job + 1], first[other + 1] - offset)
    ):
        twin = member + offset
        if job != other and not (rules.operations[member].pinned or rules.operations[twin].pinned):
            wish(
                board, _option_on(rules, board, member, _machine(rules, board, twin)), board.slot[twin], step
            )
            if swap:
                wish(
                    board,
                    _option_on(rules, board, twin, _machine(rules, board, member)),
                    board.slot[member],
                    step,
                )
