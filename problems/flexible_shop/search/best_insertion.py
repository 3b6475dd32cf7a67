"""The annealing's moves that look at several places on each machine, and take the cheapest.

A place costs the setups and the run that it adds, the time by which it puts off the next operation there,
and a random share of the time until the inserted operation is done. So a move prefers short changeovers and
idle time. Resources and further rules are left to the exact timing, which judges the move.
"""

import numpy as np

from ....toolboxes.jit import inner, later
from ...search.context import pick
from ..constraints.calendars import to_clock, to_work
from ..constraints.setups import setup_time
from ..data import NONE
from ..engine.arrays import ShopArrays
from ..engine.placement import ready_time
from ..engine.state import AFTER, BEFORE, SearchState, node_before, position_at, propose, time_of

_PLACES, _MODES = 12, 6  # the most that are examined in one queue, and for one operation
_LEAST_URGENCY = 0.003


@inner
def insert_operations(shop: ShopArrays, state: SearchState, first: int, beyond: int, distance: int) -> None:
    """Propose the cheapest places for some consecutive operations of a job, each after the one before.

    The places are sought from `distance` positions beyond the first one's own, but not before it is ready.
    A single operation does not get the place that it has.
    """
    rules, urgency = shop.rules, _LEAST_URGENCY ** np.random.random()
    time = later(
        ready_time(rules, state.schedule.timing, first, NONE),
        time_of(state, state.position[first] + distance),
    )
    position = position_at(state, time)
    for operation in range(first, beyond):
        own = rules.operations[operation]
        if own.pinned:
            continue
        least, chosen, previous, start = np.inf, NONE, NONE, 0.0
        offset = pick(own.modes)
        for turn in range(min(own.modes, _MODES)):
            mode = own.first_mode + (offset + turn) % own.modes
            cost, before, begins = _cheapest_place(
                shop, state, mode, position, time, urgency, least, beyond - first > 1
            )
            if cost < least:
                least, chosen, previous, start = cost, mode, before, begins
        if chosen == NONE:
            return
        taken, after = rules.modes[chosen], _next_other(state, previous, operation)
        calendar = rules.machines[taken.machine].calendar
        last = state.position[after] if after != NONE else len(state.occupant)
        position = max(
            position,
            state.position[previous],
            position_at(state, to_clock(rules.calendars, calendar, start, False)),
        )
        propose(state, chosen, min(position, last), 1 if position < last else -1)
        position = min(position + 1, last)
        time = to_clock(rules.calendars, calendar, start + taken.duration, True) + taken.lag


@inner
def _cheapest_place(
    shop: ShopArrays, state: SearchState, mode: int, position: int, time: float, urgency: float, least: float,
    may_stay: bool,
) -> tuple[float, int, float]:  # fmt: skip
    """Examine the places of a mode from a position on, for an operation that is ready at a time.

    Return the least cost, the row before that place, and the start there in working time. The cost is
    `least` if no place is cheaper than that.
    """
    rules, timing, own = shop.rules, state.schedule.timing, shop.rules.modes[mode]
    operation, arrival = own.operation, to_work(rules.calendars, rules.machines[own.machine].calendar, time)
    is_there = rules.modes[state.mode[operation]].machine == own.machine
    before = node_before(state, operation if is_there else len(rules.operations) + own.machine, position)
    before = state.links[BEFORE, before] if before == operation else before
    chosen, chosen_start = NONE, 0.0
    for _ in range(_PLACES):
        added = setup_time(rules, timing[before].mode, mode)
        start = later(timing[before].work_end + added, arrival)
        cost, after = urgency * (start + own.duration - arrival), _next_other(state, before, operation)
        if cost >= least:
            break
        is_last = not 0 <= after < shop.first[-1]
        if not is_last:
            setup = setup_time(rules, mode, timing[after].mode)
            added += setup - timing[after].setup
            cost += later(start + own.duration + setup - timing[after].work_start, 0.0)
        cost += added + own.duration
        if cost < least and (may_stay or state.links[AFTER, before] != operation):
            least, chosen, chosen_start = cost, before, start
        if is_last:
            break
        before = after
    return least, chosen, chosen_start


@inner
def _next_other(state: SearchState, row: int, operation: int) -> int:
    """Return the row that would follow another on its machine if an operation were not there."""
    after = state.links[AFTER, row]
    return int(state.links[AFTER, after] if after == operation else after)
