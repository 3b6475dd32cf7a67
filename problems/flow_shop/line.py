"""A flow shop as its kernels see it: one or more layers of durations, and how they become objectives.

A crisp shop has one layer. A fuzzy shop has one for each corner of its trapezoids; it brings a `rule`
of its own type, and an overload of `combine_layers` for that type.
"""

from typing import Any, NamedTuple

import numpy as np
from numba import types
from numba.extending import overload

from ...toolboxes.jit import INNER_OPTIONS, Floats, Ints, inner, kernel
from ...toolboxes.jit.simd import Singles
from ...toolboxes.search.search import charge
from ..search.context import SearchContext, offer
from ..shop.measures import MAKESPAN, MEASURES, Jobs, measure_completions
from .decoder import time_order


class Line(NamedTuple):
    """The instance, and room to evaluate in."""

    durations: Floats  # by layer, job and machine
    singles: Singles  # the same in single precision, which is enough to choose a move by
    origin: float  # the first release
    jobs: Jobs  # with dates from the origin
    rule: Any
    free: Floats  # by machine
    completions: Floats  # by job
    measures: Floats  # by layer, the crisp shop's objectives
    values: Floats  # the problem's built-in objectives


def new_line(durations: Floats, jobs: Jobs, rule: Any, objectives: int) -> Line:
    """Make a line; each thread needs its own."""
    layers, count, machines = durations.shape
    room = np.empty(machines), np.empty(count), np.zeros((layers, len(MEASURES))), np.empty(objectives)
    return Line(durations, durations.astype(np.float32), *jobs.from_origin(), rule, *room)


def combine_layers(rule: Any, measures: Floats, values: Floats) -> None:
    """Turn the layers' crisp measures into the problem's objective values; for kernels only."""
    raise NotImplementedError


@overload(combine_layers, jit_options=INNER_OPTIONS)
def _crisp(rule, measures, values):  # type: ignore[no-untyped-def]
    def copy_the_only_layer(rule, measures, values):  # type: ignore[no-untyped-def]
        for column in range(len(values)):
            values[column] = measures[0, column]

    return copy_the_only_layer if isinstance(rule, types.NoneType) else None


@inner
def evaluate(line: Line, order: Ints) -> None:
    """Work out an order's `line.values` in full precision."""
    for layer, durations in enumerate(line.durations):
        time_order(order, None, durations, line.jobs.release, None, line.free, line.completions, None)
        measure_completions(line.completions, line.jobs, line.measures[layer])
        line.measures[layer, MAKESPAN] += line.origin
    combine_layers(line.rule, line.measures, line.values)


@inner
def judge(line: Line, order: Ints, context: SearchContext) -> None:
    """Evaluate an order and offer it."""
    evaluate(line, order)
    offer(context, line.values, order)


@kernel
def offer_order(line: Line, order: Ints, context: SearchContext) -> None:
    """Call `judge` from Python, if the budget allows."""
    if charge(context.budget, 1):
        judge(line, order, context)


@inner
def shift(order: Ints, source: int, target: int) -> None:
    """Move the job at one place to another."""
    job, step = order[source], 1 if source < target else -1
    for place in range(source, target, step):
        order[place] = order[place + step]
    order[target] = job
