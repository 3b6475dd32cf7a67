"""Which search serves which direction in a flow shop with setups, no waiting, blocking or factories."""

from functools import cached_property
from typing import Any

import numpy as np

from ...toolboxes.jit import Floats, Ints
from ..problem import Problem
from ..search.context import SearchContext, uniform
from ..shop.measures import DEVIATION, FLOW_TIME, MAKESPAN, Jobs
from .arrays import FlowArrays, offer_order
from .exchange import anneal_factories
from .factories import join_factories
from .forward_beam import Guide
from .greedy import insert_greedily, iterate_greedily
from .rules import SETUP_TIME, FlowRules, has_setups
from .search import FlowShopSearch
from .taillard import new_tables
from .tour import MOST_NODES, Arcs, reduced_arcs, shorten_tour

_RESTARTS = 0.5  # the share of the searches for one objective that start from a beam's order
_SECONDS = 1.0  # of a search for one objective, which gains more from its length than from a population


class VariantSearch(FlowShopSearch):
    """Seeds and local search for a crisp shop with rules."""

    def __init__(self, durations: Floats, jobs: Jobs, rules: FlowRules, factories: int) -> None:
        super().__init__(durations[None], jobs, rules=rules)
        self._factories = factories

    def needs(self, problem: Problem) -> dict[str, Any]:
        """Return the options of `register_search`."""
        return super().needs(problem) | {"seconds": _SECONDS if len(problem.objectives) == 1 else 0.0}

    def construct(self, context: SearchContext) -> Ints:
        """Build an order by beam search or by insertion, and improve it."""
        shop, priority = self._arrays(context), self._priority_order(context)
        jobs, durations = len(priority), shop.singles[0]
        orders = [priority[factory :: self._factories].copy() for factory in range(self._factories)]
        fallback = join_factories(orders, jobs)
        offer_order(shop, fallback, context)
        if (order := self._beams(shop, context)) is not None:
            self._search(shop, order, context)
        elif context.direction[MAKESPAN] == 1 or self._is_tour(shop, context):
            tables = new_tables(*durations.shape)
            for each in orders:
                insert_greedily(durations, shop.release, shop.single_rules, each, 1, tables, context.budget)
            self._search(shop, join_factories(orders, jobs), context)
        else:
            separators = np.full(self._factories - 1, jobs, np.int32)
            self._search_direction(shop, np.append(separators, priority), self._factories, context)
        return fallback

    def improve(self, order: Ints, context: SearchContext) -> None:
        """Search from the order, or now and then from a new one that a beam has built."""
        shop = self._arrays(context)
        offer_order(shop, order, context)
        is_restart = context.direction.max() == 1 and uniform() < _RESTARTS
        restart = self._beams(shop, context) if is_restart else None
        self._search(shop, order if restart is None else restart, context)

    def _search(self, shop: FlowArrays, order: Ints, context: SearchContext) -> None:
        """Use the search that is made for the makespan or for the setups, where only that one counts."""
        offer_order(shop, order, context)
        if self._is_tour(shop, context):
            order = self._shorten_tour(shop, order, context)
            offer_order(shop, order, context)
        if context.direction[MAKESPAN] < 1:
            self._search_direction(shop, order, len(order) - 1, context)
        elif self._factories > 1:
            anneal_factories(shop, order, context)
        else:
            iterate_greedily(shop, order, new_tables(*shop.singles[0].shape), context)

    def _beams(self, shop: FlowArrays, context: SearchContext) -> Ints | None:
        """Run beams for a weighted sum of the makespan and the flow time, in half the budget."""
        if self._factories > 1 or context.direction[DEVIATION:].any() or self._is_tour(shop, context):
            return None
        durations, weights = shop.singles[0], context.weights
        jobs, machines = durations.shape
        flow_time = weights[FLOW_TIME] * shop.jobs.weight.sum() / 2  # what a delay costs half way through
        share = weights[MAKESPAN] / (weights[MAKESPAN] + flow_time) if flow_time else 1.0
        ramp = np.linspace(1, -1, machines) * (machines > 1)
        slope = share * 0.3 * uniform() + (1 - share) * (0.4 + 0.4 * uniform())
        idle_weights = (1 + (1 - share) * 0.7 * uniform()) * (1 + slope * ramp) / machines
        lookahead = 1.0 if np.ptp(shop.jobs.weight) else 0.2 + 0.4 * uniform()
        # Jobs that are short on the last machines are kept for the end, as in Palmer's rule (1965).
        credits = (durations * (0.6 * uniform() - 0.3 - 0.5 * uniform() * ramp)).mean(axis=1)
        guide = Guide(idle_weights.astype(np.float32), lookahead, 1 - share, share * jobs / 2, credits)
        return self._widening_beams(shop, durations, guide, 0.5, context)

    def _is_tour(self, shop: FlowArrays, context: SearchContext) -> bool:
        """Tell whether the objective is a sum over pairs of consecutive jobs, and the shop not too large."""
        if context.direction[SETUP_TIME] == 1:
            return 3 < len(shop.rules.setups) + self._factories - 1 <= MOST_NODES and has_setups(shop.rules)
        is_distance = shop.rules.no_wait and self._factories == 1 and not shop.jobs.release.any()
        return bool(context.direction[MAKESPAN] == 1 and is_distance and 3 <= len(shop.release) < MOST_NODES)

    def _shorten_tour(self, shop: FlowArrays, order: Ints, context: SearchContext) -> Ints:
        """Improve the order of the families as a tour, in which the jobs of one family stay together."""
        if context.direction[MAKESPAN] == 1:
            arcs, family, until = self._distance_arcs, shop.single_rules.family, 0.95
        else:  # to split a family may save setups, which is left to the search that follows
            arcs, family, until = self._setup_arcs, shop.rules.family, 0.7
        nodes, empty_line = family[order], family[-1]
        nodes[nodes == empty_line] += np.arange(1, self._factories, dtype=np.int32)
        tour = np.array(list(dict.fromkeys([empty_line, *nodes.tolist()])))
        places = np.argsort(shorten_tour(arcs, tour, until, context.budget))
        return order[np.argsort((places[nodes] - places[empty_line]) % len(places), kind="stable")]

    @cached_property
    def _distance_arcs(self) -> Arcs:
        return reduced_arcs(self._shared.single_rules.setups[:, :, 0].astype(np.float64))

    @cached_property
    def _setup_arcs(self) -> Arcs:
        """The nodes are the families, and then the empty line once for each factory."""
        sums = self._shared.rules.setup_sums
        families = np.minimum(np.arange(len(sums) + self._factories - 1), len(sums) - 1)
        return reduced_arcs(sums[np.ix_(families, families)])
