"""The C-metric as a matrix of algorithms."""

from typing import Any, Literal

import pandas as pd
from matplotlib.axes import Axes

from ..cmetric import Pairing, as_coverage
from ..groups import Groups, grouped
from ..instances import choose
from ..sources import Source
from .boxes import draw_boxes, places
from .style import GRID, INK, Palette, axes, colours_of, name_ticks, plain

_MOST_BOXES_IN_A_ROW = 50
_MOST_ALGORITHMS = 8
_MARGIN = 0.1  # of a cell's height, below coverage 0 and above coverage 1


def plot_coverage_matrix(
    data: Source,
    *,
    evaluations: int | None = None,
    pairing: Pairing = "run",
    kind: Literal["auto", "box", "mean"] = "auto",
    groups: Groups | None = None,
    palette: Palette | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw the C-metric C(row, column) for all algorithms.

    Args:
        data: Runs as for `as_fronts`, or a `coverage_table`.
        evaluations: Take the fronts as they were after this many evaluations.
        pairing: Which runs are compared, as for `coverage_table`.
        kind: A cell holds a "box" for each instance, or is shaded by the "mean"; "auto" takes what fits.
        groups: The group of each instance. A box then holds the runs on all instances of a group.
        palette: Colours by algorithm, in place of the default ones.
        ax: The Axes to draw in; by default those of a new figure.

    Returns:
        The Axes.
    """
    choose("kind", kind, ["auto", "box", "mean"])
    table = grouped(as_coverage(data, evaluations, pairing), groups)
    colours = colours_of(table.attrs["algorithms"], palette)
    names = [name for name in colours if name in {*table["a"].unique(), *table["b"].unique()}]
    fits = len(names) <= _MOST_ALGORITHMS and len(names) * table["group"].nunique() <= _MOST_BOXES_IN_A_ROW
    boxes = kind == "box" or (kind == "auto" and fits)
    side = min(max(4.0, (0.75 if boxes else 0.36) * len(names) + 1.8), 12)
    ax = axes(ax, side + 1.6, side)
    if boxes:
        _draw_cells(ax, table, names, colours)
    else:
        _draw_means(ax, table, names)
    name_ticks(ax, names, room=int(10 * side), first=0.5)
    ax.set_yticks(
        ax.get_xticks(), [plain(name, 40) for name in names], size=ax.get_xticklabels()[0].get_fontsize()
    )
    ax.set(xlim=(0, len(names)), ylim=(len(names), 0))
    ax.tick_params(length=0)
    ax.set_title("C(row, column)", loc="left", fontsize="medium", fontweight="bold")
    return ax


def _draw_cells(ax: Axes, table: pd.DataFrame, names: list[str], colours: Palette) -> None:
    instances = list(table["group"].unique())
    offsets, width = places(len(instances))
    for (a, b, instance), sample in table.groupby(["a", "b", "group"], sort=False)["coverage"]:
        place = names.index(str(b)) + 0.5 + offsets[instances.index(instance)]
        heights = _height(names.index(str(a)), sample.to_numpy())
        draw_boxes(ax, [heights], [place], colour=colours[str(a)], width=width)
    end = len(names)
    marks = {_height(row, value): f"{value:g}" for row in range(len(names)) for value in (0, 0.5, 1)}
    ax.hlines(list(marks), 0, end, color=GRID, linewidth=0.6, zorder=0)
    for row in range(len(names)):
        ax.fill_between([row, row + 1], row, row + 1, color="#F0F0F0", linewidth=0)
        ax.axhline(row + 1, color=INK, linewidth=0.6)
        ax.axvline(row + 1, color=INK, linewidth=0.6)
    for height, text in marks.items():
        ax.annotate(text, (end, height), (3, 0), textcoords="offset points", va="center", fontsize="x-small")
    if len(instances) > 1:
        ax.set_xlabel(plain("In each cell, from the left: " + ", ".join(instances), 75), fontsize="small")


def _height(row: int, coverage: Any) -> Any:
    """Where a coverage stands in its row; the rows run downwards."""
    return row + 1 - _MARGIN - coverage * (1 - 2 * _MARGIN)


def _draw_means(ax: Axes, table: pd.DataFrame, names: list[str]) -> None:
    import seaborn as sns  # which takes a second to load, and no other figure needs

    means = table.groupby(["a", "b"])["coverage"].mean().unstack().reindex(index=names, columns=names)
    figures = {"annot": len(names) <= 12, "fmt": ".2f", "annot_kws": {"size": "x-small"}}
    bar = {"label": "mean coverage", "shrink": 0.7}
    unnamed = {"xticklabels": False, "yticklabels": False}
    sns.heatmap(
        means.to_numpy(), vmin=0, vmax=1, cmap="Blues", lw=1, cbar_kws=bar, ax=ax, **figures, **unnamed
    )
