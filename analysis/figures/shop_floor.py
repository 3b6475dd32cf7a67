"""What a Gantt chart shows of the shop itself: its lanes, their loads, closed hours and downtime, and now."""

from collections.abc import Callable, Mapping, Sequence
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from numpy.typing import ArrayLike

from ..folding import Spells
from ..schedules import CLOSED, DOWN
from .bars import draw_bars
from .style import INK, plain

Clock = Callable[[ArrayLike], Any]  # from the schedule's times to the axis


class Lane(NamedTuple):
    """The row of a machine or of a person."""

    name: Any
    group: str
    load: float | None
    closed: Spells
    downtime: Spells


def lanes_of(names: Sequence[Any], facts: Mapping[Any, Any], group: str = "") -> list[Lane]:
    """Look up each name's `groups`, `loads`, `closed` and `downtime`. `group` serves those without one."""
    groups, loads, closed, down = (facts.get(key, {}) for key in ("groups", "loads", "closed", "downtime"))
    return [
        Lane(name, groups.get(name, group), loads.get(name), closed.get(name, ()), down.get(name, ()))
        for name in names
    ]


def draw_shop_floor(ax: Axes, lanes: Sequence[Lane], now: float, place: Clock) -> dict[str, Artist]:
    """Draw what is known of the lanes, and return the entries for the legend."""
    key: dict[str, Artist] = {}
    if any(lane.group for lane in lanes):
        _name_groups(ax, [lane.group for lane in lanes])
    if any(lane.load is not None for lane in lanes):
        shares = ["" if lane.load is None else f"{lane.load:.0%}" for lane in lanes]
        _margin(ax, "right", range(len(lanes)), shares, labelsize="small")
        heading = "load from now on" if now else "load"
        ax.text(1.005, 1.005, heading, transform=ax.transAxes, va="bottom", fontsize="small")
    veil: dict[str, Any] = {"facecolors": CLOSED, "alpha": 0.8, "linewidths": 0}
    mesh: dict[str, Any] = {"facecolors": "none", "edgecolors": DOWN, "hatch": "xxxx", "linewidths": 0.6}
    # They lie over the bars, so that an operation pales where it pauses.
    for name, field, look in (("closed; work pauses", "closed", veil), ("downtime", "downtime", mesh)):
        if spells := [(row, *spell) for row, lane in enumerate(lanes) for spell in getattr(lane, field)]:
            rows, since, until = np.transpose(spells)
            draw_bars(ax, rows, place(since), place(until), half=0.5, **look)
            key[name] = Patch(**{option.removesuffix("s"): value for option, value in look.items()})
    if now:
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
