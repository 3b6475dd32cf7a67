"""The Gantt chart of fuzzy times."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.patches import Patch

from ..schedules import CORNERS, check_schedule, machine_order
from .bars import NAMES_IN_LEGEND, fills, label_bars, lane_legend, lanes
from .style import COLOURS, INK, tidy

_SHAPE = np.array([0, 1, 1, 0])


def plot_fuzzy_gantt(
    schedule: pd.DataFrame,
    *,
    palette: Mapping[Any, str] | None = None,
    title: str = "",
    ax: Axes | None = None,
) -> Axes:
    """Draw each operation as the time in which it may be running, and the makespan's membership function.

    A shape rises from the earliest start `start_a` to the likely one `start_b`, and falls from the likely
    end `end_c` to the latest `end_d`. Its height is the column `height`.

    Args:
        schedule: A table of `job`, `machine`, `start_a` to `start_d`, `end_a` to `end_d`, and `height`.
        palette: Colours by job. Without one, a job's colour follows from its label alone.
        title: The chart's title.
        ax: Where to draw; a new figure by default.

    Returns:
        The Axes.
    """
    check_schedule(schedule, "fuzzy")
    machines = machine_order(schedule)
    ax = lanes(ax, [*machines, "", "makespan"], tall=1.4, keys=schedule["job"].nunique())
    rows = pd.Index(machines).get_indexer(pd.Index(schedule["machine"]))
    makespan = schedule[[f"end_{corner}" for corner in CORNERS]].max().to_numpy(float)
    ax.set_xlim(0, 1.03 * makespan[-1] or 1.0)

    x = schedule[["start_a", "start_b", "end_c", "end_d"]].to_numpy(float)
    y = rows[:, None] + 0.4 - 0.8 * schedule[["height"]].to_numpy(float) * _SHAPE
    shades = fills(schedule["job"], palette)
    outline = 0.4 if len(schedule) < 500 else 0.0
    shapes = list(np.dstack((x, y)))
    ax.add_collection(
        PolyCollection(shapes, facecolors=shades, edgecolors=INK, linewidths=outline, alpha=0.6)
    )
    label_bars(ax, y.mean(axis=1), x[:, 1], x[:, 2], schedule["job"])

    _draw_membership(ax, makespan, schedule["height"].min(), base=len(machines) + 1.3)
    in_sequence = {schedule["job"].iloc[row]: shades[row] for row in x[:, 1].argsort()}
    if len(in_sequence) <= NAMES_IN_LEGEND:
        lane_legend(ax, {str(job): Patch(facecolor=colour) for job, colour in in_sequence.items()})
    return tidy(ax, x="time", y="machine", title=title, grid="x")


def _draw_membership(ax: Axes, corners: Any, height: float, *, base: float) -> None:
    y = base - 1.3 * height * _SHAPE
    ax.fill(corners, y, color=COLOURS[0], alpha=0.25)
    ax.plot([0, *corners], [base, *y], color=COLOURS[0])
    text = f"({', '.join(f'{corner:.10g}' for corner in corners)}), height {height:g}  "
    early = corners[0] < 0.35 * corners[-1]
    ax.text(
        0 if early else corners[0], base - 0.65, f"  {text}", ha="left" if early else "right", va="center"
    )
