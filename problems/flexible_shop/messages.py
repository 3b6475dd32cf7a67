"""How messages name a flexible shop's operations, resources and moments."""

import math

import numpy as np

from ..tables import quote, to_dates
from .data import FlexibleData


def operation_name(data: FlexibleData, operation: int) -> str:
    """Name an operation with its job, and its lot if the job has several: 'job "A", operation 2, lot 3'."""
    job, label = int(np.searchsorted(data.first, operation, side="right")) - 1, data.operations[operation]
    name = f"job {quote(data.jobs[job])}, operation {label if label.isdecimal() else quote(label)}"
    has_lots = data.lot[data.first[job] : data.first[job + 1]].max(initial=0) > 1
    return f"{name}, lot {data.lot[operation]}" if has_lots else name


def owner_name(data: FlexibleData, owner: int, unit: int = 0) -> str:
    """Name a machine, a person or a unit of a tool with its kind: 'tool "Jig 2"'."""
    if owner < len(data.machines):
        return f"machine {quote(data.machines[owner])}"
    kind = "person" if owner < len(data.machines) + len(data.people) else "tool"
    return f"{kind} {quote(data.resource_name(owner, unit))}"


def moment(data: FlexibleData, time: float) -> str:
    """Write a schedule time, with its date if the shop has a calendar."""
    if data.start is None or data.time_unit is None or not math.isfinite(time):
        return f"{time:.10g}"
    return f"{time:.10g} ({to_dates([time], data.start, data.time_unit)[0]:%a %Y-%m-%d %H:%M})"
