"""All objectives of all insertions of one job. Each lane tries another place."""

from typing import NamedTuple

import numpy as np

from ...toolboxes.jit import Ints, inner, later, unsigned
from ...toolboxes.jit.simd import LANE_NUMBERS, WIDTH, Singles, load, maximum, rows, spread, store, where_less
from ..shop.measures import (
    DEVIATION,
    FLOW_TIME,
    MAKESPAN,
    MAX_TARDINESS,
    MEASURES,
    TARDINESS,
    TARDY_JOBS,
    Jobs,
)

# A count of tardy jobs is flat nearly everywhere. This one counts a job that is almost on time for less.
NEARLY_TARDY = len(MEASURES)
ROWS = NEARLY_TARDY + 1


class Scores(NamedTuple):
    """Room for `score_insertions`, and its answer."""

    table: Singles  # ROWS rows for each layer, and a column for each place
    heads: Singles  # when each machine is free before each place
    free: Singles


def new_scores(layers: int, jobs: int, machines: int) -> Scores:
    """Make the tables of one search."""
    return Scores(rows(layers * ROWS, jobs), rows(machines, jobs), rows(machines))


@inner
def score_insertions(
    durations: Singles, jobs: Jobs, order: Ints, dated: bool, scores: Scores, top: int
) -> None:
    """Score the last job of `order` at each place, into the table's rows from `top`.

    Unless `dated`, the objectives that need due dates are left out.
    """
    others, machines = len(order) - 1, durations.shape[1]
    table, heads, free = scores.table, scores.heads, scores.free
    _fill_heads(durations, jobs, order, heads)
    for first in range(0, others + 1, WIDTH):
        places = load(LANE_NUMBERS, 0, 0) + first
        for row in range(top, top + ROWS):
            store(table, row, first, spread(0))
        # The jobs before the inserted one end as they did without it.
        for place in range(min(others, first + WIDTH)):
            ends, counted = spread(heads[machines - 1, place + 1]), where_less(place, places, 1, 0)
            _count(jobs, order[place], ends, counted, dated, table, top, first)

        inserted = unsigned(order[others])
        time = spread(jobs.release[inserted])
        for machine in range(unsigned(machines)):
            time = maximum(time, load(heads, machine, first)) + durations[inserted, machine]
            store(free, machine, 0, time)
        _count(jobs, inserted, time, spread(1), dated, table, top, first)

        for place in range(first, others):
            job, counted = unsigned(order[place]), where_less(place, places, 0, 1)
            time = counted * jobs.release[job]
            for machine in range(unsigned(machines)):
                # A lane whose inserted job comes later adds nothing here, and so stays as it is.
                time = maximum(time, load(free, machine, 0)) + counted * durations[job, machine]
                store(free, machine, 0, time)
            _count(jobs, job, time, counted, dated, table, top, first)
        store(table, top + MAKESPAN, first, time)


@inner
def _fill_heads(durations: Singles, jobs: Jobs, order: Ints, heads: Singles) -> None:
    for place in range(unsigned(len(order) - 1)):
        job = unsigned(order[place])
        time = np.float32(jobs.release[job])
        for machine in range(unsigned(durations.shape[1])):
            before = heads[machine, place]
            time = later(time, before) + durations[job, machine]
            heads[machine, place + unsigned(1)] = time


@inner
def _count(
    jobs: Jobs, job: int, ends: Singles, counted: Singles, dated: bool, table: Singles, top: int, first: int
) -> None:
    """Add a job's part of each objective in the lanes where `counted` is 1."""
    _add(table, top + FLOW_TIME, first, counted * jobs.weight[job] * (ends - jobs.release[job]))
    if dated and jobs.due[job] < np.inf:
        lateness = counted * (ends - jobs.due[job])
        late = maximum(lateness, 0)
        _add(table, top + DEVIATION, first, jobs.share[job] * (late + late - lateness))
        _add(table, top + TARDINESS, first, jobs.weight[job] * late)
        _add(table, top + TARDY_JOBS, first, where_less(1e-6 * ends, late, 1, 0))
        _add(table, top + NEARLY_TARDY, first, late / (late + 0.1 * ends + 1e-30))
        store(table, top + MAX_TARDINESS, first, maximum(late, load(table, top + MAX_TARDINESS, first)))


@inner
def _add(table: Singles, row: int, first: int, amounts: Singles) -> None:
    store(table, row, first, load(table, row, first) + amounts)
