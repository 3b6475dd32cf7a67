"""Who holds what in a decoded schedule, and the genes that ask for given people."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from ....toolboxes.jit import Floats, Ints
from ..constraints.calendars import noise
from ..constraints.feasibility import match
from ..constraints.resources import list_needs
from ..constraints.rule import RuleArrays
from ..data import NONE, TOOL, FlexibleData
from .placement import Schedule

Holder = tuple[int, int]  # an owner and a unit


def named_resources(data: FlexibleData, rules: RuleArrays, schedule: Schedule) -> list[list[Holder]]:
    """Return for each operation its people, and its units of those tools whose units have different hours."""
    count, resources = len(data.operations), list_needs(data).resources
    demands = rules.modes["demands"][schedule.timing["mode"][:count]].tolist()
    number, named = (rules.candidates["head"] - len(schedule.timing)).tolist(), []
    for first, own in zip(rules.operations["first_node"][:count].tolist(), demands, strict=True):
        held = (resources[number[row]] for row in schedule.held[first : first + own].tolist())
        named.append([(each.owner, each.unit) for each in held if each.unit != NONE])
    return named


def all_resources(
    data: FlexibleData, rules: RuleArrays, schedule: Schedule, since: Floats, until: Floats
) -> list[list[Holder]]:
    """Return all that each operation holds between the given times. Units that are alike get numbers here."""
    needs, held = list_needs(data), named_resources(data, rules, schedule)
    alike, first_tool = (
        {each.owner for each in needs.resources if each.unit == NONE},
        len(data.owners) - len(data.tools),
    )
    pinned = defaultdict[int, dict[int, list[int]]](
        lambda: defaultdict(list)
    )  # by tool and operation: its units
    for operation, owner, unit in data.pinned_resources.tolist():
        if owner in alike:
            pinned[owner][operation].append(unit)
        else:
            held[operation].append((owner, unit))
    amounts = defaultdict[int, dict[int, int]](dict, {k: dict.fromkeys(own, 0) for k, own in pinned.items()})
    for operation, need in enumerate(needs.of_mode[schedule.timing["mode"][: len(held)]].tolist()):
        for (kind, tool), count in needs.parts[need].items():
            if kind == TOOL and first_tool + tool in alike:
                amounts[first_tool + tool][operation] = count
    spans = list(zip(since.tolist(), until.tolist(), strict=True))
    for owner, own in amounts.items():
        for operation, unit in _number_units(
            int(data.tool_count[owner - first_tool]), own, pinned[owner], spans
        ):
            held[operation].append((owner, unit))
    return [sorted(each) for each in held]


def _number_units(
    count: int,
    amounts: Mapping[int, int],
    pinned: Mapping[int, list[int]],
    spans: Sequence[tuple[float, float]],
) -> Iterable[tuple[int, int]]:
    """Give each operation in turn the lowest free units, and keep clear of those that later pins name."""
    free, booked = dict[int, float](), defaultdict[int, list[float]](list)
    for operation in sorted(pinned, key=spans.__getitem__, reverse=True):
        for unit in pinned[operation]:
            booked[unit].append(spans[operation][0])
    for operation in sorted(amounts, key=spans.__getitem__):
        (since, until), wanted = spans[operation], pinned.get(operation, [])
        for unit in wanted:
            booked[unit].pop()
        units = {*wanted, *range(min(count, len(free) + len(booked) + amounts[operation]))}
        ranks = {
            unit: (
                max(free.get(unit, -np.inf) - since - noise(since), 0.0),
                unit not in wanted,
                bool(booked.get(unit)) and booked[unit][-1] < until - noise(until),
                booked[unit][-1] if booked.get(unit) else np.inf,  # which leaves the longest time to others
                unit,
            )
            for unit in units
        }
        for unit in sorted(units, key=ranks.__getitem__)[: max(amounts[operation], len(wanted))]:
            free[unit] = max(until, free.get(unit, until))
            yield operation, unit


def crew_genes(
    data: FlexibleData, rules: RuleArrays, modes: Ints, wanted: Mapping[int, Iterable[Holder]]
) -> Ints:
    """Return the part `people` that asks for the wanted resources, with NONE where a demand is left open."""
    needs, genes = list_needs(data), np.full(len(rules.crews.choices), NONE, np.int32)
    number = {(each.owner, each.unit): k for k, each in enumerate(needs.resources)}
    for operation, holders in wanted.items():
        own = rules.operations[operation]
        able = [demand.candidates for demand in needs.demands[needs.of_mode[modes[operation]]]][
            : own["nodes"]
        ]
        resources = [number[holder] for holder in dict.fromkeys(holders) if holder in number]
        for k, resource in enumerate(match(able, resources)):
            if resource != NONE and (gene := rules.crews.gene[own["first_node"] + k]) != NONE:
                genes[gene] = able[k].index(resource)
    return genes


def chosen_crew_genes(rules: RuleArrays, schedule: Schedule) -> Ints:
    """Return the part `people` that asks for just the resources of a decoded schedule."""
    nodes = np.flatnonzero(rules.crews.gene != NONE)
    operation = rules.operation_of[nodes]
    modes, k = (
        rules.modes[schedule.timing["mode"][operation]],
        nodes - rules.operations["first_node"][operation],
    )
    first = rules.demands["first_candidate"][np.where(k < modes["demands"], modes["first_demand"] + k, 0)]
    return np.where(k < modes["demands"], schedule.held[nodes] - first, 0).astype(np.int32)
