"""The user's present plan, and how a front compares with it."""

from dataclasses import dataclass

import pandas as pd

from ...problems import FlexibleShop
from .choosing import change, pick
from .record import Record, scores
from .terminal import number


@dataclass(frozen=True)
class Present:
    """The initial solution set against the front: of several, the shop's own plan or the balanced one."""

    solution: str
    values: list[float]
    feasible: bool
    header: tuple[str, ...]
    rows: list[tuple[str, ...]]  # by objective
    verdict: str


def compare(record: Record) -> Present | None:
    """Say by how much each objective improves on the initial solutions; None if there were none."""
    if record.initial.empty:
        return None
    names = list(record.objectives)
    before, after = record.initial[names], record.front[names]
    is_first = isinstance(record.problem, FlexibleShop) and len(record.problem.data.plan) > 0
    row = 1 if is_first else pick(before)
    solution, values = (
        str(record.initial.at[row, "solution"]),
        {name: float(before[name][row]) for name in names},
    )
    balanced = after.loc[pick(scores(record))].to_dict()

    def step(old: float, new: float) -> tuple[str, ...]:
        return number(old), number(new), change(old, new)

    several = len(before) > 1
    best = ("best before",) * several + ("best found", "change")
    header = ("objective", "present plan", "balanced point", "change", *best)
    rows = [
        (
            name,
            *step(values[name], balanced[name]),
            *step(before[name].min(), after[name].min())[not several :],
        )
        for name in names
    ]
    place = "first" if is_first else "balanced one"
    which = f"The present plan is the {place} of the {len(before)} initial solutions. " * several
    cause = record.problem.why_infeasible(solution) if record.problem else None
    verdict = f"The present plan is infeasible. {cause}" if cause else _verdict(record, values)
    return Present(solution, list(values.values()), not cause, header, rows, which + verdict)


def _verdict(record: Record, values: dict[str, float]) -> str:
    if "plan_change" in values and len(values) > 1:  # in which nothing can beat the present plan
        others = scores(record).drop(columns="plan_change")
        gains = pd.Series(values)[others.columns] - others
        changes = record.front.loc[(gains >= 0).all(axis=1) & (gains > 0).any(axis=1), "plan_change"]
        if len(changes):
            least = number(changes.min())
            return f"Point {changes.idxmin()} beats the present plan with the least change: {least}."
    try:
        point = pick(scores(record), at_most=values)
    except ValueError:  # only an infeasible plan, of a problem that is not at hand, is not covered
        return "The present plan is infeasible."
    if all(record.front.at[point, name] == value for name, value in values.items()):
        return f"Nothing was found that beats the present plan: it is as good as point {point}."
    return f"Point {point} beats the present plan, and is worse in no objective."
