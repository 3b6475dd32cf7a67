"""Which search serves which direction in a flow shop, crisp or fuzzy."""

import math
from typing import Any

import numpy as np

from ...toolboxes.jit import Floats, Ints
from ...toolboxes.search.search import spent
from ..problem import Problem
from ..search.context import SearchContext, least_known, uniform
from ..shop.measures import DEVIATION, FLOW_TIME, MAKESPAN, Jobs
from .beam import beam_search
from .flow_beam import flow_beam
from .greedy import insert_greedily, iterate_greedily
from .insertion import new_scores
from .line import Line, new_line, offer_order
from .pareto import search_direction
from .taillard import new_tables

_BEAM_MEMORY = 100e6  # bytes
_MANY_JOBS = 100  # from here on, a beam gains more flow time than insertions do
_WIDE_BEAM = 1.0  # seconds


class FlowShopSearch:
    """Seeds and local search on layers of durations; the first built-in objective is the makespan."""

    def __init__(self, durations: Floats, jobs: Jobs, rule: Any = None) -> None:
        self._durations, self._jobs, self._rule = durations, jobs, rule
        self._mean = durations.mean(axis=0).astype(np.float32)

    def needs(self, problem: Problem) -> dict[str, Any]:
        """Return the options of `register_search`. Many jobs are better served by few, wide beams."""
        wide = problem.objectives == (problem.built_in[FLOW_TIME],) and len(self._mean) >= _MANY_JOBS
        return {"origin": float(self._jobs.release.min()), "seconds": _WIDE_BEAM if wide else 0.0}

    def construct(self, context: SearchContext) -> Ints:
        """Insert the jobs one by one in an order that suits the direction, and improve the result."""
        line, order = self._line(context), self._priority_order(context)
        offer_order(line, order, context)
        if context.direction[MAKESPAN] < 1:
            seed = None if context.direction[DEVIATION:].any() else self._hasten(line, context)
            self._search_direction(line, *((order, 1) if seed is None else (seed, len(seed) - 1)), context)
            return order
        tables = new_tables(*self._mean.shape)
        makespan = insert_greedily(self._mean, line.jobs.release, order, 1, tables, context.budget)
        offer_order(line, order, context)
        if makespan < np.inf:
            self._undercut(line, makespan, context)
            self.improve(context.genes[0].copy(), context)
        return order

    def improve(self, order: Ints, context: SearchContext) -> None:
        """Use Taillard's acceleration where a crisp makespan is all that counts."""
        line = self._line(context)
        offer_order(line, order, context)
        if context.direction[FLOW_TIME] == 1 and uniform() * _MANY_JOBS < len(order):
            seed = self._hasten(line, context)
            order = order if seed is None else seed
        if context.direction[MAKESPAN] < 1 or len(self._durations) > 1:
            self._search_direction(line, order, len(order) - 1, context)
            return
        if context.best[0] < np.inf and uniform() < 0.5:
            self._undercut(line, least_known(context, MAKESPAN) - line.origin, context)
            order = context.genes[0].copy()
        iterate_greedily(line, order, new_tables(*self._mean.shape), context)

    def _line(self, context: SearchContext) -> Line:
        return new_line(self._durations, self._jobs, self._rule, len(context.weights))

    def _search_direction(self, line: Line, order: Ints, placed: int, context: SearchContext) -> None:
        scores = new_scores(*self._durations.shape)
        search_direction(line, order, min(placed, len(order) - 1), scores, context)

    def _priority_order(self, context: SearchContext) -> Ints:
        """Put long jobs first for the makespan alone, else early due dates or short, weighty jobs."""
        jobs, work = self._jobs, self._mean.sum(axis=1)
        if context.direction[MAKESPAN] == 1:
            key = -work
        elif (
            self._rule is None
            and uniform() * (1 - context.direction[MAKESPAN]) < context.direction[DEVIATION:].sum()
        ):
            key = jobs.due
        else:
            key = jobs.release + work / np.maximum(jobs.weight / (jobs.weight.mean() or 1.0), 1e-6)
        return np.argsort(key, kind="stable").astype(np.int32)

    def _hasten(self, line: Line, context: SearchContext) -> Ints | None:
        """Run ever wider beams for the flow time, in two thirds of the allowance; return the last order."""
        jobs, machines = self._mean.shape
        slope = (0.4 + 0.4 * uniform()) * np.linspace(1, -1, machines)  # early machines' idle time costs more
        prices = ((1 + 0.7 * uniform()) * (1 + slope) / machines).astype(np.float32)
        foresight = 1.0 if np.ptp(line.jobs.weight) else 0.2 + 0.4 * uniform()
        order, width, widest = None, 1, int(_BEAM_MEMORY / (24 * (jobs + 16) + 8 * machines))
        while True:
            before = spent(context.budget)
            found = flow_beam(self._mean, line.jobs, width, prices, foresight, context.budget)
            if found is None:
                return order
            order = found
            offer_order(line, order, context)
            growth = (2 / 3 - spent(context.budget)) / max(spent(context.budget) - before, 1e-9)
            if growth < 1.5 or width >= widest:
                return order
            width = min(widest, math.ceil(width * (growth if growth < 20 else 4)))

    def _undercut(self, line: Line, makespan: float, context: SearchContext) -> None:
        """Ask beams for ever shorter makespans: ask for more after a success, and widen after a failure.

        A beam is at its best with a makespan to beat that it can only just reach, which prunes the most.
        """
        if line.jobs.release.any():  # the beam's bounds know no release dates
            return
        thrift, width, cut = 0.02 * 25 ** uniform(), 1 + 3 * uniform(), 0.005
        jobs, machines = self._mean.shape
        while width * (28 * (jobs + 16) + 40 * machines) < _BEAM_MEMORY:
            before = spent(context.budget)
            found = beam_search(self._mean, int(width), makespan * (1 - cut), thrift, context.budget)
            growth = 1.0
            if found is None:
                growth, cut = 3.0, max(cut / 4, 1e-6)
            else:
                offer_order(line, found, context)
                makespan, cut = (
                    min(makespan * (1 - cut), line.measures[:, MAKESPAN].mean() - line.origin),
                    max(2 * cut, 0.001),
                )
            left, cost = 1 - spent(context.budget), spent(context.budget) - before
            if left <= max(cost, 0.1):
                return
            width *= min(growth, left / max(cost, 1e-9))
