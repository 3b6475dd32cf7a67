"""Listening to numba's compiler: a clock that stands still while it works, and a call when it starts."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager

from numba.core import event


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

    @contextmanager
    def stopped(self) -> Iterator[None]:
        """Count the enclosed code as compilation."""
        self.on_start(None)
        try:
            yield
        finally:
            self.on_end(None)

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


class _FirstCompilation(event.Listener):
    def __init__(self, callback: Callable[[], object]) -> None:
        self._pending = [callback]

    def on_start(self, _: object) -> None:
        if self._pending:
            self._pending.pop()()

    def on_end(self, _: object) -> None:
        pass


def on_first_compilation(callback: Callable[[], object]) -> AbstractContextManager[object]:
    """Call `callback` once if the enclosed code compiles anything; loading from the cache does not count."""
    listening: AbstractContextManager[object]
    listening = event.install_listener("numba:compile", _FirstCompilation(callback))
    return listening
