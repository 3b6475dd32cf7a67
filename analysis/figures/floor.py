"""What a Gantt chart shows of the shop itself: work centres, loads, closed hours and the present moment."""

from collections.abc import Callable, Mapping, Sequence
from itertools import groupby
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from numpy.typing import ArrayLike

from ..schedules import CLOSED
from .bars import draw_bars
from .style import INK, plain

Clock = Callable[[ArrayLike], Any]  # from the schedule's times to the axis


def draw_floor(
    ax: Axes, machines: Sequence[Any], attrs: Mapping[Any, Any], place: Clock
) -> dict[str, Artist]:
    """Draw what a schedule's `attrs` hold, and return the entries for the legend."""
    key: dict[str, Artist] = {}
    if any(attrs.get("groups", {}).values()):
        _name_groups(ax, [attrs["groups"].get(each, "") for each in machines])
    if loads := attrs.get("loads"):
        shares = [f"{loads[each]:.0%}" if each in loads else "" for each in machines]
        _margin(ax, "right", range(len(machines)), shares, labelsize="small")
        ax.text(1.005, 1, "load", transform=ax.transAxes, va="bottom", fontsize="small")
    closed = attrs.get("closed", {})
    if spells := [(row, *spell) for row, each in enumerate(machines) for spell in closed.get(each, ())]:
        rows, since, until = np.transpose(spells)
        # It lies over the bars, so that an operation pales where it pauses.
        veil: dict[str, Any] = {"facecolors": CLOSED, "alpha": 0.8, "linewidths": 0}
        draw_bars(ax, rows, place(since), place(until), half=0.5, **veil)
        key["closed; work pauses"] = Patch(facecolor=CLOSED)
    if now := attrs.get("now"):
        ax.axvline(place(now), color=INK, linewidth=1.2)
        key["now"] = Line2D([], [], color=INK, linewidth=1.2)
    return key


def _name_groups(ax: Axes, groups: list[str]) -> None:
    """Rule the work centres off from each other, and name each to the left of its first machine."""
    firsts = [next(rows) for _, rows in groupby(range(len(groups)), groups.__getitem__)]
    for first in firsts[1:]:
        ax.axhline(first - 0.5, color=INK, linewidth=0.5)
    widest = max(each.get_window_extent().width for each in ax.get_yticklabels()) * 72 / ax.figure.dpi
    for label in _margin(ax, "left", firsts, [plain(groups[row], 18) for row in firsts], pad=widest + 14):
        label.set_fontweight("bold")


def _margin(ax: Axes, side: Any, rows: Sequence[int], texts: list[str], **style: Any) -> list[Any]:
    """Write texts beside some rows, and return them."""
    margin = ax.secondary_yaxis(side)
    margin.set_yticks(rows, texts)
    margin.tick_params(length=0, **style)
    margin.spines[side].set_visible(False)
    return list(margin.get_yticklabels())
