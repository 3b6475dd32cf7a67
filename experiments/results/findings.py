"""What can be said of a shop's schedules: their reasons, their bound, and what they change."""

import math
from functools import cached_property

import pandas as pd

from ...problems import Problem
from ...problems.planning import Changes, Reasons, late_anyway, makespan_bound
from ...problems.planning.changes import late_or_saved
from ...problems.planning.shops import data_of, is_shop
from ...toolboxes.run import BOUND_SLACK
from .present import PLAN, compare, present_name
from .record import Record
from .schedules import is_built_in
from .units import Units


class Findings:
    """Explains the schedules of one run. What holds for the whole shop is worked out once."""

    def __init__(self, record: Record, shop: Problem) -> None:
        self._record, self.shop = record, shop
        self.has_present_plan = bool(len(data_of(shop).plan) or len(record.initial))
        self.present_name = present_name(shop) if len(record.initial) else PLAN

    @cached_property
    def late_anyway(self) -> pd.DataFrame:
        """The jobs that would be late even in an empty shop."""
        return late_anyway(self.shop)

    def reasons(self, schedule: pd.DataFrame) -> Reasons:
        """Return where the jobs' time went."""
        return Reasons(self.shop, schedule)

    def changes(self, schedule: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
        """Return the operations that a schedule moves, and the jobs that it makes late or saves.

        Operations are counted as `plan_change` counts them. Jobs are set against the plan with which the
        objectives are compared, so that a breakdown is not blamed on the new schedule.
        """
        data = data_of(self.shop)
        changes = Changes(self.shop, schedule, None if len(data.plan) else self._present)
        if self._present is None:
            return changes.moved, changes.jobs
        ends = (each.groupby("job", observed=True)["end"].max() for each in (self._present, schedule))
        return changes.moved, late_or_saved(data, *(each.reindex(data.jobs).to_numpy(float) for each in ends))

    def gap(self, makespan: float) -> str:
        """Say how far from the best a makespan can be at most."""
        units = Units.of(self.shop)
        subject = f"makespan of {units.value('makespan', makespan)}"
        if makespan <= self._bound * (1 + BOUND_SLACK):
            return f"The {subject} is the best possible."
        if self._bound <= 0:
            return f"No lower bound is known for the {subject}."
        share = math.ceil(round(1000 * (makespan / self._bound - 1), 9)) / 10
        return (
            f"The {subject} is at most {share:g}% above the best possible: "
            f"no schedule can end before {units.moment(self._bound)}."
        )

    @cached_property
    def _bound(self) -> float:
        return makespan_bound(self.shop)

    @cached_property
    def _present(self) -> pd.DataFrame | None:
        """The initial solution's schedule; None if the run had none, and only the shop holds a plan."""
        present = compare(self._record)
        return None if present is None else self.shop.schedule(present.solution)


def findings_of(record: Record) -> Findings | None:
    """Return None unless the run's problem is a shop of Shopfront's, whose rules are known."""
    problem = record.problem
    return Findings(record, problem) if problem and is_shop(problem) and is_built_in(problem) else None
