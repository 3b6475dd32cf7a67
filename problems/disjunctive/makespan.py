"""The search for the makespan as job shops and flexible shops call it."""

import numpy as np

from ...toolboxes.jit import Floats
from ...toolboxes.search.search import PROGRESS, charge, spent
from ..search.context import uniform
from .blocks import FARTHEST
from .graph import Graph, new_graph
from .insertion import Insertion
from .job_order import JobOrder, anneal_jobs
from .queues import Assignment
from .rules import GraphRules
from .shop import GraphSchedule, GraphShop
from .tabu import Best, tabu_search
from .tabu_list import PAIRS, TabuList
from .ticks import in_ticks

_WORK_WEIGHTS = 0.3, 1.4  # each search draws its own: too much, and it never leaves the quickest machines
_UNEQUAL = 0.1  # machines differ in speed if the shortest modes would save this share of all modes' time
# Tenures of modes, for going back and for going on. Where speeds differ, few modes are good, and soon needed.
_MODE_TENURES, _SHORT_MODE_TENURES = (10, 4), (4, 1)
# The operations of a long path share its slack. So each search draws the share that one of them may take.
_LEAST_SLACK = 0.05
_FOR_EVER = np.iinfo(np.int32).max
_WARM, _COLD = 0.12, 0.025  # temperatures for the order of the jobs, as parts of the mean setup and run
_FALL = 0.6  # how far, by the end of the run, a search's start has moved from warm to cold
_FOR_JOBS = 0.6  # the share of a search's budget that the order of the jobs may take


