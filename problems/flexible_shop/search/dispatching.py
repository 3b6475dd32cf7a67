"""Seeds: a simulation in which each machine that falls free takes the most urgent operation that waits.

Urgency is the logarithm of the apparent tardiness cost with setups (Lee, Bhaskaran and Pinedo, 1997), whose
constants the caller varies. A machine looks only at the head of its queue, so the time is n log n.
"""

from typing import NamedTuple

import numpy as np

from ....toolboxes.jit import Floats, Ints, inner, kernel, later
from ....toolboxes.jit.bits import Bits, add, discard, next_member, no_bits
from ..constraints.calendars import to_clock
from ..engine.arrays import Layout
from ..engine.chains import Strands
from ..engine.placement import State, place, ready_time, setup_time

_LOOKED_AT = 48


class Rule(NamedTuple):
    """The least `bias + haste * max(due - now, 0) + thrift * setup` goes first."""

    bias: Floats  # by operation
    due: Floats  # by operation
    haste: float
    thrift: float
    greed: float  # it goes to the machine with the least `end + greed * (setup + run)`


def dispatch(layout: Layout, strands: Strands, rule: Rule) -> Ints:
    """Build a chromosome by a rule."""
    rules, count = layout.rules, len(layout.rules.operations)
    options = rules.options[: rules.operations["first_option"][-1] + rules.operations["choices"][-1]]
    priority = (rule.bias + rule.haste * rule.due)[np.minimum(options["operation"], len(rule.bias) - 1)]
    queued = np.lexsort((priority, options["machine"])).astype(np.int32)
    queues = np.searchsorted(options["machine"][queued], np.arange(len(rules.machines) + 1)).astype(np.int32)
    state = layout.state.copy()
    genes, rows = np.empty(2 * len(strands.operation), np.int32), np.arange(len(state.steps), dtype=np.int32)
    events = np.full(2 << len(rows).bit_length(), np.inf)
    lists = queued, np.argsort(queued).astype(np.int32), queues, no_bits(len(queued))
    _simulate(layout, strands, rule, state, *lists, events, rows, np.zeros(count, np.int32), genes)
    return genes


@kernel
def _simulate(
    layout: Layout, strands: Strands, rule: Rule, state: State, queued: Ints, place_of: Ints, queues: Ints,
    waiting: Bits, events: Floats, latest: Ints, waits: Ints, genes: Ints,
) -> None:  # fmt: skip
    rules, steps, size = layout.rules, state.steps, len(strands.operation)
    machines = len(rules.operations)
    tools = machines + len(rules.machines)
    for operation in strands.operation:
        own = rules.operations[operation]
        for arc in range(own.first_before, own.first_after):
            waits[operation] += not rules.operations[rules.neighbours[arc]].pinned
        if not waits[operation]:
            _set(events, operation, ready_time(rules, state, operation))

    gene = 0
    while gene < size:
        now, row = events[1], _earliest(events)
        _set(events, row, np.inf)
        if row < machines:  # an operation arrives, and wakes its machines
            own = rules.operations[row]
            for option in range(own.first_option, own.first_option + own.choices):
                add(waiting, place_of[option])
                machine = rules.options[option].machine
                if events[len(events) // 2 + machines + machine] == np.inf:
                    _set(events, machines + machine, later(now, _opens(layout, state, machine, latest)))
            continue

        machine, least, operation = row - machines, np.inf, -1
        position, beyond = queues[machine], queues[machine + 1]
        for _ in range(_LOOKED_AT):
            position = next_member(waiting, position, beyond)
            if position >= beyond:
                break
            other = rules.options[queued[position]].operation
            score = rule.bias[other] + rule.haste * later(rule.due[other] - now, 0.0)
            score += rule.thrift * setup_time(rules, steps[latest[row]].last, queued[position])
            if score < least or operation < 0:
                least, operation = score, other
            position += 1
        if operation < 0:
            continue

        own, least, chosen = rules.operations[operation], np.inf, 0
        for trial in range(own.choices + (own.choices > 1)):  # the best is placed once more
            option = own.first_option + (trial if trial < own.choices else chosen)
            tried = rules.options[option]
            place(
                rules,
                state,
                option,
                latest[machines + tried.machine],
                latest[tools + tried.tool] if tried.units else 0,
            )
            discard(waiting, place_of[option])
            score = steps[operation].end + rule.greed * (steps[operation].setup + tried.duration)
            if score < least:
                least, chosen = score, option - own.first_option
        tried = rules.options[own.first_option + chosen]
        latest[machines + tried.machine] = operation
        if tried.units:
            latest[tools + tried.tool] = operation
        locus = strands.locus[operation]
        genes[gene], genes[size + locus], gene = strands.strand[locus], chosen, gene + 1
        _set(events, row, now)
        _set(events, machines + tried.machine, later(now, _opens(layout, state, tried.machine, latest)))
        for arc in range(own.first_after, own.last_after):
            follower = rules.neighbours[arc]
            waits[follower] -= 1
            if waits[follower] == 0:
                _set(events, follower, ready_time(rules, state, follower))


@inner
def _opens(layout: Layout, state: State, machine: int, latest: Ints) -> float:
    rules = layout.rules
    free = state.steps[latest[len(rules.operations) + machine]].free
    return to_clock(rules.hours, rules.machines[machine].calendar, free, False)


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
