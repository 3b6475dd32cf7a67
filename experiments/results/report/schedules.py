"""The schedules of a front as the page holds them."""

import json
from collections import defaultdict
from typing import Any

import numpy as np
import pandas as pd

from ....analysis.schedules import TIMES, attributes_of, kind_of, label_colours, machine_order
from ....problems import FlexibleShop, FlowShop, Problem
from ..record import Record
from ..schedules import calendar_of, due_dates, floor_of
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
    calendar = calendar_of(problem)
    dated = [name for name in TIMES if calendar and f"{name}_date" in table]
    table = table.drop(columns=[f"{name}_date" for name in dated])
    first = table[table["point"] == 1].drop(columns="point")
    kind = kind_of(first)
    attributes = attributes_of(first) if kind == "batches" else []
    coloured = {"gantt": ["job"], "fuzzy": ["job"], "loads": ["part"]}.get(kind or "", attributes)
    on_machines = kind in ("gantt", "fuzzy", "loads")
    machines = machine_order(table[["machine"]] if kind == "loads" else first) if on_machines else []
    floor = _floor(problem, float(table["end"].max())) if isinstance(problem, FlexibleShop) else {}
    machines = floor.pop("machines", machines)
    if on_machines:  # in a problem of the user's, other points may use other machines
        machines += [each for each in table["machine"].unique() if each not in machines]
    labels = [*coloured, "machine"] if on_machines else coloured
    return {
        "kind": kind or "table",
        "header": list(map(str, first)),
        "attributes": attributes,
        "machines": list(map(str, machines)),
        "colours": [[name, list(label_colours(map(str, table[name].unique())).items())] for name in coloured],
        "due": list(due_dates(problem).items()),
        "calendar": calendar,
        "dated": dated,
        **floor,
        **_fit(record, table, labels, essential, max(0, MOST_BYTES - spent)),
    }


def _floor(shop: FlexibleShop, until: float) -> dict[str, Any]:
    """List the machines by work centre; those with the same closed hours share one list of them."""
    floor = floor_of(shop, until)
    machines, sharing = list(floor["groups"]), defaultdict(list)
    for machine, spells in floor["closed"].items():
        sharing[spells].append(machine)
    groups = list(floor["groups"].values())
    return {"machines": machines, "groups": groups, "closed": list(sharing.items()), "now": floor["now"]}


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
    if type(problem) is FlowShop:
        table, rules = _sequences(problem, table)
    elif kind_of(table) == "gantt":
        # Lengths of time are smaller than moments, and often the same in every schedule.
        times = [name for name in ("setup_start", "end") if name in table and table[name].dtype.kind in "iuf"]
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
