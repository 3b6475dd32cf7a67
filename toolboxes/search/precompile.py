"""A second core for the first run: numba compiles one kernel at a time, but two processes can."""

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
from numba.core import event
from numba.core.compiler_lock import global_compiler_lock

from ..individual import Individual
from ..jit.cache import cache_folder
from ..operators.crowding import crowding_distances
from .search import Search

_EVALUATIONS = 1500.0  # enough for a search to call each of its kernels
_UNDERSTUDY = "import gc, os, pickle, sys; gc.disable(); pickle.loads(sys.stdin.buffer.read())(); os._exit(0)"


@contextmanager
def precompiling(improve: Any, construct: Any, individual: Individual) -> Iterator[None]:
    """If the enclosed code has to compile, so will the searches: then try them out, on two cores.

    The first objective alone tends to have kernels of its own. They are compiled here, and meanwhile those
    for a mix of objectives in another process. With one objective, that process gets as far as it can with
    the seeds. Both work on copies, so the run is the same without this.
    """
    objectives = len(individual.fitness.weights)
    improving, seeding, selecting = (improve, individual), (construct,), (partial(_crowd),)
    here: list[tuple[Any, ...]] = [seeding, selecting]
    there: list[tuple[Any, ...]] = [improving, seeding]
    if objectives == 1:
        here, there = [improving], [selecting, seeding]
    with ExitStack() as stack:
        understudy = _Understudy(stack, there, np.ones(objectives) / objectives)
        with event.install_listener("numba:compile", understudy):
            yield
        if understudy.process is not None:
            with global_compiler_lock:  # the run's clock stands still
                pickle.loads(_script(here, np.eye(objectives)[0]))()
                if objectives > 1:
                    understudy.process.wait()


class _Understudy(event.Listener):
    """Starts the other process at the first compilation. If that fails, the kernels are compiled here."""

    def __init__(self, stack: ExitStack, *scene: Any) -> None:
        self.process: subprocess.Popen[bytes] | None = None
        self._stack, self._scene = stack, scene

    def on_start(self, _: object) -> None:
        scene, self._scene = self._scene, ()
        if not scene or getattr(sys, "frozen", False) or not os.access(cache_folder(), os.W_OK):
            return
        with suppress(OSError, TypeError, pickle.PicklingError):  # a user's problem may hold anything
            script = _script(*scene)
            self.process = subprocess.Popen(
                [sys.executable, "-P", "-c", _UNDERSTUDY],
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path))},
            )
            self._stack.enter_context(self.process)
            self._stack.callback(self.process.kill)
            assert self.process.stdin is not None
            with self.process.stdin as pipe:
                pipe.write(script)

    def on_end(self, _: object) -> None:
        pass


def _crowd(_: Search) -> None:
    crowding_distances(np.zeros((2, 2)), np.zeros(2, np.int32), np.zeros((2, 2), np.int32))


def _script(calls: Sequence[tuple[Any, ...]], direction: Any) -> bytes:
    """Pickle the calls of slots, without what else hangs on them."""
    bare = [partial(slot.func, *slot.args, *rest, **slot.keywords) for slot, *rest in calls]
    return bytes(cloudpickle.dumps(partial(_perform, bare, direction)))


def _perform(slots: Sequence[Callable[[Search], object]], direction: Any) -> None:
    for slot in slots:
        slot(
            Search(
                direction, direction, np.empty((0, len(direction))), np.array([0, _EVALUATIONS, 0, 0]), 0, 1
            )
        )
