"""Pinning operations to a machine and a start."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from .data import FlexibleData


class Pin(NamedTuple):
    """Where and when an operation is done."""

    option: int  # whose setup, family, lag and tool it has
    machine: int
    duration: float
    start: float
    end: float  # NaN if it is not known


def option_on(data: FlexibleData, operation: int, machine: int) -> int | None:
    """The option of an operation on a machine, or None if the machine cannot do it."""
    first, stop = data.first_option[operation : operation + 2].tolist()
    machines = data.machine[first:stop].tolist()
    return int(first + machines.index(machine)) if machine in machines else None


def with_pins(data: FlexibleData, pins: Mapping[int, Pin]) -> FlexibleData:
    """Return the shop with these operations pinned too, each with the one option that is left to it."""
    machine, duration = data.machine.copy(), data.duration.copy()
    kept = ~np.isin(data.operation_of, list(pins))
    for pin in pins.values():
        kept[pin.option], machine[pin.option], duration[pin.option] = True, pin.machine, pin.duration
    rows = [*data.pins.tolist(), *([operation, pin.start, pin.end] for operation, pin in pins.items())]
    rows.sort(key=lambda row: (row[1], row[0]))
    return data.with_modes(kept, machine=machine, duration=duration, pins=np.array(rows))
