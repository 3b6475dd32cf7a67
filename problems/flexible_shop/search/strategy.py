"""The choice of a flexible shop's local search for each direction."""

import math
from functools import cached_property

import numpy as np

from ....toolboxes.jit import Ints
from ....toolboxes.search.directions import ENDS
from ....toolboxes.search.search import PROGRESS, USED, charge, spent
from ...search.context import SearchContext, least_known, offer_values, uniform
from ...search.temperature import new_temperature
from ...shop.measures import MAKESPAN, TARDINESS
from ..data import FlexibleData
from ..engine.arrays import ShopArrays
from ..engine.bounds import lower_bound
from ..engine.chains import Chains
from ..engine.decoder import Decoded, decode
from ..engine.gap_filling import fill_gaps
from ..engine.objectives import COST, MAX_WORKLOAD, PLAN_CHANGE, VIOLATION, WORKLOAD
from ..engine.state import new_state
from .annealing import anneal
from .as_graph import is_exact
from .cost import Goals, overrun_cost
from .dispatching import dispatch
from .hybrid_flow_shop import as_stages, search_job_order
from .move_mix import MoveMix
from .seeds import CONSTANTS, rule_for, share_for_dates
from .tabu import FlexibleTabu
from .work_centres import find_work_centres, search_work_centres

_DISPATCHES, _MORE_FOR_DATES = 100, 300  # tardiness gains from a finely tuned rule; the makespan does not
_WARM, _COLD = 0.04, 0.002  # shares of uphill moves that are accepted
_FOR_BACKLOG = 3.0  # the part by which those shares rise with the backlog, so that jobs can change places
_FALL = 0.8  # how far a search's initial temperature has moved to _COLD by the end of the run
_GOALS = 0.9  # the share of the searches between the ends of a front that aim at its points
# Such a search starts next to its goal. Its rates of acceptance are scaled by _USUAL_SIZE over the number of
# operations, within these limits, so that it accepts about as many uphill moves for a goal in any shop.
_USUAL_SIZE, _SCALES = 120, (0.25, 4.0)
_EPISODE = 35  # evaluations for each operation, after which another goal is drawn
_RESEQUENCE = 8  # tabu steps for each operation, before another goal is drawn
_LONGEST = 10_000_000  # steps times operations of such a search, which has no time limit
_BY_MACHINES = {MAKESPAN, WORKLOAD, MAX_WORKLOAD, COST}  # of these, a new order changes only the first
_PATH = 64  # operations of a job's critical path that are looked at
_JOB_ORDER = 0.8  # the share of the searches in a hybrid flow shop that reorder whole jobs
_ENDS = 0.6  # the share of the searches for one objective alone; rules make the ends hard to reach
_CENTRE_PACE = 2e-4  # seconds for the square of the operations, in a shop that is one work centre
# Whole jobs are reordered if one order of them lengthens a dispatched, or an improved, schedule by no more.
_SEED_TOLERANCE, _TOLERANCE = 0.5, 0.05
_APPROXIMATED = 0.5  # the share of the searches that begin with a tabu search, in a shop with hours or pins


