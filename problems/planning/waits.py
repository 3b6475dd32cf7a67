"""What each operation of a schedule waited for."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...toolboxes.jit import Floats, Ints, kernel
from ..flexible_shop.constraints.calendars import Calendars, to_work, working_hours
from ..flexible_shop.data import NONE, FlexibleData
from ..tables import quote
from .placed import Indices, Placed, in_time_order, previous_on


class Bottleneck(NamedTuple):
    """The machine or the tool that is busy for the largest share of its working hours."""

    kind: str  # "machine" or "tool"
    name: str
    load: float  # that share, from `since` to the end of the schedule
    waiting: float  # its share of the time that jobs wait for machines and tools
    since: float

    def __str__(self) -> str:
        hours = "its working hours from now on" if self.since else "its working hours"
        return (
            f"The bottleneck is {self.kind} {quote(self.name)}: it is busy for {self.load:.0%} of {hours}, "
            f"and {self.waiting:.0%} of all queueing is in front of it."
        )


class Waits:
    """For each operation, what had to end before it could start. Holders are operations, or -1 for none."""

    def __init__(self, data: FlexibleData, placed: Placed) -> None:
        self.data, self.placed = data, placed
        count, job, order = len(data.operations), data.job_of, in_time_order(placed)
        self.slack = 1e-7 + 1e-11 * np.abs(placed.end).max()
        self.ends = np.append(placed.end, -np.inf)
        self.passed = np.append(placed.end + data.lag[placed.option], -np.inf)
        self.is_pinned = np.isin(np.arange(count), data.pins[:, 0])
        self.release = data.release[job]

        before, after = data.arcs[placed.end[data.arcs[:, 0]] <= placed.start[data.arcs[:, 1]] + self.slack].T
        self.in_route = latest_of(after, before, self.passed, count)
        closing = latest_of(job, np.arange(count), self.passed, len(data.jobs))
        before, after = data.precedences.T
        self.in_assembly = latest_of(after, closing[before], self.passed, len(data.jobs))[job]
        self.on_machine = previous_on(placed.machine, order)
        self.with_tool = np.full(count, -1)
        tools = data.tool[placed.option]
        for tool in np.unique(tools[tools != NONE]):
            users = order[tools[order] == tool]
            users = users[np.argsort(placed.end[users], kind="stable")]
            done = np.searchsorted(placed.end[users], placed.setup_start[users] + self.slack, side="right")
            self.with_tool[users] = np.append(-1, users)[np.minimum(done, np.arange(len(users)))]

    def clock(self, times: Floats | float) -> Floats:
        """The working time of each operation's machine at a moment."""
        machines = self.placed.machine
        earliest = self.data.pins[:, 1].min(initial=0.0)
        moments = np.maximum(np.broadcast_to(times, len(machines)), earliest)
        if not (len(self.data.shifts) or len(self.data.downtime)):
            return np.asarray(moments)
        hours, calendars = _working_hours(self.data)
        return _working_times(hours, calendars[machines], moments)

    def parts(self, last: Indices) -> dict[str, Floats]:
        """Split the time from the end of each operation's predecessor to its own; 0 off the jobs' paths."""
        placed, on_path = self.placed, np.zeros(len(self.release), bool)
        while len(last):
            on_path[last] = True
            last = self.in_route[last][self.in_route[last] >= 0]
        is_held = self.clock(placed.setup_start) <= self.clock(self.ends[self.with_tool]) + self.slack
        until = {
            "lag": self.passed[self.in_route],
            "predecessor": self.passed[self.in_assembly],
            "until_now": np.where(self.is_pinned, -np.inf, self.data.now),
            "machine": self.ends[self.on_machine],
            "tool": np.where(is_held & (self.with_tool >= 0), placed.setup_start, -np.inf),
            "idle": placed.setup_start,
            "setup": placed.start,
            "running": placed.end,
        }
        since, parts = np.maximum(self.ends[self.in_route], self.release), {"closed": np.zeros(len(on_path))}
        for name, time in until.items():
            time = np.maximum(since, np.minimum(time, placed.end if name == "running" else placed.start))
            parts[name] = time - since
            if name not in ("lag", "predecessor", "until_now"):  # these run through nights
                parts[name] = self.clock(time) - self.clock(since)
                parts["closed"] += time - since - parts[name]
            since = time
        return {name: part * on_path for name, part in parts.items()}

    def causes(self) -> tuple[Indices, np.ndarray]:
        """The holder and the cause of each start: of all that it waited for, what came last."""
        start, none = self.clock(self.placed.start), np.full(len(self.release), -1)
        begin = self.clock(self.placed.setup_start)
        rivals = (
            ("predecessor", self.in_route, self.passed[self.in_route], start),
            ("predecessor", self.in_assembly, self.passed[self.in_assembly], start),
            ("machine", self.on_machine, self.ends[self.on_machine], begin),
            ("tool", self.with_tool, self.ends[self.with_tool], begin),
            ("release", none, np.where(self.release > 0, self.release, -np.inf), start),
            ("now" if self.data.now else "", none, np.full(len(none), self.data.now), begin),
        )
        times = np.array(
            [np.where(self.clock(time) >= due - self.slack, time, -np.inf) for *_, time, due in rivals]
        )
        last, latest = times.argmax(axis=0), times.max(axis=0)
        cause = np.array([rival[0] for rival in rivals], object)[last]
        holder = np.choose(last, [rival[1] for rival in rivals])
        cause[(holder < 0) & (latest < self.placed.setup_start - self.slack)] = "shift"
        for name, is_so in (("idle", latest == -np.inf), ("pinned", self.is_pinned)):
            cause[is_so], holder[is_so] = name, -1
        # Operations of no length at one moment may seem to hold each other up.
        ahead = np.append(holder, -1)
        for _ in range(len(ahead).bit_length()):
            ahead = ahead[ahead]
        circling = ahead[ahead >= 0]
        holder[circling[holder[circling] > circling]] = -1
        return holder, cause

    def bottleneck(self, parts: dict[str, Floats]) -> Bottleneck:
        """The busiest machine or tool. A tool has the hours of the machines that use it."""
        data, placed, machines = self.data, self.placed, len(self.data.machines)
        since = data.now if data.now < placed.end.max() else 0.0
        spent = self.clock(np.maximum(placed.end, since)) - self.clock(np.maximum(placed.setup_start, since))
        shares = spent / np.maximum(self.clock(placed.end.max()) - self.clock(since), 1e-9)
        # The tools are numbered after the machines, and after one place for the operations without a tool.
        users = np.append(placed.machine, machines + 1 + data.tool[placed.option])
        units = np.concatenate([np.ones(machines), [np.inf], data.tool_count])
        loads = np.bincount(users, np.tile(shares, 2), len(units)) / units
        queueing = parts["machine"] + parts["tool"]
        waits = np.bincount(users, np.tile(queueing, 2), len(units))
        busiest = np.lexsort((-waits, -loads.round(9)))[0]
        name, share = (
            (*data.machines, "", *data.tools)[busiest],
            float(waits[busiest] / (queueing.sum() or 1.0)),
        )
        return Bottleneck(
            "machine" if busiest < machines else "tool", name, float(loads[busiest]), share, since
        )


def latest_of(owners: Indices, members: Indices, times: Floats, count: int) -> Indices:
    """For each of some owners the member with the latest time, or -1 if it has none."""
    latest, order = np.full(count, -1, np.int32), np.argsort(times[members], kind="stable")
    latest[owners[order]] = members[order]
    return latest


_working_hours = lru_cache(maxsize=1)(working_hours)


@kernel
def _working_times(hours: Calendars, calendars: Ints, times: Floats) -> Floats:
    work = np.empty(len(times))
    for index in range(len(times)):
        work[index] = to_work(hours, calendars[index], times[index])
    return work
