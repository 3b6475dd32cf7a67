"""Annealing the queues of one work centre with changeovers, while the rest of the shop stands still.

As in the shifting bottleneck procedure (Adams, Balas and Zawack, 1988), each operation gets a release from
its predecessors and a due date from what follows it. The result is only a proposal: the decoder times and
judges it.
"""

from typing import NamedTuple

import numpy as np

from ....toolboxes.jit import Floats, Ints, inner, kernel, later
from ....toolboxes.jit.records import Records, records
from ....toolboxes.search.search import PROGRESS, charge, spent
from ...search.context import SearchContext, offer_values, pick, uniform
from ...search.temperature import accept, cool_to, draw_threshold, new_temperature
from ...shop.measures import FLOW_TIME, MAKESPAN, TARDINESS
from ..constraints.calendars import to_clock, to_work
from ..constraints.rule import RuleArrays
from ..data import NONE, FlexibleData
from ..engine.arrays import ShopArrays
from ..engine.chains import Chains
from ..engine.decoder import Decoded, decode
from ..engine.objectives import COST, SETUP_TIME, VIOLATION, WORKLOAD
from ..engine.placement import ready_time
from .sequence_moves import LONGEST_CHAIN, exchange_blocks, pass_blocks_on
from .sequences import ABOVE, GOAL, Sequences, copy_places, machine_end, rewrite

_PRICED = [MAKESPAN, FLOW_TIME, TARDINESS, SETUP_TIME, WORKLOAD, COST]  # the objectives that this search sees
_LEAST_SHARE = 0.3  # of a shop's operations; in a smaller centre, the rest does not stand still enough
_MOST_BUDGET = 0.97
_MOST_PLACES = 2_000_000  # machines times operations
_WARM, _COLD = 0.2, 0.003  # shares of the moves within a queue that are accepted uphill
_BETWEEN = 0.1  # how much less those shares are for moves between queues, which try far fewer places
_FALL = 0.5  # how far, by the end of the run, a search's start has moved from warm to cold
_WITHIN, _WITHIN_FOR_MAKESPAN = 0.4, 0.1  # the share of the moves that stay within a queue
_DEPTH = 0.05  # the goal for the machines' ends lies this far below the best makespan
_BELOW = 0.3  # how much a machine's end counts anyway, beside what it exceeds the goal by
_BATCH = 32  # moves between two looks at the clock


class WorkCentre(NamedTuple):
    """Machines that share operations, have changeovers, and work the same hours."""

    machines: Ints
    share: float  # of the operations to plan, those that can run on them


