"""The schedules of a front as the page holds them."""

import json
from typing import Any

import numpy as np
import pandas as pd

from ....analysis.schedules import attributes_of, kind_of, label_colours, machine_order
from ....problems import FlowShop, Problem
from ..choosing import pick
from ..record import Record, scores
from ..schedules import calendar_of, due_dates
from .packing import pack

PRESENT = 0  # the number under which the present plan goes
MOST_BYTES = 8_000_000


def describe_schedules(record: Record, table: pd.DataFrame) -> dict[str, Any]:
    """Pack a table of schedules by `point`, with what it takes to draw them; thin it if it is too large."""
    calendar = calendar_of(record.problem)
    table = table.drop(columns=["start_date", "end_date"] if calendar else [])
    first = table[table["point"] == 1].drop(columns="point")
    kind = kind_of(first)
    attributes = attributes_of(first) if kind == "batches" else []
    coloured = {"gantt": ["job"], "fuzzy": ["job"], "loads": ["part"]}.get(kind or "", attributes)
    on_machines = kind in ("gantt", "fuzzy", "loads")
    machines = machine_order(table[["machine"]] if kind == "loads" else first) if on_machines else []
    if on_machines:  # in a problem of the user's, other points may use other machines
        machines += [each for each in table["machine"].unique() if each not in machines]
    labels = [*coloured, "machine"] if on_machines else coloured
    return {
        "kind": kind or "table",
        "header": list(map(str, first)),
        "attributes": attributes,
        "machines": list(map(str, machines)),
        "colours": [[name, list(label_colours(map(str, table[name].unique())).items())] for name in coloured],
        "due": list(due_dates(record.problem).items()),
        "calendar": calendar,
        **_fit(record, table, labels),
    }


def _fit(record: Record, table: pd.DataFrame, labels: list[str]) -> dict[str, Any]:
    """Pack all points or, if they are too many, an even spread and those that matter most."""
    essential = {PRESENT, pick(scores(record)), *scores(record).idxmin()}
    count, kept = len(record.front), table
    while True:
        packed = _pack_points(record.problem, kept, labels)
        size = len(json.dumps(packed))
        if size <= MOST_BYTES or count == 0:
            return packed
        count = int(0.9 * count * MOST_BYTES / size)
        spread = np.linspace(1, len(record.front), count).round()
        kept = table[table["point"].isin([*essential, *spread])]


def _pack_points(problem: Problem | None, table: pd.DataFrame, labels: list[str]) -> dict[str, Any]:
    points = table["point"].to_numpy()
    firsts = np.flatnonzero(np.diff(points, prepend=points[:1] - 1))
    sizes = np.diff(firsts, append=len(points))
    table = table.drop(columns="point")
    rules: dict[str, Any] = {}
    if type(problem) is FlowShop:
        table, rules = _sequences(problem, table)
        sizes //= len(problem.machines)
    elif kind_of(table) == "gantt":
        table = table.assign(end=table["end"] - table["start"])  # the same in every schedule
        rules = {"endIsDuration": True}
    period = int(sizes[0]) if len(sizes) else 0
    columns = [[str(name), pack(each, period=period, as_text=name in labels)] for name, each in table.items()]
    return {"points": points[firsts].tolist(), "sizes": sizes.tolist(), "columns": columns, **rules}


def _sequences(shop: FlowShop, table: pd.DataFrame) -> tuple[pd.DataFrame, dict[str, Any]]:
    """Keep the order of the jobs and their starts on the last machine; the rest of a flow shop follows."""
    starts = table["start"].to_numpy().reshape(-1, len(shop.jobs), len(shop.machines))
    durations = shop.data.duration.reshape(starts.shape[1:])
    # Sums keep the order also of jobs that take no time on some machine.
    order = np.argsort(2 * starts.sum(axis=2) + durations.sum(axis=1), kind="stable")
    last = np.take_along_axis(starts[:, :, -1], order, axis=1)
    flow = {"jobs": shop.jobs, "durations": durations.tolist(), "release": shop.data.release.tolist()}
    return pd.DataFrame({"index": order.ravel(), "last": last.ravel()}), {"flow": flow}
