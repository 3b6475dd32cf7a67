"""A flexible shop in the terms of the disjunctive graph, with times counted from `now`.

The graph holds the operations that are not pinned, numbered by their loci. It has no arcs for hours or pins.
A machine that is open a third of the time works at a third of its speed there, a pin that has begun delays
its machine and its successors, and other pins are left out. The decoder then evaluates the result.
"""

import numpy as np

from ....toolboxes.jit import Floats, Ints
from ....toolboxes.jit.records import Records, records
from ...disjunctive.shop import Constraints, GraphShop
from ..constraints import (
    RULES,
    calendars,
    lots,
    precedences,
    releases,
    resources,
)
from ..data import NONE, FlexibleData
from ..engine.arrays import ShopArrays
from ..engine.chains import Chains


def is_exact(data: FlexibleData) -> bool:
    """Whether the graph has arcs for all the rules that a shop uses, so that its makespan is the true one."""
    return all(rule.in_graph for rule in RULES if rule.is_used(data))


def as_graph(data: FlexibleData, arrays: ShopArrays, chains: Chains) -> tuple[GraphShop, Ints]:
    """Return the shop as the makespan search takes it, and the number in `data` of each of its modes."""
    modes = np.flatnonzero(chains.locus[data.operation_of] >= 0).astype(np.int32)
    jobs, sizes = np.unique(data.job_of[chains.operation], return_counts=True)
    first, first_mode = (
        np.append(0, np.cumsum(each)).astype(np.int32)
        for each in (sizes, np.diff(data.first_option)[chains.operation])
    )
    machine, release, pace = (
        data.machine[modes],
        np.maximum(data.release[jobs] - data.now, 0),
        _pace(data, arrays),
    )
    shop = GraphShop(first, first_mode, machine, data.duration[modes] * pace[machine], release, 0 * release)
    if arrays.plain and not shop.shares_machines:
        return shop, modes
    return shop._replace(constraints=_constraints(data, arrays, chains, modes, pace)), modes


def _constraints(
    data: FlexibleData, arrays: ShopArrays, chains: Chains, modes: Ints, pace: Floats
) -> Constraints:
    timing, arcs, release = arrays.schedule.timing, precedences.all_arcs(data), releases.releases(data)
    wait, loci = np.append(data.column("precedence_lag"), 0.0)[arcs[:, 2]], chains.locus[arcs[:, :2]]
    after_pin, free = loci[:, 0] < 0, (loci >= 0).all(axis=1)
    np.maximum.at(release, arcs[after_pin, 1], timing["end_with_lag"][arcs[after_pin, 0]] + wait[after_pin])

    # Each machine starts in the mode of its last pin that has begun, or else in its initial state.
    machines, busy = np.arange(len(data.machines)), np.zeros(len(data.machines))
    outset = len(arrays.rules.modes) - len(machines) + machines
    begun = data.pins[data.pins[:, 1] <= data.now, 0].astype(int)
    begun = begun[np.argsort(timing["end"][begun])]
    machine = data.machine[data.first_option[begun]]
    outset[machine], busy[machine] = data.first_option[begun], np.maximum(timing["end"][begun] - data.now, 0)

    own, more = arrays.rules.modes[np.append(modes, outset)], (0, len(machines))
    demands, members, first_demand = _demands(data)
    need = resources.list_needs(data).of_mode[modes]
    table = records(
        **{name: own[name] for name in ("family", "row", "column")},
        setup=own["setup"] * pace[own["machine"]],
        lots=np.append(lots.first_lots(data)[data.operation_of[modes]], -1 - machines),
        lag=np.append(data.lag[modes], busy),
        overlap=np.pad(1 - data.column("transfer")[modes], more),
        location=data.column("location")[own["machine"]],
        first_demand=np.pad(first_demand[need], more),
        last_demand=np.pad(first_demand[need + 1], more),
    )
    with_table = data.table != NONE  # machines may share a table, so all get their mean pace
    changeovers = arrays.rules.changeovers * (pace[with_table].mean() if with_table.any() else 1.0)
    given, locations = arrays.rules.transport, data.column("location").max() + 1
    travel = np.zeros((locations, locations)) if given is None else given.times
    links = records(
        before=loci[free, 0], after=loci[free, 1], wait=wait[free], within_job=arcs[free, 2] == NONE
    )
    return Constraints(
        release[chains.operation] - data.now,
        links,
        table,
        changeovers,
        travel,
        demands,
        members,
    )


def _demands(data: FlexibleData) -> tuple[Records, Ints, Ints]:
    """Return a demand for each unit that is needed, the queues that can meet them, and each need's first.

    A demand's `number` is its place among those that the engine has for the need, where it may be for
    several units of a pool.
    """
    needs, rows, members, first = resources.list_needs(data), [], list[int](), [0]
    first_queue = np.cumsum([len(data.machines), *(each.units for each in needs.resources)]).tolist()
    spans = {}
    for demands in needs.demands:
        for number, (candidates, amount) in enumerate(demands):
            if candidates not in spans:
                queues = [
                    queue for each in candidates for queue in range(first_queue[each], first_queue[each + 1])
                ]
                spans[candidates] = len(members), len(members) + len(queues), len(queues) > len(candidates)
                members += queues
            rows += [(*spans[candidates], number)] * amount
        first.append(len(rows))
    columns = np.array(rows, np.int32).reshape(-1, 4).T
    table = records(**dict(zip(("first_member", "last_member", "alike", "number"), columns, strict=True)))
    return table, np.array(members, np.int32), np.array(first)


def _pace(data: FlexibleData, arrays: ShopArrays) -> Floats:
    """Return for each machine the time that passes for each unit of its working time, in an ordinary week."""
    since, week = calendars.regular_from(data), calendars.week_length(data)
    period = (
        (since, since + week) if data.roster_end == np.inf else (data.now, max(data.roster_end, data.now + 1))
    )
    _, examples, calendar = np.unique(
        arrays.rules.machines["calendar"], return_index=True, return_inverse=True
    )
    open_time = np.array(
        [np.diff(calendars.open_spans(data, each, *period)).sum() for each in examples.tolist()]
    )
    return np.asarray(1 / np.clip(open_time / (period[1] - period[0]), 0.01, 1).round(9))[calendar]
