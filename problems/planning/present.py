"""The present plan: a schedule that was made for the shop as it used to be."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd

from ...toolboxes.jit import Floats
from ..flexible_shop.data import NONE, FlexibleData
from ..flexible_shop.pinning import Pin, option_on, with_pins
from ..flexible_shop.working_time import machine_hours
from ..tables import count, quote
from .timetable import labels_of, operation_index, slack_of, times_of


def plan_rows(data: FlexibleData, schedule: pd.DataFrame) -> tuple[Floats, tuple[str, ...]]:
    """Return the rows of `FlexibleData.plan` for the operations that the shop still has.

    The machines that it no longer has are returned too, in the order of their numbers.
    """
    index, hours = operation_index(data), machine_hours(data, slack_of(schedule))
    numbers, rows = {name: machine for machine, name in enumerate(data.machines)}, dict[int, list[float]]()
    labels = (labels_of(schedule, column) for column in ("job", "operation", "machine"))
    times = times_of(schedule, "start", needed=True), times_of(schedule, "end")
    for row, (job, label, name, start, end) in enumerate(zip(*labels, *times, strict=True)):
        if (operation := index.get((job, label))) is None:
            continue
        if operation in rows or not math.isfinite(start):
            fault = "occurs twice" if operation in rows else "has no start"
            place = f"{schedule.index.name or 'row'} {schedule.index[row]}"
            raise ValueError(f"In the present plan, {place}: job {quote(job)}, operation {label} {fault}.")
        machine = numbers.setdefault(name, len(numbers))
        if not end >= start:
            option = option_on(data, operation, machine)
            run = float(data.duration[data.first_option[operation] if option is None else option])
            end = start + run if option is None else hours[machine].after(start, run)
        rows[operation] = [operation, machine, start, end]
    if not rows:
        raise ValueError(f"The present plan has none of the operations of {data.name}. Is it this shop's?")
    ordered = sorted(rows.values(), key=lambda row: (row[2], row[3], row[0]))
    return np.array(ordered), tuple(numbers)[len(data.machines) :]


def with_plan(data: FlexibleData, schedule: pd.DataFrame) -> FlexibleData:
    """Return the shop with a present plan. Without progress, what the plan began before now is pinned."""
    plan, former = plan_rows(data, schedule)
    facts = [f"a present plan of {count(len(plan), 'operation')}"]
    differences = {
        "new": len(data.operations) - len(plan),
        "no longer in the shop": len(schedule) - len(plan),
    }
    facts += [f"{number} {word}" for word, number in differences.items() if number]
    data = replace(data, plan=plan, former_machines=former)
    if data.now and not len(data.pins) and (pins := _begun(data)):
        is_gone = any(pin.machine >= len(data.machines) for pin in pins.values())
        data = with_pins(_with_former_machines(data) if is_gone else data, pins)
        facts.append(
            f"no progress given, so the {len(pins)} that it starts before now taken to have run as planned"
        )
    return replace(data, reading=", ".join(filter(None, [data.reading, *facts])))


def _begun(data: FlexibleData) -> dict[int, Pin]:
    """Work that is done keeps its end. That of running work follows from the shop as it is now."""
    pins, last = dict[int, Pin](), dict[int, int]()
    for number, place, start, end in data.plan[data.plan[:, 2] < data.now].tolist():
        operation, machine = int(number), int(place)
        option = option_on(data, operation, machine)
        if option is None and end > data.now:
            continue  # its machine can no longer finish it, so it begins anew
        if machine in last and not pins[last[machine]].end <= start:
            pins[last[machine]] = pins[last[machine]]._replace(end=start)  # it had ended by then
        option = int(data.first_option[operation]) if option is None else option
        pins[operation] = Pin(
            option, machine, data.duration[option], start, end if end <= data.now else math.nan
        )
        last[machine] = operation
    return pins


def _with_former_machines(data: FlexibleData) -> FlexibleData:
    """Take back the machines that are gone, for the sake of the work that they did. They get no more."""
    more = (0, len(data.former_machines))
    return replace(
        data,
        machines=data.machines + data.former_machines,
        former_machines=(),
        groups=data.groups + ("",) * more[1],
        rate=np.pad(data.rate, more),
        first_family=np.pad(data.first_family, more, constant_values=NONE),
        table=np.pad(data.table, more, constant_values=NONE),
    )
