"""The gap-filling decoder: each operation in turn goes into the earliest gap on its machine that it fits.

It only finds the order in which the operations then start. The ordinary decoder times that order, so all
rules hold in the same way for both. People and tools take their operations in the order of the chromosome.
"""

import numpy as np

from ....toolboxes.jit import Floats, Ints, inner, kernel, later, unsigned
from ..constraints.calendars import noise, to_clock, to_work
from ..constraints.rule import RuleArrays
from ..constraints.setups import setup_time
from ..data import NONE
from .arrays import ShopArrays
from .chains import Chains
from .crew_choice import write_crew
from .decoder import join_queues, place_with_crew, put_in_order
from .placement import Schedule, ready_time


def fill_gaps(shop: ShopArrays, chains: Chains, genes: Ints) -> Ints:
    """Return for each chromosome the one from which the ordinary decoder makes its gap-filling schedule."""
    filled, size = genes.copy(), len(chains.operation)
    if shop.rules.operations["pinned"][
        chains.operation
    ].any():  # all work is done, and the gene means nothing
        return filled
    starts = np.empty((len(genes), size))
    scratch = np.empty((5, max(len(shop.schedule.held), len(chains.first))), np.int32)
    _fill(shop.rules, chains, filled, shop.schedule.copy(), chains.operation.copy(), scratch, starts)
    filled[:, :size] = chains.chain[np.argsort(starts, axis=1)]
    return filled


@kernel
def _fill(
    rules: RuleArrays, chains: Chains, genes: Ints, schedule: Schedule, order: Ints, scratch: Ints,
    starts: Floats,
) -> None:  # fmt: skip
    size, latest, before, after = len(order), scratch[2], scratch[3], scratch[4]
    for row in range(len(genes)):
        for head in range(len(rules.operations), rules.operations[0].first_node):
            latest[head], after[head] = head, NONE
        put_in_order(rules, chains, genes[row], order, scratch[0], scratch[1])
        people = genes[row, 2 * size :]
        for operation in order:
            locus = unsigned(chains.locus[operation])
            mode = rules.operations[operation].first_mode + genes[row, unsigned(size) + locus]
            _insert(rules, schedule, mode, people, latest, before, after)
            join_queues(rules, schedule, mode, latest)
            write_crew(rules.crews, rules, schedule.held, mode, people)
            own, times = rules.modes[mode], schedule.timing[operation]
            start = to_clock(rules.calendars, rules.machines[own.machine].calendar, times.work_start, False)
            starts[row, locus] = start if own.duration else start - noise(start)  # before one that takes time


@inner
def _insert(
    rules: RuleArrays, schedule: Schedule, mode: int, people: Ints, latest: Ints, before: Ints, after: Ints
) -> None:  # fmt: skip
    """Place a mode's operation in the first gap that it fits, and link it into its machine's queue there."""
    own, timing = rules.modes[mode], schedule.timing
    head, times = len(rules.operations) + own.machine, timing[own.operation]
    ready = ready_time(rules, timing, own.operation, own.machine)
    ready, previous = to_work(rules.calendars, rules.machines[own.machine].calendar, ready), latest[head]
    while previous != head and ready + own.duration <= timing[previous].work_start + noise(ready):
        previous = before[previous]
    while True:
        following = after[previous]
        limit = np.inf if following == NONE else timing[following].work_start + noise(ready)
        if later(timing[previous].work_end, ready) + own.duration <= limit:
            place_with_crew(rules, schedule, mode, people, latest, previous, before)
            if following == NONE or times.work_end + setup_time(rules, mode, timing[following].mode) <= limit:
                break
            ready = later(ready, times.work_start - times.setup)  # its people are not free before that
        previous = following
    before[own.operation], after[own.operation], after[previous] = previous, following, own.operation
    if following == NONE:
        latest[head] = own.operation
    else:
        before[following] = own.operation
