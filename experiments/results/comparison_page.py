"""The page of a comparison."""

from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ...analysis import Page
from ...analysis.figures.style import INK, legend, markers_of, palette, tidy, whole_ticks
from .comparing import Comparison
from .picture import fonts_for_labels


def write_comparison(comparison: Comparison, path: Path) -> None:
    """Write the chosen points' values, all fronts in one picture, and each job's end."""
    page = Page(" against ".join(each.name for each in comparison.scenarios))
    if sentences := [*comparison.verdicts(), *comparison.notes()]:
        page.lead(*sentences)
    page.table(comparison.summary(), caption="The chosen points; changes are against the first")
    if comparison.objectives:
        with fonts_for_labels():
            page.figure(_fronts(comparison), "fronts", caption="The fronts. A ring marks each chosen point.")
    if len(jobs := comparison.jobs()):
        page.table(jobs, caption="When each job ends; those that are late anywhere come first")
    page.write(path)


def _fronts(comparison: Comparison) -> Figure:
    """Draw the first objective against each of the others, or a single one against the scenarios."""
    across, *others = comparison.objectives
    names, units = [each.name for each in comparison.scenarios], comparison.first.units
    colours, markers = palette(names), markers_of(names)
    looks: dict[str, Any] = {
        name: {"color": colours[name], "marker": markers[name], "ls": ""} for name in names
    }
    panels = max(1, len(others))
    figure, grid = plt.subplots(panels, squeeze=False, figsize=(9, 1 + 3.2 * panels), layout="constrained")
    for ax, up in zip(grid.flat, others or [""], strict=True):
        for place, scenario in enumerate(comparison.scenarios):
            front = comparison.front(scenario).sort_values(across)
            points = front.assign(**{"": -place})[[across, up]]
            ax.plot(*points.to_numpy().T, markersize=5, **looks[scenario.name])
            ax.plot(*points.loc[scenario.point], "o", markersize=13, color=INK, markerfacecolor="none")
            if len(comparison.objectives) == len(scenario.result.objectives) == 2:
                ax.step(*points.to_numpy().T, where="post", color=colours[scenario.name], linewidth=0.8)
        tidy(ax, x=units.label(across), y=units.label(up))
        whole_ticks(ax, points.to_numpy())
        ax.yaxis.set_visible(bool(up))
    legend(grid.flat[0], {name: Line2D([], [], **look) for name, look in looks.items()})
    return figure
