"""Precedences between batches: counting those that a sequence breaks, and mending it."""

import numpy as np

from ...toolboxes.jit import Floats, Ints, kernel
from .data import SetupArrays


@kernel
def count_broken(sequences: Ints, arrays: SetupArrays) -> Floats:
    """Return how many precedences each sequence breaks."""
    broken = np.zeros(len(sequences))
    position = np.empty(sequences.shape[1], np.int32)
    for row in range(len(sequences)):
        for place in range(len(position)):
            position[sequences[row, place]] = place
        for batch in range(len(position)):
            for edge in range(arrays.first[batch], arrays.first[batch + 1]):
                broken[row] += position[arrays.successors[edge]] < position[batch]
    return broken


@kernel
def repair(sequences: Ints, arrays: SetupArrays) -> None:
    """Move each batch that comes too early to just after its last predecessor; feasible rows stay."""
    ready = np.empty(sequences.shape[1], np.int32)
    waits_for = np.empty_like(ready)
    for row in range(len(sequences)):
        for batch in range(len(ready)):
            waits_for[batch] = arrays.predecessors[batch] + 1  # 1 more until its own place is read
        placed = 0  # never passes the place that is being read
        for place in range(len(ready)):
            ready[0] = sequences[row, place]
            waits_for[ready[0]] -= 1
            count = int(waits_for[ready[0]] == 0)
            while count:
                count -= 1
                batch = sequences[row, placed] = ready[count]
                placed += 1
                for edge in range(arrays.first[batch], arrays.first[batch + 1]):
                    successor = arrays.successors[edge]
                    waits_for[successor] -= 1
                    if waits_for[successor] == 0:
                        ready[count] = successor
                        count += 1
