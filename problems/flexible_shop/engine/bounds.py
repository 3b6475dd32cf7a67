"""A lower bound of the makespan: the longest path, or the load of a set of machines or of resources."""

import math
from collections.abc import Iterator
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from ....toolboxes.jit import Floats, Ints, kernel
from ..constraints import RULES
from ..constraints.calendars import Calendars, build_calendars, to_work
from ..constraints.resources import list_needs
from ..data import NONE, FlexibleData
from .paths import longest_paths

_MOST_SETS = 200


@lru_cache(maxsize=1)
def lower_bound(data: FlexibleData) -> float:
    """Return a makespan that no schedule of the shop can beat."""
    heads, ends, tails = longest_paths(data)
    bound, first = max(0.0, float(ends.max())), data.first_option[:-1]
    is_new = ~np.isin(np.arange(len(first)), data.pins[:, 0])
    runs = np.minimum.reduceat(data.duration, first)
    # A fast machine counts for more. Any weights are sound; these make equal what only `speed` sets apart.
    shares = np.bincount(data.machine, runs[data.operation_of], len(data.machines))
    speeds = (shares + 1e-9) / (np.bincount(data.machine, data.duration, len(data.machines)) + 1e-9)
    weighed = np.minimum.reduceat(data.duration * speeds[data.machine], first)
    resources = list_needs(data).resources
    hours, calendars = build_calendars(data, [(each.owner, max(each.unit, 0)) for each in resources])
    for machines, confined in _machine_sets(data, runs):
        if len(own := np.flatnonzero(confined & is_new)):
            bound = max(bound, _load_bound(heads[own], runs[own], tails[own], len(machines)))
            for weights, work in ((np.ones(len(machines)), runs), (speeds[machines], weighed)):
                done = _first_done(hours, calendars[machines], weights, heads[own].min(), work[own].sum())
                bound = max(bound, done + tails[own].min())
    for members, amounts in _resource_sets(data):
        work = np.minimum.reduceat(data.duration * amounts, first)
        if len(own := np.flatnonzero(is_new & (work > 0))):
            units = np.array([resources[each].units for each in members], float)
            total = units.sum()
            if amounts.max() == 1:
                bound = max(bound, _load_bound(heads[own], work[own], tails[own], int(total)))
            # Resources work only in their own hours, and only when one of their machines does.
            kinds = np.unique(calendars[data.machine[amounts > 0]])
            own_hours = calendars[len(data.machines) + members], units
            for open_hours in (own_hours, (kinds, np.full(len(kinds), total))):
                done = _first_done(hours, *open_hours, heads[own].min(), work[own].sum())
                bound = max(bound, done + tails[own].min())
    return float(math.ceil(bound * (1 - 1e-11)) if _is_whole(data) else f"{bound:.12g}")


def _resource_sets(data: FlexibleData) -> Iterator[tuple[Ints, Ints]]:
    """Yield all people, and the candidates of each demand, each with how many of them each mode must hold."""
    needs = list_needs(data)
    sets = [tuple(range(len(data.people))), *(demand.candidates for each in needs.demands for demand in each)]
    candidates = {each: set(each) for each in sets if each}
    for members, inside in list(candidates.items())[: _MOST_SETS + len(data.tools)]:
        amounts = [
            sum(
                demand.amount
                for demand in each
                if demand.candidates and candidates[demand.candidates] <= inside
            )
            for each in needs.demands
        ]
        yield np.array(members, np.int32), np.array(amounts, np.int32)[needs.of_mode]


def _machine_sets(data: FlexibleData, runs: Floats) -> Iterator[tuple[Ints, NDArray[np.bool_]]]:
    """Yield all machines and the busiest sets of alternatives, each with the operations bound to it."""
    yield np.unique(data.machine), np.ones(len(runs), bool)
    first, widths = data.first_option[:-1], np.diff(data.first_option)
    marks = np.random.default_rng(0).integers(2**64, size=len(data.machines), dtype=np.uint64)
    _, examples, kinds = np.unique(np.add.reduceat(marks[data.machine], first), True, True)
    starts = np.cumsum(widths[examples]) - widths[examples]
    members = data.machine[
        np.repeat(first[examples] - starts, widths[examples]) + np.arange(widths[examples].sum())
    ]
    for kind in np.argsort(-np.bincount(kinds, runs) / widths[examples])[:_MOST_SETS]:
        machines = members[starts[kind] :][: widths[examples[kind]]]
        is_inside = np.bincount(machines, minlength=len(data.machines)) > 0
        yield machines, np.logical_and.reduceat(is_inside[members], starts)[kinds]


def _load_bound(heads: Floats, runs: Floats, tails: Floats, units: int) -> float:
    """The makespan that some operations need, if no more than `units` of them can run at once."""
    # Each unit that is used waits for one head, and is followed by one tail.
    idle = np.cumsum(np.sort(heads)[:units] + np.sort(tails)[:units])
    bound = np.min((idle + runs.sum()) / np.arange(1, len(idle) + 1))
    for one, other in (
        (heads, tails),
        (tails, heads),
    ):  # and so for all that have at least some head, or tail
        order = np.argsort(-one)
        bound = max(
            bound, np.max(one[order] + np.cumsum(runs[order]) / units + np.minimum.accumulate(other[order]))
        )
    return float(bound)


def _first_done(hours: Calendars, calendars: Ints, weights: Floats, since: float, work: float) -> float:
    """Return a time before which some machines' weighted working hours do not hold the work."""
    if (calendars == NONE).all():
        return float(since + work * (1 - 1e-10) / weights.sum())
    return _halve(hours, calendars, weights, since, work)


@kernel
def _halve(hours: Calendars, calendars: Ints, weights: Floats, since: float, work: float) -> float:
    early, step, is_growing = since, 1.0, True
    while work > 0 and step > 1e-13 * (1 + early):
        held = 0.0
        for machine in range(len(calendars)):
            until = to_work(hours, calendars[machine], early + step)
            held += weights[machine] * (until - to_work(hours, calendars[machine], since))
        if held < work * (1 - 1e-10):  # rounding must not cost a night
            early += step
        else:
            is_growing = False
        step *= 2.0 if is_growing else 0.5
    return early


def _is_whole(data: FlexibleData) -> bool:
    """Whether all times are whole numbers, and so the least makespan too."""
    declared = (times for rule in RULES for times in rule.times(data))
    return not any(np.any(np.asarray(times) % 1 > 0) for times in (data.duration, *declared))
