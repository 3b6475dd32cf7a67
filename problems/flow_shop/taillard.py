"""The best places to reinsert jobs for the makespan, by Taillard's acceleration (1990).

Heads and tails of the order without a job give the makespan of each insertion in one pass over the
machines. Each lane leaves out another job, so sixteen jobs are tried in the time of one.
"""

from typing import NamedTuple

import numpy as np

from ...toolboxes.jit import Floats, Ints, inner, signed, unsigned
from ...toolboxes.jit.simd import LANE_NUMBERS, WIDTH, Singles, load, maximum, rows, spread, store, where_less

MAKESPAN, PATHS, PLACE = range(3)


class Tables(NamedTuple):
    """Room for `best_places`, and its answer."""

    tails: Singles  # for each place a row for each machine, and one for paths that start at a later release
    heads: Singles
    taken: Singles  # the durations of each lane's job, then its release
    best: Singles  # rows MAKESPAN, PATHS and PLACE


def new_tables(jobs: int, machines: int) -> Tables:
    """Make the tables of one search."""
    return Tables(rows(jobs * (machines + 1)), rows(machines), rows(machines + 1), rows(3))


@inner
def best_places(durations: Singles, release: Floats, order: Ints, first: int, tables: Tables) -> None:
    """For the jobs at places `first`, `first` + 1, ... find the place that gives the least makespan.

    A tie goes to the least sum, over the machines, of the longest path through the inserted job:
    that is the place at which it adds the least idle time.
    """
    machines, others = durations.shape[1], len(order) - 1
    tails, heads, taken = tables.tails, tables.heads, tables.taken
    for lane in range(WIDTH):
        job = order[min(first + lane, others)]
        taken[machines, lane] = release[job]
        for machine in range(machines):
            taken[machine, lane] = durations[job, machine]
    left_out = load(LANE_NUMBERS, 0, 0) + first
    _fill_tails(durations, release, order, first, tails)

    for machine in range(machines):
        store(heads, machine, 0, spread(0))
    least, least_paths, best_place = spread(np.inf), spread(np.inf), spread(0)
    for place in range(others + 1):
        row = place * (machines + 1)
        before, after = unsigned(order[place]), unsigned(order[min(place + 1, others)])
        time = where_less(place, left_out, release[before], release[after])
        inserted, makespan, paths = load(taken, machines, 0), load(tails, row + machines, 0), spread(0)
        for machine in range(unsigned(machines)):
            head = load(heads, machine, 0)
            inserted = maximum(inserted, head) + load(taken, machine, 0)
            through = inserted + load(tails, row + signed(machine), 0)
            makespan, paths = maximum(makespan, through), paths + through
            duration = where_less(place, left_out, durations[before, machine], durations[after, machine])
            time = maximum(time, head) + duration
            store(heads, machine, 0, time)
        gain = where_less(makespan, least, 1, where_less(least, makespan, 0, least_paths - paths))
        least, least_paths = where_less(0, gain, makespan, least), where_less(0, gain, paths, least_paths)
        best_place = where_less(0, gain, place, best_place)
    store(tables.best, MAKESPAN, 0, least)
    store(tables.best, PATHS, 0, least_paths)
    store(tables.best, PLACE, 0, best_place)


@inner
def _fill_tails(durations: Singles, release: Floats, order: Ints, first: int, tails: Singles) -> None:
    machines, others = durations.shape[1], len(order) - 1
    left_out = load(LANE_NUMBERS, 0, 0) + first
    for machine in range(machines + 1):
        store(tails, others * (machines + 1) + machine, 0, spread(0))
    for place in range(others - 1, -1, -1):
        row, next_row = place * (machines + 1), (place + 1) * (machines + 1)
        before, after = unsigned(order[place]), unsigned(order[place + 1])
        tail = spread(0)
        for machine in range(machines - 1, -1, -1):
            column = unsigned(machine)
            duration = where_less(place, left_out, durations[before, column], durations[after, column])
            tail = maximum(tail, load(tails, next_row + machine, 0)) + duration
            store(tails, row + machine, 0, tail)
        released = where_less(place, left_out, release[before], release[after]) + tail
        store(tails, row + machines, 0, maximum(released, load(tails, next_row + machines, 0)))
