"""The columns of a schedule's table as plain lists."""

import math
from collections import Counter

import pandas as pd

from ..flexible_shop.data import FlexibleData
from ..tables.cells import to_cell
from .flow_shops import factories_of, machine_label

COLUMNS = ("job", "operation", "machine", "start")
CHOICES = ("lot", "mode", "resources", "factory")  # the columns that only some shops have
STATED_END = "stated_end"  # an end that is not checked, and only tells apart modes that fit a row alike


def labels_of(schedule: pd.DataFrame, column: str) -> list[str]:
    """Return a column as text: operation 10 may have become 10.0. One of the `CHOICES` may be absent."""
    if column not in schedule:
        if column in CHOICES:
            return [""] * len(schedule)
        raise ValueError(f'The schedule has no column "{column}".')
    codes, values = pd.factorize(schedule[column])
    texts = [*(value if isinstance(value, str) else to_cell(value) for value in values.tolist()), ""]
    return [texts[code] for code in codes.tolist()]


def machines_of(data: FlexibleData, schedule: pd.DataFrame) -> list[str]:
    """Return the machine of each row, with its factory if the shop has several and the label lacks it."""
    labels, known = labels_of(schedule, "machine"), set(data.machines)
    if factories_of(data) == 1 or known.issuperset(labels):
        return labels
    if "factory" not in schedule:
        raise ValueError(
            f'The schedule has no column "factory", and the shop has {factories_of(data)} factories.'
        )
    return list(map(machine_label, labels, labels_of(schedule, "factory")))


def times_of(schedule: pd.DataFrame, column: str, *, needed: bool = False) -> list[float]:
    """Return a column of times, all NaN if the schedule lacks one that is not needed."""
    if column not in schedule:
        if needed:
            raise ValueError(f'The schedule has no column "{column}".')
        return [math.nan] * len(schedule)
    if len(schedule) and not pd.api.types.is_numeric_dtype(schedule[column].infer_objects()):
        raise ValueError(
            f'The schedule\'s column "{column}" must hold numbers. read_schedule takes dates too.'
        )
    return list(map(float, schedule[column].tolist()))


def operation_keys(data: FlexibleData, schedule: pd.DataFrame) -> list[tuple[str, str, int]]:
    """Return the job, operation and lot of each row. Without a column `lot`, lots count as they start."""
    jobs, labels = labels_of(schedule, "job"), labels_of(schedule, "operation")
    lots = [1] * len(jobs)
    if len(data.lot) and "lot" in schedule:
        cells = labels_of(schedule, "lot")
        lots = [int(cell) if cell.isdecimal() and len(cell) < 10 else 0 if cell else 1 for cell in cells]
    elif len(data.lot):
        starts, seen = times_of(schedule, "start", needed=True), Counter[tuple[str, str]]()
        for row in sorted(range(len(jobs)), key=starts.__getitem__):
            seen[jobs[row], labels[row]] += 1
            lots[row] = seen[jobs[row], labels[row]]
    return list(zip(jobs, labels, lots, strict=True))


def slack_of(schedule: pd.DataFrame) -> float:
    """Return how far a schedule's times may be off: exports have twelve digits, and dates whole seconds."""
    starts = times_of(schedule, "start", needed=True)
    latest = max(map(abs, filter(math.isfinite, starts)), default=0.0)
    digits = 2.0 ** math.ceil(math.log2(1e-9 + 2e-11 * latest))  # so that schedules can share their clocks
    return float(max(digits, schedule.attrs.get("precision", 0.0)))
