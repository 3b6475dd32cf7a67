"""A lower bound of the makespan: the longest path, or the load of a set of machines or of a tool."""

import math
from collections.abc import Iterator
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from ....toolboxes.jit import Floats, Ints, kernel
from ..constraints.calendars import Calendars, to_work, working_hours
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
    hours, calendars = working_hours(data)
    for machines, confined in _machine_sets(data, runs):
        if len(own := np.flatnonzero(confined & is_new)):
            bound = max(bound, _load_bound(heads[own], runs[own], tails[own], len(machines)))
            for weights, work in ((np.ones(len(machines)), runs), (speeds[machines], weighed)):
                done = _first_done(hours, calendars[machines], weights, heads[own].min(), work[own].sum())
                bound = max(bound, done + tails[own].min())
    tools = np.where(is_new & (runs > 0), np.minimum.reduceat(data.tool, first), NONE)
    tools[tools != np.maximum.reduceat(data.tool, first)] = NONE
    for tool in np.unique(tools[tools != NONE]):
        own, units = np.flatnonzero(tools == tool), float(data.tool_count[tool])
        bound = max(bound, _load_bound(heads[own], runs[own], tails[own], int(units)))
        kinds = np.unique(calendars[data.machine[data.tool == tool]])  # it works only when a machine does
        done = _first_done(hours, kinds, np.full(len(kinds), units), heads[own].min(), runs[own].sum())
        bound = max(bound, done + tails[own].min())
    return float(math.ceil(bound * (1 - 1e-11)) if _is_whole(data) else f"{bound:.12g}")


def _machine_sets(data: FlexibleData, runs: Floats) -> Iterator[tuple[Ints, NDArray[np.bool_]]]:
    """Yield all machines and the busiest sets of options, each with the operations that cannot leave it."""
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
    columns = (
        data.duration,
        data.setup,
        data.lag,
        data.release,
        data.changeovers,
        data.shifts,
        data.downtime,
    )
    return not any(np.any(times % 1 > 0) for times in (*columns, data.pins, np.array(data.now)))
