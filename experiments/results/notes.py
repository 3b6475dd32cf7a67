"""The columns that a schedule gains when it is handed out: what has begun, and what the reader kept."""

import numpy as np
import pandas as pd

from ...problems import FlexibleShop, Problem


def notes_of(problem: Problem | None, schedule: pd.DataFrame) -> pd.DataFrame:
    """Return columns of text for the rows of a schedule. They are the same in every schedule of a shop."""
    notes = pd.DataFrame(index=schedule.index)
    if isinstance(problem, FlexibleShop) and len(problem.data.pins):
        notes["status"] = _status(problem, schedule)
    return notes


def _status(shop: FlexibleShop, schedule: pd.DataFrame) -> np.ndarray:
    """Call each operation "done" or "running" at `now`, "pinned" to a later start, or "planned"."""
    data = shop.data
    is_free = ~np.isin(np.arange(len(schedule)), data.pins[:, 0])
    now = data.now + 1e-9 * (1 + data.now)
    cases = [is_free, schedule["end"].to_numpy() <= now, schedule["start"].to_numpy() <= now]
    return np.select(cases, ["planned", "done", "running"], "pinned")
