"""How early each operation can be done in an empty shop, and how much work must follow it."""

from typing import Any, NamedTuple

import numpy as np

from ....toolboxes.jit import Floats, Ints, kernel
from ....toolboxes.jit.records import Records, records
from ...precedence_order import topological_order
from ..constraints.calendars import Calendars, build_calendars, to_clock, to_work
from ..constraints.releases import releases
from ..constraints.transport import least_transport
from ..data import NONE, FlexibleData

_FEW = 1500  # modes that plain Python follows in some hundredths of a second; compiling takes a second


class Paths(NamedTuple):
    """Times by operation that no schedule can beat."""

    heads: Floats  # the earliest start
    ends: Floats  # the earliest end
    tails: Floats  # the least time from its end to the end of the schedule


def longest_paths(data: FlexibleData) -> Paths:
    """Follow the routes and precedences, with each operation on whichever machine suits it best."""
    hours, calendars = build_calendars(data)
    count, jobs = len(data.operations), len(data.jobs)
    pin = np.full((2, count + 2 * jobs), np.nan)
    pin[:, data.pins[:, 0].astype(int)] = data.pins[:, 1:].T
    # Each job has two more nodes, for its beginning and its end, which have no modes.
    opening, closing, operations = count + 2 * data.job_of, count + 2 * data.job_of + 1, np.arange(count)
    between = count + 2 * data.precedences + [1, 0]
    arcs = np.vstack([data.arcs, np.c_[opening, operations], np.c_[operations, closing], between])
    delays = np.concatenate((least_transport(data), np.zeros(2 * count), data.column("precedence_lag")))
    by_end = np.argsort(arcs[:, 1], kind="stable")
    arcs, links = arcs[by_end], records(before=arcs[by_end, 0], delay=delays[by_end])
    transfer = np.minimum.reduceat(data.column("transfer"), data.first_option[:-1])
    first_arc = np.searchsorted(arcs[:, 1], np.arange(count + 2 * jobs + 1))
    first_option = np.pad(data.first_option, (0, 2 * jobs), "edge")
    nodes = records(
        release=np.pad(releases(data), (0, 2 * jobs)),
        transfer=np.pad(transfer, (0, 2 * jobs), constant_values=1.0),
        start=pin[0],
        end=pin[1],
        first_arc=first_arc[:-1],
        last_arc=first_arc[1:],
        first_mode=first_option[:-1],
        last_mode=first_option[1:],
    )
    modes = records(
        calendar=calendars[data.machine], duration=data.duration, lag=data.lag, setup=_first_setups(data)
    )
    rank = np.argsort(topological_order(jobs, data.precedences.tolist()))
    turn = np.append(3 * rank[data.job_of] + 1, 3 * rank[:, None] + [0, 2])
    order, times = np.argsort(turn, kind="stable").astype(np.int32), np.zeros((5, len(nodes)))
    follow: Any = _follow
    if len(modes) <= _FEW and not follow.signatures and (calendars == NONE).all():
        follow, nodes, modes, links = (
            follow.py_func,
            *(each.view(np.recarray) for each in (nodes, modes, links)),
        )
    follow(hours, nodes, modes, links, order, float(data.now), times)
    return Paths(*times[:3, :count])


def _first_setups(data: FlexibleData) -> Floats:
    """By mode, the least setup that its machine needs from now on, for it or another of its family."""
    if not data.setup.any():
        return data.setup
    is_set_up = (data.family == data.first_family[data.machine]) & (data.family != NONE)
    setups = np.where(data.is_pinned[data.operation_of] | is_set_up, 0.0, data.setup)
    if len(data.lot):  # a lot needs none after another, which may be pinned or have another mode
        setups[np.isin(data.job_of, data.job_of[data.lot > 1])[data.operation_of]] = 0.0
    kinds = np.unique(data.machine * np.int64(len(data.families) + 1) + data.family, return_inverse=True)[1]
    least = np.full(kinds.max() + 1, np.inf)
    np.minimum.at(least, kinds, setups)
    return np.where(data.family == NONE, setups, least[kinds])


@kernel
def _follow(
    hours: Calendars, nodes: Records, modes: Records, arcs: Records, order: Ints, now: float, times: Floats
) -> None:
    # When a node's last pieces may move on, and when its first ones may.
    heads, ends, tails, last, first = times[0], times[1], times[2], times[3], times[4]
    for node in order:
        own = nodes[node]
        heads[node], is_operation = own.release, own.first_mode < own.last_mode
        for arc in arcs[own.first_arc : own.last_arc]:
            heads[node] = max(heads[node], (first if is_operation else last)[arc.before] + arc.delay)
        ends[node] = last[node] = first[node] = np.inf if is_operation else heads[node]
        for index in range(own.first_mode, own.last_mode):
            mode, end = modes[index], own.end
            if np.isnan(own.start):
                ready = to_work(hours, mode.calendar, now) + mode.setup
                begin = max(to_work(hours, mode.calendar, heads[node]), ready)
                end = to_clock(hours, mode.calendar, begin + mode.duration, mode.duration > 0)
            else:
                begin = to_work(hours, mode.calendar, own.start)
                if np.isnan(end):
                    end = (
                        to_clock(hours, mode.calendar, begin + mode.duration, True)
                        if mode.duration
                        else own.start
                    )
            part = end
            if own.transfer < 1:
                part = min(end, to_clock(hours, mode.calendar, begin + own.transfer * mode.duration, True))
            ends[node], last[node] = min(ends[node], end), min(last[node], end + mode.lag)
            first[node] = min(first[node], part + mode.lag)

    needs = last  # from here on: the least time from a node's last pieces to the end of the schedule
    needs[:] = -np.inf
    for node in order[::-1]:
        own, after, run = nodes[node], needs[node], 0.0
        if own.first_mode < own.last_mode:
            run = lag = np.inf
            for index in range(own.first_mode, own.last_mode):
                run, lag = min(run, modes[index].duration), min(lag, modes[index].lag)
            tails[node] = max(0.0, lag + after)
            after = tails[node] if np.isnan(own.start) else -np.inf  # a pin waits for nothing
        for arc in arcs[own.first_arc : own.last_arc]:
            needs[arc.before] = max(needs[arc.before], arc.delay + nodes[arc.before].transfer * run + after)
