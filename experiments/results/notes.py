"""The columns that a schedule gains when it is handed out: what has begun, and what the reader kept."""

import pandas as pd

from ...problems import FlexibleShop, Problem
from ...problems.planning import work_status


def notes_of(problem: Problem | None, schedule: pd.DataFrame) -> pd.DataFrame:
    """Return columns of text for the rows of a schedule. They are the same in every schedule of a shop."""
    notes = pd.DataFrame(index=schedule.index)
    if isinstance(problem, FlexibleShop) and len(problem.data.pins):
        notes["status"] = work_status(problem, schedule)
    return notes
