"""The objective values of a schedule that is given as a table."""

import numpy as np
import pandas as pd

from ..array_objectives import ArrayObjective, ScheduleArrays
from ..objectives import call, round_off
from ..problem import Problem
from ..shop.calendar import to_date_array
from ..shop.measures import MEASURES, job_arrays, measure_all
from .changes import Changes
from .checker import find_faults
from .shops import data_of
from .timetable import Timetable


def evaluate_schedule(shop: Problem, schedule: pd.DataFrame) -> dict[str, float]:
    """Return the objective values of a schedule at the times that it gives, if it breaks no rule."""
    data = data_of(shop)
    table = Timetable(data, schedule)
    if faults := find_faults(shop, table):
        raise ValueError(f"The schedule breaks a rule: {faults[0].text}")
    steps = [table.steps[operation] for operation in range(len(data.operations))]
    options, machines = [step.option for step in steps], [step.machine for step in steps]
    completions = np.maximum.reduceat([step.end for step in steps], data.first[:-1]).clip(min=0.0)
    loads = np.bincount(machines, data.duration[options], len(data.machines))
    setups = np.bincount(machines, [step.setup for step in steps], len(data.machines))
    by_jobs = measure_all(completions[None], job_arrays(data.release, data.due, data.weight))[0]
    known = dict(zip(MEASURES, by_jobs, strict=True)) | {
        "total_setup_time": setups.sum(),
        "total_workload": loads.sum(),
        "max_workload": loads.max(),
        "total_cost": (loads + setups) @ data.rate,
        "plan_change": len(Changes(shop, schedule).moved) if len(data.plan) else 0,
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
    """The schedule as an array objective reads it."""
    data = table.data
    steps = [table.steps[operation] for operation in range(len(data.operations))]
    job = data.job_of.astype(np.int32)
    times = np.array([[(step.setup_start, step.start, step.end) for step in steps]], np.float64)
    machine = np.array([[step.machine for step in steps]], np.int32)
    operation = (np.arange(len(job)) - data.first[job]).astype(np.int32)
    return ScheduleArrays(job, operation, machine, *np.moveaxis(times, 2, 0).copy())


def _completed(table: Timetable, schedule: pd.DataFrame) -> pd.DataFrame:
    """The schedule with all the times that a user's objective may read."""
    data, steps = table.data, sorted(table.steps.values(), key=lambda step: step.row)
    times = {
        name: np.array([getattr(step, name) for step in steps]) for name in ("setup_start", "start", "end")
    }
    if data.start and data.time_unit:
        times |= {
            f"{name}_date": to_date_array(each, data.start, data.time_unit) for name, each in times.items()
        }
    return schedule.assign(**times)
