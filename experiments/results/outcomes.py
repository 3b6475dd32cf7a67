"""What a planner asks first of a shop's schedule: how many jobs are late, and when the last one ends."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ...problems import Problem
from ...problems.planning.shops import is_late, is_shop
from .record import Record
from .schedules import decode_all, due_dates, is_built_in
from .units import Units


def outcomes(problem: Problem | None, table: pd.DataFrame) -> pd.DataFrame:
    """Return by point the `last_end` and, if there are due dates, the number of `late_jobs`.

    `table` holds schedules as `decode_all` returns them. A problem that is no shop gives no columns.
    """
    if problem is None or not is_shop(problem) or not is_built_in(problem):
        return pd.DataFrame(index=table["point"].unique())
    found = table.groupby("point")["end"].max().to_frame("last_end")
    if due := due_dates(problem):
        codes, jobs = pd.factorize(table["job"])
        dates = np.array([due.get(job, np.nan) for job in jobs])[codes]
        late = table.loc[is_late(table["end"].to_numpy(float), dates), ["point", "job"]]
        found.insert(
            0, "late_jobs", late.groupby("point")["job"].nunique().reindex(found.index, fill_value=0)
        )
    return found


def outcome_texts(record: Record, points: Sequence[int]) -> dict[str, list[str]]:
    """Return, by heading, those outcomes of some points that say more than their objectives do."""
    problem, units, texts = record.problem, Units.of(record.problem), {}
    if problem is None or not (units.start or due_dates(problem)):
        return {}
    found = outcomes(problem, decode_all(problem, record.front.loc[list(points), "solution"]))
    if "late_jobs" in found and "tardy_jobs" not in record.objectives:
        texts["late jobs"] = [str(found.at[point, "late_jobs"]) for point in points]
    if "last_end" in found and units.start:
        texts["last job ends"] = [units.moment(found["last_end"][point]) for point in points]
    return texts
