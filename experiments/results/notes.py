"""The columns that a schedule gains when it is handed out: what has begun, and what the reader kept."""

import pandas as pd

from ...analysis.schedules import TIMES
from ...problems import FlexibleShop, Problem
from ...problems.planning import work_status
from ...problems.shop.base import JobsOnMachines

# Stored schedules and the sheets of a workbook have columns of these names.
_TAKEN = {"point", "person", "group", "quantity", "family", "tool", "next_machine", "job_late_by", "job_is"}
_TAKEN |= {f"{name}{ending}" for name in (*TIMES, "due") for ending in ("", "_date")}


def notes_of(problem: Problem | None, schedule: pd.DataFrame) -> pd.DataFrame:
    """Return columns of text for the rows of a schedule. They are the same in every schedule of a shop."""
    notes = pd.DataFrame(index=schedule.index)
    if isinstance(problem, FlexibleShop) and len(problem.data.pins):
        notes["status"] = work_status(problem, schedule)
    if isinstance(problem, JobsOnMachines) and len(kept := problem.kept_columns()) == len(schedule):
        for heading, column in kept.items():
            name = str(heading)
            while name.casefold() in {*_TAKEN, *(str(each).casefold() for each in (*schedule, *notes))}:
                name += " (kept)"
            notes[name] = column.to_numpy()
    return notes
