"""Schedules that were made for a shop before its jobs or machines changed."""

import warnings
from datetime import datetime

import numpy as np
import pandas as pd

from ...problems import FlexibleShop, FlowShop, JobShop, Problem, ReadingWarning
from ...problems.flow_shop.factories import join_factories
from ...problems.planning.following import follow_plan
from ...problems.planning.present import plan_rows, with_plan
from ...problems.planning.shops import data_of, is_shop
from ...problems.tables.dates import SECONDS, to_time
from ...toolboxes import Individual
from ..results.result import Result


def from_schedule(shop: Problem, schedule: pd.DataFrame) -> Individual:
    """Make the present order, timed again: a schedule's machines, people and orders, as the rules allow."""
    data = data_of(shop)
    if isinstance(shop, FlowShop) and shop.data.factories > 1:
        return _in_factories(shop, schedule)
    order, modes, resources = follow_plan(data, schedule)
    if isinstance(shop, FlexibleShop):
        return shop.chromosome(order, modes, resources=resources)
    jobs = [data.jobs[job] for job in data.job_of[order].tolist()]
    return shop.parse(jobs if shop.genome.size == len(jobs) else list(dict.fromkeys(jobs)))


def _in_factories(shop: FlowShop, schedule: pd.DataFrame) -> Individual:
    """Keep each job's factory and the order. A schedule without factories gives just the order."""
    data, has_factories = data_of(shop), "factory" in schedule
    order, modes, _ = follow_plan(data, schedule if has_factories else schedule.assign(factory=1))
    jobs = pd.unique(data.job_of[order])
    if not has_factories:
        return shop.parse([shop.jobs[job] for job in jobs])
    factory = data.machine[modes[data.first[:-1]]] // len(shop.machines)
    lines = [jobs[factory[jobs] == each] for each in range(shop.data.factories)]
    return shop.new_individual(join_factories(lines, len(jobs)))


def is_related(shop: Problem, result: Result) -> bool:
    """Whether a result is of an earlier state of a shop: most operations of both have kept a machine."""
    if not isinstance(shop, FlexibleShop | JobShop) or result.problem is None or not is_shop(result.problem):
        return False
    data = data_of(shop)
    try:
        operations, machines = plan_rows(data, result.schedule(result.pick()))[0][:, :2].T
    except ValueError:
        return False
    modes = data.operation_of + 1j * data.machine
    return bool(np.isin(operations + 1j * machines, modes).mean() > 0.5)


def present_schedule(shop: Problem, plan: Result | pd.DataFrame) -> pd.DataFrame:
    """Return a schedule as it is, or a result's balanced one on the shop's own clock."""
    if isinstance(plan, pd.DataFrame):
        return plan
    if plan.problem is None or not is_related(shop, plan):
        raise ValueError(f"The earlier result, of {plan.instance}, does not fit {shop.name}.")
    schedule, old, new = plan.schedule(plan.pick()), data_of(plan.problem), data_of(shop)
    if old.start and old.time_unit and new.start and new.time_unit:
        zero = to_time(datetime.fromisoformat(old.start), datetime.fromisoformat(new.start), new.time_unit)
        scale = SECONDS[old.time_unit] / SECONDS[new.time_unit]
        times = [name for name in ("setup_start", "start", "end") if name in schedule]
        return schedule.assign(**{name: zero + schedule[name] * scale for name in times})
    return schedule


def with_present_plan(shop: FlexibleShop, schedule: pd.DataFrame) -> FlexibleShop:
    """Return the shop with a present plan, and warn where work that the plan began is planned again."""
    planned = shop.with_data(with_plan(shop.data, schedule))
    for message in planned.data.warnings[len(shop.data.warnings) :]:
        warnings.warn(message, ReadingWarning, stacklevel=4)
    return planned
