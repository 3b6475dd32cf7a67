"""The Gantt chart."""

from collections.abc import Mapping
from typing import Any

import matplotlib.dates as mdates
import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.patches import Patch

from ..schedules import LATE, SETUP, check_schedule, lateness, machine_order, natural_order
from .bars import HALF, NAMES_IN_LEGEND, draw_bars, fills, label_bars, lane_legend, lanes
from .floor import Clock, draw_floor
from .style import tidy


def plot_gantt(
    schedule: pd.DataFrame,
    *,
    due: Mapping[Any, float] | float | None = None,
    palette: Mapping[Any, str] | None = None,
    title: str = "",
    ax: Axes | None = None,
) -> Axes:
    """Draw a row for each machine and a bar for each operation, from `job`, `machine`, `start` and `end`.

    A job has the same colour in every schedule of a shop, unless `palette` gives it one. `due` holds due
    dates by job, or one for all; by default, those that `Result.schedule` leaves in `schedule.attrs["due"]`.
    Late jobs are outlined, and their work after the due date is hatched. With `start_date` and `end_date`
    the axis is a calendar. A column `setup_start` adds the setups. From `attrs` come also the machines' work
    centres (`groups`), `loads` and `closed` hours, all by machine, and `now`.
    """
    check_schedule(schedule, "gantt")
    machines, attrs = machine_order(schedule), schedule.attrs
    schedule = pd.DataFrame(schedule)  # without the attrs, which pandas would copy at every step
    ax = lanes(ax, machines, keys=schedule["job"].nunique())
    bars = schedule[["job", "start", "end"]].reset_index(drop=True)
    bars["row"] = pd.Index(machines).get_indexer(pd.Index(schedule["machine"]))
    bars["colour"] = fills(bars["job"], palette)
    dated = {"start_date", "end_date"} <= set(schedule)
    for edge, time in (("left", "start"), ("right", "end")):
        bars[edge] = _days(schedule[f"{time}_date"]) if dated else bars[time]
    place = _clock(bars)
    bars["setup"] = place(schedule["setup_start"]) if "setup_start" in schedule else bars["left"]

    first = bars["setup"].min() if dated else min(0.0, bars["setup"].min())
    ax.set_xlim(first, first + 1.01 * (bars["right"].max() - first or 1.0))
    draw_bars(ax, bars["row"], bars["left"], bars["right"], facecolors=list(bars["colour"]))
    label_bars(ax, bars["row"], bars["left"], bars["right"], bars["job"], color="black")
    late = _mark_late_jobs(ax, bars, attrs.get("due", {}) if due is None else due)
    key = _key(bars, late)
    if len(setups := bars[schedule.get("setup_start", schedule["start"]).to_numpy() < bars["start"]]):
        draw_bars(
            ax, setups["row"], setups["setup"], setups["left"], half=HALF / 2, facecolors=SETUP, linewidths=0
        )
        key["setup"] = Patch(facecolor=SETUP)
    key |= draw_floor(ax, machines, attrs, place)
    lane_legend(ax, key, left=1.06 if attrs.get("loads") else 1.01)
    if dated:
        locator = mdates.AutoDateLocator()  # type: ignore[no-untyped-call]
        ax.xaxis.set_major_locator(locator)
        ax.xaxis.set_major_formatter(mdates.ConciseDateFormatter(locator))  # type: ignore[no-untyped-call]
    return tidy(
        ax,
        x="" if dated else "time",
        y="" if any(attrs.get("groups", {}).values()) else "machine",
        title=title,
        grid="x",
    )


def _days(dates: "pd.Series[Any]") -> Any:
    """Return dates, also those that a CSV file has left as text, as matplotlib counts them."""
    return mdates.date2num(pd.to_datetime(dates))  # type: ignore[no-untyped-call]


def _clock(bars: pd.DataFrame) -> Clock:
    """Return the map from the schedule's times to the axis, which may count days."""
    first, last = bars.iloc[int(bars["start"].argmin())], bars.iloc[int(bars["end"].argmax())]
    rate = (last["right"] - first["left"]) / (last["end"] - first["start"] or 1.0)
    return lambda times: first["left"] + rate * (np.asarray(times, float) - first["start"])


def _mark_late_jobs(ax: Axes, bars: pd.DataFrame, due: Mapping[Any, float] | float) -> set[Any]:
    late_by = lateness(bars, due)
    late = bars[bars["job"].isin(late_by.index)]
    if late.empty:
        return set()
    marks: dict[str, Any] = {"facecolors": "none", "edgecolors": LATE}
    slim = (late["right"] - late["left"]) < np.ptp(ax.get_xlim()) / 200
    width = np.where(slim, 0.3, 1.1) if len(bars) < 500 else 0.3
    draw_bars(ax, late["row"], late["left"], late["right"], linewidths=width, **marks)
    due_at = late.groupby("job")["end"].transform("max") - late["job"].map(late_by).astype(float)
    overdue = ((late["end"] - due_at) / (late["end"] - late["start"])).fillna(0).clip(0, 1)
    left = late["right"] - overdue * (late["right"] - late["left"])
    draw_bars(ax, late["row"], left, late["right"], linewidths=0, hatch="////", alpha=0.55, **marks)
    return set(late_by.index)


def _key(bars: pd.DataFrame, late: set[Any]) -> dict[str, Artist]:
    colour_of = dict(zip(bars["job"], bars["colour"], strict=True))
    key: dict[str, Artist] = {}
    for job in natural_order(colour_of) if len(colour_of) <= NAMES_IN_LEGEND else ():
        edge = LATE if job in late else "none"
        key[f"{job} (late)" if job in late else str(job)] = Patch(facecolor=colour_of[job], edgecolor=edge)
    if late:
        key["after the due date"] = Patch(facecolor="white", edgecolor=LATE, hatch="////")
    return key
