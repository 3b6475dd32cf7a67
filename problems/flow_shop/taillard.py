"""The best places to insert jobs for the makespan, by Taillard's acceleration (1990).

Heads and tails of an order give the makespan of each insertion in one pass over the machines, also with
setups (Ruiz and Stützle, 2008) and blocking (Wang et al., 2010). Each lane of a vector removes one job and
inserts one, so sixteen moves are tried in the time of one.
"""

from typing import Any, NamedTuple

import numpy as np

from ...toolboxes.jit import Floats, Ints, inner, signed, unsigned
from ...toolboxes.jit.simd import (
    LANE_NUMBERS,
    WIDTH,
    Singles,
    load,
    maximum,
    rows,
    spread,
    store,
    where_equal,
    where_less,
)
from .rules import FlowRules, family_at, has_setups, is_blocking

MAKESPAN, PLACE, WITHOUT = range(3)  # the last is the makespan if nothing is inserted


class InsertionTables(NamedTuple):
    """Scratch space for `best_insertions`, and its result."""

    inserted: Ints  # by lane, the job to insert
    tails: Singles  # for each place a row for each machine, and one for paths that start at a later release
    heads: Singles
    taken: Singles  # the durations of each lane's job, then its release
    setups_into: Singles  # by place and machine, from the job before that place to each lane's job
    setups_out: Singles  # likewise from each lane's job to the job at that place
    best: Singles  # rows MAKESPAN, PLACE and WITHOUT


def new_tables(jobs: int, machines: int) -> InsertionTables:
    """Make the tables of one search."""
    by_place = (rows((jobs + 2) * (machines + 1)) for _ in range(3))
    tails, into, out = by_place
    return InsertionTables(
        np.zeros(WIDTH, np.int32), tails, rows(machines), rows(machines + 1), into, out, rows(3)
    )


@inner
def best_places(
    durations: Singles,
    release: Floats,
    rules: FlowRules | None,
    order: Ints,
    first: int,
    tables: InsertionTables,
) -> None:
    """For the jobs at places `first`, `first` + 1, ... find the place that gives the least makespan."""
    lanes = min(WIDTH, len(order) - first)
    for lane in range(lanes):
        tables.inserted[lane] = order[first + lane]
    best_insertions(durations, release, rules, order, load(LANE_NUMBERS, 0, 0) + first, lanes, tables)


@inner
def best_insertions(
    durations: Singles, release: Floats, rules: FlowRules | None, order: Ints, removed: Any, lanes: int,
    tables: InsertionTables,
) -> None:  # fmt: skip
    """In each of the first `lanes` lanes, remove the job at place `removed` and insert that lane's job.

    A tie goes to the least sum, over the machines, of the longest path through the inserted job:
    that is the place at which it adds the least idle time.
    """
    machines, others = durations.shape[1], len(order) - 1
    tails, heads, taken = tables.tails, tables.heads, tables.taken
    _copy_into_lanes(durations, release, rules, order, lanes, tables)
    _fill_tails(durations, release, rules, order, removed, tails)

    for machine in range(machines):
        store(heads, machine, 0, spread(0))
    least, least_paths, best_place = spread(np.inf), spread(np.inf), spread(0)
    for place in range(others + 1):
        store(tables.best, WITHOUT, 0, load(heads, machines - 1, 0))
        row, next_row = place * (machines + 1), (place + 1) * (machines + 1)
        before, after = unsigned(order[place]), unsigned(order[min(place + 1, others)])
        families = _families_around(rules, order, place)
        time = where_less(place, removed, release[before], release[after])
        inserted, makespan, paths = load(taken, machines, 0), load(tails, row + machines, 0), spread(0)
        previous_tail = spread(0)
        for machine in range(unsigned(machines)):
            k = signed(machine)
            head = ready = load(heads, k, 0)
            tail = load(tails, row + k, 0)
            if has_setups(rules):
                into, out = tables.setups_into, tables.setups_out
                ready = head + where_less(removed, place, load(into, next_row + k, 0), load(into, row + k, 0))
                tail = tail + where_less(place, removed, load(out, row + k, 0), load(out, next_row + k, 0))
                head = head + _setup_at(rules, families, place, removed, machine)
            inserted, time = maximum(inserted, ready), maximum(time, head)
            if is_blocking(rules) and k > 0:  # a job leaves the previous machine as it starts on this one
                makespan = maximum(makespan, inserted + previous_tail)
                store(heads, k - 1, 0, time)
            inserted, previous_tail = inserted + load(taken, k, 0), tail
            makespan, paths = maximum(makespan, inserted + tail), paths + (inserted + tail)
            time = time + where_less(place, removed, durations[before, machine], durations[after, machine])
            store(heads, k, 0, time)
        gain = where_less(makespan, least, 1, where_less(least, makespan, 0, least_paths - paths))
        least, least_paths = where_less(0, gain, makespan, least), where_less(0, gain, paths, least_paths)
        best_place = where_less(0, gain, place, best_place)
    store(tables.best, MAKESPAN, 0, least)
    store(tables.best, PLACE, 0, best_place)


