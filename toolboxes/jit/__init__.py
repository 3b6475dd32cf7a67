"""The decorators of compiled kernels. Only this folder uses private names of numba."""

import random
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from .events import clock
from .internals import internals_available

if internals_available():
    from .compiler import INNER_OPTIONS, compile_kernel, has_writable_cache, register_step
else:
    from .fallback import INNER_OPTIONS, compile_kernel, has_writable_cache, register_step

__all__ = [
    "INNER_OPTIONS", "Floats", "Ints", "clock", "has_writable_cache", "inner", "kernel", "later", "signed",
    "subroutine", "uniforms", "unsigned",
]  # fmt: skip

Floats = NDArray[np.float64]
Ints = NDArray[np.int32]
Function = TypeVar("Function", bound=Callable[..., Any])
Time = TypeVar("Time", float, np.float32)
_WORD = np.dtype("<u4")

# Casts for kernels. An unsigned index spares numba its test for a negative one, but must not meet a
# signed number in a sum, which would make a float of both.
signed: Callable[[Any], int] = cast(Any, np.int64)
unsigned: Callable[[Any], int] = cast(Any, np.uint64)


def kernel(function: Function) -> Function:
    """Compile a function at its first call, cache it on disk, and run it without the GIL."""
    return cast(Function, compile_kernel(function))


def inner(function: Function) -> Function:
    """Mark a step of a kernel: it is compiled into the kernels that call it, and is plain Python elsewhere.

    It must not allocate an array, because it is compiled without reference counting. The counts are
    atomic: they would cost more than the work, and threads that share an instance would contend for them.
    """
    register_step(function, inline=True)
    return function


def subroutine(function: Function) -> Function:
    """Mark a long step that a kernel calls in several places: unlike `inner`, it is not copied into each.

    That spares the compiler much work, and costs some tens of nanoseconds a call.
    """
    register_step(function, inline=False)
    return function


@inner
def later(one: Time, other: Time) -> Time:
    """Return the greater of two times in one instruction; `max` would also test for NaN."""
    return one if one > other else other


def uniforms(count: int) -> Floats:
    """Draw many numbers from 0 up to 1 at once, from the `random` module."""
    return np.frombuffer(random.randbytes(4 * count), _WORD) * np.float64(2.0**-32)
