"""How early each operation can be done in an empty shop, and how much work must follow it."""

from graphlib import TopologicalSorter
from typing import Any, NamedTuple

import numpy as np

from ....toolboxes.jit import Floats, Ints, kernel
from ....toolboxes.jit.records import Records, records
from ..constraints.calendars import Calendars, to_clock, to_work, working_hours
from ..data import NONE, FlexibleData

_FEW = 600  # operations that plain Python follows in a blink, where compiling would take a second


class Paths(NamedTuple):
    """Times by operation that no schedule can beat."""

    heads: Floats  # the earliest start
    ends: Floats  # the earliest end
    tails: Floats  # the least time from its end to the end of the schedule


def longest_paths(data: FlexibleData) -> Paths:
    """Follow the routes and precedences, with each operation on whichever machine suits it best."""
    hours, calendars = working_hours(data)
    count, jobs = len(data.operations), len(data.jobs)
    pin = np.full((2, count + 2 * jobs), np.nan)
    pin[:, data.pins[:, 0].astype(int)] = data.pins[:, 1:].T
    # Each job has two more nodes, for its beginning and its end, which have no options.
    opening, closing, operations = count + 2 * data.job_of, count + 2 * data.job_of + 1, np.arange(count)
    between = count + 2 * data.precedences + [1, 0]
    arcs = np.vstack([data.arcs, np.c_[opening, operations], np.c_[operations, closing], between])
    arcs = arcs[np.argsort(arcs[:, 1], kind="stable")]
    first_arc = np.searchsorted(arcs[:, 1], np.arange(count + 2 * jobs + 1))
    first_option = np.pad(data.first_option, (0, 2 * jobs), "edge")
    nodes = records(
        release=np.pad(np.maximum(data.release[data.job_of], data.now), (0, 2 * jobs)),
        start=pin[0],
        end=pin[1],
        first_arc=first_arc[:-1],
        last_arc=first_arc[1:],
        first_option=first_option[:-1],
        last_option=first_option[1:],
    )
    options = records(
        calendar=calendars[data.machine], duration=data.duration, lag=data.lag, setup=_first_setups(data)
    )
    rank = np.argsort(_job_order(data))
    turn = np.append(3 * rank[data.job_of] + 1, 3 * rank[:, None] + [0, 2])
    order, times = np.argsort(turn, kind="stable").astype(np.int32), np.zeros((4, len(nodes)))
    follow: Any = _follow
    if count <= _FEW and (calendars == NONE).all():
        follow, nodes, options = follow.py_func, nodes.view(np.recarray), options.view(np.recarray)
    follow(hours, nodes, options, arcs[:, 0].astype(np.int32), order, float(data.now), times)
    return Paths(*times[:3, :count])


def _job_order(data: FlexibleData) -> list[int]:
    graph = TopologicalSorter[int]()
    for before, after in data.precedences.tolist():
        graph.add(after, before)
    return list(dict.fromkeys([*graph.static_order(), *range(len(data.jobs))]))


def _first_setups(data: FlexibleData) -> Floats:
    """By option, the least setup that its machine needs from now on, for it or another of its family."""
    if not data.setup.any():
        return data.setup
    is_pinned = np.isin(data.operation_of, data.pins[:, 0])
    setups = np.where(is_pinned | (data.family == data.first_family[data.machine]), 0.0, data.setup)
    kinds = np.unique(data.machine * np.int64(len(data.families) + 1) + data.family, return_inverse=True)[1]
    least = np.full(kinds.max() + 1, np.inf)
    np.minimum.at(least, kinds, setups)
    return np.where(data.family == NONE, data.setup, least[kinds])


@kernel
def _follow(
    hours: Calendars, nodes: Records, options: Records, before: Ints, order: Ints, now: float, times: Floats
) -> None:
    heads, ends, tails, passed = times[0], times[1], times[2], times[3]
    for node in order:
        own = nodes[node]
        heads[node] = own.release
        for arc in range(own.first_arc, own.last_arc):
            heads[node] = max(heads[node], passed[before[arc]])
        ends[node] = passed[node] = heads[node] if own.first_option == own.last_option else np.inf
        for index in range(own.first_option, own.last_option):
            option, end = options[index], own.end
            if np.isnan(own.start):
                ready = to_work(hours, option.calendar, now) + option.setup
                begin = max(to_work(hours, option.calendar, heads[node]), ready)
                end = to_clock(hours, option.calendar, begin + option.duration, option.duration > 0)
            elif np.isnan(end):
                begin = to_work(hours, option.calendar, own.start)
                end = to_clock(hours, option.calendar, begin + option.duration, True)
                end = end if option.duration else own.start
            ends[node], passed[node] = min(ends[node], end), min(passed[node], end + option.lag)

    needs = passed  # from here on: the least time from a node's start to the end of the schedule
    needs[:] = -np.inf
    for node in order[::-1]:
        own, after = nodes[node], needs[node]
        if own.first_option < own.last_option:
            run = lag = np.inf
            for index in range(own.first_option, own.last_option):
                run, lag = min(run, options[index].duration), min(lag, options[index].lag)
            tails[node] = max(0.0, lag + after)
            after = run + tails[node] if np.isnan(own.start) else -np.inf  # a pin waits for nothing
        for arc in range(own.first_arc, own.last_arc):
            needs[before[arc]] = max(needs[before[arc]], after)
