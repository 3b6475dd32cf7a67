"""What each operation of a schedule waited for."""

from collections import defaultdict
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...toolboxes.jit import Floats
from ..flexible_shop.data import DOWNTIME, FlexibleData
from ..flexible_shop.working_time import Resource
from .clocks import Clocks
from .flow_shops import FlowVariant
from .timetable import Timetable

Indices = NDArray[np.signedinteger[Any]]


class Waits:
    """For each operation, the other one that each rule made it wait for: its holder, or -1 for none."""

    def __init__(self, table: Timetable) -> None:
        self.table, data = table, table.data
        self.machine, self.mode, self.is_pinned = map(table.array, ("machine", "mode", "is_pinned"))
        self.setup_start, self.start, self.end = map(table.array, ("setup_start", "start", "end"))
        self._steps, count = list(table.steps.values()), len(data.operations)
        self._clocks = Clocks([step.hours for step in self._steps])
        self._earliest = min(0.0, self.setup_start.min())
        self._slack = 1e-7 + 1e-11 * np.abs(self.end).max()
        self._ends = np.append(self.end, -np.inf)
        self._own_release = data.column("operation_release")
        self._release = data.release[data.job_of]
        order = np.lexsort((self.setup_start, self.end, self.start))
        queued = order[np.argsort(self.machine[order], kind="stable")]
        self._on_machine = np.full(count, -1)
        self._on_machine[queued[1:]] = np.where(np.diff(self.machine[queued]), -1, queued[:-1])
        self._machine_free, self._machine_cause = (
            self._ends[self._on_machine],
            np.full(count, "machine", object),
        )
        if isinstance(data, FlowVariant):
            self._find_flow_holders(data)
        self._in_route, self._lagged, self._arrival = self._route_holders()
        self._in_assembly, self._assembled = self._assembly_holders()
        self._with = {kind: np.full(count, -1) for kind in ("tool", "person")}
        self._shared: dict[tuple[str, int], Resource] = {}  # what an operation took over from that holder
        self._find_resource_holders()

    def clock(self, times: Floats | float) -> Floats:
        """Return each operation's working time at a moment: that common to its machine and its resources."""
        return self._clocks(np.maximum(times, self._earliest))

    @cached_property
    def users(self) -> dict[Resource, Indices]:
        """The operations that hold each person, each unit of a tool with hours, and each tool without."""
        needs, users = self.table.shop.needs, defaultdict(list)
        if self.table.data.tools or self.table.data.people:
            anonymous = {mode: needs.anonymous(mode) for mode in set(self.mode.tolist())}
            for step in self._steps:
                for resource in anonymous[step.mode]:
                    users[resource].append(step.operation)
                for resource in step.resources:
                    if not needs.is_anonymous(resource[0]):
                        users[resource].append(step.operation)
        return {resource: np.array(users[resource]) for resource in sorted(users)}

    def parts(self, last: Indices) -> dict[str, Floats]:
        """Split the time from the end of each operation's predecessor to its own; 0 off the jobs' paths."""
        on_path = np.zeros(len(self.start), bool)
        while len(last):
            on_path[last] = True
            last = self._in_route[last][self._in_route[last] >= 0]
        tool_freed = self._ends[self._with["tool"]]
        is_held = (self._with["tool"] >= 0) & (
            self.clock(self.setup_start) <= self.clock(tool_freed) + self._slack
        )
        until = {
            "lag": self._lagged,
            "transport": self._arrival,
            "release": np.where(self._own_release > 0, self._own_release, -np.inf),
            "predecessor": self._assembled,
            "until_now": np.where(self.is_pinned, -np.inf, self.table.data.now),
            "machine": self._machine_free,
            "person": self._ends[self._with["person"]],
            "tool": np.where(is_held, self.setup_start, -np.inf),
            "stretch": np.where(self._awaits_stretch, self.setup_start, -np.inf),
            "idle": self.setup_start,
            "setup": self.start,
            "running": self.end,
        }
        since = np.maximum(self._ends[self._in_route], self._release)
        parts = {name: np.zeros(len(on_path)) for name in ("closed", "downtime")}
        for name, time in until.items():
            time = np.maximum(since, np.minimum(time, self.end if name == "running" else self.start))
            parts[name] = time - since
            if name not in list(until)[:5] and parts[name].any():  # the first five run through nights
                parts[name], down = self.clock(time) - self.clock(since), self._downtime(since, time)
                parts["downtime"] += down
                parts["closed"] += time - since - parts[name] - down
            since = time
        return {name: part * on_path for name, part in parts.items()}

    def causes(self) -> tuple[Indices, NDArray[np.object_]]:
        """Return the holder and the cause of each start: of all that it waited for, what came last."""
        names, holders, times, is_binding = self._rivals
        stretch = self._awaits_stretch
        times = np.where(is_binding | stretch, times, -np.inf)
        last, latest = times.argmax(axis=0), times.max(axis=0)
        cause, holder = np.array(names, object)[last], holders[last, np.arange(len(last))]
        cause = np.where(cause == "machine", self._machine_cause, cause)
        cause[(holder < 0) & (latest < self.setup_start - self._slack)] = "shift"
        cause[(cause == "predecessor") & (last == 0) & (self._arrival > self._lagged)] = "transport"
        cause[self._downtime(np.minimum(latest, self.start), self.start) > self._slack] = "downtime"
        cause[stretch] = "stretch"
        for name, is_so in (("idle", latest == -np.inf), ("pinned", self.is_pinned)):
            cause[is_so], holder[is_so] = name, -1
        # Operations of no length at one moment may seem to hold each other up.
        ahead = np.append(holder, -1)
        for _ in range(len(ahead).bit_length()):
            ahead = ahead[ahead]
        circling = ahead[ahead >= 0]
        holder[circling[holder[circling] > circling]] = -1
        return holder, cause

    def awaited(self, operation: int, kind: str) -> str:
        """Return the skill, the person or the tool of an operation whose cause is "person" or "tool"."""
        needs, step = self.table.shop.needs, self._steps[operation]
        return needs.label(needs.met_by(step.mode, self._shared[kind, operation], step.resources))

    @cached_property
    def _rivals(self) -> tuple[list[str], Indices, Floats, NDArray[np.bool_]]:
        """By rule: its name, its holders, until when it held each operation, and whether that binds."""
        start, begin, none = (
            self.clock(self.start),
            self.clock(self.setup_start),
            np.full(len(self.start), -1),
        )
        release, now = np.maximum(self._release, self._own_release), self.table.data.now
        names, holders, times, needed = zip(
            ("predecessor", self._in_route, self._arrival, start),
            ("predecessor", self._in_assembly, self._assembled, start),
            ("release", none, np.where(release > 0, release, -np.inf), start),
            ("machine", self._on_machine, self._machine_free, begin),
            *((kind, holders, self._ends[holders], begin) for kind, holders in self._with.items()),
            ("now" if now else "", none, np.full(len(none), now), begin),
            strict=True,
        )
        is_binding = [
            (time > -np.inf) & (self.clock(time) >= due - self._slack)
            for time, due in zip(times, needed, strict=True)
        ]
        return list(names), np.array(holders), np.array(times), np.array(is_binding)

    @cached_property
    def _awaits_stretch(self) -> NDArray[np.bool_]:
        """Mark the operations that could have started earlier if their runs were interruptible."""
        *_, times, is_binding = self._rivals
        may = self.table.data.column("uninterrupted")[self.mode].astype(bool) & ~is_binding.any(axis=0)
        for operation in np.flatnonzero(may).tolist():
            step, ready, free = self._steps[operation], times[:3, operation].max(), times[3:, operation].max()
            earliest = max(ready, step.hours.after(free, step.hours.between(step.setup_start, step.start)))
            first = step.hours.next_stretch(earliest, self.table.shop.duration[step.mode], step.start)
            may[operation] = first >= step.start - self._slack
        return np.asarray(may)

    @cached_property
    def _without_downtime(self) -> Clocks | None:
        data, hours = self.table.data, self.table.shop.hours(self.table.slack, downtime=False)
        if not has_downtime(data):
            return None
        return Clocks([hours.common(step.machine, step.resources) for step in self._steps])

    def _downtime(self, since: Floats, until: Floats) -> Floats:
        """Return the working time that each operation loses to downtime between two moments."""
        if self._without_downtime is None:
            return np.zeros(len(since))
        since, until = np.maximum(since, self._earliest), np.maximum(until, self._earliest)
        usual = self._without_downtime(until) - self._without_downtime(since)
        return usual - (self.clock(until) - self.clock(since))

    def _route_holders(self) -> tuple[Indices, Floats, Floats]:
        """Return the predecessor whose work arrives last, and when it would without transport and does."""
        data, shop = self.table.data, self.table.shop
        before, after = data.arcs.T
        passed, lags, shares = self.end[before], data.lag[self.mode[before]], data.column("transfer")
        transport = np.zeros(len(before))
        if len(data.transport):
            transport[:] = list(
                map(shop.transport, self.machine[before].tolist(), self.machine[after].tolist())
            )
        for arc in np.flatnonzero(shares[self.mode[before]] < 1).tolist():
            one, other, delay = self._steps[before[arc]], self._steps[after[arc]], lags[arc] + transport[arc]
            first = min(one.end, one.hours.after(one.start, shares[one.mode] * shop.duration[one.mode]))
            last = other.hours.before(one.end + delay, (1 - shares[one.mode]) * shop.duration[other.mode])
            passed[arc] = max(first, last - delay)
        arcs = np.flatnonzero(passed <= self.start[after] + self._slack)  # a pin may run ahead of its route
        latest = latest_of(after[arcs], arcs, passed + lags + transport, len(self.start))
        lagged = np.append(passed + lags, -np.inf)[latest]
        return np.append(before, -1)[latest], lagged, lagged + np.append(transport, 0.0)[latest]

    def _assembly_holders(self) -> tuple[Indices, Floats]:
        """Return the last operation of the jobs that each operation's job follows, and when its lags end."""
        data, jobs = self.table.data, len(self.table.data.jobs)
        passed, (before, after) = self.end + data.lag[self.mode], data.precedences.T
        closing = latest_of(data.job_of, np.arange(len(passed)), passed, jobs)[before]
        times = passed[closing] + data.column("precedence_lag")
        latest = latest_of(after, np.arange(len(after)), times, jobs)[data.job_of]
        return np.append(closing, -1)[latest], np.append(times, -np.inf)[latest]

    def _find_flow_holders(self, data: FlowVariant) -> None:
        """A blocked job frees a machine by starting on the next. Without waiting, any machine delays it."""
        stages, holders = len(data.stages), self._on_machine
        if data.blocking:
            blocked = np.flatnonzero((holders >= 0) & (holders % stages < stages - 1))
            blocked = blocked[self.start[holders[blocked] + 1] > self._machine_free[blocked] + self._slack]
            holders[blocked] += 1
            self._machine_free[blocked], self._machine_cause[blocked] = (
                self.start[holders[blocked]],
                "blocking",
            )
        if data.no_wait:
            is_tight = (self.setup_start <= self._machine_free.clip(min=0) + self._slack).reshape(-1, stages)
            later = is_tight.argmax(axis=1) * (self.start > self._release + self._slack)[::stages]
            firsts = np.flatnonzero(later) * stages
            holders[firsts] = holders[firsts + later[later > 0]]
            self._machine_free[firsts], self._machine_cause[firsts] = self.setup_start[firsts], "no_wait"

    def _find_resource_holders(self) -> None:
        """Of the operations that shared a resource with one and ended before its setup, find the last."""
        for resource, users in self.users.items():
            kind = "tool" if resource[0] >= self.table.shop.needs.first_tool else "person"
            users = users[np.lexsort((self.setup_start[users], self.start[users], self.end[users]))]
            done = np.searchsorted(self.end[users], self.setup_start[users] + self._slack, side="right")
            holders = np.append(-1, users)[np.minimum(done, np.arange(len(users)))]
            is_later = (self._ends[holders] > self._ends[self._with[kind][users]]) & (holders != users)
            self._with[kind][users[is_later]] = holders[is_later]
            self._shared |= {(kind, user): resource for user in users[is_later].tolist()}


def has_downtime(data: FlexibleData) -> bool:
    """Whether any machine, person or tool has dated downtime. Weekly breaks do not count."""
    return bool(len(data.downtime) or (data.hours[:, 0] == DOWNTIME).any())


def latest_of(owners: Indices, members: Indices, times: Floats, count: int) -> Indices:
    """Return for each of some owners the member with the latest time, or -1 if it has none."""
    latest, order = np.full(count, -1, np.int32), np.argsort(times[members], kind="stable")
    latest[owners[order]] = members[order]
    return latest
