"""Where runs are done: in this process, in worker processes, or on a Dask cluster."""

import asyncio
import functools
import logging
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Future
from contextlib import ExitStack, contextmanager, suppress
from queue import Empty, SimpleQueue
from typing import Any

from ..results.terminal import say
from .job import Job
from .outcomes import RunFailure, RunOutcome, run_packed
from .processes import Workers, call_for_dask

Task = tuple[Any, Job, int]  # a key, a job and a seed
Pool = Callable[[Iterable[Task]], Iterator[tuple[Any, RunOutcome]]]
"""Does tasks, and yields the key and the outcome of each as it ends."""

_CONNECT_SECONDS = 15
_SPELL_SECONDS = 0.2
_ON_A_CLUSTER = 1024  # runs at once; workers come and go, so their number is no guide


def _in_this_process(tasks: Iterable[Task]) -> Iterator[tuple[Any, RunOutcome]]:
    """Do the tasks one by one, where a debugger can follow them."""
    return ((key, job.copy()(seed)) for key, job, seed in tasks)


def local_pool(workers: Workers | None, *, meanwhile: Callable[[], None] | None = None) -> Pool:
    """Offer these workers, or else this process. `meanwhile` is called while workers do their last tasks."""
    if workers is None:
        return _in_this_process

    def submit(packed: bytes, seed: int) -> Future[RunOutcome]:
        return workers.submit(run_packed, packed, seed)

    return functools.partial(
        _spread, submit=submit, at_once=3 * workers.count, with_code=False, meanwhile=meanwhile
    )


@contextmanager
def cluster_pool(address: str) -> Iterator[Pool]:
    """Offer the workers of a Dask scheduler, which hands a lost worker's runs to the others."""
    with _without_connection_logs(), _connect(address) as client:
        if not client.nthreads():
            say(f"The scheduler at {address} has no workers yet. Waiting for them.", error=True)

        def submit(packed: bytes, seed: int) -> Future[RunOutcome]:
            return asyncio.run_coroutine_threadsafe(
                _on_cluster(client, packed, seed), client.loop.asyncio_loop
            )

        try:
            yield functools.partial(_spread, submit=submit, at_once=_ON_A_CLUSTER, with_code=True)
        except CancelledError:
            raise ConnectionError(
                f"The scheduler at {address} is gone. The finished runs are stored: run again for the rest."
            ) from None


async def _on_cluster(client: Any, packed: bytes, seed: int) -> RunOutcome:
    """Do a run from the client's own thread, or be cancelled if the scheduler is lost.

    Dask's executor will not do. It hands over runs from the caller's thread, which can crash the client just
    as it loses its scheduler, and it never ends a run whose outcome is lost on the way back.
    """
    from distributed.comm.core import CommClosedError

    with suppress(CancelledError, CommClosedError):
        if client.status == "running":
            task = functools.partial(run_packed, packed, seed)
            outcome: RunOutcome = await client.submit(call_for_dask, task, pure=False)
            return outcome
    raise asyncio.CancelledError


@contextmanager
def _without_connection_logs() -> Iterator[None]:
    """Keep Dask from logging tracebacks about a lost scheduler, which would bury our own message."""

    def is_other_news(record: logging.LogRecord) -> bool:
        return not (record.exc_info and isinstance(record.exc_info[1], OSError | asyncio.CancelledError))

    with ExitStack() as stack:
        for log in map(logging.getLogger, ("distributed.batched", "distributed.client")):
            log.addFilter(is_other_news)
            stack.callback(log.removeFilter, is_other_news)
        yield


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise ValueError('A cluster needs Dask. Install it with: pip install "shopfront[cluster]"') from None
    try:
        return Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise ConnectionError(
            f'No Dask scheduler answers at "{address}". Give the address that `dask scheduler` prints, '
            "such as tcp://127.0.0.1:8786."
        ) from error


def _spread(
    tasks: Iterable[Task],
    *,
    submit: Callable[[bytes, int], Future[RunOutcome]],
    at_once: int,
    with_code: bool,
    meanwhile: Callable[[], None] | None = None,
) -> Iterator[tuple[Any, RunOutcome]]:
    """Hand out only so many tasks `at_once`: no core idles, and memory does not grow with the study."""
    tasks = list(tasks)
    packed = {job: job.packed(with_code=with_code) for job in {job for _, job, _ in tasks}}
    keys: dict[Future[RunOutcome], Any] = {}
    ended: SimpleQueue[Future[RunOutcome]] = SimpleQueue()

    def next_outcome() -> tuple[Any, RunOutcome]:
        future = _next_of(ended)
        error = future.exception()
        return keys.pop(future), _failure(error) if error else future.result()

    for key, job, seed in tasks:
        future = submit(packed[job], seed)
        keys[future] = key
        future.add_done_callback(ended.put)
        while len(keys) >= at_once or not ended.empty():
            yield next_outcome()
    if keys and meanwhile is not None:
        meanwhile()
    while keys:
        yield next_outcome()


def _next_of(ended: SimpleQueue[Future[RunOutcome]]) -> Future[RunOutcome]:
    """Wait in short spells: on Windows, Ctrl-C does not break into a wait for a lock or a queue."""
    while True:
        with suppress(Empty):
            return ended.get(timeout=_SPELL_SECONDS)


def _failure(error: BaseException) -> RunFailure:
    if isinstance(error, BrokenExecutor):
        return RunFailure("Its process died twice: it crashed, ran out of memory or was killed.", str(error))
    return RunFailure(f"{type(error).__name__}: {error}")
