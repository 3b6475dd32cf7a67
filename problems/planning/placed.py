"""A whole schedule as arrays by operation, for questions that must be quick on a large plant."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...toolboxes.jit import Floats
from ..flexible_shop.data import FlexibleData
from .timetable import Timetable, labels_of, operation_index

Indices = NDArray[np.signedinteger[Any]]


class Placed(NamedTuple):
    """Where and when each operation is done."""

    row: Indices  # its position in the schedule's table
    option: Indices
    machine: Indices
    setup_start: Floats
    start: Floats
    end: Floats


_index = lru_cache(maxsize=1)(operation_index)


def place(data: FlexibleData, schedule: pd.DataFrame) -> Placed:
    """Lay a schedule over its shop, which it must fit. The times that it leaves out follow from the rules."""
    keys = zip(labels_of(schedule, "job"), labels_of(schedule, "operation"), strict=True)
    index, numbers = _index(data), {name: machine for machine, name in enumerate(data.machines)}
    operations = np.array([index.get(key, -1) for key in keys], int)
    row = np.argsort(operations)
    has_times = {"start", "end", *["setup_start"] * bool(data.setup.any() or len(data.changeovers))} <= {
        *schedule
    }
    if has_times and np.array_equal(operations[row], np.arange(len(data.operations))):
        machine = np.array([numbers.get(name, -1) for name in labels_of(schedule, "machine")])[row]
        option = np.flatnonzero(data.machine == machine[data.operation_of])
        if len(option) == len(row):
            columns = ["setup_start" if "setup_start" in schedule else "start", "start", "end"]
            return Placed(row, option, machine, *schedule[columns].to_numpy(float)[row].T)
    table = Timetable(data, schedule)
    if table.misfits:
        raise ValueError(f"The schedule does not fit {data.name}: {table.misfits[0].text}")
    steps = [table.steps[operation] for operation in range(len(data.operations))]
    return Placed(*(np.array([getattr(step, name) for step in steps]) for name in Placed._fields))


def previous_on(machine: Indices, order: Indices) -> Indices:
    """For each of some operations in their order, the one before it on its machine, or -1."""
    queued = order[np.argsort(machine[order], kind="stable")]
    previous = np.full(len(machine), -1, np.int32)
    previous[queued[1:]] = np.where(machine[queued[1:]] == machine[queued[:-1]], queued[:-1], -1)
    return previous


def in_time_order(placed: Placed) -> Indices:
    """The operations by their starts."""
    return np.lexsort((placed.setup_start, placed.end, placed.start)).astype(np.int32)
