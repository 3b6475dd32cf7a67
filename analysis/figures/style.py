"""What all figures share: colours, plain-text labels, axes and legends."""

import re
import textwrap
from collections.abc import Collection, Iterable, Mapping
from itertools import cycle
from typing import Any

import matplotlib.pyplot as plt
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

# Okabe and Ito's colours for colour-blind readers, without the yellow that fades on paper; then Paul Tol's.
COLOURS = (
    *("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#333333"),
    *("#882255", "#999933", "#332288", "#44AA99", "#CC6677", "#117733", "#AA4499"),
    *("#999999", "#663333", "#225555", "#DDCC77", "#6699CC", "#EE3377"),
)
MARKERS = ("o", "s", "^", "D", "v", "P", "X", "<", ">")
INK = "#333333"
GRID = "#E6E6E6"

Palette = Mapping[str, str]


def palette(names: Iterable[str]) -> dict[str, str]:
    """Give each name a colour that colour-blind readers can tell from its neighbours.

    Args:
        names: The algorithms or jobs, in the order in which they take the colours.

    Returns:
        The colour of each name.
    """
    return dict(zip(dict.fromkeys(names), cycle(COLOURS)))


def colours_of(names: Iterable[str], chosen: Palette | None) -> dict[str, str]:
    """The default colours, overruled by those the user has chosen."""
    return palette(names) | dict(chosen or {})


def markers_of(names: Iterable[str]) -> dict[str, str]:
    """A marker for each name, so that a figure also reads in black and white."""
    return dict(zip(names, cycle(MARKERS)))


def plain(text: object, width: int | None = None) -> str:
    """A label that matplotlib shows as written, never as mathematics; wrapped if a `width` is given."""
    line = re.sub(r"[\x00-\x1f\x7f]", " ", str(text))
    return (textwrap.fill(line, width) if width else line).replace("$", r"\$")


def axis_label(name: str) -> str:
    """The name of an objective or indicator in words."""
    abbreviations = {"igd_plus": "IGD+", "igd": "IGD", "gd": "GD"}
    return abbreviations.get(name) or plain(name.replace("_", " "), 45)


def axes(ax: Axes | None, width: float = 6.4, height: float = 4.0, **options: Any) -> Axes:
    """The given Axes, or those of a new figure of this size in inches."""
    if ax is None:
        ax = plt.figure(figsize=(width, height), layout="constrained").add_subplot(**options)
    return ax


def tidy(ax: Axes, *, x: str = "", y: str = "", title: str = "", grid: Any = "both") -> Axes:
    """Label the Axes, open their frame, and lay a light grid along "x", "y", "both" or None."""
    ax.set_xlabel(axis_label(x))
    ax.set_ylabel(axis_label(y))
    if title:
        ax.set_title(plain(title, 60), loc="left", fontsize="medium", fontweight="bold")
    ax.spines[["top", "right"]].set_visible(False)
    ax.set_axisbelow(True)
    if grid:
        ax.grid(axis=grid, color=GRID, linewidth=0.7)
    return ax


def legend(
    ax: Axes, handles: Mapping[str, Artist], *, title: str | None = None, left: float = 1.01, rows: int = 22
) -> None:
    """Put a legend beside the Axes, where it hides no data, in columns of at most so many `rows`."""
    if handles:
        ax.legend(
            list(handles.values()),
            [plain(name, 32) for name in handles],
            title=title,
            loc="upper left",
            bbox_to_anchor=(left, 1),
            borderaxespad=0,
            frameon=False,
            fontsize="small" if len(handles) <= 12 else "x-small",
            title_fontsize="small",
            ncols=1 + (len(handles) - 1) // rows,
        )


def name_ticks(ax: Axes, names: Iterable[object], *, room: int = 50, first: float = 0) -> None:
    """Write names a step apart along x, slanted when together they need more than `room` characters."""
    labels = [plain(name, 60) for name in names]
    crowded = max(map(len, labels), default=0) * len(labels) > room
    slant: dict[str, Any] = {"rotation": 40, "ha": "right", "rotation_mode": "anchor"} if crowded else {}
    places = [first + step for step in range(len(labels))]
    ax.set_xticks(places, labels, fontsize="small" if len(labels) > 8 else None, **slant)


def size_with_legend(names: Collection[str]) -> tuple[float, float]:
    """A figure's width and height in inches that leave room for a legend of these names."""
    longest = min(max(map(len, names), default=0), 32)
    columns = 1 + max(len(names) - 1, 0) // 22
    return max(6.4, 4.8 + columns * (0.5 + 0.07 * longest)), 4.0


def whole_ticks(ax: Axes, points: Any) -> None:
    """Keep fractions off the axes of objectives that count things."""
    for axis, values in zip((ax.xaxis, ax.yaxis), points.T, strict=False):
        if (values % 1 == 0).all():
            axis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
