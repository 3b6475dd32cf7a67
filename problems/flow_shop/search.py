"""Which search serves which direction in a flow shop, crisp or fuzzy."""

import math
from functools import cached_property
from typing import Any

import numpy as np

from ...toolboxes.jit import Floats, Ints
from ...toolboxes.jit.simd import Singles
from ...toolboxes.search.search import spent
from ..problem import Problem
from ..search.context import SearchContext, least_known, uniform
from ..shop.measures import DEVIATION, FLOW_TIME, MAKESPAN, Jobs
from .arrays import FlowArrays, new_arrays, offer_order
from .beam import BEAM_MEMORY, beam_search
from .forward_beam import Guide, forward_beam, widest_beam
from .greedy import insert_greedily, iterate_greedily
from .insertion import new_scores
from .pareto import search_direction
from .rules import SETUP_TIME, FlowRules
from .taillard import new_tables

_MANY_JOBS = 100  # from here on, a beam gains more flow time than insertions do
_WIDE_BEAM = 1.0  # seconds


class FlowShopSearch:
    """Seeds and local search on layers of durations; the first built-in objective is the makespan."""

    def __init__(
        self, durations: Floats, jobs: Jobs, scoring: Any = None, rules: FlowRules | None = None
    ) -> None:
        self._durations, self._jobs, self._scoring, self._rules = durations, jobs, scoring, rules
        self._mean = durations.mean(axis=0).astype(np.float32)

    def needs(self, problem: Problem) -> dict[str, Any]:
        """Return the options of `register_search`. Many jobs are better served by few, wide beams."""
        wide = problem.objectives == (problem.built_in[FLOW_TIME],) and len(self._mean) >= _MANY_JOBS
        return {"origin": float(self._jobs.release.min()), "seconds": _WIDE_BEAM if wide else 0.0}

    def construct(self, context: SearchContext) -> Ints:
        """Insert the jobs one by one in an order that suits the direction, and improve the result."""
        shop, order = self._arrays(context), self._priority_order(context)
        offer_order(shop, order, context)
        if context.direction[MAKESPAN] < 1:
            seed = None if context.direction[DEVIATION:].any() else self._flow_time_beams(shop, context)
            self._search_direction(shop, *((order, 1) if seed is None else (seed, len(seed) - 1)), context)
            return order
        tables = new_tables(*self._mean.shape)
        makespan = insert_greedily(self._mean, shop.release, None, order, 1, tables, context.budget)
        offer_order(shop, order, context)
        if makespan < np.inf:
            self._makespan_beams(shop, makespan, context)
            self.improve(context.genes[0].copy(), context)
        return order

    def improve(self, order: Ints, context: SearchContext) -> None:
        """Use Taillard's acceleration where a crisp makespan is all that counts."""
        shop = self._arrays(context)
        offer_order(shop, order, context)
        if context.direction[FLOW_TIME] == 1 and uniform() * _MANY_JOBS < len(order):
            seed = self._flow_time_beams(shop, context)
            order = order if seed is None else seed
        if context.direction[MAKESPAN] < 1 or len(self._durations) > 1:
            self._search_direction(shop, order, len(order) - 1, context)
            return
        if context.best[0] < np.inf and uniform() < 0.5:
            self._makespan_beams(shop, least_known(context, MAKESPAN) - shop.origin, context)
            order = context.genes[0].copy()
        iterate_greedily(shop, order, new_tables(*self._mean.shape), context)

    @cached_property
    def _shared(self) -> FlowArrays:
        return new_arrays(self._durations, self._jobs, self._scoring, 0, self._rules)

    def _arrays(self, context: SearchContext) -> FlowArrays:
        return self._shared.with_own_scratch(len(context.weights))

    def _search_direction(self, shop: FlowArrays, order: Ints, placed: int, context: SearchContext) -> None:
        scores = new_scores(len(shop.singles), len(order), shop.singles.shape[2])
        search_direction(shop, order, min(placed, len(order) - 1), scores, context)

    def _priority_order(self, context: SearchContext) -> Ints:
        """Put long jobs first for the makespan alone, else early due dates or short jobs of large weight."""
        jobs, work = self._jobs, self._mean.sum(axis=1)
        if context.direction[MAKESPAN] == 1:
            key = -work
        elif (
            self._scoring is None
            and uniform() * (1 - context.direction[MAKESPAN]) < context.direction[DEVIATION:SETUP_TIME].sum()
        ):
            key = jobs.due
        else:
            key = jobs.release + work / np.maximum(jobs.weight / (jobs.weight.mean() or 1.0), 1e-6)
        return np.argsort(key, kind="stable").astype(np.int32)

    def _flow_time_beams(self, shop: FlowArrays, context: SearchContext) -> Ints | None:
        """Run beams for the flow time in two thirds of the budget, with weights drawn at random."""
        jobs, machines = self._mean.shape
        slope = (0.4 + 0.4 * uniform()) * np.linspace(1, -1, machines)  # early machines' idle time costs more
        idle_weights = ((1 + 0.7 * uniform()) * (1 + slope) / machines).astype(np.float32)
        lookahead = 1.0 if np.ptp(shop.jobs.weight) else 0.2 + 0.4 * uniform()
        guide = Guide(idle_weights, lookahead, 1.0, 0.0, np.zeros(jobs))
        return self._widening_beams(shop, self._mean, guide, 2 / 3, context)

    def _widening_beams(
        self, shop: FlowArrays, durations: Singles, guide: Guide, until: float, context: SearchContext
    ) -> Ints | None:
        """Run ever wider beams from the front until a share of the budget is spent; return the last order."""
        jobs, rules = shop.jobs._replace(release=shop.release), shop.single_rules
        order, width, widest = None, 1, widest_beam(len(durations), durations.shape[1], rules)
        while widest:
            before = spent(context.budget)
            found = forward_beam(durations, jobs, rules, width, guide, context.budget)
            if found is None:
                break
            order = found
            offer_order(shop, order, context)
            growth = (until - spent(context.budget)) / max(spent(context.budget) - before, 1e-9)
            if growth < 1.5 or width >= widest:
                break
            width = min(widest, math.ceil(width * (growth if growth < 20 else 4)))
        return order

    def _makespan_beams(self, shop: FlowArrays, makespan: float, context: SearchContext) -> None:
        """Run beams with a falling upper bound on the makespan; after a failure, widen the beam.

        A bound that the beam can only just reach prunes the most nodes.
        """
        if shop.jobs.release.any():  # the beam's bounds know no release dates
            return
        idle_weight, width, cut = 0.02 * 25 ** uniform(), 1 + 3 * uniform(), 0.005
        jobs, machines = self._mean.shape
        while width * (28 * (jobs + 16) + 40 * machines) < BEAM_MEMORY:
            before = spent(context.budget)
            found = beam_search(self._mean, int(width), makespan * (1 - cut), idle_weight, context.budget)
            growth = 1.0
            if found is None:
                growth, cut = 3.0, max(cut / 4, 1e-6)
            else:
                offer_order(shop, found, context)
                makespan, cut = (
                    min(makespan * (1 - cut), shop.measures[:, MAKESPAN].mean() - shop.origin),
                    max(2 * cut, 0.001),
                )
            left, cost = 1 - spent(context.budget), spent(context.budget) - before
            if left <= max(cost, 0.1):
                return
            width *= min(growth, left / max(cost, 1e-9))
