"""What the annealing minimises: a weighted sum of the objectives, and of what they exceed a goal by.

A maximum is the same for all schedules that agree in their last job or their busiest machine.
So the excess of `max_workload` is summed over all machines. That of the makespan is summed over all
operations, each against the latest end that the goal allows it, and in its machine's working time.
A goal in every objective also reaches the points of a front that no weighted sum prefers.
"""

from typing import NamedTuple

import numpy as np

from ....toolboxes.jit import Floats, Ints, inner, kernel, later
from ....toolboxes.search.directions import ranges
from ...search.context import SearchContext
from ...shop.measures import DEVIATION, MAKESPAN, MAX_TARDINESS, TARDINESS, TARDY_JOBS, Jobs
from ..constraints.calendars import to_clock, to_work
from ..constraints.energy import mode_rates
from ..constraints.rule import RuleArrays
from ..data import FlexibleData
from ..engine.decoder import Decoded
from ..engine.objectives import COST, MAX_WORKLOAD, OVERRUN, PLAN_CHANGE, VALUES, VIOLATION, Totals

_LARGEST = [MAKESPAN, MAX_WORKLOAD]
_KNOWN_LAST = [*_LARGEST, DEVIATION, MAX_TARDINESS, TARDY_JOBS]
_DEPTH = 0.1  # the most by which the goal of a largest value lies below it
_EXCESS = 0.6  # how much the excess of a largest value counts beside other goals, since it counts many times
_SLOPE = 0.3  # how much an objective still counts below its goal
_NEGLIGIBLE = 0.002


class CostEvaluator(NamedTuple):
    """The first three arrays have a number for each of `Totals.values`."""

    weights: Floats
    goal: Floats
    penalties: Floats  # for each unit above the goal
    latest: Floats  # by mode: the working time by which it must end for the makespan's goal; or empty
    step: float  # about what one move changes
    negligible: float  # a rise below this does not adapt the temperature, which would otherwise fall too far
    expected_gain: float  # about the most that a move gains in the objectives that are known only at its end
    lateness_scale: float  # the lateness at which a tardy job adds half its weight to the cost again
    lower_bound: float  # the makespan at which the search may stop


@inner
def cost_of(totals: Totals, jobs: Jobs, evaluator: CostEvaluator) -> float:
    """Return what a measured schedule costs."""
    values, cost = totals.values, 0.0
    for objective in range(len(values)):
        cost += evaluator.weights[objective] * values[objective]
        if evaluator.penalties[objective]:
            for part in totals.loads if objective == MAX_WORKLOAD else values[objective : objective + 1]:
                cost += evaluator.penalties[objective] * later(part - evaluator.goal[objective], 0.0)
    for job in range(len(jobs.due) if evaluator.weights[TARDY_JOBS] else 0):
        late = later(totals.completions[job] - jobs.due[job], 0.0)
        cost += evaluator.weights[TARDY_JOBS] * late / (late + evaluator.lateness_scale)
    return float(cost)


def overrun_cost(decoded: Decoded, evaluator: CostEvaluator) -> float:
    """Return the part of a schedule's cost that `Totals` keep only as a change."""
    timing = decoded.schedule.timing[decoded.order]
    excess = (
        np.maximum(timing["work_end"] - evaluator.latest[timing["mode"]], 0).sum()
        if len(evaluator.latest)
        else 0.0
    )
    return float(evaluator.weights[OVERRUN] * excess)


