"""The numbers and labels of a job shop or a flow shop."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class ShopData:
    """Jobs and their operations, which are numbered job by job along each route.

    A flow shop is the case in which every job visits machines 0, 1, ... in that order.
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
