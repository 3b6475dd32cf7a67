"""The numbers and labels of a job shop or a flow shop."""

from collections import Counter
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..tables.limits import MAX_NUMBER, check_shop_size
from ..tables.wording import quote


@dataclass(frozen=True, eq=False)
class ShopData:
    """Jobs and their operations, which are numbered job by job along each route.

    A flow shop is the case in which every job visits machines 0, 1, ... in that order.
    Compiled code does not check bounds, so whatever it could trip over is refused here.
    """

    jobs: tuple[str, ...]
    machines: tuple[str, ...]
    first: NDArray[np.int32]  # job j owns operations first[j] to first[j + 1] - 1
    machine: NDArray[np.int32]  # by operation: an index into `machines`
    duration: NDArray[np.float64]  # by operation
    release: NDArray[np.float64]  # by job
    due: NDArray[np.float64]  # by job; NaN where a job has no due date
    weight: NDArray[np.float64]  # by job
    name: str = "shop"
    reading: str = ""  # one line that says how the source was understood
    best_known: tuple[tuple[str, float], ...] = ()  # published values, by objective
    start: str | None = None  # the calendar time of time 0, in ISO format
    time_unit: str | None = None  # what a duration of 1 stands for in the calendar
    warnings: tuple[str, ...] = ()  # what the source holds that may make the plan wrong
    kept: tuple[tuple[str, tuple[str, ...]], ...] = ()  # headings, each with a text for each operation

    def __post_init__(self) -> None:
        for field in ("jobs", "machines"):
            object.__setattr__(self, field, _labels(field, getattr(self, field)))
        for field in ("first", "machine"):
            object.__setattr__(self, field, _indices(field, getattr(self, field)))
        for field in ("duration", "release", "due", "weight"):
            object.__setattr__(self, field, _vector(field, getattr(self, field)))
        check_shop_size(self.name, len(self.jobs), len(self.machines), len(self.duration))
        self._check_routes()
        self._check_numbers()

    def _check_routes(self) -> None:
        operations = len(self.duration)
        if len(self.first) != len(self.jobs) + 1 or self.first[0] != 0 or self.first[-1] != operations:
            raise ValueError(
                f"first must run from 0 to {operations}, with an entry for each job and one more."
            )
        if (empty := np.flatnonzero(np.diff(self.first) < 1)).size:
            raise ValueError(
                f"Job {quote(self.jobs[empty[0]])} has no operations. Give it one, or remove it."
            )
        if len(self.machine) != operations or self.machine.max() >= len(self.machines):
            raise ValueError(f"machine must give each operation an index below {len(self.machines)}.")

    def _check_numbers(self) -> None:
        for field in ("duration", "release", "due", "weight"):
            values = getattr(self, field)
            if field != "duration" and len(values) != len(self.jobs):
                raise ValueError(
                    f"{field} has {len(values)} values for {len(self.jobs)} jobs. Give one for each."
                )
            least = -MAX_NUMBER if field == "due" else 0
            valid = ((values >= least) & (values <= MAX_NUMBER)) | (np.isnan(values) & (field == "due"))
            if not valid.all():
                i = int(np.argmin(valid))
                job = int(np.searchsorted(self.first, i, side="right")) - 1 if field == "duration" else i
                step = f", operation {i - self.first[job] + 1}" if field == "duration" else ""
                raise ValueError(
                    f"Job {quote(self.jobs[job])}{step}: the {field} value is "
                    f"{'missing' if np.isnan(values[i]) else format(values[i], 'g')}. "
                    f"Give a number from {least:g} to {MAX_NUMBER:g}."
                )


def _labels(field: str, values: tuple[object, ...]) -> tuple[str, ...]:
    labels = tuple(map(str, values))
    if not labels or not all(labels):
        raise ValueError(f"A shop needs one or more {field}, each with a label.")
    label, times = Counter(labels).most_common(1)[0]
    if times > 1:
        raise ValueError(f"{quote(label)} appears twice among the {field}. Give each its own label.")
    return labels


def _vector(field: str, values: object) -> NDArray[np.float64]:
    """A contiguous, writable copy, so that every kernel is compiled for one type of array."""
    try:
        vector = np.array(values, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        raise ValueError(f"{field} must be a flat list of numbers.") from None
    if vector.ndim != 1:
        raise ValueError(f"{field} must be a flat list of numbers, not of shape {vector.shape}.")
    return vector


def _indices(field: str, values: object) -> NDArray[np.int32]:
    vector = _vector(field, values)
    if not np.all((vector >= 0) & (vector < 2**31) & (vector == vector.round())):
        raise ValueError(f"{field} must hold whole numbers from 0.")
    return vector.astype(np.int32)
