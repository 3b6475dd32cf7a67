"""Annealing over the order of the jobs, for the makespan of a hybrid flow shop with identical machines.

The first stage takes the jobs in that order and each later one as they arrive, always on the machine that
is free first. One move then changes all stages at once, which no move of single operations can do.
The same search runs on the mirrored shop, from the last stage to the first. Sixteen moves are scored at once.
"""

import heapq
from typing import NamedTuple

import numpy as np

from ....toolboxes.jit import Floats, Ints, inner, kernel, unsigned
from ....toolboxes.jit.simd import WIDTH, Singles, load, maximum, rows, spread, store, where_less
from ....toolboxes.search.search import PROGRESS, charge, spent
from ...search.context import pick, uniform
from ..data import FlexibleData

_WARM, _COLD = 0.15, 0.02  # temperatures, as shares of the mean duration
_FALL = 0.5  # how far a search's initial temperature has moved to _COLD by the end of the run
_FINISHES = 0.3  # how much the mean finish of all machines counts beside the makespan
_NEAR = 6  # places that a short move spans


class Stages(NamedTuple):
    """A hybrid flow shop in one direction."""

    duration: Singles  # by stage and job
    machines: Ints  # by stage: how many
    release: Singles
    delivery: Singles  # the time that follows a job
    origin: float  # the first release, from which times count so that single precision will do


class Candidates(NamedTuple):
    """A row for each place in a stage's queue, or for each of its machines, and a column for each move."""

    job: Singles
    time: Singles
    duration: Singles
    busy_with: Singles
    busy_until: Singles  # in rising order
    scores: Singles  # the makespans, and the costs


def as_stages(data: FlexibleData) -> Stages | None:
    """Return a plain shop's stages if all jobs pass the same stages of identical machines, or else None."""
    jobs, stages = len(data.jobs), int(data.first[1])
    if (np.diff(data.first) != stages).any() or len(data.machine) != jobs * data.first_option[stages]:
        return None
    choices, machine = np.diff(data.first_option).reshape(jobs, -1), data.machine.reshape(jobs, -1)
    duration = data.duration[data.first_option[:-1]]
    same = (choices == choices[0]).all() and (machine == machine[0]).all()
    if (
        not same
        or len(set(machine[0])) < machine.shape[1]
        or (duration[data.operation_of] != data.duration).any()
    ):
        return None
    origin = max(data.release.min(), data.now)
    release = np.maximum(data.release - origin, 0).astype(np.float32)
    return Stages(
        duration.reshape(jobs, -1).T.astype(np.float32, order="C"),
        choices[0],
        release,
        0 * release,
        float(origin),
    )


def search_job_order(line: Stages, starts: Floats, budget: Floats, lower_bound: float) -> tuple[Ints, Ints]:
    """Improve a schedule, given by its operations' starts, until the budget ends or `lower_bound` is met.

    Return the operations in their new order, and each one's machine within its stage.
    """
    starts, mirror = starts.reshape(len(line.release), -1), uniform() < 0.5
    if mirror:
        starts = -(starts + line.duration.T)[:, ::-1]
        line = Stages(
            line.duration[::-1].copy(), line.machines[::-1].copy(), line.delivery, line.release, line.origin
        )
    order, most = np.argsort(starts[:, 0]).astype(np.int32), int(line.machines.max())
    candidates = Candidates(*(rows(count) for count in (len(order), len(order), len(order), most, most, 2)))
    temperatures = float(line.duration.mean()) * np.array(
        [_WARM * (_COLD / _WARM) ** (_FALL * budget[PROGRESS]), _COLD]
    )
    _anneal(
        line,
        candidates,
        order.copy(),
        order,
        np.zeros((WIDTH, 3), np.int32),
        temperatures,
        lower_bound - line.origin,
        budget,
    )
    ends, machine = _timetable(line, order)
    if mirror:
        ends, machine = (line.duration - ends)[::-1], machine[::-1]
    return np.argsort(ends.T.ravel(), kind="stable").astype(np.int32), machine.T.ravel()


def _timetable(line: Stages, order: Ints) -> tuple[Floats, Ints]:
    """Return the end and the machine by stage and job, as `_score` has them."""
    ends, machines = np.empty(line.duration.shape), np.empty(line.duration.shape, np.int32)
    ready = line.release.tolist()
    for stage, durations in enumerate(line.duration.tolist()):
        free = [(0.0, machine) for machine in range(line.machines[stage])]
        for job in order.tolist():
            ready[job], machines[stage, job] = max(ready[job], free[0][0]) + durations[job], free[0][1]
            heapq.heapreplace(free, (ready[job], free[0][1]))
        ends[stage] = ready
        order = order[np.argsort(ends[stage, order], kind="stable")]
    return ends, machines


