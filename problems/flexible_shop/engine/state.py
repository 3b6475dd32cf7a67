"""The state of a search: a schedule that can be changed a little at a time, and changed back.

The order of decoding is a row of *positions* with gaps, so that an operation moves without shifting the
others. Each machine and each resource links its operations in that order. A search proposes *moves*, each a
mode and a position for one operation, and applies them. `propagation` then times the change, and commits it
or rolls it back.
"""

from typing import NamedTuple

import numpy as np

from ....toolboxes.jit import Floats, Ints, inner, kernel, later, unsigned
from ....toolboxes.jit.bits import Bits, no_bits
from ....toolboxes.jit.records import Records, records
from ..constraints.calendars import to_clock
from ..constraints.rule import RuleArrays
from ..data import NONE
from .arrays import ShopArrays
from .decoder import Decoded
from .objectives import Totals
from .placement import Schedule

BEFORE, AFTER = range(2)
PROPOSED, APPLIED, RETIMED = range(3)
GAP, MARGIN = 4, 256  # positions from one operation to the next, and at both ends of the row
MOST_MOVES = 250


class SearchState(NamedTuple):
    """The schedule, and what it takes to undo the last change."""

    schedule: Schedule
    totals: Totals
    mode: Ints  # by operation
    position: Ints  # by node; -1 for the head of a queue
    occupant: Ints  # by position: its operation, or NONE
    links: Ints  # by BEFORE or AFTER, and node; a queue ends on NONE
    clock: Floats  # about when the operations started that were put into every GAP-th position
    stale: Bits  # the positions whose operations must be timed again
    moves: Records  # once applied, a move holds the old mode, position and machine predecessor
    left: Ints  # by move and by demand: the candidate that was held, and the node that stood before
    retimed: Ints
    counts: Ints  # of the moves proposed, of those applied, and of the operations timed again
    saved: Schedule  # of the operations in `retimed`, as they were
    saved_totals: Totals


def new_state(shop: ShopArrays, decoded: Decoded) -> SearchState:
    """Set up a decoded schedule, with its operations in about the order of their starts."""
    (_, schedule, totals, order), rules = decoded, shop.rules
    starts = np.zeros(len(schedule.held))
    _start_in_turn(rules, schedule, order, starts)
    order = order[np.argsort(starts[order], kind="stable")]
    clock, count, end = starts[order], len(rules.operations), len(order) * GAP + 2 * MARGIN
    closing, mode = rules.modes["operation"][shop.closing], schedule.timing["mode"][:count].copy()
    position, occupant = np.full(len(starts), -1, np.int32), np.full(end + len(closing), NONE, np.int32)
    position[order], position[closing] = MARGIN + GAP * np.arange(len(order)), end + np.arange(len(closing))
    order = np.concatenate((order, closing))
    occupant[position[order]] = order

    nodes = np.arange(rules.operations["first_node"][0], len(starts))
    holder = rules.operation_of[nodes]
    is_held = nodes - rules.operations["first_node"][holder] < rules.modes["demands"][mode[holder]]
    position[nodes], schedule.held[nodes[~is_held]] = position[holder], NONE
    members = np.concatenate((order, nodes[is_held]))
    heads = np.append(
        count + rules.modes["machine"][mode[order]], rules.candidates["head"][schedule.held[nodes[is_held]]]
    )
    in_queues = np.lexsort((position[members], heads))
    members, heads, links = members[in_queues], heads[in_queues], np.full((2, len(starts)), NONE, np.int32)
    before = np.where(heads == np.roll(heads, 1), np.roll(members, 1), heads)
    before[:1] = heads[:1]
    links[BEFORE, members], links[AFTER, before] = before, members

    moves = records(mode=np.zeros(MOST_MOVES, int), position=0, step=0, on_machine=0)
    left = np.empty((MOST_MOVES, rules.operations["nodes"].max(), 2), np.int32)
    changes = no_bits(len(occupant)), moves, left, np.empty(count, np.int32), np.zeros(3, np.int32)
    return SearchState(
        schedule, totals, mode, position, occupant, links, clock, *changes, schedule.copy(), totals.copy()
    )


@kernel
def _start_in_turn(rules: RuleArrays, schedule: Schedule, order: Ints, starts: Floats) -> None:
    """Write the starts, put off where an order by start would hand out a tool's units differently."""
    for operation in order:
        own, times = rules.operations[operation], schedule.timing[operation]
        mode = rules.modes[times.mode]
        machine, nodes = (
            len(rules.operations) + mode.machine,
            range(own.first_node, own.first_node + mode.demands),
        )
        start = to_clock(rules.calendars, rules.machines[mode.machine].calendar, times.work_start, False)
        for arc in range(own.first_before, own.first_after):
            start = later(start, starts[rules.neighbours[arc]])
        for node in nodes:
            start = later(start, starts[rules.candidates[schedule.held[node]].head])
        starts[operation] = starts[machine] = start = later(start, starts[machine])
        for node in nodes:
            starts[rules.candidates[schedule.held[node]].head] = start


@inner
def propose(state: SearchState, mode: int, position: int, step: int) -> None:
    """Ask for a mode's operation to go to a position, or to the next free one in the direction of `step`."""
    if state.counts[PROPOSED] < MOST_MOVES:
        move = state.moves[state.counts[PROPOSED]]
        move.mode, move.position, move.step = mode, position, step
        state.counts[PROPOSED] += 1


@inner
def time_of(state: SearchState, position: int) -> float:
    """Return about when an operation at a position would start."""
    return float(state.clock[min(max(position - MARGIN, 0) // GAP, len(state.clock) - 1)])


@inner
def position_at(state: SearchState, time: float) -> int:
    """Return a position for an operation that is to start at about this time."""
    low, length = 0, len(state.clock)
    while length > 1:
        half = length >> 1
        low += half if state.clock[unsigned(low + half)] < time else 0
        length -= half
    return MARGIN + GAP * low + (GAP // 2 if state.clock[low] < time else -GAP // 2)


@inner
def node_before(state: SearchState, node: int, position: int) -> int:
    """Return the last node that stands at or before a position, in the queue of the given node or head."""
    while state.position[unsigned(node)] > position:
        node = state.links[BEFORE, unsigned(node)]
    after = state.links[AFTER, unsigned(node)]
    while after != NONE and state.position[unsigned(after)] < position:
        node, after = after, state.links[AFTER, unsigned(after)]
    return node


@inner
def relink(state: SearchState, node: int, position: int, near: int) -> None:
    """Move a node to a position in the queue of the node `near`, or with NONE out of all queues."""
    links = state.links
    before, after = links[BEFORE, node], links[AFTER, node]
    if before != NONE:
        links[AFTER, before] = after
    if after != NONE:
        links[BEFORE, after] = before
    before = after = NONE
    if near != NONE:
        before = node_before(state, near, position)
        after, links[AFTER, before] = links[AFTER, before], node
        if after != NONE:
            links[BEFORE, after] = node
    state.position[node], links[BEFORE, node], links[AFTER, node] = position, before, after


@inner
def relocate(state: SearchState, operation: int, mode: int, position: int, near: int) -> None:
    """Give an operation a mode and a position; its place on the machine is sought from the row `near`."""
    state.occupant[state.position[operation]] = NONE
    state.occupant[position], state.mode[operation] = operation, mode
    relink(state, operation, position, near)
