"""Compiling a user's plain Python function, with bounds checks, or saying why it cannot be compiled.

Nothing of it is cached on disk: numba freezes the global values that a function reads, and only the running
process knows them.
"""

import inspect
import os
import re
import sys
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from types import CellType, CodeType, FunctionType
from typing import Any

import cloudpickle  # type: ignore[import-untyped]
import numba
import numpy as np
from numba import types
from numba.extending import overload

from . import Floats

_LIBRARIES = {"numba", "numpy", "pandas", "scipy", *sys.stdlib_module_names}
_MOST_KEPT = 64
_COMPILED: dict[bytes, Any] = {}  # by the pickle of a function with its global values
_COLOUR = re.compile(r"\x1b\[[0-9;]*m")
_PLACE = re.compile(r'^File "(.+)", line (\d+):', re.MULTILINE)
_PREAMBLE = ("Failed in nopython mode", "During:", "Pass ")


def uncached_kernel(function: Callable[..., Any], *, boundscheck: bool = False) -> Any:
    """Compile a function at its first call, for this process alone, and run it without the GIL."""
    return numba.njit(nogil=True, boundscheck=boundscheck, error_model="numpy")(function)


def as_argument(value: Any) -> Any:
    """Copy an array, or make one of a list or a table of numbers; return anything else as it is."""
    if isinstance(value, list | range) or (hasattr(value, "__array__") and np.ndim(value)):
        with suppress(ValueError):  # rows of different lengths
            array = np.array(value, order="C")
            if array.dtype.kind in "biuf" or isinstance(value, np.ndarray):
                return array
    return value


def try_to_compile(function: Callable[..., Any], arguments: Sequence[Any], *, stacklevel: int) -> Any:
    """Compile a user's function, and the plain functions that it calls, for arguments of these types.

    Returns:
        The compiled function; or None, after a warning with the line and the cause.
    """
    plain = getattr(function, "py_func", function)
    try:
        if not isinstance(plain, FunctionType):
            raise TypeError("it is not a plain function")
        compiled = _with_helpers(plain, ())
        given = [_type_of(each) for each in arguments]
        left_out = list(inspect.signature(plain).parameters.values())[len(given) :]
        compiled.compile((*given, *(types.Omitted(each.default) for each in left_out if _has_default(each))))
    except Exception as error:  # numba raises errors of many classes
        name = getattr(plain, "__name__", type(plain).__name__)
        message = (
            f"{name} cannot be compiled, and runs in Python, which is much slower. {_cause(error, plain)}"
        )
        warnings.warn(message, stacklevel=stacklevel + 1)
        return None
    return compiled


def _has_default(parameter: inspect.Parameter) -> bool:
    return parameter.default is not parameter.empty


def _type_of(value: Any) -> Any:
    try:
        return numba.typeof(value)
    except Exception:
        kind = f"an array of {value.dtype}" if hasattr(value, "dtype") else f"a {type(value).__name__}"
        raise TypeError(f"one of its arguments is {kind}, not a number or an array of numbers") from None


def _with_helpers(function: FunctionType, callers: tuple[FunctionType, ...]) -> Any:
    """Return a compiled copy with its own globals, in which the user's other functions are compiled too."""

    def converted(value: Any) -> Any:
        is_helper = isinstance(value, FunctionType) and str(value.__module__).split(".")[0] not in _LIBRARIES
        chain = (*callers, function)
        return _with_helpers(value, chain) if is_helper and value not in chain else value

    names = sorted(set(_names(function.__code__)) & function.__globals__.keys())
    scope = {"__name__": function.__module__} | {
        name: converted(function.__globals__[name]) for name in names
    }
    cells = tuple(CellType(converted(cell.cell_contents)) for cell in function.__closure__ or ())
    copy = FunctionType(function.__code__, scope, function.__name__, function.__defaults__, cells)
    with suppress(Exception):  # what cannot be pickled is compiled each time
        key = cloudpickle.dumps(copy)
        if key not in _COMPILED and len(_COMPILED) >= _MOST_KEPT:
            del _COMPILED[next(iter(_COMPILED))]
        return _COMPILED.setdefault(key, uncached_kernel(copy, boundscheck=True))
    return uncached_kernel(copy, boundscheck=True)


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)


def _cause(error: Exception, function: Any) -> str:
    """Shorten numba's report to the place in the user's code and the first line of the cause."""
    text = _COLOUR.sub("", str(error))
    lines = [line.strip() for line in text.splitlines()]
    causes = [line for line in lines if line and not line.startswith(_PREAMBLE)] or [type(error).__name__]
    cause = " ".join(causes[:2]) if causes[0].endswith(":") else causes[0]
    code = getattr(function, "__code__", None)
    if "yield in a closure" in cause:
        cause = "numba has no generator expressions. Write sum([... for ...]) with brackets, or a loop"
    found = [(file, line) for file, line in _PLACE.findall(text) if "site-packages" not in file]
    places = [(os.path.abspath(file) if file.startswith("..") else file, line) for file, line in found]
    places += [(code.co_filename, code.co_firstlineno)] if code else []
    return (f"{places[0][0]}, line {places[0][1]}: " if places else "Cause: ") + cause.rstrip(".") + "."


def store(result: Any, values: Floats) -> None:
    """Write what a user's function returned, a number or several, into an array of as many."""
    raise NotImplementedError("This is for compiled code.")


@overload(store)
def _store(result: Any, values: Any) -> Any:
    def one_number(result: Any, values: Any) -> None:
        values[0] = result

    def first_and_rest(result: Any, values: Any) -> None:
        values[0] = result[0]
        store(result[1:], values[1:])

    def alike(result: Any, values: Any) -> None:
        if len(result) != len(values):
            raise ValueError("The function returned too many or too few values.")
        for place in range(len(values)):
            values[place] = result[place]

    if isinstance(result, types.Number | types.Boolean | types.Optional):
        return one_number
    return first_and_rest if isinstance(result, types.Tuple | types.NamedTuple) else alike