@kernel
def _anneal(
    line: Stages,
    candidates: Candidates,
    order: Ints,
    best: Ints,
    moves: Ints,
    temperatures: Floats,
    lower_bound: float,
    budget: Floats,
) -> None:
    size, cost, least = len(order), np.inf, np.inf
    while least > lower_bound and charge(budget, WIDTH):
        for place in range(size):
            store(candidates.job, place, 0, spread(order[place]))
        for lane in range(WIDTH if cost < np.inf else 0):
            source, target = pick(size), pick(size)
            if np.random.random() < 0.4:
                target = min(max(source + (1 + pick(_NEAR)) * (2 * pick(2) - 1), 0), size - 1)
            moves[lane, 0], moves[lane, 1], moves[lane, 2] = source, target, np.random.random() < 0.7
            _move(candidates.job[:, lane], moves[lane])
        _score(line, candidates)
        temperature = temperatures[0] * (temperatures[1] / temperatures[0]) ** spent(budget)
        lowest, chosen = cost, -1
        for lane in range(WIDTH):
            noisy_cost = candidates.scores[1, lane] + temperature * np.log(np.random.random())
            if candidates.scores[0, lane] < least:
                least, noisy_cost = candidates.scores[0, lane], -np.inf
            if noisy_cost <= lowest:
                lowest, chosen = noisy_cost, lane
        if chosen >= 0:
            cost = candidates.scores[1, chosen]
            _move(order, moves[chosen])
            for place in range(size if lowest == -np.inf else 0):
                best[place] = order[place]


@inner
def _move(order: Ints | Singles, move: Ints) -> None:
    """Shift a job from one place to another, or with a third number of 1 exchange the two."""
    source, target = move[0], move[1]
    job, step = order[source], 1 if target > source else -1
    if move[2]:
        order[source] = order[target]
    else:
        for place in range(source, target, step):
            order[unsigned(place)] = order[unsigned(place + step)]
    order[target] = job


@inner
def _score(line: Stages, candidates: Candidates) -> None:
    """Schedule the job order of each candidate. The cost is the makespan plus a share of the mean finish.

    A job leaves a stage when the next takes its machine, so the queue of the next stage needs no sorting.
    """
    size, finishes = len(candidates.job), spread(0.0)
    _look_up(line.release, candidates.job, candidates.time)
    for stage in range(len(line.duration)):
        count = line.machines[stage]
        _look_up(line.duration[stage], candidates.job, candidates.duration)
        for machine in range(count):
            store(candidates.busy_until, machine, 0, spread(0.0))
        for place in range(size + count):
            free, job, end = load(candidates.busy_until, 0, 0), spread(0.0), spread(np.inf)
            if place < size:
                job = load(candidates.job, place, 0)
                end = maximum(free, load(candidates.time, place, 0)) + load(candidates.duration, place, 0)
            else:
                finishes = finishes + free
            if place >= count:
                store(candidates.job, place - count, 0, load(candidates.busy_with, 0, 0))
                store(candidates.time, place - count, 0, free)
            new = end
            for machine in range(1, count):
                until, other = load(candidates.busy_until, machine, 0), load(candidates.busy_with, machine, 0)
                store(candidates.busy_until, machine - 1, 0, where_less(new, until, end, until))
                store(candidates.busy_with, machine - 1, 0, where_less(new, until, job, other))
                job, end = where_less(new, until, other, job), maximum(end, until)
            store(candidates.busy_until, count - 1, 0, end)
            store(candidates.busy_with, count - 1, 0, job)
    _look_up(line.delivery, candidates.job, candidates.duration)
    makespan = spread(0.0)
    for place in range(size):
        makespan = maximum(makespan, load(candidates.time, place, 0) + load(candidates.duration, place, 0))
    store(candidates.scores, 0, 0, makespan)
    weight = _FINISHES / (len(line.duration) * len(candidates.busy_until))
    store(candidates.scores, 1, 0, makespan + finishes * weight)


@inner
def _look_up(by_job: Singles, jobs: Singles, found: Singles) -> None:
    for place in range(len(jobs)):
        for lane in range(WIDTH):
            found[place, lane] = by_job[unsigned(np.int32(jobs[place, lane]))]
