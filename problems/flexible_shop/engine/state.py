"""A schedule that can be changed a little at a time, and changed back.

The order of decoding is a row of *slots* with gaps, so that an operation moves without shifting the others.
Each machine and each tool links its operations in that order. A change is a list of *wishes*, each an
option and a slot for one operation.
"""

from typing import NamedTuple

import numpy as np

from ....toolboxes.jit import Floats, Ints, inner, kernel, later, unsigned
from ....toolboxes.jit.bits import Bits, no_bits
from ....toolboxes.jit.records import Records, records
from ..constraints.calendars import to_clock
from ..data import NONE
from .arrays import Layout
from .decoder import Decoded
from .objectives import Totals
from .placement import Rules, State

MACHINE, TOOL = BEFORE, AFTER = 0, 1
WISHED, GRANTED, RETIMED = range(3)
GAP, MARGIN = 4, 256  # slots from one operation to the next, and at both ends of the row
_MOST_WISHES = 250


class Board(NamedTuple):
    """The schedule, and what it takes to undo the last change."""

    state: State
    totals: Totals
    option: Ints  # by operation
    slot: Ints  # by operation
    holder: Ints  # by slot: its operation, or NONE
    links: Ints  # by row of the state, MACHINE or TOOL, and BEFORE or AFTER; a queue ends on NONE
    clock: Floats  # about when the operations started that were put into every GAP-th slot
    stale: Bits  # the slots whose operations must be timed again
    wishes: Records  # once granted, a wish holds the option and the slot that were left
    retimed: Ints
    counts: Ints  # of wishes, of those granted, and of operations timed again
    kept_state: State
    kept_totals: Totals


def new_board(layout: Layout, decoded: Decoded) -> Board:
    """Set up a decoded schedule, with its operations in about the order of their starts."""
    _, state, totals, order = decoded
    starts = np.zeros(len(state.steps))
    _start_in_turn(layout.rules, state, order, starts)
    order = order[np.argsort(starts[order], kind="stable")]
    clock = starts[order]
    operations, options = layout.rules.operations, layout.rules.options
    count, machines, end = len(operations), len(layout.rules.machines), len(order) * GAP + 2 * MARGIN
    closing = options["operation"][layout.closing]
    slot, holder = np.zeros(count, np.int32), np.full(end + len(closing), NONE, np.int32)
    slot[order], slot[closing] = MARGIN + GAP * np.arange(len(order)), end + np.arange(len(closing))
    order, option = np.concatenate((order, closing)), state.steps["last"][:count].copy()
    holder[slot[order]] = order

    links, chosen = np.full((len(state.steps), 2, 2), NONE, np.int32), options[option[order]]
    held = chosen["units"] > 0
    queues = (order, count + chosen["machine"]), (order[held], count + machines + chosen["tool"][held])
    for kind, (members, heads) in enumerate(queues):
        members, heads = members[np.argsort(heads, kind="stable")], np.sort(heads)
        before = np.where(heads == np.roll(heads, 1), np.roll(members, 1), heads)
        before[:1] = heads[:1]
        links[members, kind, BEFORE], links[before, kind, AFTER] = before, members
    wishes = records(option=np.zeros(_MOST_WISHES, int), slot=0, step=0, on_machine=0, on_tool=0)
    changes = no_bits(len(holder)), wishes, np.empty(count, np.int32), np.zeros(3, np.int32)
    kept = state.copy(), totals.copy()
    return Board(state, totals, option, slot, holder, links, clock, *changes, *kept)


@kernel
def _start_in_turn(rules: Rules, state: State, order: Ints, starts: Floats) -> None:
    """Write the starts, put off where an order by start would hand out a tool's units differently."""
    for operation in order:
        own, option = rules.operations[operation], rules.options[state.steps[operation].last]
        machine = len(rules.operations) + option.machine
        tool = len(rules.operations) + len(rules.machines) + option.tool if option.units else machine
        start = to_clock(
            rules.hours, rules.machines[option.machine].calendar, state.steps[operation].begin, False
        )
        for arc in range(own.first_before, own.first_after):
            start = later(start, starts[rules.neighbours[arc]])
        starts[operation] = starts[machine] = starts[tool] = later(
            start, later(starts[machine], starts[tool])
        )


