"""Demšar's diagram of mean ranks."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from ..fronts import algorithms_of
from ..groups import Groups
from ..indicators import IndicatorLike
from ..scores import values_of
from ..significance import friedman_test
from ..sources import Source
from .style import INK, Palette, axes, colours_of, plain


def plot_critical_difference(
    data: Source,
    indicator: IndicatorLike = "hypervolume",
    *,
    groups: Groups | None = None,
    evaluations: int | None = None,
    alpha: float = 0.05,
    palette: Palette | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw the mean ranks over the instances; a bar joins algorithms that the tests cannot tell apart.

    Args:
        data: Runs as for `as_fronts`, or an `indicator_table`.
        indicator: The name of an indicator, an objective or a column, or an `Indicator`.
        groups: The group of each instance, to rank on groups instead.
        evaluations: Take the fronts as they were after this many evaluations.
        alpha: The level of significance.
        palette: Colours by algorithm, in place of the default ones.
        ax: The Axes to draw in; by default those of a new figure.

    Returns:
        The Axes.
    """
    result = friedman_test(data, indicator, groups=groups, evaluations=evaluations, alpha=alpha)
    colours = colours_of(algorithms_of(values_of(data, indicator, evaluations)), palette)
    names, ranks = list(result.ranks["algorithm"]), list(result.ranks["mean_rank"])
    count, half = len(names), (len(names) + 1) // 2
    # Nemenyi's test only applies once Friedman's has found a difference.
    bars = cliques(ranks, result.critical_difference if result.p_value < alpha else np.inf)
    top = 1 + 0.45 * len(bars)
    ax = axes(ax, max(6.4, 4.4 + 0.16 * min(max(map(len, names)) + 7, 40)), 1.3 + 0.27 * (top + half))
    for place, (name, rank) in enumerate(zip(names, ranks, strict=True)):
        left = place < half
        depth, end = top + (place if left else count - 1 - place), 1 if left else count
        ax.plot([rank, rank, end], [0, depth, depth], color=colours[name], linewidth=1.3, clip_on=False)
        ax.plot(rank, 0, "o", color=colours[name], markersize=5, clip_on=False, zorder=4)
        ax.annotate(
            f"{plain(name, 34)} ({rank:.2f})",
            (end, depth),
            (-5 if left else 5, 0),
            textcoords="offset points",
            ha="right" if left else "left",
            va="center",
        )
    for level, (low, high) in enumerate(bars):
        ax.plot([low, high], [0.6 + 0.45 * level] * 2, color=INK, linewidth=3.5, solid_capstyle="round")
    margin = 0.02 * count
    ax.set(xlim=(1 - margin, count + margin), ylim=(top + half - 0.5, 0), yticks=[])
    ax.set_xticks(range(1, count + 1, 1 + count // 13))
    ax.xaxis.tick_top()
    ax.spines[["left", "right", "bottom"]].set_visible(False)
    tests = f"critical difference {result.critical_difference:.2f}, Friedman p = {result.p_value:.2g}"
    ax.set_title(f"Mean rank (1 is best)\n{tests}", fontsize="medium")
    return ax


def cliques(ranks: Sequence[float], difference: float) -> list[tuple[float, float]]:
    """The ends of each largest group of sorted ranks that differ by less than the critical difference."""
    groups: list[tuple[float, float]] = []
    for first, low in enumerate(ranks):
        near = [rank for rank in ranks[first + 1 :] if rank - low < difference]
        if near and (not groups or near[-1] > groups[-1][1]):
            groups.append((low, near[-1]))
    return groups
