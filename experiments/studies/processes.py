"""Worker processes. This file imports little, so that a new process is on its guard at once."""

import multiprocessing
import os
import pickle
import signal
import threading
import time
import traceback
from typing import NamedTuple

import loky

_IDLE_SECONDS = 120
_ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "MKL_NUM_THREADS": "1"}


class Failure(NamedTuple):
    """Why a run gave no result. A `mistake` is a ValueError, as a setting out of its range raises."""

    cause: str
    details: str = ""
    mistake: bool = False


Outcome = dict[str, bytes] | Failure


class Processes:
    """A lasting process for each thread that calls `run`.

    Each has an executor to itself: a shared one breaks as a whole when a process dies, and cannot
    tell which run was the cause.
    """

    def __init__(self) -> None:
        self._executors: dict[int, loky.ProcessPoolExecutor] = {}
        self._lock = threading.Lock()
        self._closed = False

    def run(self, packed: bytes, seed: int) -> Outcome:
        """Run a pickled job. It gets a second try if its process dies, which need not be its fault."""
        thread = threading.get_ident()
        for _ in range(2):
            try:
                with self._lock:
                    if self._closed:
                        return Failure("The study was stopped.")
                    if thread not in self._executors:
                        self._executors[thread] = _new_executor()
                    future = self._executors[thread].submit(_unpack_and_run, packed, seed)
                outcome: Outcome = future.result()
                return outcome
            except loky.BrokenProcessPool as error:
                with self._lock:
                    del self._executors[thread]
                details = str(error)
        return Failure("Its process died twice: it crashed, ran out of memory or was killed.", details)

    def close(self) -> None:
        """End all processes, busy or not."""
        with self._lock:
            self._closed = True
            executors = list(self._executors.values())
        for executor in executors:
            executor.shutdown(kill_workers=True)


_OF_THIS_DASK_WORKER = Processes()


def run_for_dask(packed: bytes, seed: int) -> Outcome:
    """Run a job beside a Dask worker, whose threads all draw from the one generator of `random`."""
    # A nanny starts its worker as a daemon, which may have no children lest they outlive it. Ours do not.
    multiprocessing.current_process().daemon = False
    return _OF_THIS_DASK_WORKER.run(packed, seed)


def _new_executor() -> loky.ProcessPoolExecutor:
    return loky.ProcessPoolExecutor(
        1, timeout=_IDLE_SECONDS, initializer=_serve, initargs=(os.getpid(),), env=_ONE_THREAD
    )


def _serve(parent: int) -> None:
    """Leave Ctrl-C to the parent, and end with it, even if it is killed without notice."""

    def follow() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if os.name == "posix":  # on Windows the parent may be a launcher, and its id never changes
        threading.Thread(target=follow, daemon=True).start()


def _unpack_and_run(packed: bytes, seed: int) -> Outcome:
    try:
        job = pickle.loads(packed)
    except Exception as error:
        cause = f"The worker cannot load the run: {error}. Install the same packages on every machine."
        return Failure(cause, traceback.format_exc())
    outcome: Outcome = job(seed)
    return outcome
