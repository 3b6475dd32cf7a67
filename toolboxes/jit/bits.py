"""Sets of whole numbers as bits, for kernels that must find the least member quickly."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba.extending import intrinsic
from numpy.typing import NDArray

from . import inner, signed, unsigned

Bits = NDArray[np.uint64]


def no_bits(beyond: int) -> Bits:
    """Make an empty set for numbers below `beyond`."""
    return np.zeros(beyond // 64 + 1, np.uint64)


@inner
def add(bits: Bits, member: int) -> None:
    """Put a number into the set."""
    bits[unsigned(member >> 6)] |= unsigned(1) << unsigned(member & 63)


@inner
def discard(bits: Bits, member: int) -> None:
    """Take a number out of the set."""
    bits[unsigned(member >> 6)] &= ~(unsigned(1) << unsigned(member & 63))


@inner
def next_member(bits: Bits, least: int, beyond: int) -> int:
    """Return the first member from `least` on; `beyond` or more if there is none below that."""
    index = least >> 6
    word = bits[unsigned(index)] & (~unsigned(0) << unsigned(least & 63))
    while not word:
        index += 1
        if index << 6 >= beyond:
            return beyond
        word = bits[unsigned(index)]
    return (index << 6) + signed(_trailing_zeros(word))


def _count_trailing_zeros(_: Any, word: Any) -> Any:
    """Give the signature and the LLVM code that count the zeros below a word's lowest set bit."""
    return word(word), lambda _, builder, __, values: builder.cttz(values[0], ir.IntType(1)(0))


_trailing_zeros: Any = intrinsic(_count_trailing_zeros)