class MakespanSearch:
    """A shop laid out for the kernels. Several threads may search it at once.

    Attributes:
        most_resources: The columns of a schedule's `resources`.
    """

    def __init__(self, shop: GraphShop) -> None:
        self._shop, self._ticks = shop, in_ticks(shop)
        self._queues, self.most_resources = int(shop.machine.max()) + 1, 0
        self._tenure = 3 + min(len(shop.release) // self._queues, 10)
        if (rules := self._ticks.rules) is not None:
            self._queues = max(self._queues, int(rules.members.max(initial=0)) + 1)
            self.most_resources = int((rules.modes["last_demand"] - rules.modes["first_demand"]).max())
        reinserts = rules is not None and rules.reinserts
        self._tenure += 2 * reinserts
        self._operation = np.repeat(np.arange(len(shop.first_mode) - 1), np.diff(shop.first_mode))
        self._extra = (
            shop.duration - np.minimum.reduceat(shop.duration, shop.first_mode[:-1])[self._operation]
        )
        self._saves_work = bool(not reinserts and self._extra.sum() > _UNEQUAL * shop.duration.sum())
        self._mode_tenures = _SHORT_MODE_TENURES if self._saves_work else _MODE_TENURES
        self._slots = 1 + self.most_resources

    def improve(
        self,
        schedule: GraphSchedule,
        budget: Floats,
        lower_bound: float = 0.0,
        *,
        keep_modes: bool = False,
        slack: Floats | None = None,
    ) -> GraphSchedule:
        """Run the tabu search until the budget ends or the makespan is down to `lower_bound`.

        In a shop with constraints, the result's order is that of the starts of the setups, as far as the
        precedences allow. With `keep_modes`, every operation keeps its mode. `slack` is, by operation, how
        much longer than in its shortest mode it may take in any schedule that beats the best one known.
        """
        _, _, rules, best, _ = self._search(schedule, budget, lower_bound, keep_modes, slack)
        order, resources = best.order.astype(np.int32), None
        if rules is not None:
            order = order[np.argsort(best.setup_start[order], kind="stable")]
            resources = best.queue.reshape(self._slots, -1)[1:, : len(order)].T.astype(np.int32)
        return GraphSchedule(order, best.mode.astype(np.int32), resources)

    def reorder_jobs(
        self, schedule: GraphSchedule, budget: Floats, lower_bound: float, tolerance: float
    ) -> GraphSchedule:
        """Spend a part of the budget on the order of whole jobs, if a schedule has nearly one such order.

        It has if serving the jobs in one order everywhere lengthens it by at most the share `tolerance`.
        If not, it is returned as it is; so too in a shop without constraints, without precedences within
        jobs, or with some between jobs.
        """
        shop, rules, size = self._shop, self._ticks.rules, len(schedule.order)
        if (
            rules is None
            or not rules.arcs["within_job"].all()
            or not len(rules.arcs)
            or not charge(budget, 2)
        ):
            return schedule
        job = np.repeat(np.arange(len(shop.release), dtype=np.int32), np.diff(shop.first))
        *_, timed, given = self._search(schedule, np.zeros(4), 0.0)
        starts = np.bincount(job, timed.setup_start[:size]) / np.diff(shop.first)
        by_jobs = schedule._replace(order=np.lexsort((job, starts[job])).astype(np.int32))
        graph, assignment, rules, best, makespan = self._search(by_jobs, np.zeros(4), 0.0)
        if rules is None or makespan > (1 + tolerance) * given:
            return schedule
        cursors, role = np.zeros((2, self._queues), np.uint32), np.zeros(len(assignment.queue), np.int32)
        space = JobOrder(job, cursors[0], cursors[1], role, graph.ends.copy(), graph.tails.copy(), best.order)
        work, now = graph.duration[:size].mean() + rules.operations["setup"].mean(), spent(budget)
        shares = np.array([now, now + _FOR_JOBS * (1 - now)])
        temperatures = work * np.array([_WARM * (_COLD / _WARM) ** (_FALL * budget[PROGRESS]), _COLD])
        anneal_jobs(graph, assignment, rules, space, temperatures, shares, budget, self._bound(lower_bound))
        return schedule._replace(order=best.order.astype(np.int32))

    def _search(
        self,
        schedule: GraphSchedule,
        budget: Floats,
        lower_bound: float,
        keep_modes: bool = False,
        slack: Floats | None = None,
    ) -> tuple[Graph, Assignment, GraphRules | None, Best, int]:
        """Return the state in which a tabu search ends, its best schedule and that one's makespan."""
        graph, assignment, rules = self._new_graph(schedule)
        size, insertion = len(schedule.order), None
        if rules is not None or (len(assignment.machine) > size and not keep_modes):
            trial, chosen = np.zeros((2, self._slots, 3), np.uint32)
            saved = np.zeros((2 * self._slots * FARTHEST, 3), np.int32)
            weight, saves_work = (
                float(np.interp(uniform(), (0, 1), _WORK_WEIGHTS)),
                self._saves_work and not keep_modes,
            )
            insertion = Insertion(weight, *self._mode_tenures, saves_work, trial, chosen, saved)
        tabu = TabuList(np.zeros(PAIRS, np.int32), np.zeros_like(assignment.duration), self._tenure)
        if keep_modes:
            tabu.modes[:], tabu.modes[schedule.mode] = _FOR_EVER, 0
        elif slack is not None and self._saves_work:
            allowed = _LEAST_SLACK ** uniform() * np.maximum(slack, 0.0)[self._operation]
            tabu.modes[self._extra > allowed] = _FOR_EVER
        path, (starts, best_starts) = np.empty(size, np.uint32), np.zeros((2, size + 1), np.int32)
        best = Best(graph.order.copy(), assignment.mode.copy(), assignment.queue.copy(), best_starts)
        bound = self._bound(lower_bound)
        makespan = tabu_search(graph, assignment, rules, insertion, tabu, path, starts, best, budget, bound)
        return graph, assignment, rules, best, makespan

    def _bound(self, time: float) -> int:
        ticks = self._ticks
        return int(max((time - ticks.origin) * ticks.scale + ticks.rounded_up, 0))

    def _new_graph(self, schedule: GraphSchedule) -> tuple[Graph, Assignment, GraphRules | None]:
        """Return what one search changes, with a schedule's order and choices but with empty queues."""
        shop, ticks, rules, size = self._shop, self._ticks, self._ticks.rules, len(schedule.order)
        durations, queue = ticks.duration[schedule.mode], shop.machine[schedule.mode]
        if rules is None:
            graph = new_graph(shop.first, durations, ticks.release, ticks.delivery)
        else:
            rules = rules._replace(operations=rules.operations.copy(), arcs=rules.arcs.copy())
            queues = np.zeros((self._slots, rules.stride), np.int32)
            queues[0, :size] = queue
            if schedule.resources is not None:
                queues[1:, :size] = schedule.resources.T
            queue, zeros = queues.ravel(), 0 * durations
            graph = new_graph(np.arange(size + 1, dtype=np.int32), durations, zeros, zeros, len(queue))
            # An operation that overlaps its successor still ends before it.
            graph = graph._replace(last=np.setdiff1d(graph.last, rules.arcs["before"]).astype(np.uint32))
        graph.order[:] = schedule.order
        first_mode, machine, mode, held = (
            each.astype(np.uint32) for each in (shop.first_mode, shop.machine, schedule.mode, queue)
        )
        cursor = np.zeros(self._queues, np.uint32)
        return graph, Assignment(first_mode, machine, ticks.duration, mode, held, cursor), rules
