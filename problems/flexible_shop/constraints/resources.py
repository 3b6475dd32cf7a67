"""Resources: an operation holds people and units of tools from the start of its setup to the end of its run.

Each resource has a queue. A person is a resource with one unit. A tool whose units have the same hours is one
resource with several units, of which an operation takes any; otherwise each unit is a resource of its own.
A mode has a *demand* for each resource that it holds, and a demand lists the candidates that can meet it.

A schedule's `units` has a row for each node of these queues: the resource's next pin, and then the times at
which its units are free once that node's operation is done, in rising order.
"""

from collections import Counter, defaultdict
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ....toolboxes.jit import Floats, Ints, inner, later
from ....toolboxes.jit.records import records
from ...tables.limits import check_limit
from ..data import MAX_CREW, MAX_TOOL_COUNT, NONE, PERSON, SKILL, TOOL, FlexibleData
from .calendars import hours_key, noise
from .rule import Rule, RuleArrays, RuleTables


class Resource(NamedTuple):
    """A person, one unit of a tool, or all the units of a tool."""

    owner: int
    unit: int  # NONE for all the units of a tool
    units: int  # 0 for a tool that never holds up an operation


class Demand(NamedTuple):
    """An operation's need of one of several resources."""

    candidates: tuple[int, ...]
    amount: int  # of units


class ModeDemands(NamedTuple):
    """A shop's resources, and what each mode demands of them."""

    resources: list[Resource]
    parts: list[Counter[tuple[int, int]]]  # by need: how many of each kind and tool, skill or person
    demands: list[tuple[Demand, ...]]  # by need; those with the fewest candidates stand first
    of_mode: Ints  # by mode: its need


@inner
def take_over_units(rules: RuleArrays, units: Floats, held: Ints, before: Ints, nodes: range) -> None:
    """Start an operation's nodes from the state in which the nodes before them leave their resources."""
    for node in nodes:
        for column in range(rules.candidates[held[node]].units + 1):
            units[node, column] = units[before[node], column]


@inner
def free_from(rules: RuleArrays, units: Floats, held: Ints, nodes: range) -> float:
    """Return when enough units of all of an operation's resources are free."""
    time = 0.0
    for node in nodes:
        time = later(time, units[node, rules.candidates[held[node]].amount])
    return time


@inner
def hold_unit(units: Floats, node: int, count: int, since: float, until: float) -> None:
    """Take the one of `count` units that has been free for the shortest time; that leaves most to others."""
    unit = 1
    while unit < count and units[node, unit + 1] <= since + noise(since):
        unit += 1
    until = later(until, units[node, unit])
    while unit < count and units[node, unit + 1] < until:
        units[node, unit] = units[node, unit + 1]
        unit += 1
    units[node, unit] = until


@inner
def hold_units(
    rules: RuleArrays, units: Floats, held: Ints, nodes: range, since: float, until: float
) -> None:
    """Take all the units that an operation holds."""
    for node in nodes:
        own = rules.candidates[held[node]]
        for _ in range(own.amount):
            hold_unit(units, node, own.units, since, until)


@lru_cache(maxsize=2)
def list_needs(data: FlexibleData) -> ModeDemands:
    """Work out a shop's resources and demands. The last need is that of the modes that need nothing."""
    listed = int(data.needs[:, 0].max(initial=NONE)) + 1
    parts = [Counter[tuple[int, int]]() for _ in range(listed + len(data.tools) + 1)]
    for need, kind, index, count in data.needs.tolist():
        parts[need][kind, index] += count
    for tool in range(len(data.tools)):
        parts[listed + tool][TOOL, tool] = 1
    of_mode = np.where(data.tool == NONE, data.column("need"), listed + data.tool)
    of_mode = np.where(of_mode == NONE, len(parts) - 1, of_mode).astype(np.int32)

    resources = [Resource(len(data.machines) + person, 0, 1) for person in range(len(data.people))]
    able = defaultdict[tuple[int, int], list[int]](list, {(PERSON, k): [k] for k in range(len(data.people))})
    for person, skill in np.unique(data.has_skill, axis=0).tolist():
        able[SKILL, skill].append(person)
    for tool, most in enumerate(_most_at_once(data, parts, of_mode)):
        own = _tool_resources(data, tool, most)
        able[TOOL, tool] = list(range(len(resources), len(resources) + len(own)))
        resources += own

    def demands(part: tuple[int, int], count: int) -> list[Demand]:
        if part[0] == TOOL and (pool := resources[able[part][0]]).unit == NONE:
            return [Demand(tuple(able[part]) * (count <= pool.units), count)] * (pool.units > 0)
        return [Demand(tuple(able[part]), 1)] * count

    by_need = [[demand for part in each.items() for demand in demands(*part)] for each in parts]
    check_limit(data.name, max(map(len, by_need)), MAX_CREW, "people and tools for one operation")
    ordered = [tuple(sorted(each, key=lambda demand: len(demand.candidates))) for each in by_need]
    return ModeDemands(resources, parts, ordered, of_mode)


