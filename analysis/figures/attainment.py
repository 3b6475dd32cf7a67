"""Attainment surfaces."""

from collections.abc import Sequence
from itertools import cycle
from typing import Any

from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from ..instances import one_instance
from ..sources import Source
from .style import INK, Palette, colours_of, legend
from .surfaces import attainment_surface, draw_surface, surface_axes

_LABELS: dict[float, str] = {0: "any run", 100: "every run"}


def plot_attainment(
    data: Source,
    *,
    instance: str | None = None,
    evaluations: int | None = None,
    percentiles: Sequence[float] = (0, 50, 100),
    palette: Palette | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw attainment surfaces: what each algorithm reaches in a share of its runs, in two objectives.

    Args:
        data: Runs as for `as_fronts`.
        instance: The instance to draw, if the data hold several.
        percentiles: The shares of the runs in per cent; 0 stands for a single run.
        evaluations: Take the fronts as they were after this many evaluations.
        palette: Colours by algorithm, in place of the default ones.
        ax: The Axes to draw in; by default those of a new figure.

    Returns:
        The Axes.
    """
    if not all(0 <= percentile <= 100 for percentile in percentiles):
        raise ValueError(f"percentiles: {percentiles} are no shares of the runs. Take values from 0 to 100.")
    chosen = one_instance(data, instance, evaluations)
    colours = colours_of(chosen.all_algorithms, palette)
    ax, edge = surface_axes(ax, chosen, chosen.fronts)
    keys = {name: Line2D([], [], color=colours[name], linewidth=1.8) for name in chosen.fronts}
    levels = {}
    dashes = cycle(["--", ":", "-."])
    for percentile in percentiles:
        main = percentile == 50 or len(percentiles) == 1
        look: dict[str, Any] = {"ls": "-", "lw": 1.8} if main else {"ls": next(dashes), "lw": 1}
        for name, runs in chosen.fronts.items():
            corners = attainment_surface(runs.values(), percentile)
            draw_surface(ax, corners, edge, chosen.signs, color=colours[name], **look)
        label = _LABELS.get(percentile, f"{percentile:g}% of runs")
        levels[label] = Line2D([], [], color=INK, **look)
    if len(levels) == 1:
        legend(ax, keys, title=f"reached in {label}")
    else:
        legend(ax, keys | levels)
    return ax
