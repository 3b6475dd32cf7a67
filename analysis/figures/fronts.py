"""Fronts in objective space."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from ..fronts import UNNAMED
from ..instances import Instance, one_instance
from ..sources import Source
from .indicator import plot_indicator
from .parallel_coordinates import plot_parallel_coordinates
from .style import (
    Palette,
    axes,
    axis_label,
    colours_of,
    legend,
    markers_of,
    plain,
    size_with_legend,
    tidy,
    whole_ticks,
)


def plot_fronts(
    data: Source,
    *,
    instance: str | None = None,
    evaluations: int | None = None,
    palette: Palette | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw each algorithm's front over all its runs on an instance.

    Two objectives give a staircase and three a cloud in space, for which `ax` needs `projection="3d"`.
    More give parallel coordinates, and one a box plot of the runs.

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
    options: dict[str, Any] = {"instance": instance, "evaluations": evaluations, "palette": palette, "ax": ax}
    if len(chosen.objectives) == 1:
        return plot_indicator(data, chosen.objectives[0], **options)
    in_space = len(chosen.objectives) == 3
    if len(chosen.objectives) > 3 or (in_space and ax is not None and ax.name != "3d"):
        return plot_parallel_coordinates(data, **options)

    ax = _space(ax, chosen) if in_space else _plane(ax, chosen)
    colours, markers = colours_of(chosen.all_algorithms, palette), markers_of(chosen.all_algorithms)
    fronts = {name: front[np.argsort(front[:, 0])] * chosen.signs for name, front in chosen.unions().items()}
    size = float(np.clip(90 / np.sqrt(1 + sum(map(len, fronts.values()))), 1.5, 6))
    keys = {}
    for name, points in fronts.items():
        # Open markers, so that algorithms which found the same point all stay visible.
        look: dict[str, Any] = {"color": colours[name], "marker": markers[name], "ls": "", "mfc": "none"}
        ax.plot(*points.T, markersize=size, rasterized=len(points) > 1000, **look)
        if not in_space:
            ax.step(*points.T, where="post", color=colours[name], linewidth=0.8, alpha=0.6)
        keys[name if len(points) else f"{name} (nothing feasible)"] = Line2D([], [], **look)
    whole_ticks(ax, chosen.points())
    if in_space:
        ax.locator_params(nbins=5)
    if len(keys) > 1 or UNNAMED not in keys:
        legend(ax, keys, left=1.12 if in_space else 1.01)
    return ax


def _plane(ax: Axes | None, instance: Instance) -> Axes:
    x, y = instance.objectives
    return tidy(axes(ax, *size_with_legend(instance.fronts)), x=x, y=y, title=instance.title)


def _space(ax: Any, instance: Instance) -> Axes:
    space: Any = axes(ax, size_with_legend(instance.fronts)[0] + 0.4, 4.8, projection="3d")
    x, y, z = map(axis_label, instance.objectives)
    space.set(xlabel=x, ylabel=y, zlabel=z)
    space.set_title(plain(instance.title, 60), loc="left", fontsize="medium", fontweight="bold")
    space.view_init(elev=22, azim=-55)
    space.set_box_aspect(None, zoom=0.88)
    space.set_anchor("W")  # the layout does not keep the legend of a square Axes on the page
    space.tick_params(labelsize="small")
    result: Axes = space
    return result
