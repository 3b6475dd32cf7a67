"""Attainment surfaces in two objectives, and the Axes that show them."""

import math
from collections.abc import Collection
from typing import Any

import moocore
import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from ..dominance import Points
from ..instances import Instance
from .style import axes, size_with_legend, tidy, whole_ticks


def attainment_surface(fronts: Collection[Points], percentile: float) -> Points:
    """The corners of the region that this percentage of the runs reach, and at least one, from the left."""
    needed = max(1, math.ceil(round(percentile * len(fronts) / 100, 9)))
    found = [front for front in fronts if len(front)]  # a run that found nothing reaches nowhere
    if needed > len(found):
        return np.empty((0, 2))
    runs = np.repeat(np.arange(len(found)), [len(front) for front in found])
    level = 100 * (needed - 0.5) / len(found)  # moocore rounds up to a whole number of runs
    corners: Points = moocore.eaf(np.concatenate(found), runs, percentiles=[level])[:, :2]
    return corners[np.argsort(corners[:, 0])]


def surface_axes(ax: Axes | None, instance: Instance, names: Collection[str]) -> tuple[Axes, Points]:
    """Axes that span the points of these algorithms, and their worst corner, to which surfaces extend."""
    if len(instance.objectives) != 2:
        raise ValueError(
            f"Attainment surfaces need two objectives, and there are {len(instance.objectives)}. "
            "Choose two with as_fronts(..., objectives=[...])."
        )
    x, y = instance.objectives
    ax = tidy(axes(ax, *size_with_legend(names)), x=x, y=y, title=instance.title)
    points = np.concatenate([front for name in names for front in instance.fronts[name].values()])
    points = points if len(points) else np.zeros((1, 2))
    best, worst = points.min(axis=0), points.max(axis=0)
    margin = 0.05 * np.where(worst > best, worst - best, 20)
    limits = np.sort(np.array([best - margin, worst + margin]) * instance.signs, axis=0)
    ax.set(xlim=limits[:, 0], ylim=limits[:, 1])
    whole_ticks(ax, points)
    return ax, worst + margin


def staircase(corners: Points, edge: Points) -> Points:
    """The outline of the region that the corners dominate, from one edge of the figure to the other."""
    if len(corners) == 0:
        return corners
    x = np.repeat(np.append(corners[:, 0], edge[0]), 2)[:-1]
    y = np.repeat(np.append(edge[1], corners[:, 1]), 2)[1:]
    return np.column_stack([x, y])


def draw_surface(ax: Axes, corners: Points, edge: Points, signs: Points, **look: Any) -> Line2D:
    """Draw a surface in the objectives' own units."""
    return ax.plot(*(staircase(corners, edge) * signs).T, **look)[0]
