"""The picture that suits a schedule."""

from collections.abc import Callable

import pandas as pd
from matplotlib.axes import Axes

from ..schedules import kind_of
from .batches import plot_batches
from .fuzzy_gantt import plot_fuzzy_gantt
from .gantt import plot_gantt
from .loads import plot_loads

_PICTURES: dict[str, Callable[..., Axes]] = {
    "gantt": plot_gantt,
    "fuzzy": plot_fuzzy_gantt,
    "loads": plot_loads,
    "batches": plot_batches,
}


def plot_schedule(schedule: pd.DataFrame, *, title: str = "", ax: Axes | None = None) -> Axes:
    """Draw a Gantt chart, a fuzzy one, machine loads or a strip of batches, as the columns call for.

    Args:
        schedule: A table that suits `plot_gantt`, `plot_fuzzy_gantt`, `plot_loads` or `plot_batches`.
        title: The chart's title.
        ax: Where to draw; a new figure by default.

    Returns:
        The Axes.
    """
    kind = kind_of(schedule) if isinstance(schedule, pd.DataFrame) else None
    if kind is None:
        raise ValueError(
            "No picture suits this schedule. A Gantt chart needs a table with job, machine, start and end."
        )
    return _PICTURES[kind](schedule, title=title, ax=ax)
