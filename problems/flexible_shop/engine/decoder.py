"""From chromosomes to schedules: each operation in turn goes to the end of the queues that it needs."""

from typing import NamedTuple

import numpy as np

from ....toolboxes.jit import Floats, Ints, inner, kernel, later, unsigned
from ....toolboxes.jit.records import Records
from ..constraints.calendars import to_clock
from ..constraints.common_hours import setup_start
from ..constraints.rule import RuleArrays
from .arrays import ShopArrays
from .chains import Chains
from .crew_choice import crew_is_final, first_reading, read_crew
from .objectives import COST, VALUES, Totals, add_to_totals, copy_totals, measure
from .placement import Schedule, place, place_on_plain_machine


class Decoded(NamedTuple):
    """A row of objectives and a violation for each chromosome, and the schedule of the last one."""

    values: Floats
    schedule: Schedule
    totals: Totals
    order: Ints  # of the operations that are not pinned


def decode(shop: ShopArrays, chains: Chains, genes: Ints, timings: Records | None = None) -> Decoded:
    """Decode a matrix with a valid chromosome in each row; `timings` gets the times of each."""
    values, schedule, totals = np.empty((len(genes), VALUES)), shop.schedule.copy(), shop.totals.copy()
    order = np.concatenate((chains.operation, shop.rules.modes["operation"][shop.closing]))
    scratch = np.empty((4, max(len(schedule.held), len(chains.first))), np.int32)
    timings = schedule.timing[:0].reshape(0, 0) if timings is None else timings
    _decode(shop, chains, genes, schedule, totals, order, scratch, values, timings)
    return Decoded(values, schedule, totals, order[: len(chains.operation)])


@kernel
def _decode(
    shop: ShopArrays, chains: Chains, genes: Ints, schedule: Schedule, totals: Totals, order: Ints,
    scratch: Ints, values: Floats, timings: Records,
) -> None:  # fmt: skip
    rules, timing, size = shop.rules, schedule.timing, len(chains.operation)
    latest, before, count = scratch[2], scratch[3], len(rules.operations)
    for row in range(len(genes)):
        for head in range(count, rules.operations[0].first_node):
            latest[head] = head
        copy_totals(shop.totals, totals)
        chromosome = genes[row]
        if shop.plain:
            _follow_routes(rules, chains, chromosome, timing, totals, order, scratch[0], latest)
        else:
            put_in_order(rules, chains, chromosome, order, scratch[0], scratch[1])
            people = chromosome[2 * size :]
            for turn in range(len(order)):
                operation = unsigned(order[turn])
                own = rules.operations[operation]
                if own.pinned:
                    continue
                mode = own.first_mode + (
                    chromosome[unsigned(size + chains.locus[operation])] if turn < size else 0
                )
                head = unsigned(count + rules.modes[unsigned(mode)].machine)
                place_with_crew(rules, schedule, mode, people, latest, latest[head], before)
                latest[head] = operation
                join_queues(rules, schedule, mode, latest)
                add_to_totals(rules, timing[operation], totals, 1.0)
                job = unsigned(own.job)
                totals.completions[job] = later(totals.completions[job], timing[operation].end)
        measure(totals, shop.jobs)
        for column in range(len(totals.values)):
            values[row, column] = totals.values[column]
        for operation in range(unsigned(timings.shape[1])):
            timings[row, operation] = timing[operation]


@inner
def place_with_crew(
    rules: RuleArrays, schedule: Schedule, mode: int, people: Ints, latest: Ints, on_machine: int,
    before: Ints,
) -> None:  # fmt: skip
    """Place a mode's operation after a row, and after the `latest` nodes of its resources."""
    own, reading = rules.modes[unsigned(mode)], first_reading(rules.crews)
    while True:
        if own.demands:
            read_crew(rules.crews, rules, schedule, mode, people, latest, on_machine, reading)
            first = rules.operations[own.operation].first_node
            for node in range(first, first + own.demands):
                before[node] = latest[rules.candidates[schedule.held[node]].head]
        place(rules, schedule, mode, on_machine, before)
        if crew_is_final(rules.crews, rules, schedule.timing[unsigned(own.operation)], reading):
            return
        reading += 1


