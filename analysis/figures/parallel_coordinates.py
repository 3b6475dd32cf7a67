"""Fronts of many objectives as lines across parallel axes."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D

from ..fronts import UNNAMED
from ..instances import one_instance
from ..sources import Source
from ..tables import cell
from .style import INK, Palette, axes, colours_of, legend, plain, size_with_legend, tidy

_MOST_LINES = 3000


def plot_parallel_coordinates(
    data: Source,
    *,
    instance: str | None = None,
    evaluations: int | None = None,
    palette: Palette | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw a line for each point of each algorithm's front over all its runs. Every axis has its best below.

    Of more than 3,000 points, a random selection is drawn.

    Args:
        data: Runs as for `as_fronts`.
        instance: The instance to draw, if the data hold several.
        evaluations: Take the fronts as they were after this many evaluations.
        palette: Colours by algorithm, in place of the default ones.
        ax: The Axes to draw in; by default those of a new figure.

    Returns:
        The Axes.
    """
    chosen = one_instance(data, instance, evaluations)
    colours, fronts = colours_of(chosen.all_algorithms, palette), chosen.unions()
    count = len(chosen.objectives)
    ax = tidy(axes(ax, size_with_legend(fronts)[0] + 0.9 * max(count - 4, 0)), title=chosen.title, grid=None)
    points = np.concatenate(list(fronts.values()))
    if len(points):
        best, worst = points.min(axis=0), points.max(axis=0)
        heights = np.divide(points - best, worst - best, out=np.full_like(points, 0.5), where=worst > best)
        owners = np.repeat([colours[name] for name in fronts], [len(front) for front in fronts.values()])
        # Shuffled, or the last algorithm would hide the others.
        shown = np.random.default_rng(0).permutation(len(points))[:_MOST_LINES]
        lines = [np.column_stack([np.arange(count), row]) for row in heights[shown]]
        alpha = float(np.clip(6 / np.sqrt(len(shown)), 0.1, 0.9))
        ax.add_collection(LineCollection(lines, colors=list(owners[shown]), alpha=alpha, linewidths=0.9))
        for x, (low, high) in enumerate(zip(best * chosen.signs, worst * chosen.signs, strict=True)):
            ax.text(x, -0.02, cell(low), ha="center", va="top", fontsize="small")
            ax.text(x, 1.02, cell(high), ha="center", va="bottom", fontsize="small")
    ax.vlines(range(count), 0, 1, color=INK, linewidth=0.9)
    ax.set_xticks(range(count), [plain(name.replace("_", " "), 13) for name in chosen.objectives])
    ax.set_yticks([0, 1], ["best", "worst"])
    ax.set(xlim=(-0.25, count - 0.75), ylim=(-0.09, 1.09))
    ax.spines[:].set_visible(False)
    ax.tick_params(length=0)
    if list(fronts) != [UNNAMED]:
        legend(ax, {name: Line2D([], [], color=colours[name]) for name in fronts})
    return ax