def find_work_centres(data: FlexibleData, shop: ShopArrays) -> list[WorkCentre]:
    """Return the work centres that have enough of a shop's operations to be searched on their own."""
    modes = np.flatnonzero((data.table[data.machine] != NONE) & ~data.is_pinned[data.operation_of])
    if not len(modes):
        return []
    from scipy.sparse import coo_array, csgraph  # which would add a fifth of a second to every command

    operation, machine, count = data.operation_of[modes], data.machine[modes], len(data.machines)
    calendar = shop.rules.machines["calendar"][machine]
    by_calendar = np.lexsort((calendar, operation))
    operation, machine, calendar = operation[by_calendar], machine[by_calendar], calendar[by_calendar]
    joined = np.flatnonzero((np.diff(operation) == 0) & (np.diff(calendar) == 0))
    graph = coo_array((np.ones(len(joined)), (machine[joined], machine[joined + 1])), (count, count))
    component = csgraph.connected_components(graph, directed=False)[1]
    pairs = np.unique(component[machine] * np.int64(len(data.operations)) + operation)
    sizes, free = np.bincount(pairs // len(data.operations)), np.count_nonzero(~data.is_pinned)
    centres = (
        WorkCentre(np.flatnonzero(component == each).astype(np.int32), sizes[each] / free)
        for each in np.flatnonzero(sizes >= max(_LEAST_SHARE * free, 2))
    )
    return [centre for centre in centres if len(centre.machines) * centre.share * free <= _MOST_PLACES]


def search_work_centres(
    data: FlexibleData, shop: ShopArrays, chains: Chains, centres: list[WorkCentre], genes: Ints,
    context: SearchContext,
) -> None:  # fmt: skip
    """Improve `genes` in one work centre, for as much of the budget as this search is worth in that centre.

    It is worth the more, the more of the shop and of the direction it sees. Between the ends of a front it
    leaves half to the annealing, which finds many points on its way.
    """
    centre, budget = centres[int(uniform() * len(centres))], context.budget
    worth = _MOST_BUDGET * (centre.share * context.direction[_PRICED].sum()) ** 2
    worth *= 1.0 if context.direction.max() == 1 else 0.5
    if worth > 0.01 and charge(budget, 2):
        trial, present = genes.copy(), decode(shop, chains, genes[None])
        _resequence(
            data, shop, chains, centre, present, trial, context, spent(budget) + worth * (1 - spent(budget))
        )
        old, new = present.values[0], decode(shop, chains, trial[None]).values[0]
        if not new[VIOLATION]:
            offer_values(context, new, trial)
        if (new[VIOLATION], context.weights @ new[:VIOLATION]) <= (
            old[VIOLATION],
            context.weights @ old[:VIOLATION],
        ):
            genes[:] = trial


def _resequence(
    data: FlexibleData, shop: ShopArrays, chains: Chains, centre: WorkCentre, decoded: Decoded, genes: Ints,
    context: SearchContext, until: float,
) -> None:  # fmt: skip
    """Change `genes`, which decode as given, by a search that ends at the share `until` of the budget."""
    rules, timing, size = shop.rules, decoded.schedule.timing, len(chains.operation)
    number = np.full(len(data.machines), NONE, np.int32)
    number[centre.machines] = np.arange(len(centre.machines))
    members = decoded.order[number[rules.modes["machine"][timing["mode"][decoded.order]]] != NONE]
    if len(members) < 2:
        return
    sequences = _sequences(data, shop, centre, number, members, decoded, context.weights)
    lists = np.empty((2 * LONGEST_CHAIN + 2, len(members)), np.int32)
    chain = records(
        machine=np.zeros(LONGEST_CHAIN + 1, int), first=0, beyond=0, place=0, old_length=0, new_length=0
    )
    # The operations machine by machine, and how many each machine has.
    machine = number[rules.modes["machine"][timing["mode"][members]]]
    best = np.argsort(machine, kind="stable").astype(np.int32)
    lengths = np.bincount(machine, minlength=len(centre.machines)).astype(np.int32)
    within = _WITHIN_FOR_MAKESPAN if context.direction[MAKESPAN] == 1 else _WITHIN
    within = within if len(lengths) > 1 else 1.0
    warm = _WARM * (_COLD / _WARM) ** (_FALL * context.budget[PROGRESS])
    price = (sequences.operations["weight"] + sequences.operations["rate"]).sum() / len(lengths) / 10
    price += sequences.end_cost[ABOVE] + sequences.machines["setup_rate"].mean()
    first_guess = 0.1 * price * timing["setup"][members].mean() + 1e-12
    temperature = new_temperature(
        warm * _BETWEEN ** (1 - within), _COLD * _BETWEEN ** (1 - within), first_guess
    )
    _anneal(rules, sequences, best, lengths, lists, chain, temperature, context.budget, until, within)

    starts, ranks = np.zeros((2, len(timing)))
    machine = np.repeat(np.arange(len(lengths)), lengths)
    chosen, modes = members[best], sequences.mode_on[best, machine]
    places = sequences.places[
        machine, 1 + np.arange(len(best)) - np.repeat(np.cumsum(lengths) - lengths, lengths)
    ]
    timing, ranks[chosen] = decoded.schedule.copy().timing, np.arange(len(best))
    timing["mode"][chosen], timing["work_start"][chosen] = (
        modes,
        places["end"] - rules.modes["duration"][modes],
    )
    _write_starts(rules, timing, decoded.order, starts)
    genes[:size] = chains.chain[np.lexsort((ranks[chains.operation], starts[chains.operation]))]
    genes[size + chains.locus[chosen]] = modes - data.first_option[chosen]


def _sequences(
    data: FlexibleData, shop: ShopArrays, centre: WorkCentre, number: Ints, members: Ints, decoded: Decoded,
    weights: Floats,
) -> Sequences:  # fmt: skip
    """Describe a work centre's operations, `members`, as they see the rest of a decoded schedule."""
    rules, timing, count = shop.rules, decoded.schedule.timing, len(centre.machines)
    index = np.full(len(data.operations), NONE)
    index[members] = np.arange(len(members))
    modes = np.flatnonzero((index[data.operation_of] != NONE) & (number[data.machine] != NONE))
    # Of an operation's modes on one machine the last one written stays: the present one, else the shortest.
    modes = np.append(modes[np.argsort(-data.duration[modes], kind="stable")], timing["mode"][members])
    mode_on = np.full((len(members), count), NONE, np.int32)
    mode_on[index[data.operation_of[modes]], number[data.machine[modes]]] = modes
    durations = np.where(mode_on == NONE, np.inf, data.duration[mode_on])
    # Machines that are equally fast take turns in standing first.
    turns = (np.arange(count) + np.arange(len(members))[:, None]) % count
    fastest = np.column_stack((np.lexsort((turns, durations)), (mode_on != NONE).sum(axis=1))).astype(
        np.int32
    )

    job, makespan = data.job_of[members], decoded.values[0, MAKESPAN]
    tails = decoded.totals.completions[job] - timing["end"][members]
    weight = shop.jobs.weight[job] / np.bincount(job)[job]
    has_due_date = np.isfinite(shop.jobs.due[job]) & (weights[TARDINESS] > 0)
    due = np.where(has_due_date, shop.jobs.due[job], (1 - _DEPTH) * makespan) - tails
    late = np.where(has_due_date, weights[TARDINESS] * weight, weights[MAKESPAN] * (tails > 0))
    operations = records(release=0.0, due=due, weight=late, rate=weights[FLOW_TIME] * weight)
    _to_working_time(rules, timing, members, rules.machines["calendar"][centre.machines[0]], operations)

    kind = records(mode=[0], operation=0, start=0.0, end=0.0, lateness=0.0, weight=0.0, price=0.0).dtype
    places, outset = (
        np.zeros((count, len(members) + 2), kind),
        timing[len(rules.operations) + centre.machines],
    )
    places["mode"][:, 0], places["end"][:, 0] = outset["mode"], rules.machines["now"][centre.machines]
    for operation in data.pins[data.pins[:, 1] <= data.now, 0].astype(int).tolist():
        if (machine := number[data.machine[data.first_option[operation]]]) != NONE:
            first = places[machine, 0]
            first["mode"], first["end"] = (
                data.first_option[operation],
                max(first["end"], timing["work_end"][operation]),
            )
    setup_rate = weights[SETUP_TIME] + weights[COST] * data.rate[centre.machines]
    run_costs = rules.modes["duration"] * (weights[WORKLOAD] + weights[COST] * rules.modes["rate"])
    end_cost = np.array([np.inf, _BELOW, 1.0]) * [1.0, weights[MAKESPAN], weights[MAKESPAN]]
    machines = records(length=0, cost=0.0, setup_rate=setup_rate)
    return Sequences(places, machines, operations, mode_on, fastest, run_costs, end_cost)


@kernel
def _to_working_time(
    rules: RuleArrays, timing: Records, members: Ints, calendar: int, operations: Records
) -> None:
    for index in range(len(members)):
        own = operations[index]
        own.release = to_work(rules.calendars, calendar, ready_time(rules, timing, members[index], NONE))
        own.due = to_work(rules.calendars, calendar, own.due)


@kernel
def _write_starts(rules: RuleArrays, timing: Records, order: Ints, starts: Floats) -> None:
    """Write each operation's start on the clock, put off until its predecessors' runs are done."""
    for operation in order:
        own, times = rules.operations[operation], timing[operation]
        start = to_clock(
            rules.calendars, rules.machines[rules.modes[times.mode].machine].calendar, times.work_start, False
        )
        for arc in range(own.first_before, own.first_after):
            before = rules.neighbours[arc]
            start = later(start, starts[before] + rules.modes[timing[before].mode].duration)
        starts[operation] = start


@kernel
def _anneal(
    rules: RuleArrays, centre: Sequences, best: Ints, lengths: Ints, lists: Ints, chain: Records,
    temperature: Floats, budget: Floats, until: float, within: float,
) -> None:  # fmt: skip
    """Search from the queues in `best` and `lengths`, and leave the best ones there and in `centre`."""
    _load(rules, centre, best, lengths)
    _, makespan, last = _true_cost(centre)
    centre.end_cost[GOAL], since, least = (1 - _DEPTH) * makespan, spent(budget), np.inf
    while spent(budget) < until and charge(budget, _BATCH):
        cool_to(temperature, (spent(budget) - since) / (until - since))
        for _ in range(_BATCH):
            machine = last if centre.end_cost[ABOVE] and not pick(4) else pick(len(lengths))
            threshold = draw_threshold(temperature)
            if np.random.random() >= within:
                rise = pass_blocks_on(rules, centre, machine, threshold, lists, chain)
            elif centre.machines[machine].length > 1:
                rise = exchange_blocks(rules, centre, machine, threshold, lists)
            else:
                continue
            if rise < np.inf:
                accept(temperature, rise - 1e-6 * threshold)
                cost, makespan, last = _true_cost(centre)
                if cost < least:
                    least, count = cost, 0
                    centre.end_cost[GOAL] = min(centre.end_cost[GOAL], (1 - _DEPTH) * makespan)
                    for each in range(len(lengths)):
                        lengths[each] = centre.machines[each].length
                        count = copy_places(centre.places[each], 1, lengths[each] + 1, best, count)
    _load(rules, centre, best, lengths)


@inner
def _load(rules: RuleArrays, centre: Sequences, operations: Ints, lengths: Ints) -> None:
    first = 0
    for machine in range(len(lengths)):
        rewrite(rules, centre, machine, operations[first:], lengths[machine])
        first += lengths[machine]


@inner
def _true_cost(centre: Sequences) -> tuple[float, float, int]:
    """Return the cost with the makespan in place of the machines' ends; that makespan; and its machine."""
    cost, makespan, last = 0.0, 0.0, 0
    for machine in range(len(centre.machines)):
        end = machine_end(centre, machine)
        cost += centre.machines[machine].cost + 1e-6 * centre.end_cost[ABOVE] * end
        if end > makespan:
            makespan, last = end, machine
    return cost + centre.end_cost[ABOVE] * makespan, makespan, last
