"""Seeds: a simulation in which each machine that falls free takes the most urgent operation that waits.

Urgency is the logarithm of the apparent tardiness cost with setups (Lee, Bhaskaran and Pinedo, 1997), whose
constants the caller varies. A machine looks only at the first of its queue, so the time is n log n.
"""

from typing import NamedTuple

import numpy as np

from ....toolboxes.jit import Floats, Ints, inner, kernel, later
from ....toolboxes.jit.bits import Bits, add, discard, next_member, no_bits
from ..constraints.calendars import to_clock
from ..constraints.common_hours import outside_hours
from ..constraints.setups import setup_time
from ..data import NONE
from ..engine.arrays import ShopArrays
from ..engine.chains import Chains
from ..engine.crew_choice import write_crew
from ..engine.decoder import join_queues, place_with_crew
from ..engine.placement import Schedule, ready_time

_LOOKED_AT = 48
_OUTSIDE_HOURS = 1e6  # so that a mode which finds no working hours does not look the quickest


class PriorityRule(NamedTuple):
    """The least `bias + slack_weight * max(due - now, 0) + setup_weight * setup` goes first."""

    bias: Floats  # by operation
    due: Floats  # by operation
    slack_weight: float
    setup_weight: float
    work_weight: float  # it goes to the machine with the least `end + work_weight * (setup + run)`


def dispatch(shop: ShopArrays, chains: Chains, rule: PriorityRule) -> Ints:
    """Build a chromosome by a rule."""
    rules, count = shop.rules, len(shop.rules.operations)
    modes = rules.modes[: rules.operations["first_mode"][-1] + rules.operations["modes"][-1]]
    priority = (rule.bias + rule.slack_weight * rule.due)[np.minimum(modes["operation"], len(rule.bias) - 1)]
    queued = np.lexsort((priority, modes["machine"])).astype(np.int32)
    queues = np.searchsorted(modes["machine"][queued], np.arange(len(rules.machines) + 1)).astype(np.int32)
    schedule = shop.schedule.copy()
    people = 0 if rules.crews is None else len(rules.crews.choices)
    genes = np.full(2 * len(chains.operation) + people, NONE, np.int32)
    latest, before = np.tile(np.arange(len(schedule.held), dtype=np.int32), (2, 1))
    events = np.full(2 << len(schedule.timing).bit_length(), np.inf)
    lists = queued, np.argsort(queued).astype(np.int32), queues, no_bits(len(queued))
    _simulate(
        shop.without_outset(),
        chains,
        rule,
        schedule,
        *lists,
        events,
        latest,
        before,
        np.zeros(count, np.int32),
        genes,
    )
    return genes


@kernel
def _simulate(
    shop: ShopArrays, chains: Chains, rule: PriorityRule, schedule: Schedule, queued: Ints, place_of: Ints,
    queues: Ints, waiting: Bits, events: Floats, latest: Ints, before: Ints, waits: Ints, genes: Ints,
) -> None:  # fmt: skip
    rules, timing, size = shop.rules, schedule.timing, len(chains.operation)
    machines, people = len(rules.operations), genes[2 * size :]
    for operation in chains.operation:
        own = rules.operations[operation]
        for arc in range(own.first_before, own.first_after):
            waits[operation] += not rules.operations[rules.neighbours[arc]].pinned
        if not waits[operation]:
            _set(events, operation, ready_time(rules, timing, operation, NONE))

    gene = 0
    while gene < size:
        now, row = events[1], _earliest(events)
        _set(events, row, np.inf)
        if row < machines:  # an operation becomes ready, and each of its idle machines gets an event
            own = rules.operations[row]
            for mode in range(own.first_mode, own.first_mode + own.modes):
                add(waiting, place_of[mode])
                machine = rules.modes[mode].machine
                if events[len(events) // 2 + machines + machine] == np.inf:
                    _set(events, machines + machine, later(now, _opens(shop, schedule, machine, latest)))
            continue

        machine, least, operation = row - machines, np.inf, -1
        cursor, beyond = queues[machine], queues[machine + 1]
        for _ in range(_LOOKED_AT):
            cursor = next_member(waiting, cursor, beyond)
            if cursor >= beyond:
                break
            other = rules.modes[queued[cursor]].operation
            score = rule.bias[other] + rule.slack_weight * later(rule.due[other] - now, 0.0)
            score += rule.setup_weight * setup_time(rules, timing[latest[row]].mode, queued[cursor])
            if score < least or operation < 0:
                least, operation = score, other
            cursor += 1
        if operation < 0:
            continue

        own, least, chosen, could_begin = rules.operations[operation], np.inf, 0, now
        for trial in range(own.modes + (own.modes > 1)):  # the best is placed once more
            mode = own.first_mode + (trial if trial < own.modes else chosen)
            tried = rules.modes[mode]
            place_with_crew(rules, schedule, mode, people, latest, latest[machines + tried.machine], before)
            discard(waiting, place_of[mode])
            if tried.machine == machine:
                begin = timing[operation].work_start - timing[operation].setup
                could_begin = to_clock(rules.calendars, rules.machines[machine].calendar, begin, False)
            score = timing[operation].end + rule.work_weight * (timing[operation].setup + tried.duration)
            score += _OUTSIDE_HOURS * outside_hours(rules.common_hours, timing[operation])
            if score < least:
                least, chosen = score, mode - own.first_mode
        tried = rules.modes[own.first_mode + chosen]
        latest[machines + tried.machine] = operation
        join_queues(rules, schedule, own.first_mode + chosen, latest)
        write_crew(rules.crews, rules, schedule.held, own.first_mode + chosen, people)
        locus = chains.locus[operation]
        genes[gene], genes[size + locus], gene = chains.chain[locus], chosen, gene + 1
        # Without this wait, a machine that lacks a person or a tool would pass on all work as it arrives.
        _set(events, row, later(now, min(could_begin, timing[operation].end)))
        _set(events, machines + tried.machine, later(now, _opens(shop, schedule, tried.machine, latest)))
        for arc in range(own.first_after, own.last_after):
            follower = rules.neighbours[arc]
            waits[follower] -= 1
            if waits[follower] == 0:
                _set(events, follower, ready_time(rules, timing, follower, NONE))


@inner
def _opens(shop: ShopArrays, schedule: Schedule, machine: int, latest: Ints) -> float:
    rules = shop.rules
    free = schedule.timing[latest[len(rules.operations) + machine]].work_end
    return to_clock(rules.calendars, rules.machines[machine].calendar, free, False)


@inner
def _set(events: Floats, row: int, time: float) -> None:
    """Set the time of a row's next event. Rows are the leaves of a tree whose nodes hold the least below."""
    node = len(events) // 2 + row
    events[node] = time
    while node > 1:
        node >>= 1
        events[node] = min(events[2 * node], events[2 * node + 1])


@inner
def _earliest(events: Floats) -> int:
    """Return the row of the next event; of equals the first, so arrivals come before decisions."""
    node = 1
    while node < len(events) // 2:
        node = 2 * node + (events[2 * node] > events[node])
    return node - len(events) // 2
