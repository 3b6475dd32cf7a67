"""Schedules that were made for a shop before its jobs or machines changed."""

from datetime import datetime

import numpy as np
import pandas as pd

from ...problems import FlexibleShop, JobShop, Problem
from ...problems.planning.following import follow_plan
from ...problems.planning.present import plan_rows
from ...problems.planning.shops import data_of, is_shop
from ...problems.tables.dates import SECONDS, to_time
from ...toolboxes import Individual
from ..results.result import Result


def from_schedule(shop: Problem, schedule: pd.DataFrame) -> Individual:
    """Make the solution that keeps a schedule's machines and their orders, as far as the rules allow."""
    data = data_of(shop)
    order, options = follow_plan(data, schedule)
    if isinstance(shop, FlexibleShop):
        return shop.chromosome(order, options)
    jobs = [data.jobs[job] for job in data.job_of[order].tolist()]
    return shop.parse(jobs if shop.genome.size == len(jobs) else list(dict.fromkeys(jobs)))


def is_related(shop: Problem, result: Result) -> bool:
    """Whether a result is of an earlier state of a shop: most operations of both have kept a machine."""
    if not isinstance(shop, FlexibleShop | JobShop) or result.problem is None or not is_shop(result.problem):
        return False
    data = data_of(shop)
    try:
        operations, machines = plan_rows(data, result.schedule(result.pick()))[0][:, :2].T
    except ValueError:
        return False
    options = data.operation_of + 1j * data.machine
    return bool(np.isin(operations + 1j * machines, options).mean() > 0.5)


def present_schedule(shop: Problem, plan: Result | pd.DataFrame) -> pd.DataFrame:
    """Return a schedule as it is, or a result's balanced one on the shop's own clock."""
    if isinstance(plan, pd.DataFrame):
        return plan
    if plan.problem is None or not is_related(shop, plan):
        raise ValueError(f"The earlier result, of {plan.instance}, does not fit {shop.name}.")
    schedule, old, new = plan.schedule(plan.pick()), data_of(plan.problem), data_of(shop)
    if old.start and old.time_unit and new.start and new.time_unit:
        zero = to_time(datetime.fromisoformat(old.start), datetime.fromisoformat(new.start), new.time_unit)
        times = zero + schedule[["start", "end"]] * (SECONDS[old.time_unit] / SECONDS[new.time_unit])
        return schedule.assign(start=times["start"], end=times["end"])
    return schedule
