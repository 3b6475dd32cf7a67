"""Which work of a schedule is done, running or still to come."""

import numpy as np
import pandas as pd

from ..problem import Problem
from .shops import data_of
from .timetable import Timetable


def work_status(shop: Problem, schedule: pd.DataFrame) -> pd.Series:
    """Say for each row of a schedule how far its work is at the shop's `now`.

    Args:
        shop: The shop that was solved, such as `result.problem`, which knows what had begun.
        schedule: One of its schedules.

    Returns:
        By row: "done" or "running" for work that has begun, "pinned" for later work that `progress` fixes,
        and "planned" for the rest.
    """
    table = Timetable(data_of(shop), schedule)
    now, by_row = table.data.now + table.slack, np.argsort(table.array("row"))
    stages = [~table.array("is_pinned"), table.array("end") <= now, table.array("start") <= now]
    status = np.select(stages, ["planned", "done", "running"], "pinned")
    return pd.Series(status[by_row], schedule.index, name="status")
