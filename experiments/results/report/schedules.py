"""The schedules of a front as the page holds them."""

import json
from collections import defaultdict
from typing import Any

import numpy as np
import pandas as pd

from ....analysis.folding import FOLDED_SHARE, folds
from ....analysis.schedules import (
    TIMES,
    attributes_of,
    kind_of,
    label_colours,
    machine_order,
    names_in,
    natural_order,
)
from ....problems import FlexibleShop, FlowShop, Problem
from ..lanes import Spells, lanes_of
from ..notes import notes_of
from ..record import Record
from ..schedules import due_dates, is_built_in
from ..units import Units
from .packing import pack_tables

PRESENT = 0  # the number under which the present plan goes
MOST_BYTES = 8_000_000


def describe_schedules(
    record: Record, table: pd.DataFrame, essential: set[int], spent: int
) -> dict[str, Any]:
    """Pack a table of schedules by `point`, with what it takes to draw them.

    If it is too large beside the bytes that the page has `spent`, it is thinned to the `essential` points and
    an even spread.
    """
    problem = record.problem
    calendar = problem is not None and is_built_in(problem) and Units.of(problem).start
    dated = [name for name in TIMES if calendar and f"{name}_date" in table]
    table = table.drop(columns=[f"{name}_date" for name in dated])
    first = table[table["point"] == 1].drop(columns="point")
    kind = kind_of(first)
    attributes = attributes_of(first) if kind == "batches" else []
    coloured = {"gantt": ["job"], "fuzzy": ["job"], "loads": ["part"]}.get(kind or "", attributes)
    on_machines = kind in ("gantt", "fuzzy", "loads")
    machines = machine_order(table[["machine"]] if kind == "loads" else first) if on_machines else []
    floor = _shop_floor(problem, table) if isinstance(problem, FlexibleShop) else {}
    machines = floor.pop("machines", machines)
    if on_machines:  # in a problem of the user's, other points may use other machines
        machines += [each for each in table["machine"].unique() if each not in machines]
    if kind == "gantt" and "factory" in table:
        floor["factories"] = natural_order(table["factory"].unique().tolist())
    labels = [*coloured, "machine"] if on_machines else coloured
    notes = notes_of(problem, first)
    about = {
        "kind": kind or "table",
        "header": list(map(str, first)),
        "attributes": attributes,
        "machines": list(map(str, machines)),
        "colours": [[name, list(label_colours(map(str, table[name].unique())).items())] for name in coloured],
        "due": list(due_dates(problem).items()),
        "times": [name for name in TIMES if name in first and first[name].dtype.kind in "iuf"],
        "notes": {"names": list(notes), **pack_tables(notes.assign(point=1), notes.columns)},
        "dated": dated,
        **floor,
    }
    return about | _fit(record, table, labels, essential, max(0, MOST_BYTES - spent - len(json.dumps(about))))


def _shop_floor(shop: FlexibleShop, table: pd.DataFrame) -> dict[str, Any]:
    """List the lanes: the machines by work centre, then the people. Equal hours are listed once."""
    machines, staff = lanes_of(shop.data, float(table["end"].max()))
    people = staff["groups"]
    floor: dict[str, Any] = {}
    for kind in ("closed", "downtime"):
        sharing = defaultdict[Spells, list[int]](list)
        hours = [lanes[kind].get(name) for lanes in (machines, staff) for name in lanes["groups"]]
        for place, spells in enumerate(hours):
            if spells:
                sharing[spells].append(place)
        floor[kind] = list(sharing.items())
    closed = [machines["closed"].get(name, ()) for name in machines["groups"]]
    crews = table["resources"].unique() if any(" + " in name for name in people) else ()
    return floor | {
        "machines": list(machines["groups"]),
        "groups": list(machines["groups"].values()),
        "people": list(people.items()),
        "ambiguous": [(crew, names_in(crew, people)) for crew in crews],
        "folds": folds(closed, table[["start", "end"]].to_numpy()).tolist(),
        "foldedShare": FOLDED_SHARE,
        "now": shop.data.now,
    }


def _fit(
    record: Record, table: pd.DataFrame, labels: list[str], essential: set[int], room: int
) -> dict[str, Any]:
    count, kept = len(record.front), table
    while True:
        packed = _pack_points(record.problem, kept, labels)
        size = len(json.dumps(packed))
        if size <= room or count == 0:
            return packed
        count = int(0.9 * count * room / size)
        spread = np.linspace(1, len(record.front), count).round()
        kept = table[table["point"].isin([*essential, *spread])]


def _pack_points(problem: Problem | None, table: pd.DataFrame, labels: list[str]) -> dict[str, Any]:
    rules: dict[str, Any] = {}
    if type(problem) is FlowShop and problem.data.is_plain:
        table, rules = _sequences(problem, table)
    elif kind_of(table) == "gantt":
        # Lengths of time are smaller than moments, and often the same in every schedule.
        times = [
            name for name in TIMES if name != "start" and name in table and table[name].dtype.kind in "iuf"
        ]
        table = table.assign(**{name: table[name] - table["start"] for name in times})
        rules = {"fromStart": times}
    return {**pack_tables(table, labels), **rules}


def _sequences(shop: FlowShop, table: pd.DataFrame) -> tuple[pd.DataFrame, dict[str, Any]]:
    """Keep the order of the jobs and their starts on the last machine; the rest of a flow shop follows."""
    starts = table["start"].to_numpy().reshape(-1, len(shop.jobs), len(shop.machines))
    durations = shop.data.duration.reshape(starts.shape[1:])
    # Sums keep the order also of jobs that take no time on some machine.
    order = np.argsort(2 * starts.sum(axis=2) + durations.sum(axis=1), kind="stable")
    last = np.take_along_axis(starts[:, :, -1], order, axis=1)
    flow = {"jobs": shop.jobs, "durations": durations.tolist(), "release": shop.data.release.tolist()}
    points = table["point"].to_numpy()[:: len(shop.machines)]
    return pd.DataFrame({"point": points, "index": order.ravel(), "last": last.ravel()}), {"flow": flow}
