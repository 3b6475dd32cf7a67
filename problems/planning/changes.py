"""How a new schedule differs from the present plan."""

import numpy as np
import pandas as pd

from ...toolboxes.jit import Floats
from ..flexible_shop.data import FlexibleData
from ..problem import Problem
from .present import plan_rows
from .shops import data_of, is_late
from .timetable import Timetable


class Changes:
    """The differences between a schedule and the present plan, at the times that this plan gave.

    Args:
        shop: A flexible shop, a job shop or a flow shop.
        schedule: The new schedule.
        present: The present plan; by default, the one that the shop was solved from.

    Attributes:
        moved: The operations of both plans that `change` their "machine", or else their "order" on it,
            which is to say their predecessor. The objective `plan_change` is their number.
        jobs: The jobs whose `change` is that they are now "late", were "saved", or are "new and late".
    """

    def __init__(self, shop: Problem, schedule: pd.DataFrame, present: pd.DataFrame | None = None) -> None:
        data = data_of(shop)
        plan, former = (data.plan, data.former_machines) if present is None else plan_rows(data, present)
        if not len(plan):
            raise ValueError(f"{data.name} has no present plan to compare with. Give one as initial.")
        table = Timetable(data, schedule)
        machine, start, end = (table.array(name) for name in ("machine", "start", "end"))
        old = np.full((3, len(data.operations)), np.nan)
        old[:, plan[:, 0].astype(int)] = plan[:, 1:].T
        moved = np.array(moved_operations(table, plan), int)
        moved = moved[np.lexsort((moved, end[moved], start[moved]))]
        old_machine, machines = old[0, moved].astype(int), np.array(data.machines + former, object)
        self.moved = pd.DataFrame(
            {
                "job": np.array(data.jobs, object)[data.job_of[moved]],
                "operation": np.array(data.operations, object)[moved],
                **({"lot": data.lot[moved]} if len(data.lot) else {}),
                "change": np.where(old_machine != machine[moved], "machine", "order"),
                "old_machine": machines[old_machine],
                "machine": machines[machine[moved]],
                "old_start": old[1, moved],
                "start": start[moved],
            }
        )
        self.jobs = late_or_saved(data, *(np.fmax.reduceat(ends, data.first[:-1]) for ends in (old[2], end)))


def late_or_saved(data: FlexibleData, old_end: Floats, end: Floats) -> pd.DataFrame:
    """Return the table `Changes.jobs` from each job's two ends; a new job's old end is NaN."""
    late = is_late(end, data.due)
    change = np.where(np.isnan(old_end), "new and late", np.where(late, "late", "saved"))
    jobs = pd.DataFrame({"job": data.jobs, "change": change, "due": data.due, "old_end": old_end, "end": end})
    return pd.DataFrame(jobs[late != is_late(old_end, data.due)]).reset_index(drop=True)


def moved_operations(table: Timetable, plan: Floats) -> list[int]:
    """Return the operations of a plan that have another machine now, or follow another of its operations."""
    was, last = dict[int, tuple[int, int | None]](), dict[int, int]()
    for operation, machine in plan[:, :2].astype(int).tolist():
        was[operation], last[machine] = (machine, last.get(machine)), operation
    moved = []
    for machine, queue in table.queues.items():
        common = [step.operation for step in queue if step.operation in was]
        pairs = zip([None, *common], common, strict=False)
        moved += [operation for before, operation in pairs if was[operation] != (machine, before)]
    return moved
