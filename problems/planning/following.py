"""From a plan back to the order, the modes and the resources from which a decoder makes it."""

import math

import numpy as np
import pandas as pd

from ...toolboxes.jit import Ints
from ..flexible_shop.data import NONE, FlexibleData
from ..flexible_shop.lookup import lookup
from ..flexible_shop.working_time import Resource
from ..precedence_order import topological_order
from .matching import MatchedPlan
from .timetable import Timetable


def follow_plan(data: FlexibleData, schedule: pd.DataFrame) -> tuple[Ints, Ints, dict[int, list[Resource]]]:
    """Return the present order: all operations in turn, their modes, and the resources that they keep.

    An operation that has lost its machine, or is new, takes the one that would be done with it first.
    New operations come last, unless one of the plan has to wait for them.
    """
    plan, needs = MatchedPlan(data, schedule), lookup(data).needs
    modes, resources = np.full(len(data.operations), NONE, np.int32), {}
    for step in plan.steps:
        modes[step.operation] = NONE if step.mode is None else step.mode
    kept = modes[modes != NONE]
    loads = np.bincount(data.machine[kept], data.duration[kept], len(data.machines)).astype(float)
    for operation in np.flatnonzero(modes == NONE).tolist():
        own = np.arange(*data.first_option[operation : operation + 2])
        best = modes[operation] = own[np.argmin(loads[data.machine[own]] + data.duration[own])]
        loads[data.machine[best]] += data.duration[best]
    for step in (step for step in plan.steps if step.resources):
        resources[step.operation] = list(needs.match(modes[step.operation], step.resources).resources)
    earlier, planned = _earlier(data), [step.operation for step in plan.steps]
    order = _in_turn(earlier, list(dict.fromkeys([*planned, *range(len(modes))])))
    if (data.tool_count > 1).any():  # the units of a tool go to whatever is set up first
        last: dict[int, int] = {}
        for operation, machine in zip(order.tolist(), data.machine[modes[order]].tolist(), strict=True):
            earlier[operation] += [last[machine]] if machine in last else []
            last[machine] = operation
        setups = {step.operation: step.setup_start for step in Timetable(data, plan.schedule).steps.values()}
        holders = (operation for operation, mode in enumerate(modes.tolist()) if needs.of(mode))
        order = _by_urgency(earlier, {operation: setups.get(operation, math.inf) for operation in holders})
    return order[order < len(modes)], modes, resources


def _earlier(data: FlexibleData) -> list[list[int]]:
    """What each operation must follow. After the operations comes a node for the whole of each job."""
    count, first = len(data.operations), data.first.tolist()
    earlier = [list[int]() for _ in range(count)] + [
        list(range(*first[j : j + 2])) for j in range(len(data.jobs))
    ]
    for before, after in data.arcs.tolist():
        earlier[after].append(before)
    for before, after in data.precedences.tolist():
        for operation in earlier[count + after]:
            earlier[operation].append(count + before)
    for operation in data.pins[:, 0].astype(int):
        earlier[operation] = []
    return earlier


def _in_turn(earlier: list[list[int]], wanted: list[int]) -> Ints:
    """The operations in the wanted order, but each after all that it must follow, which are drawn forward."""
    order, seen, stack = [], set(), [(operation, False) for operation in reversed(wanted)]
    while stack:
        node, is_ready = stack.pop()
        if is_ready:
            order.append(node)
        elif node not in seen:
            seen.add(node)
            stack += [(node, True), *((before, False) for before in reversed(earlier[node]))]
    return np.array([node for node in order if node < len(wanted)], np.int32)


def _by_urgency(earlier: list[list[int]], times: dict[int, float]) -> Ints:
    """The nodes, each after those that it must follow; of those that have a time, the earliest first."""
    arcs = ((before, node) for node, befores in enumerate(earlier) for before in befores)
    return np.array(topological_order(len(earlier), arcs, lambda node: times.get(node, -math.inf)), np.int32)
