"""The Gantt chart."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import timedelta
from typing import Any

import matplotlib.dates as mdates
import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.patches import Patch

from ..durations import duration_text
from ..folding import Spells, folds
from ..schedules import (
    BLOCKED,
    CLOSED,
    LATE,
    SETUP,
    check_schedule,
    factory_lanes,
    lateness,
    machine_order,
    names_in,
    natural_order,
)
from .bars import HALF, NAMES_IN_LEGEND, draw_bars, fills, label_bars, lane_legend, lanes
from .shop_floor import Clock, Lane, draw_shop_floor, lanes_of
from .style import tidy
from .time_axis import LAST_DAY, draw_calendar

_LATEST_IN_LEGEND = 12


def plot_gantt(
    schedule: pd.DataFrame,
    *,
    due: Mapping[Any, float] | float | None = None,
    palette: Mapping[Any, str] | None = None,
    people: bool = True,
    fold: bool = True,
    title: str = "",
    ax: Axes | None = None,
) -> Axes:
    """Draw a lane for each machine and a bar for each operation.

    Args:
        schedule: A table of `job`, `machine`, `start` and `end`. A column `setup_start` adds the setups,
            `leave` the time for which a finished job blocks its machine, and `factory` each factory's lanes.
            `start_date` with `end_date` make the axis a calendar. `Result.schedule` leaves more in `attrs`:
            `due`, `now` and `time_unit`; the machines' `groups`, `loads`, `closed` hours and `downtime`; and
            the same four for the people under `people`.
        due: Due dates by job, or one for all. Late jobs are outlined, and hatched after the due date.
        palette: Colours by job. Without one, a job's colour follows from its label alone.
        people: Whether to add a lane for each person, from the column `resources`.
        fold: Whether a calendar draws the hours narrow in which the shop is closed.
        title: The chart's title.
        ax: Where to draw; a new figure by default.

    Returns:
        The Axes.
    """
    check_schedule(schedule, "gantt")
    machines, attrs = lanes_of(machine_order(schedule), schedule.attrs), schedule.attrs
    schedule = pd.DataFrame(schedule).reset_index(drop=True)  # without the attrs, which pandas would copy
    bars = schedule[["job", "start", "end"]].assign(
        setup_start=schedule.get("setup_start", schedule["start"])
    )
    bars["row"] = pd.Index([lane.name for lane in machines]).get_indexer(pd.Index(schedule["machine"]))
    if pairs := factory_lanes(schedule):
        machines = [Lane(machine, f"Factory {factory}", None, (), ()) for factory, machine in pairs]
        row_of = {pair: row for row, pair in enumerate(pairs)}
        bars["row"] = [row_of[pair] for pair in zip(schedule["factory"], schedule["machine"], strict=True)]
    bars["operation"], bars["colour"] = bars.index, fills(bars["job"], palette)
    dated = {"start_date", "end_date"} <= set(schedule)
    for edge, time in (("left", "start"), ("right", "end")):
        bars[edge] = _days(schedule[f"{time}_date"]) if dated else bars[time]
    place = _clock(bars)
    bars["setup"] = place(bars["setup_start"])
    rows = machines
    if people and "resources" in schedule:
        rows, bars = _with_people(machines, bars, schedule["resources"], attrs)

    ax = lanes(ax, [lane.name for lane in rows], keys=bars["job"].nunique())
    first = bars["setup"].min() if dated else min(0.0, bars["setup"].min())
    last = first + 1.01 * (bars["right"].max() - first or 1.0)
    ax.set_xlim(first, min(last, max(LAST_DAY, bars["right"].max())) if dated else last)
    if dated:
        closed = [lane.closed for lane in machines if fold]
        draw_calendar(ax, place(folds(closed, bars[["start", "end"]].to_numpy())))
    draw_bars(ax, bars["row"], bars["left"], bars["right"], facecolors=list(bars["colour"]))
    bars["pauses"], short = _pauses(bars, rows), (bars["end"].max() - bars["start"].min()) / 100
    spans = bars[["start", "end", "pauses"]].itertuples(index=False)
    left, right = place([_longest_stretch(start, end, pauses, short) for start, end, pauses in spans]).T
    label_bars(ax, bars["row"], left, right, bars["job"], color="black")
    late_by = lateness(bars, attrs.get("due", {}) if due is None else due)
    _mark_late_jobs(ax, bars, late_by)
    key = _key(bars, late_by, attrs.get("time_unit"))
    if len(setups := bars[bars["setup_start"] < bars["start"]]):
        draw_bars(
            ax, setups["row"], setups["setup"], setups["left"], half=HALF / 2, facecolors=SETUP, linewidths=0
        )
        key["setup"] = Patch(facecolor=SETUP)
    if "leave" in schedule and (is_blocked := schedule["leave"] > schedule["end"]).any():
        blocked = bars.loc[schedule.index[is_blocked]]
        until = place(schedule["leave"][is_blocked])
        draw_bars(
            ax, blocked["row"], blocked["right"], until, half=HALF / 4, facecolors=BLOCKED, linewidths=0
        )
        key["blocked"] = Patch(facecolor=BLOCKED)
    shared = bars.loc[bars["operation"].duplicated(keep=False), ["row", "pauses"]].explode("pauses").dropna()
    if len(shared):  # an operation also pales in one lane while another of its lanes is closed
        since, until = place(shared["pauses"].tolist()).T
        draw_bars(ax, shared["row"], since, until, facecolors=CLOSED, alpha=0.7, linewidths=0)
    key |= draw_shop_floor(ax, rows, attrs.get("now", 0.0), place)
    lane_legend(ax, key, left=1.06 if attrs.get("loads") else 1.01)
    time = f"time ({attrs['time_unit']})" if attrs.get("time_unit") else "time"
    is_grouped = any(lane.group for lane in rows)
    return tidy(ax, x="" if dated else time, y="" if is_grouped else "machine", title=title, grid="x")


def _with_people(
    machines: list[Lane], bars: pd.DataFrame, resources: "pd.Series[Any]", attrs: Mapping[Any, Any]
) -> tuple[list[Lane], pd.DataFrame]:
    """Add a lane for each person, and to each the bars of their operations.

    Without `attrs` from a shop, which tell people from tools, every name counts as a person's.
    """
    facts = attrs.get("people", {})
    crews = {cell: names_in(cell, facts.get("groups", ())) for cell in resources.dropna().unique()}
    named = natural_order(name for crew in crews.values() for name in crew)
    people = lanes_of(list(facts.get("groups", ()) if "groups" in attrs else named), facts, "People")
    row_of = {lane.name: row for row, lane in enumerate(people, len(machines))}
    rows = resources.astype(object).map(crews).explode().map(row_of).dropna().astype(int)
    return [*machines, *people], pd.concat(
        [bars, bars.loc[rows.index].assign(row=rows.array)], ignore_index=True
    )


def _pauses(bars: pd.DataFrame, rows: list[Lane]) -> "pd.Series[Any]":
    """Return for each bar the spells, in order, in which any lane of its operation is closed."""
    edges = [np.reshape(lane.closed, (-1, 2)) for lane in rows]
    found = defaultdict[int, set[tuple[float, float]]](set)
    for operation, row, start, end in bars[["operation", "row", "start", "end"]].itertuples(index=False):
        if len(spells := edges[row]):
            inner = spells[spells[:, 1].searchsorted(start, "right") : spells[:, 0].searchsorted(end)]
            found[operation].update(map(tuple, inner.clip(start, end).tolist()))
    return pd.Series([sorted(found[operation]) for operation in bars["operation"]], bars.index, object)


def _longest_stretch(start: float, end: float, pauses: Spells, short: float) -> tuple[float, float]:
    """Return the longest part of a bar that only `short` pauses interrupt."""
    stretches = []
    for since, until in pauses:
        if until - since > short:
            stretches.append((start, since))
            start = max(start, until)
    return max([*stretches, (start, end)], key=lambda stretch: stretch[1] - stretch[0])


def _days(dates: "pd.Series[Any]") -> Any:
    """Return dates, also those that a CSV file has left as text, as matplotlib counts them."""
    return mdates.date2num(pd.to_datetime(dates))  # type: ignore[no-untyped-call]


def _clock(bars: pd.DataFrame) -> Clock:
    """Return the map from the schedule's times to the axis, which may count days."""
    first, last = bars.iloc[int(bars["start"].argmin())], bars.iloc[int(bars["end"].argmax())]
    rate = (last["right"] - first["left"]) / (last["end"] - first["start"] or 1.0)
    return lambda times: first["left"] + rate * (np.asarray(times, float) - first["start"])


