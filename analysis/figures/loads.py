"""Machine loads against capacity."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from ..schedules import LATE, check_schedule, natural_order
from .bars import NAMES_IN_LEGEND, draw_bars, fills, label_bars, lane_legend, lanes
from .style import INK, tidy


def plot_loads(
    schedule: pd.DataFrame,
    *,
    palette: Mapping[Any, str] | None = None,
    title: str = "",
    ax: Axes | None = None,
) -> Axes:
    """Stack each machine's work by part against its capacity.

    The load of an overloaded machine is written in red. A machine with no operation has no row.

    Args:
        schedule: A table of `part`, `machine`, `workload` and `capacity`.
        palette: Colours by part. Without one, a part's colour follows from its label alone.
        title: The chart's title.
        ax: Where to draw; a new figure by default.

    Returns:
        The Axes.
    """
    check_schedule(schedule, "loads")
    machines = natural_order(schedule["machine"])
    ax = lanes(ax, machines, keys=schedule["part"].nunique())
    work = schedule.groupby(["machine", "part"], sort=False)["workload"].sum().reset_index()
    rows = pd.Index(machines).get_indexer(pd.Index(work["machine"]))
    right = work.groupby("machine")["workload"].cumsum()
    totals = schedule.groupby("machine").agg({"workload": "sum", "capacity": "first"}).loc[machines]
    loads, capacities = totals.to_numpy(float).T
    limited = np.flatnonzero(np.isfinite(capacities))

    ax.set_xlim(0, 1.02 * max([*loads, *capacities[limited]]) or 1.0)
    shades = fills(work["part"], palette)
    draw_bars(ax, rows, right - work["workload"], right, facecolors=shades)
    label_bars(ax, rows, right - work["workload"], right, work["part"])
    ax.vlines(capacities[limited], limited - 0.46, limited + 0.46, color=INK, linewidth=2)
    for row, (load, capacity) in enumerate(zip(loads, capacities, strict=True)):
        over = load > capacity * (1 + 1e-11)
        text = f"{load:.10g}" + (f" of {capacity:.10g}" if row in limited else "") + " (over)" * int(over)
        place = ax.get_yaxis_transform()
        ax.text(1.01, row, text, transform=place, va="center", size="small", color=LATE if over else INK)

    colour_of = dict(zip(work["part"], shades, strict=True))
    named = natural_order(colour_of) if len(colour_of) <= NAMES_IN_LEGEND else []
    key: dict[str, Artist] = {str(part): Patch(facecolor=colour_of[part]) for part in named}
    if len(limited):
        key["capacity"] = Line2D([], [], color=INK, marker="|", markersize=10, markeredgewidth=2, ls="")
    lane_legend(ax, key, left=1.22)
    return tidy(ax, x="workload", y="machine", title=title, grid="x")
