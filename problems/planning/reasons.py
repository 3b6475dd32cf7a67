"""Why a schedule is as it is: where each job's time went, what held it up, and the bottleneck."""

import numpy as np
import pandas as pd

from ...toolboxes.checks import unknown
from ..flexible_shop.data import FlexibleData
from ..problem import Problem
from .bottleneck import find_bottleneck
from .loads import find_loads
from .shops import data_of
from .timetable import Timetable
from .waits import Waits, has_downtime, latest_of

PARTS = ("running", "setup", "machine", "tool", "predecessor", "lag", "closed", "until_now", "idle")


class Reasons:
    """What a schedule spends its jobs' time on.

    Args:
        shop: A flexible shop, a job shop or a flow shop.
        schedule: A schedule with every operation of the shop.

    Attributes:
        jobs: Each job's `flow_time` and the parts that add up to it: `running`, in `setup`, waiting for a
            `machine`, a `tool` or a `predecessor` job, in a `lag`, `closed` outside the shifts, waiting
            `until_now`, and `idle` though nothing held it. A shop with such rules adds `downtime`, waiting
            for a `person`, in `transport`, waiting for an operation's own `release`, and waiting for an
            unbroken `stretch`. Of branches or lots that run side by side, the one that ends last counts.
        operations: For each row of the schedule the `cause` of its start, and the position of the row that
            it was `held_by`, or -1. Where schedules name resources, `waited_for` is the skill, the person
            or the tool behind the cause "person" or "tool".
        loads: A row for each `kind` and `name`: each "machine", "person" and "unit" of a tool with hours, and
            each "tool" and "skill" as a whole. It gives the `operations`, the working time in `setup`, in the
            `run` and `open` in all, and the `load`, which is the busy share of that. They count from `since`,
            which is the shop's `now`, to the end of the schedule.
        bottleneck: The machine, or the tool, skill or person that is needed, with the highest load.
    """

    def __init__(self, shop: Problem, schedule: pd.DataFrame) -> None:
        data = self._data = data_of(shop)
        waits = Waits(Timetable(data, schedule))
        self._schedule, self._rows = schedule, waits.table.array("row")
        self._last = latest_of(data.job_of, np.arange(len(data.operations)), waits.end, len(data.jobs))
        parts = waits.parts(self._last)
        sums = {name: np.bincount(data.job_of, part, len(data.jobs)) + 0.0 for name, part in parts.items()}
        flow_time = waits.end[self._last] - data.release
        sums["running"] += flow_time - sum(sums.values())  # pinned work may lie before its job's release
        table = {"flow_time": flow_time, **{name: sums[name].round(9) + 0.0 for name in _parts_of(data)}}
        self.jobs = pd.DataFrame(table, pd.Index(data.jobs, name="job"))
        holder, cause = waits.causes()
        rows, by_row = np.append(self._rows, -1), np.argsort(self._rows)
        self.operations = pd.DataFrame(
            {"cause": cause[by_row], "held_by": rows[holder][by_row]}, schedule.index
        )
        if data.names_resources:
            kinds = zip(by_row.tolist(), cause[by_row].tolist(), strict=True)
            labels = [waits.awaited(each, kind) if kind in ("person", "tool") else "" for each, kind in kinds]
            self.operations["waited_for"] = labels
        self.loads = find_loads(waits)
        self.bottleneck = find_bottleneck(
            waits, self.loads, parts["machine"] + parts["tool"] + parts["person"]
        )

    def chain(self, job: object) -> pd.DataFrame:
        """Trace the critical chain of a job.

        Args:
            job: The job's label.

        Returns:
            The rows of the schedule that held it up, from the first to its own last, each with its `cause`.
        """
        if str(job) not in self._data.jobs:
            raise unknown("job", str(job), self._data.jobs)
        held_by, rows = self.operations["held_by"].tolist(), []
        row = self._rows[self._last[self._data.jobs.index(str(job))]]
        while row >= 0:
            rows.append(row)
            row = held_by[row]
        rows.reverse()
        causes = self.operations.drop(columns="held_by").iloc[rows]
        return self._schedule.iloc[rows].assign(**{name: causes[name].to_numpy() for name in causes.columns})


def _parts_of(data: FlexibleData) -> list[str]:
    """Return `PARTS`, and those further parts of a flow time that the shop's rules can cause."""
    further = {
        "downtime": has_downtime(data),
        "person": len(data.people),
        "transport": len(data.transport),
        "release": len(data.operation_release),
        "stretch": len(data.uninterrupted),
    }
    return [*PARTS, *(name for name, is_possible in further.items() if is_possible)]
