"""The present plan: a schedule that was made for the shop as it used to be, at the times that it gave."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np
import pandas as pd

from ...toolboxes.jit import Floats
from ..flexible_shop.data import NONE, FlexibleData
from ..flexible_shop.messages import operation_name
from ..flexible_shop.pinning import Pin, with_pins
from ..tables import count, quote
from ..tables.wording import listing
from .history import History
from .matching import MatchedPlan
from .rows import slack_of


def plan_rows(data: FlexibleData, schedule: pd.DataFrame) -> tuple[Floats, tuple[str, ...]]:
    """Return a schedule as the fields `plan` and `former_machines` of a shop's data."""
    return _fields(MatchedPlan(data, schedule))


def with_plan(data: FlexibleData, schedule: pd.DataFrame) -> FlexibleData:
    """Return the shop with a present plan, and with what that plan began before now pinned.

    A table `progress` takes the place of that assumption, unless it is set to amend the plan. Where work that
    the plan began is planned again, the shop gains a warning.
    """
    plan, slack = MatchedPlan(data, schedule), slack_of(schedule)
    rows, former = _fields(plan)
    facts, warnings = [f"a present plan of {count(len(rows), 'operation')}"], list[str]()
    differences = {
        "new": len(data.operations) - len(rows),
        "no longer in the shop": len(schedule) - len(rows),
    }
    facts += [f"{number} {word}" for word, number in differences.items() if number]
    if gone := [*former, *sorted(plan.former_resources)]:
        facts.append(f"{listing(gone)} of that plan not found in the shop")
    begun = np.setdiff1d(rows[rows[:, 2] < data.now - slack, 0], data.pins[:, 0]).astype(int).tolist()
    pins: dict[int, Pin] = {}
    if begun and (data.amends_plan or not len(data.pins)):
        for job in sorted({data.jobs[job] for job in data.job_of[begun]} & plan.doubts.keys()):
            raise ValueError(f"The present plan has begun job {quote(job)}, but {plan.doubts[job]}.")
        history = History(data, plan.steps, slack)
        pins, why = history.pins, "amended by progress" if len(data.pins) else "no progress given"
        if pins:
            which = f"the {len(pins)}" if len(pins) == len(begun) else f"{len(pins)} of the {len(begun)}"
            more = " more" * bool(len(data.pins))
            facts.append(f"{why}, so {which}{more} that it starts before now taken to have run as planned")
        way_out = "List in progress what has begun all the same, and set progress=amend."
        late = f"today's hours, times and order leave no room for it before now. {way_out}"
        warnings += _planned_again(data, history.delayed, late)
        lost = f"the work before it has not begun, or its machine can no longer finish it. {way_out}"
        warnings += _planned_again(data, history.impossible, lost)
    elif not len(data.plan):
        unlisted = "progress does not list it. List all begun work there, or set progress=amend."
        warnings += _planned_again(data, begun, unlisted)
    reading = ", ".join(filter(None, [data.reading, *facts]))
    known = (*data.warnings, *(each for each in warnings if each not in data.warnings))
    data = replace(data, plan=rows, former_machines=former, reading=reading, warnings=known)
    if any(pin.machine >= len(data.machines) for pin in pins.values()):
        data, pins = _with_former_machines(data, pins)
    return with_pins(data, pins) if pins else data


def _fields(plan: MatchedPlan) -> tuple[Floats, tuple[str, ...]]:
    rows = [(step.operation, step.machine, step.start, step.end) for step in plan.steps]
    return np.array(rows, float), plan.former_machines


def _planned_again(data: FlexibleData, operations: Collection[int], cause: str) -> list[str]:
    """Return a warning about operations that the plan began, if there are any."""
    if not operations:
        return []
    named = operation_name(data, min(operations)) + f" and {len(operations) - 1} more" * (len(operations) > 1)
    return [f"The present plan starts {named} before now, but this work is planned again: {cause}"]


def _with_former_machines(data: FlexibleData, pins: dict[int, Pin]) -> tuple[FlexibleData, dict[int, Pin]]:
    """Take back the machines that are gone, for the sake of the work that they did. They get no more."""
    machines, more = len(data.machines), len(data.former_machines)
    hours, held = data.hours.copy(), data.pinned_resources.copy()
    for rows in (hours, held):  # people and tools are numbered after the machines
        rows[rows[:, 1] >= machines, 1] += more
    nowhere = data.location.max(initial=0) + 1 if len(data.transport) else 0
    data = replace(
        data,
        machines=data.machines + data.former_machines,
        former_machines=(),
        groups=data.groups + ("",) * more,
        rate=np.pad(data.rate, (0, more)),
        idle_rate=np.pad(data.column("idle_rate"), (0, more)),
        location=np.pad(data.column("location"), (0, more), constant_values=nowhere),
        first_family=np.pad(data.first_family, (0, more), constant_values=NONE),
        table=np.pad(data.table, (0, more), constant_values=NONE),
        hours=hours,
        pinned_resources=held,
    )
    return data, {
        operation: pin._replace(resources=tuple((owner + more, unit) for owner, unit in pin.resources))
        for operation, pin in pins.items()
    }
