"""A flexible shop's machines and people as the lanes of a chart: their groups, hours and loads."""

import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Any, Self

import numpy as np
import pandas as pd

from ...analysis.schedules import natural_order
from ...problems import FlexibleShop, Problem
from ...problems.flexible_shop.constraints.calendars import closed_spans, hours_key, week_length
from ...problems.flexible_shop.data import FlexibleData
from ...problems.flexible_shop.lookup import lookup
from ...problems.flexible_shop.working_time import Resource
from ...problems.planning.loads import find_loads
from ...problems.planning.timetable import Timetable
from ...problems.planning.waits import Waits
from ...toolboxes.jit import Floats
from .schedules import due_dates
from .units import Units

# Beyond either limit a chart shows only downtime: nights would be thinner than a pixel, or fill the page.
_MOST_WEEKS = 104
_MOST_CALENDAR_WEEKS = 5_000  # the weeks times the lanes with different hours


class Spells(tuple[tuple[float, float], ...]):
    """Pairs of times. pandas copies a table's `attrs` at every step, which these never need."""

    def __deepcopy__(self, _: object) -> Self:
        return self


def annotated(problem: Problem, schedule: pd.DataFrame) -> pd.DataFrame:
    """Put into a schedule's `attrs` what pictures show besides its rows, and return it."""
    facts: dict[str, Any] = {"due": due_dates(problem), "time_unit": Units.of(problem).time_unit}
    if isinstance(problem, FlexibleShop):
        machines, people = lanes_of(problem.data, float(schedule["end"].max()))
        with suppress(ValueError):  # a user's subclass may decode to a table that does not fit the shop
            loads = loads_of(problem, schedule).set_index("name")
            machines["loads"] = loads.loc[loads["kind"] == "machine", "load"].to_dict()
            people["loads"] = loads.loc[loads["kind"].isin(("person", "unit")), "load"].to_dict()
        facts |= machines | {"now": problem.data.now, "people": people if people["groups"] else None}
    schedule.attrs.update({name: fact for name, fact in facts.items() if fact})
    return schedule


def loads_of(shop: FlexibleShop, schedule: pd.DataFrame) -> pd.DataFrame:
    """Return the table `Reasons.loads`, without the work that the other reasons take."""
    return find_loads(Waits(Timetable(shop.data, schedule)))


def lanes_of(data: FlexibleData, until: float) -> tuple[dict[str, Any], dict[str, Any]]:
    """Return for the machines, and for the people, `groups`, `closed` hours and `downtime`, each by name.

    `groups` has every lane, in the order of the chart. The units of a tool with hours count as people.
    """
    needs, first = lookup(data).needs, len(data.machines)
    machines = {name: (number, 0) for number, name in enumerate(data.machines)}
    people = {name: (number, 0) for number, name in enumerate(data.people, first)}
    teams = _by_group({name: team or "People" for name, team in zip(data.people, data.teams, strict=True)})
    for owner in range(needs.first_tool, len(data.owners)):
        for unit in range(0 if needs.is_anonymous(owner) else needs.units(owner)):
            people[name := data.resource_name(owner, unit)] = owner, unit
            teams[name] = data.owners[owner]
    hours = _hours(data, [*machines.values(), *people.values()], until)

    def facts(groups: dict[str, str], lanes: Mapping[str, Resource]) -> dict[str, Any]:
        closed, downtime = (
            {name: hours[lane][k] for name, lane in lanes.items() if hours[lane][k]} for k in (0, 1)
        )
        return {"groups": groups, "closed": closed, "downtime": downtime}

    return facts(work_centres(data), machines), facts(teams, people)


def work_centres(data: FlexibleData) -> dict[str, str]:
    """Map the machines, in the order of a chart, to their groups."""
    return _by_group(dict(zip(data.machines, data.groups, strict=True)))


def _by_group(group_of: dict[str, str]) -> dict[str, str]:
    """Sort by group, in the shop's order, then by name. Without a group, "M1" and "M2" stand together."""
    keys = {name: (group, "" if group else re.sub(r"\d+", "", name)) for name, group in group_of.items()}
    rank = {key: place for place, key in enumerate(dict.fromkeys(keys.values()))}
    return {name: group_of[name] for name in sorted(natural_order(keys), key=lambda name: rank[keys[name]])}


def _hours(data: FlexibleData, lanes: list[Resource], until: float) -> dict[Resource, tuple[Spells, Spells]]:
    """Return each lane's closed hours and its downtime. Lanes with equal hours share them."""
    since, keys = data.pins[:, 1].min(initial=0.0), {lane: hours_key(data.hours_of(*lane)) for lane in lanes}
    samples = {key: lane for lane, key in keys.items() if key is not None}
    weeks = (max(until, since) - since) / week_length(data)
    has_room = weeks <= _MOST_WEEKS and weeks * len(samples) <= _MOST_CALENDAR_WEEKS
    found: dict[Any, tuple[Spells, Spells]] = {None: (Spells(), Spells())}
    for key, (owner, unit) in samples.items():
        down = _merged(data.hours_of(owner, unit).downtime.clip(since, until))
        closed = closed_spans(data, owner, since, max(until, since), unit) if has_room else down
        found[key] = Spells(map(tuple, closed.tolist())), Spells(map(tuple, down.tolist()))
    return {lane: found[key] for lane, key in keys.items()}


def _merged(spans: Floats) -> Floats:
    """Sort rows of from and to, join those that overlap, and drop those without length."""
    since, until = np.sort(spans[spans[:, 1] > spans[:, 0]], axis=0).T
    apart = np.flatnonzero(since[1:] > until[:-1])
    return np.column_stack((np.append(since[:1], since[apart + 1]), np.append(until[apart], until[-1:])))
