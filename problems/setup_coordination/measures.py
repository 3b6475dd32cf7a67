"""The objectives of a sequence: each attribute's changeovers, then their sum, maximum and frequency."""

import numpy as np

from ...toolboxes.jit import Floats, Ints, inner, kernel
from .data import SetupArrays

OVERALL = ("total_changeovers", "max_changeovers", "setup_frequency")
TOTAL, MAXIMUM, FREQUENCY = -3, -2, -1


@kernel
def measure_all(sequences: Ints, arrays: SetupArrays) -> Floats:
    """Return the built-in objectives of each sequence."""
    values = np.empty((len(sequences), len(arrays.cost) + 3))
    for row in range(len(sequences)):
        measure(sequences[row], arrays, values[row])
    return values


@inner
def measure(sequence: Ints, arrays: SetupArrays, values: Floats) -> None:
    """Write the built-in objectives of one sequence into `values`."""
    for attribute in range(len(arrays.cost)):
        values[attribute] = 0.0
        for place in range(1, len(sequence)):
            values[attribute] += changeover(arrays, attribute, sequence[place - 1], sequence[place])
    sum_up(values)
    values[FREQUENCY] = frequency(sequence, arrays)[0]


@inner
def changeover(arrays: SetupArrays, attribute: int, batch: int, following: int) -> float:
    """Return what one department pays between two batches."""
    return float(arrays.cost[attribute, arrays.value[batch, attribute], arrays.value[following, attribute]])


@inner
def sum_up(values: Floats) -> None:
    """Derive the total and the maximum from the attributes' changeovers."""
    values[TOTAL] = values[MAXIMUM] = 0.0
    for attribute in range(len(values) - 3):
        values[TOTAL] += values[attribute]
        values[MAXIMUM] = max(values[MAXIMUM], values[attribute])


@inner
def frequency(sequence: Ints, arrays: SetupArrays) -> tuple[float, float]:
    """Return one over the fewest parts between two changeovers, and a smooth bound on it.

    The bound is the 4-norm over all runs. It falls even if only one of several short runs is removed.
    """
    highest = powers = 0.0
    for attribute in range(len(arrays.cost)):
        parts = np.inf  # the first run follows no changeover
        for place in range(1, len(sequence)):
            if arrays.value[sequence[place], attribute] != arrays.value[sequence[place - 1], attribute]:
                highest = max(highest, 1 / parts)
                powers += (1 / parts) ** 4
                parts = 0.0
            parts += arrays.quantity[sequence[place]]
    return highest, np.sqrt(np.sqrt(powers))
