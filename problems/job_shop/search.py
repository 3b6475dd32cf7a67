"""Which search serves which direction in a job shop."""

from functools import cached_property

import numpy as np

from ...toolboxes.jit import Floats, Ints
from ...toolboxes.search.search import ALLOWED, USED, charge, spent
from ..disjunctive.graph import new_graph
from ..disjunctive.makespan import MakespanSearch
from ..disjunctive.shop import GraphSchedule, GraphShop
from ..flexible_shop.engine.arrays import build_arrays
from ..flexible_shop.engine.bounds import lower_bound
from ..flexible_shop.engine.chains import find_chains
from ..flexible_shop.engine.objectives import OBJECTIVES
from ..flexible_shop.plain_shops import as_flexible
from ..flexible_shop.search.strategy import FlexibleSearch
from ..search.context import SearchContext, least_known, offer_values
from ..search.temperature import random_temperature
from ..shop.data import ShopData
from ..shop.measures import (
    DEVIATION,
    FLOW_TIME,
    MAKESPAN,
    MAX_TARDINESS,
    MEASURES,
    TARDY_JOBS,
    Jobs,
    measure_all,
)
from .annealing import AnnealingState, anneal
from .decoders import decode_operations
from .dispatching import dispatch
from .iterated import iterate
from .routes import RouteArrays, operation_order, read_genes
from .timing import new_timing

_DISPATCHES = 20
_HORIZONS = 400
_WARM, _COLD = 0.5, 0.03  # shares of uphill moves that are accepted


class JobShopSearch:
    """Seeds and local search on operation-based chromosomes."""

    def __init__(self, data: ShopData, routes: RouteArrays, jobs: Jobs, *, makespan_alone: bool) -> None:
        self._data, self._routes, self._jobs, self._makespan_alone = data, routes, jobs, makespan_alone

    @cached_property
    def _flexible(self) -> FlexibleSearch:
        data = as_flexible(self._data)
        return FlexibleSearch(data, build_arrays(data), find_chains(data), None, makespan_alone=False)

    @cached_property
    def _bound(self) -> float:
        return lower_bound(as_flexible(self._data)) if self._makespan_alone else 0.0

    def lower_bound(self) -> float:
        """Return the makespan at which the run may stop; 0 if other objectives count too."""
        return self._bound

    def construct(self, context: SearchContext) -> Ints:
        """Take the best of a few dispatched schedules, and improve it."""
        genes = dispatch(self._routes, self._jobs, context.direction)
        if not self._offer(genes, context):
            return genes
        for _ in range(_DISPATCHES):
            if spent(context.budget) < 0.3:
                self._offer(dispatch(self._routes, self._jobs, context.direction), context)
        genes[:] = context.genes[0]
        self.improve(genes, context)
        return genes

    def improve(self, genes: Ints, context: SearchContext) -> None:
        """Use tabu search for one longest path, iterated search for sums of many, and annealing elsewhere."""
        due = self._jobs.due
        if context.direction[MAKESPAN] == 1:
            self._minimise_makespan(genes, context, np.zeros(len(due)))
        elif context.direction[MAX_TARDINESS] == 1:
            # With the time from its due date to the last one added to each job, lateness is makespan.
            last = due[np.isfinite(due)].max() + (
                0 if np.isfinite(due).all() else self._routes.duration.sum()
            )
            self._minimise_makespan(genes, context, last - np.minimum(due, last))
        elif context.direction[DEVIATION]:
            self._anneal(genes, context)
        elif context.direction[TARDY_JOBS]:
            self._improve_as_flexible(genes, context)
        else:
            iterate(self._routes, self._jobs, genes, context)

    def _minimise_makespan(self, genes: Ints, context: SearchContext, delivery: Floats) -> None:
        routes = self._routes
        if not charge(context.budget, 1):  # for the result, which is known only in ticks until the end
            return
        modes = np.arange(len(genes) + 1, dtype=np.int32)
        shop = GraphShop(routes.first, modes, routes.machine, routes.duration, routes.release, delivery)
        start = GraphSchedule(operation_order(genes), modes[:-1])
        genes[:] = routes.job[MakespanSearch(shop).improve(start, context.budget, self._bound).order]
        offer_values(context, self._values(genes), genes)

    def _improve_as_flexible(self, genes: Ints, context: SearchContext) -> None:
        """Use the flexible shop's search, whose chromosomes and objectives begin with the job shop's."""
        further = np.zeros(len(OBJECTIVES) - len(MEASURES))
        direction, weights = np.append(context.direction, further), np.append(context.weights, further)
        with_machines = np.append(genes, np.zeros_like(genes))
        self._flexible.improve(with_machines, context._replace(direction=direction, weights=weights))
        genes[:] = with_machines[: len(genes)]

    def _anneal(self, genes: Ints, context: SearchContext) -> None:
        routes, jobs = self._routes, self._jobs
        graph = new_graph(routes.first, routes.duration, routes.release, np.zeros(len(jobs.due)))
        pays = context.weights[DEVIATION] * jobs.share > context.weights[FLOW_TIME] * jobs.weight
        timing = new_timing(graph, np.where(pays, jobs.due, 0.0))
        arrays = genes.copy(), np.empty(len(jobs.due)), np.empty(len(MEASURES))
        state = AnnealingState(graph, timing, bool(pays.any()), routes, jobs, *arrays)
        horizon, temperature = np.zeros(1), random_temperature(_WARM, _COLD)
        if state.waits:
            # Each search aims at one makespan: a weighted sum would skip the front's long straight part.
            share = max(0.0, 1 - context.direction[MAKESPAN] / 0.8)  # the least makespan gets a fifth of them
            horizon = self._horizons(genes, timing.target, context, np.array([share**2]))
        read_genes(graph, routes, genes)
        anneal(state, horizon, temperature, context, genes)
        if state.waits and MAKESPAN in context.columns:
            # What is left of the budget offers the best order under many horizons.
            count = int(min(_HORIZONS, context.budget[ALLOWED] - context.budget[USED]))
            read_genes(graph, routes, genes)
            horizons = self._horizons(genes, timing.target, context, np.linspace(0, 1, count))
            anneal(state, horizons, temperature, context, genes)

    def _horizons(self, genes: Ints, target: Floats, context: SearchContext, shares: Floats) -> Floats:
        """Place horizons between the least known makespan and one that hardly binds."""
        routes, last = self._routes, self._routes.first[1:] - 1
        own = self._values(genes)[MAKESPAN]
        near = min(own, least_known(context, MAKESPAN))
        far = max(own, target.max() + np.bincount(routes.machine[last], routes.duration[last]).max())
        whole = (routes.duration % 1 == 0).all()
        return np.unique(np.round(near + shares * (far - near), 0 if whole else 6))

    def _offer(self, genes: Ints, context: SearchContext) -> bool:
        allowed = charge(context.budget, 1)
        if allowed:
            offer_values(context, self._values(genes), genes)
        return allowed

    def _values(self, genes: Ints) -> Floats:
        routes = self._routes
        no_holds, starts = np.zeros((1, len(routes.release))), np.empty_like(routes.duration)
        return measure_all(decode_operations(genes[None], no_holds, routes, starts), self._jobs).ravel()
