"""Chromosomes drawn as strips of genes."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Rectangle

from ...analysis.figures.style import COLOURS, GRID, INK, axes, legend, plain
from .origins import Origin

_MEANINGS = {
    "copied": "copied from {}",
    "ordered": "filled in, in the order of {}",
    "mapped": "from {}, through the mapping",
    "same": "same as {} at this place",
    "other": "placed anew",
    "kept": "kept",
    "moved": "moved, from place n",
    "changed": "changed",
}


class Row(NamedTuple):
    """A chromosome in labels; a child's has the origins of its genes."""

    name: str
    genes: list[str]
    origins: Sequence[Origin] = ()


def meaning(origin: Origin) -> str:
    """Put an origin into words."""
    return _MEANINGS[origin.how].format("both" if origin.parent is None else "AB"[origin.parent])


def tint(colour: str) -> tuple[float, float, float]:
    """Lighten a colour until dark text reads well on it."""
    red, green, blue = (0.7 + 0.3 * part for part in to_rgb(colour))
    return red, green, blue


def draw_strips(
    rows: list[Row], cuts: Sequence[int], parts: Mapping[int, str], title: str, ax: Axes | None
) -> Axes:
    """Draw parents above their children, with cuts, `parts` by their starts, and arrows for moves."""
    size = max(len(row.genes) for row in rows)
    parents = sum(not row.origins for row in rows)
    longest = max(len(gene) for row in rows for gene in row.genes)
    cell = max(0.45 if size <= 20 else 0.28, 0.09 * longest + 0.1)
    ax = axes(ax, 3.2 + cell * size, 1.2 + 0.5 * len(rows))
    heights = [number + (0.4 if parents == 2 else 1.0) * bool(row.origins) for number, row in enumerate(rows)]
    handles: dict[str, Artist] = {}
    for number, (row, y) in enumerate(zip(rows, heights, strict=True)):
        for place, gene in enumerate(row.genes):
            own = Origin("copied", number) if parents == 2 else Origin("kept")
            origin = row.origins[place] if row.origins else own
            look = _look(origin)
            ax.add_patch(Rectangle((place + 0.07, y - 0.36), 0.86, 0.72, **look))
            ink = "white" if origin.how in ("copied", "changed") else INK
            ax.text(place + 0.5, y, plain(gene), ha="center", va="center", color=ink, fontweight="bold")
            if row.origins:
                handles[meaning(origin).removesuffix(", from place n")] = Patch(**look)
            if origin.how == "moved" and origin.place is not None:
                arrow = {"arrowstyle": "-|>", "color": COLOURS[0], "shrinkA": 0, "shrinkB": 0}
                ax.annotate("", (place + 0.5, y - 0.38), (origin.place + 0.5, 0.38), arrowprops=arrow)
    handles = dict(sorted(handles.items()))
    for cut in cuts:
        ax.axvline(cut, color=INK, linestyle="--", linewidth=1.3)
        handles["cut"] = Line2D([], [], color=INK, linestyle="--", linewidth=1.3)
    for start, name in parts.items():
        if start:
            ax.axvline(start, color=INK, linewidth=2)
        ax.text(start + 0.1, heights[-1] + 0.6, plain(name), va="top", color=INK, size="small")
    ax.set(xlim=(0, size), ylim=(heights[-1] + 0.55, -0.55))
    ax.set_xticks(
        [place + 0.5 for place in range(size)], map(str, range(1, size + 1)), size="small", color="gray"
    )
    ax.set_yticks(heights, [row.name for row in rows])
    ax.tick_params(length=0, labeltop=True, labelbottom=False)
    ax.spines[:].set_visible(False)
    ax.set_title(plain(title), loc="left", fontsize="medium", fontweight="bold")
    legend(ax, handles)
    return ax


def _look(origin: Origin) -> dict[str, Any]:
    colour = INK if origin.parent is None else COLOURS[origin.parent]
    if origin.how == "same":
        return {"facecolor": "white", "edgecolor": colour, "linewidth": 1.6}
    fills = {
        "copied": colour,
        "ordered": tint(colour),
        "mapped": tint(colour),
        "moved": tint(colour),
        "changed": COLOURS[1],
    }
    return {"facecolor": fills.get(origin.how, GRID), "linewidth": 0}