def _mark_late_jobs(ax: Axes, bars: pd.DataFrame, late_by: "pd.Series[float]") -> None:
    late = bars[bars["job"].isin(late_by.index)]
    if late.empty:
        return
    marks: dict[str, Any] = {"facecolors": "none", "edgecolors": LATE}
    slim = (late["right"] - late["left"]) < np.ptp(ax.get_xlim()) / 200
    width = np.where(slim, 0.3, 1.1) if len(bars) < 500 else 0.3
    draw_bars(ax, late["row"], late["left"], late["right"], linewidths=width, **marks)
    due_at = late.groupby("job")["end"].transform("max") - late["job"].map(late_by).astype(float)
    overdue = ((late["end"] - due_at) / (late["end"] - late["start"])).fillna(0).clip(0, 1)
    left = late["right"] - overdue * (late["right"] - late["left"])
    draw_bars(ax, late["row"], left, late["right"], linewidths=0, hatch="////", alpha=0.55, **marks)


def _key(bars: pd.DataFrame, late_by: "pd.Series[float]", time_unit: str | None) -> dict[str, Artist]:
    """Name all jobs or, if they are many, the latest."""
    colour_of, key = dict(zip(bars["job"], bars["colour"], strict=True)), dict[str, Artist]()
    is_few = len(colour_of) <= NAMES_IN_LEGEND
    for job in natural_order(colour_of) if is_few else late_by.nlargest(_LATEST_IN_LEGEND).index:
        if job not in late_by.index:
            key[str(job)] = Patch(facecolor=colour_of[job], edgecolor="none")
            continue
        seconds = timedelta(**{time_unit: 1}).total_seconds() * late_by.loc[job] if time_unit else 0
        verdict = f"{duration_text(seconds)} late" if seconds else "late"
        key[f"{job} ({verdict})"] = Patch(facecolor=colour_of[job], edgecolor=LATE)
    if len(late_by):
        key["after the due date"] = Patch(facecolor="white", edgecolor=LATE, hatch="////")
    return key