class FlexibleSearch:
    """Seeds and local search. `in_time` is a chromosome that keeps no pin waiting, if one could."""

    def __init__(
        self,
        data: FlexibleData,
        shop: ShopArrays,
        chains: Chains,
        in_time: Ints | None,
        *,
        makespan_alone: bool,
    ) -> None:
        self._data, self._shop, self._chains, self._in_time = data, shop, chains, in_time
        self._centres = find_work_centres(data, shop)
        self._makespan_alone, size = makespan_alone, len(chains.operation)
        self._plain, self._exact = shop.plain, is_exact(data)
        self._stages = as_stages(data) if self._plain and makespan_alone else None
        pace = (5e-7 if self._plain else 3e-6) if self._exact and makespan_alone else 1e-5
        self.seconds = 1e-3 * size if self._stages else pace * size**2  # for one search
        self.ends = ENDS if self._plain else _ENDS
        if any(centre.share > 0.9 for centre in self._centres):
            self.seconds = _CENTRE_PACE * size**2

    @cached_property
    def _tabu(self) -> FlexibleTabu:
        return FlexibleTabu(self._data, self._shop, self._chains)

    def lower_bound(self) -> float:
        """Return the makespan at which the run may stop; less than any if other objectives count too."""
        return lower_bound(self._data) if self._makespan_alone else -1.0

    def construct(self, context: SearchContext) -> Ints:
        """Tune a dispatching rule's constants by trials, and improve its best schedule."""
        draw = _generator()
        constants, least, evaluator = draw.uniform(0.3, 0.7, CONSTANTS), math.inf, None
        best = self._in_time
        if best is not None and charge(context.budget, 1):
            self._offer(best, context)
        for trial in range(_DISPATCHES + round(_MORE_FOR_DATES * share_for_dates(context.direction))):
            tried = np.clip(constants + draw.normal(0, 0.25, CONSTANTS), 0, 1) if trial else constants
            rule = rule_for(self._data, context.direction, tried, draw.normal(size=len(self._data.jobs)))
            genes = dispatch(self._shop, self._chains, rule)
            if not charge(context.budget, 1):
                break
            decoded = self._offer(genes, context)
            evaluator = evaluator or Goals(self._data, self._shop.rules, context, draw).along(
                decoded, self.lower_bound()
            )
            if (cost := evaluator.weights @ decoded.values[0] + overrun_cost(decoded, evaluator)) < least:
                best, constants, least = genes, tried, cost
            if spent(context.budget) > 0.5:
                break
        genes = genes if best is None else best.copy()
        self.improve(genes, context, _SEED_TOLERANCE)
        return genes

    def improve(self, genes: Ints, context: SearchContext, tolerance: float = _TOLERANCE) -> None:
        """Improve a chromosome by annealing or, for the makespan, by the faster searches made for it."""
        if self._centres:
            search_work_centres(self._data, self._shop, self._chains, self._centres, genes, context)
        share = context.direction[MAKESPAN]
        if self._exact and uniform() < (share**2 if self._plain else share == 1):
            self._minimise_makespan(genes, context, tolerance)
            return
        if not self._exact and self._makespan_alone and uniform() < _APPROXIMATED:
            self._judge_tabu_search(genes, context)
        self._anneal(genes, context)

    def _minimise_makespan(self, genes: Ints, context: SearchContext, tolerance: float) -> None:
        data, budget, size = self._data, context.budget, len(self._chains.operation)
        if not charge(budget, 1):  # for the result, which is known only roughly until the end
            return
        if self._stages and uniform() < _JOB_ORDER:
            starts = decode(self._shop, self._chains, genes[None]).schedule.timing["work_start"][:size]
            order, genes[size:] = search_job_order(self._stages, starts, budget, self.lower_bound())
            genes[:size] = data.job_of[order]
        else:
            tabu, bound = self._tabu, self.lower_bound() - data.now
            schedule = tabu.search.reorder_jobs(tabu.read(genes), budget, bound, tolerance)
            allowed = tabu.slack(least_known(context, MAKESPAN))
            tabu.write(tabu.search.improve(schedule, budget, bound, slack=allowed), genes)
        self._offer(genes, context)

    def _judge_tabu_search(self, genes: Ints, context: SearchContext) -> None:
        """Run short tabu searches on a graph that approximates the shop, and keep the best as decoded."""
        tabu, budget, trial = self._tabu, context.budget, genes.copy()
        steps, schedule = self._short_search(), tabu.read(genes)
        least, until = np.inf, (1 + spent(budget)) / 2
        while spent(budget) < until and charge(budget, steps + 1):
            schedule = tabu.search.improve(schedule, np.array([0.0, steps, 0.0, 0.0]))
            tabu.write(schedule, trial)
            values = self._offer(trial, context).values[0]
            if not values[VIOLATION] and values[MAKESPAN] < least:
                least, genes[:] = values[MAKESPAN], trial

    def _short_search(self) -> int:
        size = len(self._chains.operation)
        return min(_RESEQUENCE * size, _LONGEST // size)

    def improve_filled(self, genes: Ints, context: SearchContext) -> None:
        """Improve a chromosome of the gap-filling representation, from the schedule that it stands for."""
        genes[:] = fill_gaps(self._shop, self._chains, genes[None])[0]
        self.improve(genes, context)

    def _offer(self, genes: Ints, context: SearchContext) -> Decoded:
        """Decode a chromosome, and offer it if it is feasible."""
        decoded = decode(self._shop, self._chains, genes[None])
        if not decoded.values[0, VIOLATION]:
            offer_values(context, decoded.values[0], genes)
        return decoded

    def _anneal(self, genes: Ints, context: SearchContext) -> None:
        shop, chains, budget, draw = self._shop, self._chains, context.budget, _generator()
        if not charge(budget, 1):
            return
        goals, path = Goals(self._data, shop.rules, context, draw), np.zeros(_PATH, np.int32)
        backlog = context.direction[TARDINESS] * goals.backlog(self._offer(genes, context))
        mix = MoveMix(self._data, restoring=bool(context.weights[PLAN_CHANGE]), backlog=backlog)
        at_points = context.counts[0] > 1 and context.direction.max() < 1 and draw.random() < _GOALS
        scale = 1 + _FOR_BACKLOG * backlog
        if at_points:
            scale = np.clip(_USUAL_SIZE / len(chains.operation), *_SCALES)
        temperature, renewal, going = None, 0.0, True
        while going:
            if 0 < renewal <= budget[USED] and self._exact and set(context.columns.tolist()) <= _BY_MACHINES:
                self._resequence(genes, context)
            decoded = decode(shop, chains, genes[None])
            if budget[USED] >= renewal:
                evaluator = (
                    goals.beyond(decoded, nearest=not renewal)
                    if at_points
                    else goals.along(decoded, self.lower_bound())
                )
                renewal = budget[USED] + _EPISODE * len(chains.operation)
            if temperature is None:
                warm = _WARM * (_COLD / _WARM) ** (_FALL * budget[PROGRESS])
                temperature = new_temperature(scale * warm, scale * _COLD, evaluator.step / 20)
            state = new_state(shop, decoded)
            going = anneal(
                shop.without_outset(),
                chains,
                state,
                evaluator,
                mix.menu(),
                mix.scores,
                path,
                temperature,
                context,
                genes,
            )

    def _resequence(self, genes: Ints, context: SearchContext) -> None:
        """Let a short tabu search order the operations on the machines that the annealing chose."""
        steps = self._short_search()
        if MAKESPAN in context.columns and charge(context.budget, steps + 1):
            tabu, budget = self._tabu, np.array([0.0, steps, 0.0, 0.0])
            tabu.write(tabu.search.improve(tabu.read(genes), budget, keep_modes=True), genes)
            self._offer(genes, context)


def _generator() -> np.random.Generator:
    """Make a generator from that of the search's thread."""
    return np.random.default_rng(int(uniform() * 2**53))
