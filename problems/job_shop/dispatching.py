"""Seeds for the job shop: a dispatching rule that blends the classical ones."""

from typing import NamedTuple

import numpy as np

from ...toolboxes.jit import Floats, Ints, inner, kernel, later, signed
from ..search.context import uniform
from ..shop.measures import DEVIATION, FLOW_TIME, MAKESPAN, Jobs
from .routes import RouteArrays

_STALE = 8  # a queue's urgencies are worked out again each time that this part of it has been served


class _Rule(NamedTuple):
    """By operation: its urgency is `fixed + for_dates * max(latest - now, least)`, and less goes first."""

    fixed: Floats
    for_dates: Floats
    latest: Floats
    least: Floats
    noise: float


def dispatch(routes: RouteArrays, jobs: Jobs, direction: Floats) -> Ints:
    """Build a chromosome by always starting the most urgent of the operations that can start first.

    Urgency is most work remaining for the makespan, short work for the flow time, and the modified
    operation due date for the rest. Each call draws the rules' constants and some noise afresh.
    The time taken is of the order n log n.
    """
    duration, job = routes.duration, routes.job
    done = np.cumsum(duration)
    remaining = done[routes.first[1:] - 1][job] - done + duration
    importance = np.maximum(jobs.weight / max(jobs.weight.mean(), 1e-300), 1e-6)[job]
    due = np.minimum(jobs.due, routes.release.max() + done[-1])[job]
    allowance, foresight = 1 + 2 * uniform(), uniform()
    rule = _Rule(
        direction[FLOW_TIME] * (duration + foresight * remaining) / importance
        - direction[MAKESPAN] * remaining,
        direction[DEVIATION:].sum() / importance,
        due - allowance * (remaining - duration),
        duration + foresight * remaining / 4,
        uniform() * duration.mean(),
    )
    times, urgency = np.zeros((2, len(job)))
    times[routes.first[:-1]] = routes.release
    events = routes.first[np.argsort(routes.release, kind="stable")]
    genes, queues = np.empty((2, len(job)), np.int32)
    waiting, busy, fresh, woken = np.zeros((4, len(routes.queue) - 1), np.int32)
    _dispatch(routes, rule, events, times, urgency, queues, waiting, busy, fresh, woken, genes)
    return genes


@kernel
def _dispatch(
    routes: RouteArrays, rule: _Rule, events: Ints, times: Floats, urgency: Floats, queues: Ints,
    waiting: Ints, busy: Ints, fresh: Ints, woken: Ints, genes: Ints,
) -> None:  # fmt: skip
    """Simulate the shop. `events` is a heap of operations that arrive or end, and `queues` has one a machine.

    An urgency is negative infinity once its operation has started.
    """
    pending, placed = len(events), 0
    while pending:
        now, count = times[events[0]], 0
        while pending and times[events[0]] <= now:
            operation = signed(_pop(events, signed(0), pending, times))
            pending -= 1
            machine = routes.machine[operation]
            if urgency[operation] == -np.inf:
                busy[machine] = 0
                if operation + 1 < routes.first[routes.job[operation] + 1]:
                    times[operation + 1] = now
                    _push(events, signed(0), pending, times, operation + 1)
                    pending += 1
            else:
                urgency[operation] = _urgency(rule, operation, now)
                _push(queues, signed(routes.queue[machine]), signed(waiting[machine]), urgency, operation)
                waiting[machine] += 1
            if not busy[machine] and waiting[machine]:
                busy[machine], woken[count] = 1, machine
                count += 1
        for turn in range(count):
            machine = woken[turn]
            base, size = signed(routes.queue[machine]), signed(waiting[machine])
            fresh[machine] -= 1
            if fresh[machine] <= 0:
                fresh[machine] = size // _STALE
                for place in range(size):
                    operation = signed(queues[base + place])
                    urgency[operation] = _urgency(rule, operation, now)
                    _push(queues, base, place, urgency, operation)
            operation = signed(_pop(queues, base, size, urgency))
            waiting[machine] -= 1
            genes[placed], urgency[operation] = routes.job[operation], -np.inf
            times[operation] = now + routes.duration[operation]
            _push(events, signed(0), pending, times, operation)
            pending, placed = pending + 1, placed + 1


@inner
def _urgency(rule: _Rule, operation: int, now: float) -> float:
    slack = later(rule.latest[operation] - now, rule.least[operation])
    return float(rule.fixed[operation] + rule.for_dates[operation] * slack + rule.noise * np.random.random())


@inner
def _push(heap: Ints, base: int, size: int, keys: Floats, item: int) -> None:
    """Add an item to the binary heap of `size` items that begins at `base`."""
    place = size
    while place and keys[heap[base + (place - 1 >> 1)]] > keys[item]:
        heap[base + place] = heap[base + (place - 1 >> 1)]
        place = place - 1 >> 1
    heap[base + place] = item


@inner
def _pop(heap: Ints, base: int, size: int, keys: Floats) -> int:
    """Take out the item with the least key: the hole sinks to a leaf, and the last item rises from there."""
    least, last, hole = heap[base], signed(heap[base + size - 1]), 0
    while 2 * hole + 2 < size:
        child = 2 * hole + 1
        child += keys[heap[base + child + 1]] < keys[heap[base + child]]
        heap[base + hole], hole = heap[base + child], child
    _push(heap, base, hole, keys, last)
    return signed(least)
