"""The objective values of a schedule that is given as a table."""

import numpy as np
import pandas as pd

from ..array_objectives import ArrayObjective, ScheduleArrays
from ..objectives import call, round_off
from ..problem import Problem
from ..shop.calendar import to_date_array
from ..shop.measures import MEASURES, job_arrays, measure_all
from .changes import moved_operations
from .checker import find_faults
from .shops import data_of
from .timetable import Timetable


def evaluate_schedule(shop: Problem, schedule: pd.DataFrame) -> dict[str, float]:
    """Compute the objectives of a schedule at the times that it gives.

    Args:
        shop: A flexible shop, a job shop or a flow shop.
        schedule: A table as for `check_schedule`. If it breaks a rule, that is a ValueError.

    Returns:
        The value of each of the shop's objectives, by name.
    """
    data = data_of(shop)
    table = Timetable(data, schedule)
    if faults := find_faults(shop, table):
        raise ValueError(f"The schedule breaks a rule: {faults[0].text}")
    completions = np.maximum.reduceat(table.array("end"), data.first[:-1]).clip(min=0.0)
    loads = np.bincount(table.array("machine"), data.duration[table.array("mode")], len(data.machines))
    by_jobs = measure_all(completions[None], job_arrays(data.release, data.due, data.weight))[0]
    known = dict(zip(MEASURES, by_jobs, strict=True)) | {
        "total_setup_time": sum(table.setups.values()),
        "total_workload": loads.sum(),
        "max_workload": loads.max(),
        "total_cost": _total_cost(table),
        "plan_change": len(moved_operations(table, data.plan)),
    }
    for name, own in shop.own_objectives.items():
        if isinstance(own, ArrayObjective):
            known[name] = own.values(_arrays(table), data)[0]
        else:
            known[name] = call(name, own, _completed(table, schedule))
    values = np.array([[known[name] for name in shop.objectives]], np.float64)
    round_off(values)
    return dict(zip(shop.objectives, values[0].tolist(), strict=True))


def _arrays(table: Timetable) -> ScheduleArrays:
    """Return the schedule as an array objective reads it."""
    job, machine = table.data.job_of, table.array("machine")[None].astype(np.int32)
    operation = (np.arange(len(job)) - table.data.first[job]).astype(np.int32)
    times = (table.array(name)[None].astype(float) for name in ("setup_start", "start", "end"))
    return ScheduleArrays(job, operation, machine, *times)


def _total_cost(table: Timetable) -> float:
    """Add up setups and runs at their rates, and each machine's open time between them at its idle rate."""
    data, cost = table.data, 0.0
    own_rates, idle_rates = data.column("mode_rate"), data.column("idle_rate")
    rates = np.where(np.isnan(own_rates), data.rate[data.machine], own_rates).tolist()
    for machine, queue in table.queues.items():
        busy = [table.setups[step] + table.shop.duration[step.mode] for step in queue]
        first, last = min(step.setup_start for step in queue), max(step.end for step in queue)
        idle = max(0.0, table.hours.common(machine).between(first, last) - sum(busy))
        cost += sum(rates[step.mode] * time for step, time in zip(queue, busy, strict=True))
        cost += idle_rates[machine] * idle
    return float(cost)


def _completed(table: Timetable, schedule: pd.DataFrame) -> pd.DataFrame:
    """Return the schedule with all the times that a user's objective may read."""
    data, by_row = table.data, np.argsort(table.array("row"))
    times = {name: table.array(name)[by_row] for name in ("setup_start", "start", "end")}
    if data.start and data.time_unit:
        times |= {
            f"{name}_date": to_date_array(each, data.start, data.time_unit) for name, each in times.items()
        }
    return schedule.assign(**times)
