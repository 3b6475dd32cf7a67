"""Compiled kernels: how they are declared, and a clock that stands still while they compile."""

import random
import threading
import time
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event
from numpy.typing import NDArray

from .cache import KernelCache
from .compiler import KernelCompiler, stand_in
from .sources import remember

Floats = NDArray[np.float64]
Ints = NDArray[np.int32]
Function = TypeVar("Function", bound=Callable[..., Any])
Time = TypeVar("Time", float, np.float32)
_WORD = np.dtype("<u4")
OPTIONS: Any = {"error_model": "numpy", "no_cfunc_wrapper": True}
INNER_OPTIONS: Any = {**OPTIONS, "_nrt": False, "no_cpython_wrapper": True, "forceinline": True}

# Casts for kernels. An unsigned index spares numba its test for a negative one, but must not meet a
# signed number in a sum, which would make a float of both.
signed: Callable[[Any], int] = cast(Any, np.int64)
unsigned: Callable[[Any], int] = cast(Any, np.uint64)


def kernel(function: Function) -> Function:
    """Compile a function at its first call, cache it on disk, and run it without the GIL."""
    compiled: Any = numba.njit(nogil=True, pipeline_class=KernelCompiler, **OPTIONS)(function)
    compiled._cache = KernelCache(function)
    return cast(Function, compiled)


def inner(function: Function) -> Function:
    """Mark a step of a kernel: it is compiled into the kernels that call it, and is plain Python elsewhere.

    It may make no array, for it does not count references to those that it is given. The counts are
    atomic: they would cost more than the work, and threads that share an instance would fight over them.
    """
    return _step(function, INNER_OPTIONS)


def subroutine(function: Function) -> Function:
    """Mark a long step that a kernel calls in several places: unlike `inner`, it is not copied into each.

    That spares the compiler much work, and costs some tens of nanoseconds a call.
    """
    return _step(function, {**INNER_OPTIONS, "forceinline": False})


def _step(function: Function, options: Any) -> Function:
    remember(function.__module__)
    stand_in(function, numba.njit(**options)(function))
    return function


@inner
def later(one: Time, other: Time) -> Time:
    """Return the greater of two times in one instruction; `max` also looks out for NaN."""
    return one if one > other else other


def uniforms(count: int) -> Floats:
    """Draw many numbers from 0 up to 1 at once, from the `random` module."""
    return np.frombuffer(random.randbytes(4 * count), _WORD) * np.float64(2.0**-32)


class _SearchClock(event.Listener):
    """Seconds, less those in which any thread compiled a kernel or loaded one from the cache."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._compilers = 0
        self._stopped_at = 0.0
        self._lost = 0.0

    def __call__(self) -> float:
        with self._lock:
            return (self._stopped_at if self._compilers else time.perf_counter()) - self._lost

    def on_start(self, _: object) -> None:
        with self._lock:
            if not self._compilers:
                self._stopped_at = time.perf_counter()
            self._compilers += 1

    def on_end(self, _: object) -> None:
        with self._lock:
            self._compilers -= 1
            if not self._compilers:
                self._lost += time.perf_counter() - self._stopped_at


clock = _SearchClock()
event.register("numba:compiler_lock", clock)
