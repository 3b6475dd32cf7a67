"""Taguchi's main-effects plot."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ..indicators import IndicatorLike
from ..main_effects import Statistic, level_text, main_effects_table
from ..sources import Source
from .style import COLOURS, GRID, INK, axes, axis_label, legend, plain, tidy


def plot_main_effects(
    data: Source,
    sweeps: pd.DataFrame,
    indicator: IndicatorLike = "hypervolume",
    *,
    base: str | None = None,
    by: Statistic = "mean",
    evaluations: int | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw an indicator at each level of each swept parameter, side by side, with the best levels ringed.

    Args:
        data: Runs as for `as_fronts`, or an `indicator_table`.
        sweeps: The swept labels and their settings, as for `main_effects_table`.
        indicator: The name of an indicator, an objective or a column, or an `Indicator`.
        base: The algorithm whose sweep to take, if several were swept.
        by: Whether to draw the "mean" or the "signal_to_noise" ratio.
        evaluations: Take the fronts as they were after this many evaluations.
        ax: The Axes to draw in; by default those of a new figure.

    Returns:
        The Axes.
    """
    table = main_effects_table(data, sweeps, indicator, base=base, by=by, evaluations=evaluations)
    table["level"] = table["level"].map(level_text)
    table["x"] = np.arange(len(table)) + 0.5 * pd.factorize(table["parameter"])[0]
    ax = axes(ax, min(max(6.4, 2.6 + 0.5 * len(table)), 14), 3.8)
    for parameter, levels in table.groupby("parameter", sort=False):
        ax.plot(levels["x"], levels[by], "o-", color=COLOURS[0], markersize=4.5)
        name = plain(parameter, 6 * len(levels) + 2)
        ax.text(levels["x"].mean(), 1.02, name, ha="center", va="bottom", transform=ax.get_xaxis_transform())
        if levels.index[0]:
            ax.axvline(levels["x"].min() - 0.75, color=GRID, linewidth=1.5)
    best = table[table["best"]]
    ring = ax.scatter(best["x"], best[by], 150, "none", edgecolors=COLOURS[1], linewidths=1.5, zorder=3)
    overall = ax.axhline(table.attrs["overall"], color=INK, linestyle="--", linewidth=0.8)
    is_slanted = table["level"].str.len().max() > 5
    ax.set_xticks(table["x"], map(plain, table["level"]), size="small", rotation=40 * is_slanted)
    for label in ax.get_xticklabels() if is_slanted else ():
        label.set(horizontalalignment="right", rotation_mode="anchor")
    ax.set_xlim(-0.75, table["x"].max() + 0.75)
    legend(ax, {"best level": ring, "all levels": overall})
    tidy(ax, x="level", grid="y").margins(y=0.1)
    ax.set_ylabel(f"{'mean' if by == 'mean' else 'S/N ratio (dB) of'} {axis_label(table.attrs['indicator'])}")
    return ax
