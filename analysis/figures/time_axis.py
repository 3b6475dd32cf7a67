"""The axis of a Gantt chart with dates: days of the week, and closed hours folded away."""

from functools import partial
from typing import Any

import matplotlib.dates as mdates
import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from ..folding import FOLDED_SHARE

LAST_DAY = 2_932_896.0  # 9999-12-31, beyond which matplotlib has no dates
_FEWEST_DAYS, _MOST_DAYS = 1.5, 21  # of a chart that names each day
_LEAST_SHARE = 0.035  # of the axis, that a day needs for its name
_FORMATS = ["%Y", "%b", "%a %d", "%H:%M", "%H:%M", "%S.%f"]  # by the step, from years to seconds
_FIRST_FORMATS = ["", "%Y", "%a %d %b", "%a %d %b", "%H:%M", "%H:%M"]
_dates: Any = mdates  # it has no annotations


def draw_calendar(ax: Axes, folds: NDArray[np.float64]) -> None:
    """Label an x axis whose limits are set, in matplotlib's days, and narrow the rows of from and to."""
    low, high = ax.get_xlim()
    if len(folds) and high - low > _FEWEST_DAYS:
        _fold(ax, folds)
    if _FEWEST_DAYS < high - low <= _MOST_DAYS:
        _name_days(ax, low, high)
        return
    locator = _dates.AutoDateLocator(interval_multiples=high + (high - low) < LAST_DAY)
    ax.xaxis.set_major_locator(locator)
    ax.xaxis.set_major_formatter(_dates.ConciseDateFormatter(locator, None, _FORMATS, None, _FIRST_FORMATS))


def _fold(ax: Axes, folds: NDArray[np.float64]) -> None:
    days = np.concatenate(([-LAST_DAY], folds.ravel(), [2 * LAST_DAY]))
    shares = np.resize([1.0, FOLDED_SHARE], len(days) - 1)
    places = np.append(days[0], days[0] + np.cumsum(shares * np.diff(days)))
    there, back = partial(np.interp, xp=days, fp=places), partial(np.interp, xp=places, fp=days)
    ax.set_xscale("function", functions=(there, back))


def _name_days(ax: Axes, low: float, high: float) -> None:
    """Draw the grid at midnight, and write each day's name below its middle."""
    midnights = np.arange(np.floor(low), np.ceil(high) + 1)
    scale = ax.xaxis.get_transform()
    places = scale.transform(midnights.clip(low, high))
    is_wide = np.diff(places) > _LEAST_SHARE * np.ptp(places)
    middles = scale.inverted().transform((places[:-1] + places[1:]) / 2)[is_wide]
    days = _dates.num2date(midnights[:-1][is_wide])
    names = [f"{day:%a}\n{day:%d %b}" + f" {day.year}" * (day is days[0] and len(days) < 10) for day in days]
    ax.set_xticks(midnights[1:-1], [""] * (len(midnights) - 2))
    ax.set_xticks(middles, names, minor=True, fontsize="small" if len(days) < 12 else "x-small")
    ax.tick_params(axis="x", which="minor", length=0)
