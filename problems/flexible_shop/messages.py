"""How messages name a flexible shop's operations and moments."""

import numpy as np

from ..tables import quote, to_dates
from .data import FlexibleData


def operation_name(data: FlexibleData, operation: int) -> str:
    """An operation with its job: 'job "A", operation 2'."""
    job, label = int(np.searchsorted(data.first, operation, side="right")) - 1, data.operations[operation]
    return f"job {quote(data.jobs[job])}, operation {label if label.isdecimal() else quote(label)}"


def moment(data: FlexibleData, time: float) -> str:
    """A schedule time, with its date if the shop has a calendar."""
    if data.start is None or data.time_unit is None:
        return f"{time:.10g}"
    return f"{time:.10g} ({to_dates([time], data.start, data.time_unit)[0]:%a %Y-%m-%d %H:%M})"
