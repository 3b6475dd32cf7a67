"""Any flexible shop as a workbook that loads as the same shop."""

import os
from collections.abc import Iterator
from datetime import datetime
from pathlib import Path

import numpy as np

from ...tables.advice import plain_name
from ..data import FlexibleData
from .cells import Cells, label, unless
from .hours import hours_tables
from .routes import RouteWriter
from .workbook import Row, write_tables


def write_shop(data: FlexibleData, path: str | os.PathLike[str]) -> None:
    """Write a shop as a workbook in the template's form, with only the tables and columns that it uses.

    Loading the workbook gives the same shop. Its checksum is the same too, unless the run times of unequal
    lots differ in their last digit. A present plan is no table of the shop, and is left out.

    Args:
        data: The shop, such as `FlexibleShop.load(source).data`.
        path: The xlsx file to write.

    Raises:
        ValueError: If a table has more rows than a sheet can hold.
    """
    cells = Cells(data)
    routes = RouteWriter(data, cells)
    tables = routes.tables() | hours_tables(data, cells)
    tables |= {
        "machines": list(_machines(data)),
        "people": list(_people(data)),
        "tools": [{"tool": tool, "count": int(data.tool_count[k])} for k, tool in enumerate(data.tools)],
        "changeovers": list(_changeovers(data, cells)),
        "transport": list(_transport(data, cells)),
        "precedences": [
            {"before": data.jobs[before], "after": data.jobs[after], "lag": unless(lag, 0)}
            for (before, after), lag in zip(data.precedences, data.column("precedence_lag"), strict=True)
        ],
        "progress": list(_progress(data, cells)),
        "settings": list(_settings(data, cells)),
    }
    if routes.kept:
        tables["settings"].append({"setting": "keep", "value": ",".join(map(plain_name, routes.kept))})
    named = (row["family"] for row in tables["operations"] + tables["machines"])
    if tuple(dict.fromkeys(filter(None, named))) != data.families:
        tables["family order"] = [{"family": family} for family in data.families]
    write_tables(tables, Path(path))


def _machines(data: FlexibleData) -> Iterator[Row]:
    for machine, idle_rate in enumerate(data.column("idle_rate")):
        yield {
            "machine": data.machines[machine],
            "group": data.groups[machine] or None,
            "family": label(data.families, data.first_family[machine]),
            "rate": unless(data.rate[machine], 0),
            "idle_rate": unless(idle_rate, 0),
        }


def _people(data: FlexibleData) -> Iterator[Row]:
    for person, name in enumerate(data.people):
        skills = (data.skills[skill] for skill in data.has_skill[data.has_skill[:, 0] == person, 1])
        yield {"person": name, "skills": "|".join(skills) or None, "group": data.teams[person] or None}


def _changeovers(data: FlexibleData, cells: Cells) -> Iterator[Row]:
    for table in range(data.table.max() + 1):
        machines = None if (data.table == table).all() else cells.names(np.flatnonzero(data.table == table))
        for old, new, time in data.changeovers[data.changeovers[:, 0] == table, 1:].tolist():
            pair = {"from": label(data.families, old, "*"), "to": label(data.families, new, "*")}
            yield pair | {"machine": machines, "time": time}


def _transport(data: FlexibleData, cells: Cells) -> Iterator[Row]:
    location = data.column("location")
    names = [cells.names(np.flatnonzero(location == each)) for each in range(location.max() + 1)]
    for source, target, time in data.transport.tolist():
        yield {"from": names[int(source)], "to": names[int(target)], "time": time}


def _progress(data: FlexibleData, cells: Cells) -> Iterator[Row]:
    job_of, lot, mode_label = data.job_of, data.column("lot"), data.column("mode_label")
    for number, start, end in data.pins.tolist():
        operation, mode = int(number), data.first_option[int(number)]
        held = data.pinned_resources[data.pinned_resources[:, 0] == operation, 1:].tolist()
        yield {
            "job": data.jobs[job_of[operation]],
            "operation": data.operations[operation],
            "lot": int(lot[operation]) or None,
            "machine": data.machines[data.machine[mode]],
            "mode": label(data.mode_labels, mode_label[mode]),
            "resources": " + ".join(data.resource_name(*each) for each in held) or None,
            "start": cells.moment(start),
            "end": cells.moment(end),
        }


def _settings(data: FlexibleData, cells: Cells) -> Iterator[Row]:
    start = data.start and datetime.fromisoformat(data.start)
    values = {
        "start": start if isinstance(start, datetime) and not start.tzinfo else data.start,
        "time_unit": data.time_unit,
        "now": cells.moment(data.now) if data.now else None,
        "objectives": data.objectives,
    }
    yield from ({"setting": name, "value": value} for name, value in values.items() if value is not None)
