"""Why a schedule is as it is: where each job's time went, what held it up, and the bottleneck."""

import numpy as np
import pandas as pd

from ...toolboxes.checks import unknown
from ..problem import Problem
from .placed import place
from .shops import data_of
from .waits import Waits, latest_of

PARTS = ("running", "setup", "machine", "tool", "predecessor", "lag", "closed", "until_now", "idle")


class Reasons:
    """What a schedule of a flexible shop, a job shop or a flow shop spends its jobs' time on.

    `jobs` gives each job's `flow_time` and the parts that add up to it: `running`, in `setup`, waiting for
    a `machine`, a `tool` or a `predecessor` job, in a `lag`, at a `closed` machine, waiting `until_now`,
    and `idle` though nothing held it. Of branches that run side by side, the one that ends last counts.

    `operations` gives, for each row of the schedule, the `cause` of its start, and the position of the row
    that it was `held_by`, or -1. `bottleneck` is the busiest machine or tool.
    """

    def __init__(self, shop: Problem, schedule: pd.DataFrame) -> None:
        data = self._data = data_of(shop)
        self._schedule, self._placed = schedule, place(data, schedule)
        waits = Waits(data, self._placed)
        self._last = latest_of(data.job_of, np.arange(len(data.operations)), self._placed.end, len(data.jobs))
        parts = waits.parts(self._last)
        sums = {name: np.bincount(data.job_of, part, len(data.jobs)) + 0.0 for name, part in parts.items()}
        flow_time = self._placed.end[self._last] - data.release
        sums["running"] += flow_time - sum(sums.values())  # pinned work may lie before its job's release
        table = {"flow_time": flow_time, **{name: sums[name].round(9) + 0.0 for name in PARTS}}
        self.jobs = pd.DataFrame(table, pd.Index(data.jobs, name="job"))
        holder, cause = waits.causes()
        rows, by_row = np.append(self._placed.row, -1), np.argsort(self._placed.row)
        self.operations = pd.DataFrame(
            {"cause": cause[by_row], "held_by": rows[holder][by_row]}, schedule.index
        )
        self.bottleneck = waits.bottleneck(parts)

    def chain(self, job: object) -> pd.DataFrame:
        """Return the operations that held a job up, from the first to its own last, each with its `cause`."""
        if str(job) not in self._data.jobs:
            raise unknown("job", str(job), self._data.jobs)
        held_by, rows = self.operations["held_by"].tolist(), []
        row = self._placed.row[self._last[self._data.jobs.index(str(job))]]
        while row >= 0:
            rows.append(row)
            row = held_by[row]
        rows.reverse()
        return self._schedule.iloc[rows].assign(cause=self.operations["cause"].to_numpy()[rows])
