"""What the annealing minimises: a weighted sum of the objectives, and of what they exceed a goal by.

A maximum is the same for all schedules that agree in their last job or their busiest machine.
So the excess of `max_workload` is summed over all machines. That of the makespan is summed over all
operations, each against the latest end that the goal allows it, and in its machine's working time.
Where there are shifts, the tardiness leaps each time that a job ends a night later. So there, and the more
the earlier in a run, each operation also pays for the working time by which it ends too late for a due date.
That price is lower in a shop with a backlog, where some jobs must be given up to save the others.
A goal in every objective also reaches the points of a front that no weighted sum prefers.
"""

from typing import NamedTuple

import numpy as np

from ....toolboxes.jit import Floats, Ints, inner, kernel, later
from ....toolboxes.jit.records import Records, records
from ....toolboxes.search.directions import ranges
from ....toolboxes.search.search import PROGRESS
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
_FAR_LATE = 5  # mean durations of an operation


class CostEvaluator(NamedTuple):
    """The first three arrays have a number for each of `Totals.values`."""

    weights: Floats
    goal: Floats
    penalties: Floats  # for each unit above the goal
    latest: Records  # by goal and mode: the `end` in working time that the goal allows, and a delay's `price`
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
    latest = evaluator.latest[:, timing["mode"]]
    return float((latest["price"] * np.maximum(timing["work_end"] - latest["end"], 0)).sum())


class Goals:
    """Draws the goals of one search."""

    def __init__(
        self, data: FlexibleData, rules: RuleArrays, context: SearchContext, draw: np.random.Generator
    ) -> None:
        self._rules, self._context, self._draw, self._jobs = rules, context, draw, len(data.jobs)
        self._due, self._weight = np.append(data.due, np.nan), np.append(data.weight, 0.0)
        has_shifts = len(data.shifts) + len(data.hours) > 0
        self._for_dates = (1 - context.budget[PROGRESS]) * has_shifts
        self._least = np.full(len(_LARGEST), np.inf)  # the least values of these that the search has reached
        self._steps = np.full(VALUES, data.duration.mean() or 1.0)  # what one move changes each objective by
        self._steps[[TARDY_JOBS, PLAN_CHANGE]] = 1.0
        self._steps[[DEVIATION, COST]] *= 1 / self._jobs, _usual_rate(data)

    def backlog(self, decoded: Decoded) -> float:
        """Return a number that rises from 0 towards 1 with the mean time by which the jobs are late."""
        late = np.fmax(decoded.totals.completions - self._due, 0)[: self._jobs].mean()
        return float(late / (late + _FAR_LATE * self._steps[MAKESPAN]))

    def along(self, decoded: Decoded, lower_bound: float) -> CostEvaluator:
        """Return the cost for the direction of the search."""
        weights, goal, penalties = np.zeros((3, VALUES))
        weights[:VIOLATION] = self._context.weights
        self._least = np.minimum(self._least, decoded.values[0, _LARGEST])
        goal[_LARGEST] = self._least * (1 - _DEPTH * self._draw.random())
        goal[MAKESPAN] = max(goal[MAKESPAN], lower_bound)
        penalties[_LARGEST] = weights[_LARGEST]
        return self._evaluator(decoded, weights, goal, penalties, lower_bound)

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
        return self._evaluator(decoded, _SLOPE * penalties, goal, penalties, -1.0)

    def _evaluator(
        self, decoded: Decoded, weights: Floats, goal: Floats, penalties: Floats, lower_bound: float
    ) -> CostEvaluator:
        steps, duration = self._steps * (weights + penalties), self._steps[MAKESPAN]
        step = float(steps.sum()) or 1.0
        latest = self._latest_ends(
            decoded.order,
            (goal[MAKESPAN], penalties[MAKESPAN]),
            (self._due, self._for_dates * (1 - self.backlog(decoded)) * weights[TARDINESS] * self._weight),
        )
        weights[OVERRUN], penalties[MAKESPAN] = 1.0, 0.0
        weights[TARDINESS] += weights[MAX_TARDINESS] / self._jobs
        weights[VIOLATION] = 1000 * step / duration
        scales = step, _NEGLIGIBLE * step, 2 * steps[_KNOWN_LAST].sum(), _FAR_LATE * duration, lower_bound
        return CostEvaluator(weights, goal, penalties, latest, *map(float, scales))

    def _latest_ends(self, order: Ints, *goals: tuple[Floats | float, Floats | float]) -> Records:
        """Return a row for each goal with a price. A goal is a time and a price, for all jobs or by job."""
        rules, priced = self._rules, [goal for goal in goals if np.any(goal[1])]
        latest = records(end=np.full(len(priced) * len(rules.modes), np.inf), price=0.0)
        latest, job = latest.reshape(len(priced), len(rules.modes)), rules.operations["job"]
        for row, goal in zip(latest, priced, strict=True):
            times, prices = (np.broadcast_to(each, self._jobs + 1)[job] for each in goal)
            _count_back(rules, order, times, prices, np.full(len(job), np.inf), row)
        return latest


def _usual_rate(data: FlexibleData) -> float:
    rate = mode_rates(data).mean() if len(data.mode_rate) else data.rate.mean()
    return float(rate + data.column("idle_rate").mean()) or 1.0


@kernel
def _count_back(
    rules: RuleArrays, order: Ints, times: Floats, prices: Floats, starts: Floats, latest: Records
) -> None:
    """Write each mode's latest end and price and each operation's latest start, with all machines free.

    `times` and `prices` are by operation. A time is NaN if the operation's job has none.
    """
    for turn in range(len(order) - 1, -1, -1):
        operation = order[turn]
        own, needed, start = rules.operations[operation], np.inf, -np.inf
        for arc in range(own.first_after, own.last_after):
            needed = min(needed, starts[rules.neighbours[arc]])
        time = np.inf if np.isnan(times[operation]) else times[operation]
        if min(time, needed) == np.inf:
            continue
        for index in range(own.first_mode, own.first_mode + own.modes):
            mode = rules.modes[index]
            calendar = rules.machines[mode.machine].calendar
            end = to_work(rules.calendars, calendar, min(time, needed - mode.lag))
            latest[index].end, latest[index].price = end, prices[operation]
            start = later(start, to_clock(rules.calendars, calendar, end - mode.duration, False))
        starts[operation] = start
