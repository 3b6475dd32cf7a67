"""A flow shop as its kernels see it: one or more layers of durations, and how they become objectives.

A crisp shop has one layer. A fuzzy shop has one for each corner of its trapezoids; it brings a `scoring`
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
from ..shop.measures import MAKESPAN, Jobs, measure_completions
from .decoder import time_order
from .no_wait import as_one_machine
from .rules import OBJECTIVES, SETUP_TIME, FlowRules, total_setup_time


class FlowArrays(NamedTuple):
    """The instance, and scratch space to evaluate in. Times count from the first release."""

    durations: Floats  # by layer, job and machine
    rules: Any  # `FlowRules`, or None in the plain shop
    origin: float  # the first release
    jobs: Jobs
    scoring: Any  # None in a crisp shop
    # What moves are scored on: the shop in single precision, or the one machine that stands for it.
    singles: Singles
    release: Floats
    single_rules: Any
    free: Floats  # by machine
    completions: Floats  # by job
    measures: Floats  # by layer, the crisp shop's objectives
    values: Floats  # the problem's built-in objectives

    def with_own_scratch(self, objectives: int) -> "FlowArrays":
        """Return a copy for one more thread."""
        scratch = {name: getattr(self, name).copy() for name in ("free", "completions", "measures")}
        return self._replace(**scratch, values=np.empty(objectives))


def new_arrays(
    durations: Floats, jobs: Jobs, scoring: Any, objectives: int, rules: FlowRules | None = None
) -> FlowArrays:
    """Lay out a shop for its kernels."""
    layers, count, machines = durations.shape
    origin, jobs = jobs.from_origin()
    singles, release, single_rules = durations, jobs.release, None
    if rules is not None:
        rules = single_rules = rules.from_origin(origin)
        if rules.no_wait:
            means, release, single_rules = as_one_machine(durations[0], release, rules)
            singles = means[None]
        single_rules = single_rules._replace(setups=single_rules.setups.astype(np.float32, order="C"))
    scratch = np.empty(machines), np.empty(count), np.zeros((layers, len(OBJECTIVES))), np.empty(objectives)
    return FlowArrays(
        durations, rules, origin, jobs, scoring, singles.astype(np.float32), release, single_rules, *scratch
    )


def combine_layers(scoring: Any, measures: Floats, values: Floats) -> None:
    """Turn the layers' crisp measures into the problem's objective values; for kernels only."""
    raise NotImplementedError


@overload(combine_layers, jit_options=INNER_OPTIONS)
def _crisp(scoring, measures, values):  # type: ignore[no-untyped-def]
    def copy_the_only_layer(scoring, measures, values):  # type: ignore[no-untyped-def]
        for column in range(len(values)):
            values[column] = measures[0, column]

    return copy_the_only_layer if isinstance(scoring, types.NoneType) else None


@inner
def evaluate(shop: FlowArrays, order: Ints) -> None:
    """Compute an order's `shop.values` in full precision."""
    for layer, durations in enumerate(shop.durations):
        time_order(order, None, durations, shop.jobs.release, shop.rules, shop.free, shop.completions, None)
        measure_completions(shop.completions, shop.jobs, shop.measures[layer])
        shop.measures[layer, MAKESPAN] += shop.origin
        shop.measures[layer, SETUP_TIME] = total_setup_time(order, shop.rules)
    combine_layers(shop.scoring, shop.measures, shop.values)


@inner
def evaluate_and_offer(shop: FlowArrays, order: Ints, context: SearchContext) -> None:
    """Evaluate an order and offer it."""
    evaluate(shop, order)
    offer(context, shop.values, order)


@kernel
def offer_order(shop: FlowArrays, order: Ints, context: SearchContext) -> None:
    """Call `evaluate_and_offer` from Python, if the budget allows."""
    if charge(context.budget, 1):
        evaluate_and_offer(shop, order, context)


@inner
def shift(order: Ints, source: int, target: int) -> None:
    """Move the job at one place to another."""
    job, step = order[source], 1 if source < target else -1
    for place in range(source, target, step):
        order[place] = order[place + step]
    order[target] = job
