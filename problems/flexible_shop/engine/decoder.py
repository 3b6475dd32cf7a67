"""From chromosomes to schedules: each operation in turn goes to the end of its machine's queue."""

from typing import NamedTuple

import numpy as np

from ....toolboxes.jit import Floats, Ints, inner, kernel, later, unsigned
from ..constraints.calendars import to_clock
from .arrays import Layout
from .chains import Strands
from .objectives import COST, VALUES, Totals, book, copy_totals, measure
from .placement import Rules, State, place, queue_up


class Decoded(NamedTuple):
    """A row of objectives and a violation for each chromosome, and the schedule of the last one."""

    values: Floats
    state: State
    totals: Totals
    order: Ints


def decode(layout: Layout, strands: Strands, genes: Ints) -> Decoded:
    """Decode a matrix with a valid chromosome in each row."""
    values, state, totals = np.empty((len(genes), VALUES)), layout.state.copy(), layout.totals.copy()
    order = np.concatenate((strands.operation, layout.rules.options["operation"][layout.closing]))
    scratch = np.empty((3, max(len(state.steps), len(strands.first))), np.int32)
    _decode(layout, strands, genes, state, totals, order, scratch, values)
    return Decoded(values, state, totals, order[: len(strands.operation)])


@kernel
def _decode(
    layout: Layout,
    strands: Strands,
    genes: Ints,
    state: State,
    totals: Totals,
    order: Ints,
    scratch: Ints,
    values: Floats,
) -> None:
    rules, size, latest = layout.rules, len(strands.operation), scratch[2]
    machines = len(rules.operations)
    tools = machines + len(rules.machines)
    plain = layout.plain
    for row in range(len(genes)):
        for node in range(machines, len(state.steps)):
            latest[node] = node
        copy_totals(layout.totals, totals)
        if plain:
            _follow_routes(rules, strands, genes[row], state, totals, order, scratch[0], latest)
        else:
            _put_in_order(rules, strands, genes[row], order, scratch[0], scratch[1])
        for turn in range(0 if plain else len(order)):
            operation = order[turn]
            own = rules.operations[unsigned(operation)]
            if own.pinned:
                continue
            option = own.first_option
            if turn < size:
                option += genes[row, unsigned(size + strands.locus[unsigned(operation)])]
            chosen = rules.options[unsigned(option)]
            machine, tool = unsigned(machines + chosen.machine), unsigned(tools + chosen.tool)
            place(rules, state, option, latest[machine], latest[tool] if chosen.units else 0)
            latest[machine] = operation
            if chosen.units:
                latest[tool] = operation
            book(rules, state, operation, totals, 1.0)
            job = unsigned(own.job)
            totals.completions[job] = later(totals.completions[job], state.steps[unsigned(operation)].end)
        measure(totals, layout.jobs)
        for column in range(len(totals.values)):
            values[row, column] = totals.values[column]


@inner
def _follow_routes(
    rules: Rules, strands: Strands, genes: Ints, state: State, totals: Totals, order: Ints, following: Ints,
    latest: Ints,
) -> None:  # fmt: skip
    """Place the operations of a plain shop, where a strand is a job and a locus is an operation."""
    size, machines, completions = len(order), len(rules.operations), totals.completions
    for job in range(len(strands.first) - 1):
        following[job], completions[job] = strands.first[job], rules.operations[strands.first[job]].release
    for turn in range(unsigned(size)):
        job = unsigned(genes[turn])
        operation = order[turn] = following[job]
        following[job] += 1
        option = rules.operations[unsigned(operation)].first_option + genes[unsigned(size + operation)]
        chosen = rules.options[unsigned(option)]
        machine = unsigned(machines + chosen.machine)
        completions[job] = queue_up(rules, state, option, latest[machine], completions[job])
        latest[machine] = operation
        totals.loads[unsigned(chosen.machine)] += chosen.duration
    for machine in range(len(totals.loads)):
        totals.values[COST] += rules.machines[machine].rate * totals.loads[machine]


@inner
def _put_in_order(
    rules: Rules, strands: Strands, genes: Ints, order: Ints, following: Ints, waits: Ints
) -> None:
    """List the operations; one whose predecessors come later in the chromosome goes directly after them."""
    for strand in range(len(strands.first)):
        following[strand] = strands.first[strand]
    for locus in range(len(strands.waits)):
        waits[locus] = strands.waits[locus] + 1  # it waits for its own gene too
    listed = released = 0
    for gene in range(len(strands.operation)):
        locus = following[unsigned(genes[gene])]
        following[unsigned(genes[gene])] += 1
        order[unsigned(listed)] = strands.operation[unsigned(locus)]
        if not len(strands.waits):
            listed += 1
            continue
        waits[locus] -= 1
        listed += waits[locus] == 0
        while released < listed:
            own = rules.operations[order[released]]
            released += 1
            for arc in range(own.first_after, own.last_after):
                follower = strands.locus[rules.neighbours[arc]]
                if follower >= 0:
                    waits[follower] -= 1
                    if waits[follower] == 0:
                        order[listed] = rules.neighbours[arc]
                        listed += 1


@kernel
def clock_times(rules: Rules, state: State, times: Floats) -> None:
    """Write the start of each operation's setup and of its run into the two rows of `times`."""
    for operation in range(times.shape[1]):
        step = state.steps[operation]
        calendar = rules.machines[rules.options[step.last].machine].calendar
        for row in range(2):
            work = step.begin - (step.setup if row == 0 else 0.0)
            times[row, operation] = min(to_clock(rules.hours, calendar, work, False), step.end)