@inner
def join_queues(rules: RuleArrays, schedule: Schedule, mode: int, latest: Ints) -> None:
    """Make a placed operation the latest in the queues of its resources."""
    own = rules.modes[unsigned(mode)]
    for k in range(own.demands):
        node = rules.operations[own.operation].first_node + k
        latest[rules.candidates[schedule.held[node]].head] = node


@inner
def _follow_routes(
    rules: RuleArrays, chains: Chains, genes: Ints, timing: Records, totals: Totals, order: Ints,
    following: Ints, latest: Ints,
) -> None:  # fmt: skip
    """Place the operations of a plain shop, where a chain is a job and a locus is an operation."""
    size, count, completions = len(order), len(rules.operations), totals.completions
    for job in range(len(chains.first) - 1):
        following[job], completions[job] = chains.first[job], rules.operations[chains.first[job]].release
    for turn in range(unsigned(size)):
        job = unsigned(genes[turn])
        operation = order[turn] = following[job]
        following[job] += 1
        mode = rules.operations[unsigned(operation)].first_mode + genes[unsigned(size + operation)]
        chosen = rules.modes[unsigned(mode)]
        head = unsigned(count + chosen.machine)
        completions[job] = place_on_plain_machine(rules, timing, mode, latest[head], completions[job])
        latest[head] = operation
        totals.loads[unsigned(chosen.machine)] += chosen.duration
    for machine in range(len(totals.loads)):
        totals.values[COST] += rules.machines[machine].rate * totals.loads[machine]


@inner
def put_in_order(
    rules: RuleArrays, chains: Chains, genes: Ints, order: Ints, following: Ints, waits: Ints
) -> None:
    """List the operations; one whose predecessors come later in the chromosome goes directly after them."""
    for chain in range(len(chains.first)):
        following[chain] = chains.first[chain]
    for locus in range(len(chains.waits)):
        waits[locus] = chains.waits[locus] + 1  # it waits for its own gene too
    listed = released = 0
    for gene in range(len(chains.operation)):
        locus = following[unsigned(genes[gene])]
        following[unsigned(genes[gene])] += 1
        order[unsigned(listed)] = chains.operation[unsigned(locus)]
        if not len(chains.waits):
            listed += 1
            continue
        waits[locus] -= 1
        listed += waits[locus] == 0
        while released < listed:
            own = rules.operations[order[released]]
            released += 1
            for arc in range(own.first_after, own.last_after):
                follower = chains.locus[rules.neighbours[arc]]
                if follower >= 0:
                    waits[follower] -= 1
                    if waits[follower] == 0:
                        order[listed] = rules.neighbours[arc]
                        listed += 1


def clock_times(rules: RuleArrays, timings: Records, pins: Floats) -> tuple[Ints, Floats]:
    """Return the machines for a matrix of timings, and three matrices: setup starts, starts and ends."""
    pinned = np.full(timings.shape[1], np.nan)
    pinned[pins[:, 0].astype(int)] = pins[:, 1]
    machines, times = np.empty(timings.shape, np.int32), np.empty((3, *timings.shape))
    _write_clock_times(rules, timings, pinned, machines, times)
    return machines, times


@kernel
def _write_clock_times(
    rules: RuleArrays, timings: Records, pinned: Floats, machines: Ints, times: Floats
) -> None:
    for row in range(len(timings)):
        for operation in range(unsigned(len(pinned))):
            own = timings[row, operation]
            machine = machines[row, operation] = rules.modes[unsigned(own.mode)].machine
            calendar, start = rules.machines[unsigned(machine)].calendar, pinned[operation]
            if np.isnan(start):
                start = min(to_clock(rules.calendars, calendar, own.work_start, False), own.end)
            since = (
                min(setup_start(rules.common_hours, rules, calendar, own), start) if own.setup > 0 else start
            )
            times[0, row, operation], times[1, row, operation], times[2, row, operation] = (
                since,
                start,
                own.end,
            )
