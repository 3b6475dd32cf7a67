"""How a new schedule differs from the present plan."""

import numpy as np
import pandas as pd

from ..problem import Problem
from .placed import in_time_order, place, previous_on
from .present import plan_rows
from .shops import data_of, is_late


class Changes:
    """A schedule set against the `present` one; by default, against the plan that the shop was solved from.

    `moved` lists the operations of both plans that `change` their "machine", or else their "order" on it,
    which is to say their predecessor; `plan_change` is their number. `jobs` lists the jobs whose `change`
    is that they are now "late", were "saved", or are "new and late".
    """

    def __init__(self, shop: Problem, schedule: pd.DataFrame, present: pd.DataFrame | None = None) -> None:
        data = data_of(shop)
        plan, former = (data.plan, data.former_machines) if present is None else plan_rows(data, present)
        if not len(plan):
            raise ValueError(f"{data.name} has no present plan to compare with. Give one as initial.")
        new, planned = place(data, schedule), plan[:, 0].astype(np.int32)
        old = np.full((3, len(data.operations)), np.nan)
        old[:, planned] = plan[:, 1:].T
        old_machine, order = np.nan_to_num(old[0], nan=-1).astype(np.int32), in_time_order(new)
        order = order[old_machine[order] >= 0]
        is_elsewhere = old_machine != new.machine
        is_reordered = previous_on(old_machine, planned) != previous_on(new.machine, order)
        moved, machines = (
            order[(is_elsewhere | is_reordered)[order]],
            np.array(data.machines + former, object),
        )
        self.moved = pd.DataFrame(
            {
                "job": np.array(data.jobs, object)[data.job_of[moved]],
                "operation": np.array(data.operations, object)[moved],
                "change": np.where(is_elsewhere[moved], "machine", "order"),
                "old_machine": machines[old_machine[moved]],
                "machine": machines[new.machine[moved]],
                "old_start": old[1, moved],
                "start": new.start[moved],
            }
        )
        old_end, end = (np.fmax.reduceat(ends, data.first[:-1]) for ends in (old[2], new.end))
        late = is_late(end, data.due)
        change = np.where(np.isnan(old_end), "new and late", np.where(late, "late", "saved"))
        jobs = pd.DataFrame(
            {"job": data.jobs, "change": change, "due": data.due, "old_end": old_end, "end": end}
        )
        self.jobs = jobs[late != is_late(old_end, data.due)].reset_index(drop=True)
