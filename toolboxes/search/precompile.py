"""Compiling the searches ahead on a second core: numba compiles one kernel at a time in each process."""

import inspect
import io
import os
import pickle
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from typing import Any

import cloudpickle  # type: ignore[import-untyped]
import numpy as np

from ..individual import Individual
from ..jit import clock, has_writable_cache
from ..jit.events import on_first_compilation
from ..operators.crowding import crowding_distances
from .search import Search

_EVALUATIONS = 1500.0  # enough for a search to call each of its kernels
_LIBRARIES = {__name__.partition(".")[0], "cloudpickle", "deap", "numba", "numpy", "pandas"}
_PROGRAM = "import gc, os, pickle, sys; gc.disable(); pickle.loads(sys.stdin.buffer.read())(); os._exit(0)"


@contextmanager
def precompiling(improve: Any, construct: Any, individual: Individual) -> Iterator[None]:
    """If the enclosed code has to compile, so will the searches: then try them out, on two cores.

    The first objective alone tends to have kernels of its own. They are compiled here, and meanwhile those
    for a mix of objectives in another process. With one objective, that process gets as far as it can with
    the seeds. Both work on copies, so the run is the same without this. It is left out for a problem that
    cannot be pickled or holds a user's code; the kernels are then compiled as they are called.
    """
    objectives = len(individual.fitness.weights)
    improving, seeding, selecting = (improve, individual), (construct,), (partial(_crowd),)
    here: list[tuple[Any, ...]] = [seeding, selecting]
    there: list[tuple[Any, ...]] = [improving, seeding]
    if objectives == 1:
        here, there = [improving], [selecting, seeding]
    started: list[tuple[bytes, subprocess.Popen[bytes]]] = []

    def start() -> None:
        if getattr(sys, "frozen", False) or not has_writable_cache():
            return
        with suppress(Exception):  # pickling a user's problem may raise anything
            own_part = _pickled(here, np.eye(objectives)[0])
            started.append(
                (own_part, _start_process(_pickled(there, np.ones(objectives) / objectives), stack))
            )

    with ExitStack() as stack:
        with on_first_compilation(start):
            yield
        for own_part, process in started:
            with clock.stopped():
                pickle.loads(own_part)()
                if objectives > 1:
                    process.wait()


def _start_process(calls: bytes, stack: ExitStack) -> "subprocess.Popen[bytes]":
    """Run pickled calls in a new process, which is killed when the stack closes."""
    process = subprocess.Popen(
        [sys.executable, "-P", "-c", _PROGRAM],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path))},
    )
    stack.enter_context(process)
    stack.callback(process.kill)
    assert process.stdin is not None
    with process.stdin as pipe:
        pipe.write(calls)
    return process


class _LibraryPickler(cloudpickle.Pickler):  # type: ignore[misc]
    """Refuses a user's classes and functions: unpickling them would run the user's module a second time."""

    def reducer_override(self, value: Any) -> Any:
        if inspect.isclass(value) or inspect.isfunction(value):
            package = str(value.__module__).partition(".")[0]
            if package not in _LIBRARIES and package not in sys.stdlib_module_names:
                raise pickle.PicklingError(f"{value!r} belongs to the user.")
        return super().reducer_override(value)


def _crowd(_: Search) -> None:
    crowding_distances(np.zeros((2, 2)), np.zeros(2, np.int32), np.zeros((2, 2), np.int32))


def _pickled(calls: Sequence[tuple[Any, ...]], direction: Any) -> bytes:
    """Pickle the calls of slots, without the slots' attributes."""
    bare = [partial(slot.func, *slot.args, *rest, **slot.keywords) for slot, *rest in calls]
    file = io.BytesIO()
    _LibraryPickler(file).dump(partial(_perform, bare, direction))
    return file.getvalue()


def _perform(slots: Sequence[Callable[[Search], object]], direction: Any) -> None:
    for slot in slots:
        slot(
            Search(
                direction, direction, np.empty((0, len(direction))), np.array([0, _EVALUATIONS, 0, 0]), 0, 1
            )
        )
