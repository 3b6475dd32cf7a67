"""The numbers and labels of a flexible manufacturing system."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...toolboxes.jit import Floats, Ints


@dataclass(frozen=True, eq=False)
class ProcessData:
    """Parts and their operations, which are numbered part by part along each route."""

    parts: tuple[str, ...]
    machines: tuple[str, ...]
    operations: tuple[str, ...]  # by operation: its label within its part
    part: NDArray[np.int32]  # by operation: an index into `parts`
    eligible: tuple[tuple[tuple[int, float], ...], ...]  # by operation: (machine, time for one unit)
    volume: NDArray[np.float64]  # by part
    capacity: NDArray[np.float64]  # by machine
    transport: NDArray[np.float64]  # by from and to: the time of one trip; negative where not linked
    name: str = "plant"
    reading: str = ""  # one line that says how the source was understood
    warnings: tuple[str, ...] = ()  # what the source holds that may make the plan wrong


class Plant(NamedTuple):
    """An instance as kernels take it. A gene is a choice: an index into its operation's machines."""

    choices: Ints  # by operation: how many machines can do it
    machine: Ints  # by operation and choice
    workload: Floats  # by operation and choice: volume times time
    trips: Floats  # by operation: the trips that bring its part from the one before; 0 for a part's first
    capacity: Floats
    transport: Floats


def plant_of(data: ProcessData, agv_capacity: float) -> Plant:
    """Lay an instance out in arrays."""
    choices = np.array([len(options) for options in data.eligible], np.int32)
    machine, time = np.zeros((len(choices), choices.max()), np.int32), np.zeros((len(choices), choices.max()))
    for operation, options in enumerate(data.eligible):
        machine[operation, : len(options)], time[operation, : len(options)] = zip(*options, strict=True)
    volume = data.volume[data.part]
    # The slack keeps a quotient such as 2.1 / 0.3 from rounding up to a trip too many.
    trips = np.ceil(volume / agv_capacity * (1 - 1e-12)) * (np.diff(data.part, prepend=-1) == 0)
    transport = np.where(np.eye(len(data.machines), dtype=bool), 0.0, data.transport)
    return Plant(choices, machine, volume[:, None] * time, trips, np.array(data.capacity), transport)
