"""Working hours, as two maps between the clock and a machine's working time.

Working time stands still while the machine is closed, so setups and runs are plain sums in it. A calendar
lists its open spans until a week after the last downtime; later times are folded back into that week.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from ....toolboxes.jit import Floats, Ints, inner, later
from ....toolboxes.jit.records import Records, records
from ...tables.dates import SECONDS, unit_name
from ...tables.limits import check_limit
from ..data import MAX_WEEKS, NONE, FlexibleData

_MOST_HINTS = 2_000_000


class Calendars(NamedTuple):
    """The calendars of a shop. `hints` gives, for equal steps of each scale, a span to search from."""

    calendars: Records
    spans: Records
    hints: Ints  # by calendar, scale (the clock, working time) and step


@inner
def noise(time: float) -> float:
    """Return the most that rounding may have added to a time: 0.1 + 0.2 still ends with a shift at 0.3."""
    return 1e-10 + 1e-13 * abs(time)


@inner
def to_work(hours: Calendars, calendar: int, time: float) -> float:
    """Return the working time that has passed at a time of the clock."""
    if calendar == NONE:
        return time
    own, weeks = hours.calendars[calendar], 0.0
    if time >= own.repeats:
        weeks = np.floor((time - own.repeats) / own.week) + 1
        time -= weeks * own.week
    span = hours.hints[calendar, 0, max(0, int((time - own.begins) * own.steps))]
    while hours.spans[span].closes < time:
        span += 1
    found = hours.spans[span]
    return float(found.before + later(time - found.opens, 0.0) + weeks * own.weekly_work)


@inner
def to_clock(hours: Calendars, calendar: int, work: float, ending: bool) -> float:
    """Return when a working time is reached: before a break if work is `ending`, else after it."""
    if calendar == NONE:
        return work
    own, weeks = hours.calendars[calendar], 0.0
    nudge = -noise(work) if ending else noise(work)
    if work + nudge >= own.work_repeats:
        weeks = np.floor((work + nudge - own.work_repeats) / own.weekly_work) + 1
        work -= weeks * own.weekly_work
    span = hours.hints[calendar, 1, max(0, int((work + nudge) * own.work_steps))]
    while hours.spans[span].after <= work + nudge:
        span += 1
    found = hours.spans[span]
    return float(min(found.opens + later(work - found.before, 0.0), found.closes) + weeks * own.week)


def working_hours(data: FlexibleData) -> tuple[Calendars, Ints]:
    """Return the different calendars of a shop, and each machine's own, or NONE if it always works."""
    known: dict[tuple[bytes, bytes], int] = {}
    made: list[tuple[dict[str, Any], Floats]] = []
    of_machine = np.full(len(data.machines), NONE, np.int32)
    for machine in range(len(data.machines) if len(data.shifts) or len(data.downtime) else 0):
        shifts, downtime = _rows(data, machine)
        if len(shifts) or len(downtime):
            of_machine[machine] = known.setdefault((shifts.tobytes(), downtime.tobytes()), len(made))
            if len(known) > len(made):
                made.append(_calendar(data, machine))
    longest = max((len(spans) for _, spans in made), default=0)
    steps = max(8, min(8 * longest, _MOST_HINTS // max(1, len(made))))
    hints, first = np.zeros((len(made), 2, steps + 2), np.int32), 0
    for (own, spans), hint in zip(made, hints, strict=True):
        own["steps"], own["work_steps"] = (
            steps / (own["repeats"] - own["begins"]),
            steps / own["work_repeats"],
        )
        lower = np.arange(steps + 2) - 0.001  # a hint may be too early, never too late
        hint[0] = first + np.searchsorted(spans[:-1, 1], own["begins"] + lower / own["steps"])
        hint[1] = first + np.searchsorted(spans[:-1, 3], lower / own["work_steps"])
        first += len(spans)
    fields = ("begins", "repeats", "week", "steps", "work_repeats", "weekly_work", "work_steps")
    calendars = records(**{name: np.array([own[name] for own, _ in made], float) for name in fields})
    opens, closes, before, after = np.concatenate([np.empty((0, 4)), *(spans for _, spans in made)]).T
    return Calendars(
        calendars, records(opens=opens, closes=closes, before=before, after=after), hints
    ), of_machine


def closed_spans(data: FlexibleData, machine: int, since: float, until: float) -> Floats:
    """Return rows of from and to: the times between two moments at which a machine does not work."""
    shifts, closed = _rows(data, machine)
    if len(shifts):
        week = _week(data)
        weeks = np.arange(math.floor(since / week) - 2, math.ceil(until / week)) * week
        closed = np.concatenate((closed, _gaps((weeks[:, None, None] + shifts).reshape(-1, 2), since, until)))
    return _gaps(_gaps(closed, since, until), since, until)


def _calendar(data: FlexibleData, machine: int) -> tuple[dict[str, Any], Floats]:
    """Return where a machine's hours repeat, and its spans: opens, closes, and the work before and after."""
    shifts, downtime = _rows(data, machine)
    begins, regular = data.pins[:, 1].min(initial=0.0), downtime.max(initial=0.0)
    week = _week(data) if len(shifts) else regular + 1
    if len(shifts):
        check_limit(f"{data.name}, the calendar", int((regular - begins) / week), MAX_WEEKS, "weeks")
    repeats, until = regular + week, regular + 3 * week
    spans = _gaps(closed_spans(data, machine, begins, until), begins, until)
    after = np.cumsum(spans[:, 1] - spans[:, 0])
    worked = [np.clip(time - spans[:, 0], 0, spans[:, 1] - spans[:, 0]).sum() for time in (regular, repeats)]
    own = {"begins": begins, "repeats": repeats, "week": week}
    own.update(work_repeats=worked[1], weekly_work=worked[1] - worked[0])
    return own, np.column_stack((spans, np.concatenate(([0.0], after[:-1])), after))


def _gaps(spans: Floats, since: float, until: float) -> Floats:
    """Return what spans, which may overlap, leave free between two moments."""
    spans = np.clip(spans, since, until)
    spans = spans[spans[:, 1] > spans[:, 0]]
    spans = spans[np.argsort(spans[:, 0])]
    gaps = np.column_stack(
        (np.append(since, np.maximum.accumulate(spans[:, 1])), np.append(spans[:, 0], until))
    )
    return np.asarray(gaps[gaps[:, 1] - gaps[:, 0] > 1e-10 + 1e-13 * np.abs(gaps[:, 0])])


def _rows(data: FlexibleData, machine: int) -> tuple[Floats, Floats]:
    whose = data.downtime[:, 0]
    return data.shifts[data.shifts[:, 0] == machine, 1:], data.downtime[
        (whose == machine) | (whose == NONE), 1:
    ]


def _week(data: FlexibleData) -> float:
    return SECONDS["weeks"] / SECONDS[unit_name(str(data.time_unit))]
