"""All objectives of all insertions of one job. Each lane of a vector tries another place."""

from typing import NamedTuple

import numpy as np

from ...toolboxes.jit import Floats, Ints, inner, later, signed, unsigned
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
from ..shop.measures import (
    DEVIATION,
    FLOW_TIME,
    MAKESPAN,
    MAX_TARDINESS,
    TARDINESS,
    TARDY_JOBS,
    Jobs,
)
from .rules import (
    OBJECTIVES,
    SETUP_TIME,
    FlowRules,
    family_at,
    has_setups,
    is_blocking,
    is_separator,
    total_setup_time,
)

# A count of tardy jobs is flat nearly everywhere. This one counts a job that is almost on time for less.
NEARLY_TARDY = len(OBJECTIVES)
ROWS = NEARLY_TARDY + 1
END, LATEST_END = range(2)  # the end of the job at a place, and the latest end of those before it


class Scores(NamedTuple):
    """Scratch space for `score_insertions`, and its result."""

    table: Singles  # ROWS rows for each layer, and a column for each place
    heads: Singles  # by place: when each machine is ready for the inserted job, then END and LATEST_END
    free: Singles


def new_scores(layers: int, genes: int, machines: int) -> Scores:
    """Make the tables of one search."""
    return Scores(rows(layers * ROWS, genes), rows(machines + 2, genes), rows(machines))


@inner
def score_insertions(
    durations: Singles, release: Floats, rules: FlowRules | None, jobs: Jobs, order: Ints, dated: bool,
    scores: Scores, top: int,
) -> None:  # fmt: skip
    """Score the last gene of `order` at each place, into the table's rows from `top`.

    Unless `dated`, the objectives that need due dates are left out.
    """
    others, machines = len(order) - 1, durations.shape[1]
    table, heads, free = scores.table, scores.heads, scores.free
    _fill_heads(durations, release, rules, order, heads)
    for first in range(0, others + 1, WIDTH):
        places = load(LANE_NUMBERS, 0, 0) + first
        for row in range(top, top + ROWS):
            store(table, row, first, spread(0))
        # The jobs before the inserted one end as they did without it.
        for place in range(min(others, first + WIDTH)):
            if not is_separator(rules, order[place]):
                ends, counted = spread(heads[machines + END, place]), where_less(place, places, 1, 0)
                _count(jobs, order[place], ends, counted, dated, table, top, first)

        for machine in range(machines):
            store(free, machine, 0, load(heads, machine, first))
        _append(durations, release, rules, jobs, order[others], spread(1), dated, scores, top, first)

        makespan = load(heads, machines + LATEST_END, first)
        is_unaffected = False  # the jobs of later factories also end as they did
        for place in range(first, others):
            job, counted = order[place], where_less(place, places, 0, 1)
            if is_separator(rules, job):
                makespan = maximum(makespan, counted * load(free, machines - 1, 0))
            if not is_unaffected:
                _add_setups(rules, order, place, places, free)
                _append(durations, release, rules, jobs, job, counted, dated, scores, top, first)
                is_unaffected = is_separator(rules, job) and place >= first + WIDTH
            elif not is_separator(rules, job):
                makespan = maximum(makespan, heads[machines + END, place])
                _count(jobs, job, spread(heads[machines + END, place]), counted, dated, table, top, first)
        store(table, top + MAKESPAN, first, maximum(makespan, load(free, machines - 1, 0)))
    _score_setups(rules, order, table)


@inner
def _append(
    durations: Singles, release: Floats, rules: FlowRules | None, jobs: Jobs, gene: int, counted: Singles,
    dated: bool, scores: Scores, top: int, first: int,
) -> None:  # fmt: skip
    """Time one more gene in the lanes where `counted` is 1. The other lanes add nothing, and stay."""
    free, job = scores.free, unsigned(gene)
    if is_separator(rules, gene):
        for machine in range(len(free)):
            store(free, machine, 0, where_less(0, counted, 0, load(free, machine, 0)))
        return
    time = counted * release[job]
    for machine in range(unsigned(len(free))):
        time = maximum(time, load(free, machine, 0))
        if is_blocking(rules) and machine > 0:
            previous = signed(machine) - 1
            store(free, previous, 0, maximum(counted * time, load(free, previous, 0)))
        time = time + counted * durations[job, machine]
        store(free, machine, 0, time)
    _count(jobs, job, time, counted, dated, scores.table, top, first)


@inner
def _add_setups(rules: FlowRules | None, order: Ints, place: int, places: Singles, free: Singles) -> None:
    """Set up for the job at a place: after the inserted job, after its old predecessor, or not yet."""
    if rules is not None and has_setups(rules):
        inserted = family_at(rules, order, len(order) - 1)
        before, own = family_at(rules, order, place - 1), family_at(rules, order, place)
        for machine in range(unsigned(len(free))):
            usual = where_less(places, place, rules.setups[before, own, machine], 0)
            setup = where_equal(places, place, rules.setups[inserted, own, machine], usual)
            store(free, machine, 0, load(free, machine, 0) + setup)


@inner
def _fill_heads(
    durations: Singles, release: Floats, rules: FlowRules | None, order: Ints, heads: Singles
) -> None:
    machines, others = unsigned(durations.shape[1]), len(order) - 1
    ends = heads[machines:]
    for machine in range(machines):
        heads[machine, 0] = 0
    for place in range(others):
        job, this, following = unsigned(order[place]), unsigned(place), unsigned(place + 1)
        if is_separator(rules, order[place]):
            for machine in range(machines):
                heads[machine, following] = 0
            ends[LATEST_END, following] = ends[LATEST_END, this]
            continue
        before, own = family_at(rules, order, place - 1), family_at(rules, order, place)
        time = np.float32(release[job])
        for machine in range(machines):
            ready = heads[machine, this]
            if rules is not None:
                ready += rules.setups[before, own, machine]
            time = later(time, ready)
            if is_blocking(rules) and machine > 0:
                heads[machine - unsigned(1), following] = time
            heads[machine, following] = time = time + durations[job, machine]
        ends[END, this], ends[LATEST_END, following] = time, later(time, ends[LATEST_END, this])
    if rules is not None and has_setups(rules):
        inserted = family_at(rules, order, others)
        for place in range(others + 1):
            before = family_at(rules, order, place - 1)
            for machine in range(machines):
                heads[machine, place] += rules.setups[before, inserted, machine]


@inner
def _score_setups(rules: FlowRules | None, order: Ints, table: Singles) -> None:
    if rules is not None and has_setups(rules):
        others, sums, inserted = order[:-1], rules.setup_sums, family_at(rules, order, len(order) - 1)
        total = total_setup_time(others, rules)
        for place in range(len(order)):
            before, after = family_at(rules, others, place - 1), family_at(rules, others, place)
            table[SETUP_TIME, place] = (
                total + sums[before, inserted] + sums[inserted, after] - sums[before, after]
            )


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
