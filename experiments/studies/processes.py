"""Worker processes. This file imports little, so that a new process soon watches its parent."""

import functools
import gc
import importlib
import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import CancelledError, Executor, Future, ThreadPoolExecutor
from contextlib import AbstractContextManager, nullcontext, suppress
from multiprocessing import resource_tracker
from typing import ParamSpec, TypeVar

import loky

_P = ParamSpec("_P")
_T = TypeVar("_T")
_IDLE_SECONDS = 120
_FEEDER_SECONDS = 0.5
_MOST_PRELOADS = 4
_ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "MKL_NUM_THREADS": "1"}


class Processes:
    """A long-lived process for each thread that gives it a task.

    Each has an executor to itself: a shared one breaks as a whole when a process dies, and cannot
    tell which run was the cause.
    """

    def __init__(self) -> None:
        self._executors: dict[int, loky.ProcessPoolExecutor] = {}
        self._lock = threading.Lock()
        self._closed = False

    def call(self, task: Callable[[], _T]) -> _T:
        """Do a task. It gets a second try if its process dies, which need not be its fault."""
        try:
            return self._once(task)
        except loky.BrokenProcessPool:
            return self._once(task)

    def close(self) -> None:
        """End all processes, busy or not."""
        with self._lock:
            self._closed = True
            executors = list(self._executors.values())
        for executor in executors:
            _end(executor)

    def _once(self, task: Callable[[], _T]) -> _T:
        thread = threading.get_ident()
        try:
            with self._lock:
                if self._closed:
                    raise CancelledError
                if thread not in self._executors:
                    self._executors[thread] = _new_executor()
                future: Future[_T] = self._executors[thread].submit(task)
            return future.result()
        except loky.BrokenProcessPool:
            with self._lock:
                del self._executors[thread]
            raise


class Workers(Executor):
    """A pool of `count` processes. Each starts when there is work for it, and none outlives this one."""

    def __init__(self, count: int) -> None:
        self.count = count
        self._threads, self._processes = ThreadPoolExecutor(count), Processes()

    def submit(self, function: Callable[_P, _T], /, *args: _P.args, **kwargs: _P.kwargs) -> Future[_T]:
        """Have the next free process call a function."""
        return self._threads.submit(self._processes.call, functools.partial(function, *args, **kwargs))

    def preload(self, module: str) -> None:
        """Have a few processes import a module before they need it. More might never get a task."""
        for _ in range(min(self.count, _MOST_PRELOADS)):
            self.submit(_load, module)

    def renew(self) -> None:
        """End the processes, which gives back their memory. New ones start with the next tasks."""
        old, self._processes = self._processes, Processes()
        old.close()

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """End at once, whatever is asked: work that is left by then has been given up."""
        self._threads.shutdown(wait=False, cancel_futures=True)
        self._processes.close()


def local_workers(cores: int) -> AbstractContextManager[Workers | None]:
    """Offer a worker for each core, or None for one core: this process is the worker then."""
    return Workers(cores) if cores > 1 else nullcontext()


_OF_THIS_DASK_WORKER = Processes()


def call_for_dask(task: Callable[[], _T]) -> _T:
    """Do a task beside a Dask worker, whose threads all draw from the one generator of `random`."""
    # A nanny starts its worker as a daemon, which may have no children lest they outlive it. Ours do not.
    multiprocessing.current_process().daemon = False
    return _OF_THIS_DASK_WORKER.call(task)


def _new_executor() -> loky.ProcessPoolExecutor:
    if os.name == "posix":
        # A new process inherits this thread's mask, which keeps Ctrl-C from it until `_serve` has run.
        resource_tracker.ensure_running()  # first, since its start clears the mask
        signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    return loky.ProcessPoolExecutor(
        1, timeout=_IDLE_SECONDS, initializer=_serve, initargs=(os.getpid(),), env=_ONE_THREAD
    )


def _end(executor: loky.ProcessPoolExecutor) -> None:
    # loky does not wait for this thread, which frees a semaphore as it ends, and warns if Python exits first.
    feeder = getattr(getattr(executor, "_call_queue", None), "_thread", None)
    executor.shutdown(kill_workers=True)
    if feeder is not None:
        feeder.join(_FEEDER_SECONDS)


def _load(module: str) -> None:
    importlib.import_module(module)


def _serve(parent: int) -> None:
    """Leave Ctrl-C to the parent, and end with it, even if it is killed without notice."""

    def follow() -> None:
        wait_for_parent(parent)
        os._exit(1)

    gc.set_threshold(100_000)  # as in the command: the libraries' many lasting objects need no sweeping
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=follow, daemon=True).start()


def wait_for_parent(parent: int) -> None:
    """Return when the process that started this one has ended."""
    if sys.platform == "win32":
        # There an orphan keeps its parent's id, which may anyway be that of a virtual environment's launcher.
        import _winapi

        with suppress(OSError):  # it is gone already
            handle = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, parent)
            _winapi.WaitForSingleObject(handle, _winapi.INFINITE)
    else:
        while os.getppid() == parent:
            time.sleep(0.5)
