"""Objectives that a user writes as functions of a schedule's arrays, and that are compiled."""

import inspect
import math
from collections.abc import Callable, Mapping
from functools import lru_cache, partial
from numbers import Real
from typing import Any, NamedTuple

import cloudpickle  # type: ignore[import-untyped]
import numpy as np

from ..toolboxes.checks import unknown
from ..toolboxes.jit import Floats, Ints
from ..toolboxes.jit.user_code import as_argument, try_to_compile, uncached_kernel

BY_JOB = ("release", "due", "weight")


class ScheduleArrays(NamedTuple):
    """Schedules of one shop, with a column for each operation and, in the last four, a row for each."""

    job: Ints
    operation: Ints  # its place in its job
    machine: Ints
    setup_start: Floats
    start: Floats
    end: Floats


def array_objective(function: Callable[..., Any] | None = None, /, **data: Any) -> Any:
    """Mark a function of a schedule's arrays as an objective for job shops, flow shops and flexible shops.

    The function names the arrays that it needs as its parameters, and returns a number to minimise.
    By operation there are `job`, `operation`, `machine` (all three count from 0), `setup_start`, `start`
    and `end`; by job `release`, `due` (infinite where there is none) and `weight`. It is compiled by numba,
    with bounds checks. If that fails, a warning gives the line and the cause, and it runs in Python.

    Args:
        function: The objective. Its name becomes that of the column in a front.
        **data: Numbers and arrays of your own, by the names of further parameters, as in
            `@array_objective(power=[3.0, 1.5])`.

    Returns:
        An item for a shop's `objectives`; without `function`, a decorator that makes one.
    """
    return partial(array_objective, **data) if function is None else ArrayObjective(function, data)


class ArrayObjective:
    """What `array_objective` returns. Calling it calls the plain function."""

    def __init__(self, function: Callable[..., Any], data: Mapping[str, Any]) -> None:
        if not callable(function):
            raise ValueError(f"array_objective takes a function, and data by keyword, not {function!r}.")
        self.__name__, self.__doc__ = getattr(function, "__name__", ""), function.__doc__
        self.function = getattr(function, "py_func", function)
        parameters = inspect.signature(function).parameters
        arrays = (*ScheduleArrays._fields, *BY_JOB)
        for name in data:
            if name in arrays or name not in parameters:
                fault = "is an array of the shop" if name in arrays else "is none of its parameters"
                raise ValueError(f'{self.__name__}: the data "{name}" {fault}. Give it another name.')
        defaults = {name: each.default for name, each in parameters.items() if each.default is not each.empty}
        self.data = {
            name: as_argument(each) for name, each in (defaults | dict(data)).items() if name not in arrays
        }
        for name in parameters:
            if name not in arrays and name not in self.data:
                raise ValueError(
                    f"{self.__name__}: {unknown('parameter', name, arrays)} "
                    f"Or give it as data: @array_objective({name}=...)."
                )
        self._parameters = tuple(parameters)
        whole, real = np.zeros(1, np.int32), np.zeros(1)
        examples = dict.fromkeys(arrays[:3], whole) | dict.fromkeys(arrays[3:], real)
        self._compiled = try_to_compile(function, self._arguments(examples), stacklevel=3)

    def __call__(self, *arguments: Any, **options: Any) -> Any:
        """Call the plain function."""
        return self.function(*arguments, **options)

    def __getstate__(self) -> bytes:
        # `pickle` would look the function up by its name, which the decorator has given to this object.
        return bytes(cloudpickle.dumps(vars(self)))

    def __setstate__(self, state: bytes) -> None:
        vars(self).update(cloudpickle.loads(state))

    @property
    def is_compiled(self) -> bool:
        """Whether the function runs as compiled code."""
        return self._compiled is not None

    @property
    def code(self) -> Any:
        """The function as it runs: a compiled one holds the global values of the time it was compiled."""
        return self._compiled or self.function

    def values(self, schedules: ScheduleArrays, shop: Any) -> Floats:
        """Return the objective of each schedule, given the `data` of their shop."""
        due = np.where(np.isnan(shop.due), np.inf, shop.due)
        fixed = {"job": schedules.job, "operation": schedules.operation}
        fixed |= {"release": shop.release, "due": due, "weight": shop.weight}
        matrices = schedules[2:]
        rows = dict(zip(schedules._fields[2:], (each[0] for each in matrices), strict=True))
        values = np.full(len(schedules.end), np.nan)
        if self._compiled is not None:
            buffers = {name: each.copy() for name, each in (fixed | rows).items()}
            try:
                _row_loop(self._compiled)(
                    *matrices, *(buffers[name] for name in rows), self._arguments(buffers), values
                )
            except Exception:
                self._in_python(fixed, schedules, int(np.isnan(values).argmax()))  # which gives the line
                raise
        for row in np.flatnonzero(~np.isfinite(values)).tolist():
            values[row] = self._in_python(fixed, schedules, row)
        return values

    def _in_python(self, fixed: dict[str, Any], schedules: ScheduleArrays, row: int) -> float:
        arrays = fixed | {name: each[row] for name, each in schedules._asdict().items() if name not in fixed}
        arguments = self._arguments({name: each.copy() for name, each in arrays.items()})
        value = self.function(**dict(zip(self._parameters, arguments, strict=True)))
        if not isinstance(value, Real | np.bool_) or not math.isfinite(value):
            raise ValueError(
                f'The objective "{self.__name__}" returned {value!r}. It must return a finite number.'
            )
        return float(value)

    def _arguments(self, arrays: Mapping[str, Any]) -> tuple[Any, ...]:
        return tuple(arrays[name] if name in arrays else self.data[name] for name in self._parameters)


@lru_cache(maxsize=64)
def _row_loop(function: Any) -> Any:
    """Compile a loop that copies each schedule into four arrays, and calls a function that may take them."""

    def apply(
        machines: Ints, setup_starts: Floats, starts: Floats, ends: Floats,
        machine: Ints, setup_start: Floats, start: Floats, end: Floats,
        arguments: Any, values: Floats,
    ) -> None:  # fmt: skip
        for row in range(len(values)):
            for place in range(len(end)):
                machine[place], setup_start[place] = machines[row, place], setup_starts[row, place]
                start[place], end[place] = starts[row, place], ends[row, place]
            values[row] = function(*arguments)

    return uncached_kernel(apply)
