"""Rows of labelled bars, of which all pictures of a schedule are made."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.path import Path
from numpy.typing import ArrayLike

from ..schedules import label_colours
from .style import axes, legend, plain

HALF = 0.36  # of a bar's height, where rows are 1 apart
NAMES_IN_LEGEND = 30
_MANY = 1000
_FONT_SIZE = 7.5
_MARGINS, _LEGEND_ROW = 0.95, 0.18  # inches: what the title and the x axis take, and a line of a legend


def lanes(ax: Axes | None, names: Sequence[object], *, tall: float = 1.0, keys: int = 0) -> Axes:
    """Return Axes with a named row for each name, the first on top.

    `tall` stretches a new figure, which also has room for a legend of so many `keys` in two columns.
    """
    legend_height = _MARGINS + _LEGEND_ROW * (keys // 2 + 2) if keys <= NAMES_IN_LEGEND else 0.0
    ax = axes(ax, 11.0, min(max(1.5 + 0.38 * tall * len(names), legend_height), 30.0))
    ax.set_yticks(range(len(names)), [plain(name, 28) for name in names])
    ax.set_ylim(len(names) - 0.4, -0.6)
    ax.tick_params(axis="y", length=0)
    return ax


def lane_legend(ax: Axes, handles: Mapping[str, Artist], *, left: float = 1.01) -> None:
    """Put a legend beside the lanes, in as many columns as keep it within their height."""
    height = min(ax.bbox.height / ax.figure.dpi, ax.figure.bbox.height / ax.figure.dpi - _MARGINS)
    legend(ax, handles, left=left, rows=max(int(height / _LEGEND_ROW), (len(handles) + 2) // 3, 1))


def fills(labels: Iterable[Any], chosen: Mapping[Any, str] | None) -> list[str]:
    """Return a colour for each label: the user's if there is one, else the label's own."""
    labels = list(labels)
    colours = label_colours(labels) | dict(chosen or {})
    return [colours[label] for label in labels]


def draw_bars(
    ax: Axes, rows: ArrayLike, left: ArrayLike, right: ArrayLike, *, half: float = HALF, **style: Any
) -> None:
    """Draw all bars as one collection, which stays quick with thousands."""
    x = np.column_stack((left, left, right, right, left))
    y = np.asarray(rows)[:, None] + half * np.array([1, -1, -1, 1, 1])
    corners: Any = np.dstack((x, y))
    many = len(corners) >= _MANY
    bars = PolyCollection([], **{"edgecolors": "white", "linewidths": 0.0 if many else 0.5, **style})
    if many and len(bars.get_facecolor()) <= 1:  # as one outline, or a hatch would be drawn anew for each
        codes: Any = np.tile([Path.MOVETO, *[Path.LINETO] * 3, Path.CLOSEPOLY], len(corners))
        bars.set_verts_and_codes([corners.reshape(-1, 2)], [codes])
    else:
        bars.set_verts(corners[:, :4])
    ax.add_collection(bars, autolim=False)


def label_bars(
    ax: Axes, rows: ArrayLike, left: ArrayLike, right: ArrayLike, labels: Iterable[object], **style: Any
) -> None:
    """Write its label on each bar that is wide enough. The limits of the x axis must be set."""
    scale = ax.xaxis.get_transform()
    (low, high), left, right = (scale.transform(np.asarray(x, float)) for x in (ax.get_xlim(), left, right))
    widths = (right - left) * ax.bbox.width * 72 / ax.figure.dpi / (high - low)
    middles = scale.inverted().transform((left + right) / 2)
    style = {"ha": "center", "va": "center", "fontsize": _FONT_SIZE, "in_layout": False, **style}
    for (row, middle, width), label in zip(
        np.column_stack((rows, middles, widths)).tolist(), labels, strict=True
    ):
        if width >= 0.66 * _FONT_SIZE * len(str(label)) + 1:
            ax.text(middle, row, plain(label), **style)
