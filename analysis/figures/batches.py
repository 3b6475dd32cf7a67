"""The strip of batches with their changeovers."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from ..schedules import attributes_of, check_schedule
from .bars import HALF, draw_bars, fills, label_bars, lanes
from .style import INK, legend, plain, tidy

_NAMED_BATCHES = 70


def plot_batches(schedule: pd.DataFrame, *, title: str = "", ax: Axes | None = None) -> Axes:
    """Draw the batches in order, with a row for each attribute and a mark with its cost at each changeover.

    Args:
        schedule: A table of `position`, `batch`, `quantity`, and `<attribute>` with `<attribute>_changeover`.
        title: The chart's title.
        ax: Where to draw; a new figure by default.

    Returns:
        The Axes.
    """
    check_schedule(schedule, "batches")
    schedule, attributes = schedule.sort_values("position"), attributes_of(schedule)
    ax = lanes(ax, [f"{name}: {schedule[f'{name}_changeover'].sum():.10g}" for name in attributes], tall=1.8)
    count = len(schedule)
    left = np.arange(count) + 0.5
    ax.set_xlim(0.5, count + 0.5)
    for row, name in enumerate(attributes):
        values, costs = schedule[name].to_numpy(), schedule[f"{name}_changeover"].to_numpy()
        draw_bars(ax, np.full(count, row), left, left + 1, facecolors=fills(values, None))
        runs = np.flatnonzero(np.r_[True, (values[1:] != values[:-1]) | (costs[1:] > 0)])
        label_bars(ax, np.full(len(runs), row), left[runs], np.r_[left[runs[1:]], count + 0.5], values[runs])
        paid = left[costs > 0]
        ax.vlines(paid, row - HALF, row + HALF, color=INK, linewidth=2 if count <= _NAMED_BATCHES else 0.6)
        texts = [f"{cost:g}" for cost in costs[costs > 0]]
        label_bars(ax, np.full(len(paid), row - HALF), paid - 0.5, paid + 0.5, texts, va="bottom", color=INK)

    if count <= _NAMED_BATCHES:
        names = [plain(batch, 20) for batch in schedule["batch"]]
        crowded = max(map(len, names)) * count > 110
        ax.set_xticks(left + 0.5, names, rotation=90 if crowded else 0, fontsize="small")
    mark = Line2D([], [], color=INK, marker="|", markersize=10, markeredgewidth=2, linestyle="")
    legend(ax, {"changeover": mark})
    along = "batch" if count <= _NAMED_BATCHES else "position"
    return tidy(ax, x=along, y="total changeovers", title=title, grid=None)