@inner
def wish(board: Board, option: int, slot: int, step: int) -> None:
    """Ask for an option's operation to go to a slot, or to the next free one in the direction of `step`."""
    if board.counts[WISHED] < _MOST_WISHES:
        new = board.wishes[board.counts[WISHED]]
        new.option, new.slot, new.step = option, slot, step
        board.counts[WISHED] += 1


@inner
def time_of(board: Board, slot: int) -> float:
    """Return about when an operation in a slot would start."""
    return float(board.clock[min(max(slot - MARGIN, 0) // GAP, len(board.clock) - 1)])


@inner
def slot_at(board: Board, time: float) -> int:
    """Return a slot for an operation that is to start at about this time."""
    low, length = 0, len(board.clock)
    while length > 1:
        half = length >> 1
        low += half if board.clock[unsigned(low + half)] < time else 0
        length -= half
    return MARGIN + GAP * low + (GAP // 2 if board.clock[low] < time else -GAP // 2)


@inner
def grant(rules: Rules, board: Board) -> bool:
    """Carry out the wishes, and move predecessors and successors out of their way; False if that fails."""
    counts, checked, end = board.counts, 0, len(board.clock) * GAP + 2 * MARGIN
    while checked < counts[WISHED]:
        if counts[WISHED] == _MOST_WISHES:
            return False
        if counts[GRANTED] == counts[WISHED]:
            _make_way(rules, board, rules.options[board.wishes[checked].option].operation)
            checked += 1
            continue
        own = board.wishes[counts[GRANTED]]
        option, slot, operation = own.option, own.slot, rules.options[own.option].operation
        while 0 <= slot < end and board.holder[slot] != NONE and board.holder[slot] != operation:
            slot += own.step
        if not 0 <= slot < end:
            return False
        own.option, own.slot = board.option[operation], board.slot[operation]
        own.on_machine, own.on_tool = (
            board.links[operation, MACHINE, BEFORE],
            board.links[operation, TOOL, BEFORE],
        )
        new, old = rules.options[option], rules.options[own.option]
        machine, tool = (
            len(rules.operations) + new.machine,
            len(rules.operations) + len(rules.machines) + new.tool,
        )
        relocate(
            board,
            operation,
            option,
            slot,
            own.on_machine if new.machine == old.machine else machine,
            NONE if not new.units else own.on_tool if new.tool == old.tool else tool,
        )
        counts[GRANTED] += 1
    return bool(counts[GRANTED] > 0)


@inner
def _make_way(rules: Rules, board: Board, operation: int) -> None:
    own, slot = rules.operations[operation], board.slot[operation]
    for arc in range(own.first_before, own.last_after):
        other, step = rules.neighbours[arc], -1 if arc < own.first_after else 1
        if not rules.operations[other].pinned and (board.slot[other] - slot) * step < 0:
            first = rules.options[board.option[other if step < 0 else operation]]
            target = slot_at(board, time_of(board, slot) + step * (first.duration + first.lag))
            wish(board, board.option[other], target if (target - slot) * step > 0 else slot + step, step)


@inner
def relocate(board: Board, operation: int, option: int, slot: int, on_machine: int, on_tool: int) -> None:
    """Move an operation; its places in the two queues are sought from the given rows on."""
    links, count = board.links, len(board.slot)
    board.holder[board.slot[operation]] = NONE
    board.holder[slot], board.slot[operation], board.option[operation] = operation, slot, option
    for kind in range(2):
        before, after = links[operation, kind, BEFORE], links[operation, kind, AFTER]
        if before != NONE:
            links[before, kind, AFTER] = after
        if after != NONE:
            links[after, kind, BEFORE] = before
        before, after = on_tool if kind == TOOL else on_machine, NONE
        if before != NONE:
            while before < count and board.slot[before] > slot:
                before = links[before, kind, BEFORE]
            after = links[before, kind, AFTER]
            while after != NONE and board.slot[after] < slot:
                before, after = after, links[after, kind, AFTER]
            links[before, kind, AFTER] = operation
            if after != NONE:
                links[after, kind, BEFORE] = operation
        links[operation, kind, BEFORE], links[operation, kind, AFTER] = before, after