class Goals:
    """Draws the goals of one search."""

    def __init__(
        self, data: FlexibleData, rules: RuleArrays, context: SearchContext, draw: np.random.Generator
    ) -> None:
        self._rules, self._context, self._draw, self._jobs = rules, context, draw, len(data.jobs)
        self._least = np.full(len(_LARGEST), np.inf)  # the least values of these that the search has reached
        self._steps = np.full(VALUES, data.duration.mean() or 1.0)  # what one move changes each objective by
        self._steps[[TARDY_JOBS, PLAN_CHANGE]] = 1.0
        self._steps[[DEVIATION, COST]] *= 1 / self._jobs, _usual_rate(data)

    def along(self, decoded: Decoded, lower_bound: float) -> CostEvaluator:
        """Return the cost for the direction of the search."""
        weights, goal, penalties = np.zeros((3, VALUES))
        weights[:VIOLATION] = self._context.weights
        self._least = np.minimum(self._least, decoded.values[0, _LARGEST])
        goal[_LARGEST] = self._least * (1 - _DEPTH * self._draw.random())
        goal[MAKESPAN] = max(goal[MAKESPAN], lower_bound)
        penalties[_LARGEST] = weights[_LARGEST]
        return self._evaluator(decoded.order, weights, goal, penalties, lower_bound)

    def beyond(self, decoded: Decoded, *, nearest: bool) -> CostEvaluator:
        """Return a cost whose goal beats a point of the front, the `nearest` or any, in one objective.

        Another objective may then be worse than in that point.
        """
        context, draw = self._context, self._draw
        front, columns = context.points[: context.counts[0]], context.columns
        distances = np.abs((front - decoded.values[0, columns]) / ranges(front)).sum(axis=1)
        point = front[distances.argmin() if nearest else draw.integers(len(front))].copy()
        better, worse = draw.permutation(len(columns))[:2]
        point[better] -= ranges(front)[better] / (2 * len(front))
        if draw.random() < 0.5:
            point[worse] = max(point[worse], draw.choice(front[:, worse]))
        goal, penalties = np.zeros((2, VALUES))
        goal[columns] = np.where((front % 1).any(axis=0), point, np.floor(point))
        penalties[columns] = 3 ** draw.random(len(columns)) / self._steps[columns]
        penalties[_LARGEST] *= _EXCESS
        return self._evaluator(decoded.order, _SLOPE * penalties, goal, penalties, -1.0)

    def _evaluator(
        self, order: Ints, weights: Floats, goal: Floats, penalties: Floats, lower_bound: float
    ) -> CostEvaluator:
        rules, steps, duration = self._rules, self._steps * (weights + penalties), self._steps[MAKESPAN]
        latest = np.full(len(rules.modes) if penalties[MAKESPAN] else 0, np.inf)
        if len(latest):
            _count_back(rules, order, goal[MAKESPAN], np.full(len(rules.operations), np.inf), latest)
        step = float(steps.sum()) or 1.0
        weights[OVERRUN], penalties[MAKESPAN] = penalties[MAKESPAN], 0.0
        weights[TARDINESS] += weights[MAX_TARDINESS] / self._jobs
        weights[VIOLATION] = 1000 * step / duration
        scales = step, _NEGLIGIBLE * step, 2 * steps[_KNOWN_LAST].sum(), 5 * duration, lower_bound
        return CostEvaluator(weights, goal, penalties, latest, *map(float, scales))


def _usual_rate(data: FlexibleData) -> float:
    rate = mode_rates(data).mean() if len(data.mode_rate) else data.rate.mean()
    return float(rate + data.column("idle_rate").mean()) or 1.0


@kernel
def _count_back(rules: RuleArrays, order: Ints, makespan: float, starts: Floats, latest: Floats) -> None:
    """Write each mode's latest end and each operation's latest start, with all machines taken as free."""
    for turn in range(len(order) - 1, -1, -1):
        own, needed, start = rules.operations[order[turn]], np.inf, -np.inf
        for arc in range(own.first_after, own.last_after):
            needed = min(needed, starts[rules.neighbours[arc]])
        for index in range(own.first_mode, own.first_mode + own.modes):
            mode = rules.modes[index]
            calendar = rules.machines[mode.machine].calendar
            latest[index] = to_work(rules.calendars, calendar, min(makespan, needed - mode.lag))
            start = later(start, to_clock(rules.calendars, calendar, latest[index] - mode.duration, False))
        starts[order[turn]] = start
