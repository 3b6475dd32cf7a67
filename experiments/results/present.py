"""The plan that a run started from, and how its front compares with it.

A flexible shop that was given a schedule holds two such plans. "The present plan" has the old times, which a
breakdown or a new job may have made impossible. "The present order, timed again" has the same machines and
orders under today's rules, and is what the points are compared with. Elsewhere there is only one plan.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...problems import FlexibleShop, Problem
from ...problems.planning.shops import is_late
from ...problems.tables import count
from .choosing import change, pick
from .outcomes import outcomes
from .record import Record, scores
from .schedules import decode_all
from .terminal import number
from .units import Units

PLAN, RETIMED = "present plan", "present order, timed again"


@dataclass(frozen=True)
class Present:
    """The initial solution set against the front: of several, the shop's own plan or the balanced one."""

    name: str  # PLAN or RETIMED
    solution: str
    values: list[float]
    feasible: bool
    header: tuple[str, ...]
    rows: list[tuple[str, ...]]  # by objective
    introduction: str  # which plan this is, where that needs saying
    verdict: str


def present_name(problem: Problem | None) -> str:
    """Name the plan with which a problem's points are compared."""
    return RETIMED if isinstance(problem, FlexibleShop) and len(problem.data.plan) else PLAN


def compare(record: Record) -> Present | None:
    """Say by how much each objective improves on the initial solutions; None if there were none."""
    if record.initial.empty:
        return None
    problem, names = record.problem, list(record.objectives)
    before, after = record.initial[names], record.front[names]
    plan, units = present_name(problem), Units.of(problem)
    row = 1 if plan == RETIMED else pick(before)
    solution, values = str(record.initial.at[row, "solution"]), {n: float(before[n][row]) for n in names}
    balanced = after.loc[pick(scores(record))].to_dict()

    def step(old: float, new: float) -> tuple[str, ...]:
        return number(old), number(new), change(old, new)

    several = len(before) > 1
    best = ("best before",) * several + ("best found", "change")
    header = ("objective", plan, "balanced point", "change", *best)
    rows = [
        (
            units.heading(name),
            *step(values[name], balanced[name]),
            *step(before[name].min(), after[name].min())[not several :],
        )
        for name in names
    ]
    if plan == RETIMED and isinstance(problem, FlexibleShop):
        introduction = _both_plans(problem, solution)
    else:
        introduction = f"The {PLAN} is the balanced one of the {len(before)} initial solutions." * several
    subject = f"The {plan}{',' * (plan == RETIMED)}"
    cause = problem.why_infeasible(solution) if problem else None
    verdict = f"{subject} is infeasible. {cause}" if cause else _verdict(record, values, plan)
    return Present(plan, solution, list(values.values()), not cause, header, rows, introduction, verdict)


def _both_plans(shop: FlexibleShop, solution: str) -> str:
    """Tell the present plan from the present order, timed again: a sentence for each, on its own line."""
    data, units = shop.data, Units.of(shop)
    jobs, ends = data.job_of[data.plan[:, 0].astype(int)], data.plan[:, 3]
    again = outcomes(shop, decode_all(shop, pd.Series([solution]))).iloc[0]

    def outcome(end: float, late: int) -> str:
        return f"ends at {units.moment(end)}" + f" with {count(late, 'late job')}" * ("late_jobs" in again)

    old = outcome(ends.max(), len(np.unique(jobs[is_late(ends, data.due[jobs])])))
    new = outcome(again["last_end"], int(again.get("late_jobs", 0)))
    return f"The {PLAN}, with its old times, {old}.\nThe {RETIMED} for the shop as it is now, {new}."


def _verdict(record: Record, values: dict[str, float], plan: str) -> str:
    comma = "," * (plan == RETIMED)
    if "plan_change" in values and len(values) > 1:  # in which nothing can beat the present plan
        others = scores(record).drop(columns="plan_change")
        gains = pd.Series(values)[others.columns] - others
        changes = record.front.loc[(gains >= 0).all(axis=1) & (gains > 0).any(axis=1), "plan_change"]
        if len(changes):
            least = count(int(changes.min()), "operation")
            return f"Point {changes.idxmin()} beats the {plan}{comma} with the least change: {least}."
    try:
        point = pick(scores(record), at_most=values)
    except ValueError:  # only an infeasible plan, of a problem that is not at hand, is not covered
        return f"The {plan} is infeasible."
    if all(record.front.at[point, name] == value for name, value in values.items()):
        return f"Nothing was found that beats the {plan}: it is as good as point {point}."
    return f"Point {point} beats the {plan}, and is worse in no objective."
