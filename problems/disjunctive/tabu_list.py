"""What a tabu search remembers, and for how long."""

from typing import NamedTuple

import numpy as np

from ...toolboxes.jit import Ints, inner, signed, unsigned
from .graph import Nodes

NEVER = np.iinfo(np.int64).max  # the estimate of a move that is not allowed
PAIRS = 1 << 15


class TabuList(NamedTuple):
    """The step until which each kind of move is forbidden."""

    pairs: Ints  # by `pair`: reversing two operations
    modes: Ints  # by mode: choosing it
    tenure: int  # a reversal holds for one to two times as many steps


class TabuStep(NamedTuple):
    """What a move is chosen from, and measured against."""

    path: Nodes  # a critical path, from its end back to its start
    length: int  # of the path, in operations
    makespan: int
    best: int  # the least makespan so far
    now: int  # the number of the step


@inner
def pair(one: int, other: int) -> int:
    """Hash two operations; a collision only forbids a move for a few steps."""
    low, high = min(signed(one), signed(other)), max(signed(one), signed(other))
    return unsigned((low * 12_347 + high) & (PAIRS - 1))
