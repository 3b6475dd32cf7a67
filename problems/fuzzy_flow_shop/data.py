"""The numbers and labels of a fuzzy flow shop."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class FuzzyData:
    """Jobs that all visit the machines in order, for trapezoidal durations."""

    jobs: tuple[str, ...]
    machines: tuple[str, ...]
    durations: NDArray[np.float64]  # by corner (a, b, c, d), job and machine
    heights: NDArray[np.float64]  # by job and machine
    release: NDArray[np.float64]  # by job
    weight: NDArray[np.float64]  # by job
    name: str = "shop"
    reading: str = ""  # one line that says how the source was understood
    warnings: tuple[str, ...] = ()  # what the source holds that may make the plan wrong
    kept: tuple[tuple[str, tuple[str, ...]], ...] = ()  # headings, each with a text for each operation
