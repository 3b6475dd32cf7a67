"""The schedules of many points at once, and what a shop adds to them: due dates, a calendar, its floor."""

import math
import re
from collections.abc import Mapping
from typing import Any, Self

import numpy as np
import pandas as pd

from ...analysis.schedules import natural_order
from ...problems import PROBLEMS, FlexibleShop, Problem
from ...problems.shop.calendar import to_date_array
from ...problems.shop.shop import Shop
from ...toolboxes import Individual


class Spells(tuple[tuple[float, float], ...]):
    """Pairs of times. pandas copies a table's `attrs` at every step, which these never need."""

    def __deepcopy__(self, _: object) -> Self:
        return self


def decode_all(
    problem: Problem, solutions: "pd.Series[str]", parsed: Mapping[str, Individual] | None = None
) -> pd.DataFrame:
    """Return the schedules of solutions indexed by point, one below the other, with `point` first."""
    individuals = [(parsed or {}).get(text) or problem.parse(text) for text in solutions]
    # A user's subclass may have a `decode` of its own, of which the inherited `decode_all` knows nothing.
    if is_built_in(problem) and hasattr(problem, "decode_all"):
        table: pd.DataFrame = problem.decode_all(individuals)
        sizes: Any = len(table) // len(individuals)
    else:
        schedules = [problem.decode(each) for each in individuals]
        table, sizes = pd.concat(schedules, ignore_index=True), [len(each) for each in schedules]
        for name in table.columns[table.dtypes == np.dtype(object)]:  # a cell may hold anything, even a list
            table[name] = table[name].map(str, na_action="ignore")
    if "point" in table:
        raise ValueError(f'{type(problem).__name__}.decode must not return a column called "point".')
    table.insert(0, "point", solutions.index.to_numpy("int32").repeat(sizes))
    return table


def is_built_in(problem: Problem) -> bool:
    """Tell Shopfront's own problems from users' classes, their subclasses of ours included."""
    return PROBLEMS.get(problem.kind) is type(problem)


def annotated(problem: Problem, schedule: pd.DataFrame) -> pd.DataFrame:
    """Put into a schedule's `attrs` what pictures show besides its rows, and return it."""
    facts: dict[str, Any] = {"due": due_dates(problem)}
    if isinstance(problem, FlexibleShop):
        facts |= floor_of(problem, float(schedule["end"].max()))
        facts["loads"] = machine_loads(problem, schedule)["load"].to_dict()
    schedule.attrs.update({name: fact for name, fact in facts.items() if fact})
    return schedule


def floor_of(shop: FlexibleShop, until: float) -> dict[str, Any]:
    """Return each machine's work centre and its closed hours up to a time, and the shop's `now`."""
    closed = {
        machine: Spells(zip(spells["from"].tolist(), spells["to"].tolist(), strict=True))
        for machine, spells in shop.closed_hours(until).groupby("machine", sort=False)
    }
    return {"groups": work_centres(shop), "closed": closed, "now": shop.data.now}


def work_centres(shop: FlexibleShop) -> dict[str, str]:
    """Map machines to their groups: the work centres in the shop's order, and the machines of each by name.

    Machines with no group stand together if only their numbers differ.
    """
    group_of = dict(zip(shop.machines, shop.data.groups, strict=True))
    centre_of = {each: (group, "" if group else re.sub(r"\d+", "", each)) for each, group in group_of.items()}
    rank = {centre: place for place, centre in enumerate(dict.fromkeys(centre_of.values()))}
    machines = sorted(natural_order(shop.machines), key=lambda each: rank[centre_of[each]])
    return {machine: group_of[machine] for machine in machines}


def machine_loads(shop: FlexibleShop, schedule: pd.DataFrame) -> pd.DataFrame:
    """Return the shop's `loads` by work centre, with `load`: the share of open time in setup or at work."""
    loads = shop.loads(schedule).loc[list(work_centres(shop))]
    return loads.assign(
        load=((loads["setup"] + loads["run"]) / loads["open"].where(loads["open"] > 0)).fillna(0.0)
    )


def due_dates(problem: Problem | None) -> dict[str, float]:
    """Return the due date of each job that has one."""
    if not isinstance(problem, Shop | FlexibleShop):
        return {}
    pairs = zip(problem.jobs, problem.data.due.tolist(), strict=True)
    return {job: due for job, due in pairs if math.isfinite(due)}


def calendar_of(problem: Problem | None) -> dict[str, float] | None:
    """Return time 0 in seconds since 1970, and the seconds in a unit of time; None without a calendar."""
    if not isinstance(problem, Shop | FlexibleShop) or not is_built_in(problem):
        return None
    start, time_unit = problem.data.start, problem.data.time_unit
    if not start or not time_unit:
        return None
    zero, one = to_date_array(np.array([0.0, 1.0]), start, time_unit).astype(float).tolist()
    return {"start": zero, "unit": one - zero}