def _most_at_once(data: FlexibleData, parts: list[Counter[tuple[int, int]]], of_mode: Ints) -> list[int]:
    """Return for each tool how many units all machines together can ask for at one moment."""
    most = [defaultdict[int, int](int) for _ in data.tools]
    keys = of_mode * np.int64(len(data.machines)) + data.machine
    for key in np.unique(keys[of_mode < len(parts) - 1]).tolist() if data.tools else ():
        need, machine = divmod(key, len(data.machines))
        for (kind, tool), count in parts[need].items():
            if kind == TOOL:
                most[tool][machine] = max(most[tool][machine], count)
    return [sum(each.values()) for each in most]


def _tool_resources(data: FlexibleData, tool: int, most_at_once: int) -> list[Resource]:
    owner, count = len(data.machines) + len(data.people) + tool, int(data.tool_count[tool])
    has_hours = bool((data.hours[:, 1] == owner).any())
    if has_hours and hours_key(data.hours_of(owner)) != hours_key(data.hours_of(owner, count - 1)):
        check_limit(data.name, count, MAX_TOOL_COUNT, "units of one tool")
        return [Resource(owner, unit, 1) for unit in range(count)]
    units = min(count, most_at_once) if has_hours or most_at_once > count else 0
    check_limit(data.name, units, MAX_TOOL_COUNT, "units of one tool")
    return [Resource(owner, NONE, units)]


def _demand_counts(data: FlexibleData) -> Ints:
    needs = list_needs(data)
    return np.array(list(map(len, needs.demands)), np.int32)[needs.of_mode]


def _add_arrays(tables: RuleTables) -> None:
    data, needs = tables.data, list_needs(tables.data)
    first_candidate: dict[Demand, int] = {}
    candidates: list[tuple[int, int, int]] = []
    for demand in dict.fromkeys(demand for each in needs.demands for demand in each):
        first_candidate[demand] = len(candidates)
        candidates += [(each, needs.resources[each].units, demand.amount) for each in demand.candidates]
    resource, units, amount = np.array(candidates, int).reshape(-1, 3).T
    tables.candidates.update(head=tables.rows + resource, units=units, amount=amount)
    rows = [(first_candidate[demand], len(demand.candidates)) for each in needs.demands for demand in each]
    first, count = np.array(rows, int).reshape(-1, 2).T
    tables.arrays["demands"] = records(first_candidate=first, candidates=count)

    counts = np.where(np.isin(data.operation_of, tables.pinned), 0, _demand_counts(data))
    first_demand = np.cumsum([0, *map(len, needs.demands)])[needs.of_mode]
    tables.modes.update(first_demand=tables.by_mode(first_demand), demands=tables.by_mode(counts))
    nodes = tables.by_operation(np.maximum.reduceat(counts, data.first_option[:-1]))
    heads = tables.rows + len(needs.resources)
    tables.operations.update(first_node=heads + np.cumsum(nodes) - nodes, nodes=nodes)
    operation_of = np.full(heads, NONE)
    operation_of[: tables.count] = np.arange(tables.count)
    operation_of = np.append(operation_of, np.repeat(np.arange(tables.count), nodes))
    tables.arrays["operation_of"] = operation_of.astype(np.int32)
    tables.shared["resources"] = needs.resources
    tables.shared["units"] = np.zeros((len(operation_of), 1 + units.max(initial=0)))


RULE = Rule(
    is_used=lambda data: _demand_counts(data).any(),
    always_compiled=True,
    in_graph=True,
    add_arrays=_add_arrays,
    machines=lambda tables: tables.modes["machine"][tables.modes["demands"] > 0],
    times=lambda data: (),
    fields={},
    reads_on_machine=(),
    reads_in_job=(),
    adds_up=(),
)
