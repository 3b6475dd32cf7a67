"""A flexible shop's schedules, closed hours and loads as DataFrames."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from ...toolboxes.jit import Floats, Ints
from ..shop.calendar import to_date_array
from .constraints.calendars import closed_spans
from .constraints.rule import RuleArrays
from .data import FlexibleData
from .engine.decoder import clock_times
from .engine.placement import Schedule
from .engine.resource_names import all_resources
from .lookup import lookup


def schedule_table(data: FlexibleData, rules: RuleArrays, schedules: Iterable[Schedule]) -> pd.DataFrame:
    """Return a row for each operation of each schedule, with the labels as categories."""
    by_schedule, times, resources = zip(*(_columns(data, rules, each) for each in schedules), strict=True)
    count, modes = len(by_schedule), np.concatenate(by_schedule)
    operations = np.tile(np.arange(len(data.operations)), count)
    columns: dict[str, Any] = {
        "job": pd.Categorical(data.jobs)[np.tile(data.job_of, count)],
        "operation": pd.Categorical(data.operations)[operations],
    }
    if len(data.lot):
        columns["lot"] = data.lot[operations].astype(int)
    columns["machine"] = pd.Categorical(data.machines)[data.machine[modes]]
    if data.mode_labels:
        columns["mode"] = pd.Categorical([*data.mode_labels, ""])[data.column("mode_label")[modes]]
    if data.names_resources:
        columns["resources"] = pd.Categorical([names for each in resources for names in each])
    clock = dict(zip(("setup_start", "start", "end"), np.hstack(times), strict=True))
    columns.update(clock)
    if data.start and data.time_unit:
        columns.update({f"{k}_date": to_date_array(v, data.start, data.time_unit) for k, v in clock.items()})
    return pd.DataFrame(columns, copy=False)


def _columns(data: FlexibleData, rules: RuleArrays, schedule: Schedule) -> tuple[Ints, Floats, list[str]]:
    """Return each operation's mode; rows of setup starts, starts and ends; and its resources as text."""
    timing = schedule.timing[: len(data.operations)]
    times = clock_times(rules, timing[None], data.pins)[1][:, 0]
    held = all_resources(data, rules, schedule, times[0], times[2]) if data.names_resources else []
    return timing["mode"], times, [" + ".join(data.resource_name(*one) for one in each) for each in held]


def closed_hours_table(data: FlexibleData, until: float) -> pd.DataFrame:
    """Return a row for each interval up to a time in which a machine is closed."""
    since = data.pins[:, 1].min(initial=0.0)
    spans = [closed_spans(data, each, since, max(until, since)) for each in range(len(data.machines))]
    table = pd.DataFrame(np.concatenate(spans), columns=["from", "to"])
    table.insert(0, "machine", np.repeat(np.array(data.machines, object), list(map(len, spans))))
    return table


def load_table(data: FlexibleData, schedule: pd.DataFrame) -> pd.DataFrame:
    """Return a row for each machine, with its operations and its working time in a schedule."""
    shop, until = lookup(data), float(schedule["end"].max())
    hours, work = shop.hours(), np.zeros((len(data.machines), 3))
    crews = schedule["resources"].fillna("") if "resources" in schedule else [""] * len(schedule)
    times = schedule[["setup_start", "start", "end"]].to_numpy(float).tolist()
    for name, crew, (begin, start, end) in zip(schedule["machine"], crews, times, strict=True):
        if (machine := shop.machine_numbers.get(name)) is not None:
            clock = hours.common(machine, shop.needs.read(crew)[0] if crew else ())
            work[machine] += 1, clock.between(begin, start), clock.between(start, end)
    rows = [
        (group, int(count), setup, run, hours.common(machine).between(0.0, until))
        for machine, (group, (count, setup, run)) in enumerate(zip(data.groups, work, strict=True))
    ]
    index = pd.Index(data.machines, name="machine")
    return pd.DataFrame(rows, index, ["group", "operations", "setup", "run", "open"])