@inner
def _copy_into_lanes(
    durations: Singles,
    release: Floats,
    rules: FlowRules | None,
    order: Ints,
    lanes: int,
    tables: InsertionTables,
) -> None:
    """Give each lane the durations, the release and the setups of the job that it inserts."""
    machines = unsigned(durations.shape[1])
    for lane in range(unsigned(lanes)):
        job = tables.inserted[lane]
        tables.taken[machines, lane] = release[job]
        for machine in range(machines):
            tables.taken[machine, lane] = durations[job, machine]
    if rules is not None and has_setups(rules):
        for place in range(len(order) + 1):
            before, after = family_at(rules, order, place - 1), family_at(rules, order, place)
            row = unsigned(place * (signed(machines) + 1))
            for lane in range(unsigned(lanes)):
                own = unsigned(rules.family[tables.inserted[lane]])
                for machine in range(machines):
                    tables.setups_into[row + machine, lane] = rules.setups[before, own, machine]
                    tables.setups_out[row + machine, lane] = rules.setups[own, after, machine]


@inner
def _fill_tails(
    durations: Singles, release: Floats, rules: FlowRules | None, order: Ints, removed: Any, tails: Singles
) -> None:
    """Write the longest path from the start of each operation to the end of the schedule."""
    machines, others = durations.shape[1], len(order) - 1
    for machine in range(machines + 1):
        store(tails, others * (machines + 1) + machine, 0, spread(0))
    for place in range(others - 1, -1, -1):
        row, next_row = place * (machines + 1), (place + 1) * (machines + 1)
        before, after = unsigned(order[place]), unsigned(order[place + 1])
        families = _families_around(rules, order, place + 1)
        tail = spread(0)
        for machine in range(machines - 1, -1, -1):
            column, following = unsigned(machine), load(tails, next_row + machine, 0)
            if has_setups(rules):
                following = following + _setup_at(rules, families, place + 1, removed, column)
            tail = maximum(tail, following)
            if is_blocking(rules) and machine < machines - 1:
                store(tails, row + machine + 1, 0, tail)
            tail = tail + where_less(place, removed, durations[before, column], durations[after, column])
            store(tails, row + machine, 0, tail)
        released = where_less(place, removed, release[before], release[after]) + tail
        store(tails, row + machines, 0, maximum(released, load(tails, next_row + machines, 0)))


@inner
def _families_around(rules: FlowRules | None, order: Ints, place: int) -> tuple[int, int, int]:
    return (
        family_at(rules, order, place - 1),
        family_at(rules, order, place),
        family_at(rules, order, place + 1),
    )


@inner
def _setup_at(
    rules: FlowRules | None, families: tuple[int, int, int], place: int, removed: Any, machine: int
) -> Any:
    """Return the setup of the job that stands at a place once each lane's job is removed."""
    if rules is None:
        return spread(0)
    a, b, c = families
    moved_up = where_equal(place, removed, rules.setups[a, c, machine], rules.setups[b, c, machine])
    return where_less(place, removed, rules.setups[a, b, machine], moved_up)
