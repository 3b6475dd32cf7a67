"""A flexible shop's machines and people as the lanes of a chart: their groups, hours and loads."""

import re
from typing import Any, Self

import pandas as pd

from ...analysis.schedules import natural_order
from ...problems import FlexibleShop, Problem
from ...problems.flexible_shop.constraints.calendars import closed_spans
from .schedules import due_dates
from .units import Units

_MOST_WEEKS = 104  # of a chart that shows nights: in a longer one they are thinner than a pixel


class Spells(tuple[tuple[float, float], ...]):
    """Pairs of times. pandas copies a table's `attrs` at every step, which these never need."""

    def __deepcopy__(self, _: object) -> Self:
        return self


def annotated(problem: Problem, schedule: pd.DataFrame) -> pd.DataFrame:
    """Put into a schedule's `attrs` what pictures show besides its rows, and return it."""
    facts: dict[str, Any] = {"due": due_dates(problem), "time_unit": Units.of(problem).time_unit}
    if isinstance(problem, FlexibleShop):
        facts |= lanes_of(problem, float(schedule["end"].max()))
        facts["loads"] = loads_of(problem, schedule).set_index("name")["load"].to_dict()
    schedule.attrs.update({name: fact for name, fact in facts.items() if fact})
    return schedule


def lanes_of(shop: FlexibleShop, until: float) -> dict[str, Any]:
    """Return the lanes."""
    data = shop.data
    closed = {
        m: Spells(map(tuple, closed_spans(data, k, 0, until).tolist())) for k, m in enumerate(data.machines)
    }
    down = {m: Spells(map(tuple, data.hours_of(k).downtime.tolist())) for k, m in enumerate(data.machines)}
    return {
        "groups": work_centres(shop),
        "closed": closed,
        "downtime": down,
        "now": shop.data.now,
        "people": {},
    }


def loads_of(shop: FlexibleShop, schedule: pd.DataFrame) -> pd.DataFrame:
    """Return the loads."""
    loads = shop.loads(schedule).loc[list(work_centres(shop))]
    loads = loads.assign(
        load=((loads["setup"] + loads["run"]) / loads["open"].where(loads["open"] > 0)).fillna(0.0)
    )
    return loads.rename_axis("name").reset_index().assign(kind="machine", since=0.0)


def work_centres(shop: FlexibleShop) -> dict[str, str]:
    """Map machines to their groups: the work centres in the shop's order, and the machines of each by name.

    Machines with no group stand together if only their numbers differ.
    """
    group_of = dict(zip(shop.machines, shop.data.groups, strict=True))
    centre_of = {each: (group, "" if group else re.sub(r"\d+", "", each)) for each, group in group_of.items()}
    rank = {centre: place for place, centre in enumerate(dict.fromkeys(centre_of.values()))}
    machines = sorted(natural_order(shop.machines), key=lambda each: rank[centre_of[each]])
    return {machine: group_of[machine] for machine in machines}
