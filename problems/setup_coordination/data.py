"""The numbers and labels of a setup coordination problem."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...toolboxes.jit import Floats, Ints


@dataclass(frozen=True, eq=False)
class SetupData:
    """Batches, each with one value of every attribute; a department is set up for one attribute."""

    batches: tuple[str, ...]
    attributes: tuple[str, ...]
    values: tuple[tuple[str, ...], ...]  # by attribute: the labels of its values
    value: NDArray[np.int32]  # by batch and attribute: an index into `values`
    quantity: NDArray[np.float64]  # by batch
    changeovers: tuple[tuple[int, int, int, float], ...] = ()  # attribute, from, to, cost; others cost 1
    precedences: tuple[tuple[int, int], ...] = ()  # before, after
    name: str = "batches"
    reading: str = ""  # one line that says how the source was understood
    warnings: tuple[str, ...] = ()  # what the source holds that may make the plan wrong


class SetupArrays(NamedTuple):
    """An instance as kernels take it."""

    value: Ints  # by batch and attribute
    cost: Floats  # by attribute, from and to
    quantity: Floats
    predecessors: Ints  # by batch: how many it has
    first: Ints  # batch b must precede successors[first[b] : first[b + 1]]
    successors: Ints


def arrays_of(data: SetupData) -> SetupArrays:
    """Lay an instance out in arrays."""
    most, batches = max(map(len, data.values)), len(data.batches)
    cost = np.tile(1.0 - np.eye(most), (len(data.attributes), 1, 1))
    for attribute, old, new, amount in data.changeovers:
        cost[attribute, old, new] = amount
    before, after = np.array(sorted(data.precedences), np.int32).reshape(-1, 2).T
    return SetupArrays(
        np.ascontiguousarray(data.value, np.int32),
        cost,
        np.array(data.quantity, np.float64),
        np.bincount(after, minlength=batches).astype(np.int32),
        np.searchsorted(before, np.arange(batches + 1)).astype(np.int32),
        after.copy(),
    )
