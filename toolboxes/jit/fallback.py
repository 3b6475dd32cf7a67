"""Kernels and steps through numba's public interface alone, for a numba that lacks what `compiler` needs.

Nothing is cached: numba's own cache would keep a kernel after a step in another file has changed.
"""

from typing import Any

import numba
from numba.extending import register_jitable

INNER_OPTIONS: Any = {"error_model": "numpy", "forceinline": True}


def compile_kernel(function: Any) -> Any:
    """Return a form of the function that compiles at its first call and releases the GIL."""
    return numba.njit(nogil=True, error_model="numpy")(function)


def register_step(function: Any, *, inline: bool) -> None:
    """Let compiled code call a plain function."""
    register_jitable(**INNER_OPTIONS | {"forceinline": inline})(function)


def has_writable_cache() -> bool:
    """Tell whether what one process compiles can reach another."""
    return False
