"""Pinning operations to a machine, a start, and the people who do them."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from .data import FlexibleData
from .working_time import Resource


class Pin(NamedTuple):
    """Where, when and by whom an operation is done."""

    mode: int  # whose setup, family, lag and needs it has
    machine: int
    duration: float
    start: float
    end: float  # NaN if it follows from the start
    resources: tuple[Resource, ...] = ()  # people, and units of tools with hours


def with_pins(data: FlexibleData, pins: Mapping[int, Pin]) -> FlexibleData:
    """Return the shop with these operations pinned too, each with the one mode that is left to it."""
    machine, duration = data.machine.copy(), data.duration.copy()
    kept = ~np.isin(data.operation_of, list(pins))
    for pin in pins.values():
        kept[pin.mode], machine[pin.mode], duration[pin.mode] = True, pin.machine, pin.duration
    rows = [*data.pins.tolist(), *([operation, pin.start, pin.end] for operation, pin in pins.items())]
    rows.sort(key=lambda row: (row[1], row[0]))
    held = [[operation, *resource] for operation, pin in pins.items() for resource in pin.resources]
    held = sorted(data.pinned_resources.tolist() + held)
    return data.with_modes(kept, machine=machine, duration=duration, pins=rows, pinned_resources=held)
