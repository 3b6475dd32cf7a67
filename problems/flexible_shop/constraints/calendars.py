"""Working hours, as two maps between the clock and the working time of a machine, a person or a tool.

Working time stands still outside the hours, so setups and runs are plain sums in it. A calendar lists its
open spans until some weeks after its last dated row; later times are folded back into the first of those
weeks.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ....toolboxes.jit import Floats, Ints, inner, later
from ....toolboxes.jit.records import Records, records
from ...tables.dates import SECONDS, unit_name
from ...tables.limits import check_limit
from ..data import MAX_WEEKS, NONE, FlexibleData, Hours
from .rule import Rule, RuleTables

_MOST_HINTS = 2_000_000


class Calendars(NamedTuple):
    """The calendars of a shop. `hints` gives, for equal steps of each scale, a span to search from."""

    weeks: Records  # by calendar: from when on its weeks are all alike
    spans: Records
    hints: Ints  # by calendar, scale (the clock, working time) and step

    def for_python(self) -> "Calendars":
        """Return a view with which the compiled steps also run as plain Python."""
        return Calendars(self.weeks.view(np.recarray), self.spans.view(np.recarray), self.hints)


@inner
def noise(time: float) -> float:
    """Return the most that rounding may have added to a time: 0.1 + 0.2 still ends with a shift at 0.3."""
    return 1e-10 + 1e-13 * abs(time)


@inner
def to_work(calendars: Calendars, calendar: int, time: float) -> float:
    """Return the working time that has passed at a time of the clock."""
    if calendar == NONE:
        return time
    own, weeks = calendars.weeks[calendar], 0.0
    if time >= own.repeats:
        weeks = np.floor((time - own.repeats) / own.week) + 1
        time -= weeks * own.week
    span = calendars.hints[calendar, 0, max(0, int((time - own.begins) * own.steps))]
    while calendars.spans[span].closes < time:
        span += 1
    found = calendars.spans[span]
    return float(found.before + later(time - found.opens, 0.0) + weeks * own.weekly_work)


@inner
def to_clock(calendars: Calendars, calendar: int, work: float, ending: bool) -> float:
    """Return when a working time is reached: before a break if work is `ending`, else after it."""
    if calendar == NONE:
        return work
    own, weeks = calendars.weeks[calendar], 0.0
    nudge = -noise(work) if ending else noise(work)
    if work + nudge >= own.work_repeats:
        weeks = np.floor((work + nudge - own.work_repeats) / own.weekly_work) + 1
        work -= weeks * own.weekly_work
    span = calendars.hints[calendar, 1, max(0, int((work + nudge) * own.work_steps))]
    while calendars.spans[span].after <= work + nudge:
        span += 1
    found = calendars.spans[span]
    return float(min(found.opens + later(work - found.before, 0.0), found.closes) + weeks * own.week)


@inner
def open_span(calendars: Calendars, calendar: int, time: float) -> tuple[float, float]:
    """Return the first open moment from a time on, and when the calendar closes after that."""
    if calendar == NONE:
        return time, np.inf
    own, folded = calendars.weeks[calendar], 0.0
    if time >= own.repeats:
        folded = (np.floor((time - own.repeats) / own.week) + 1) * own.week
    span = calendars.hints[calendar, 0, max(0, int((time - folded - own.begins) * own.steps))]
    while calendars.spans[span].closes + folded <= time + noise(time):
        span += 1
    return later(calendars.spans[span].opens + folded, time), calendars.spans[span].closes + folded


def hours_key(hours: Hours) -> tuple[Any, ...] | None:
    """Return a key that equal hours share; None for one who is always there."""
    key = (hours.has_shifts, *(rows.tobytes() for rows in hours[1:]))
    return key if any(key) else None


def build_calendars(data: FlexibleData, others: Sequence[tuple[int, int]] = ()) -> tuple[Calendars, Ints]:
    """Return the different calendars of a shop, and which one each machine has; NONE if it always works.

    After the machines come `others`, each a person or a tool with the number of a unit. The closures of the
    whole shop stop every machine, so they alone give none of these a calendar.
    """
    known: dict[tuple[Any, ...], int] = {}
    made: list[tuple[dict[str, Any], Floats]] = []
    owners = [(machine, 0) for machine in range(len(data.machines))] + list(others)
    calendar, named = np.full(len(owners), NONE, np.int32), set(data.hours[:, 1].tolist())
    for index, (owner, unit) in enumerate(owners if _has_hours(data) else ()):
        if (owner < len(data.machines) or owner in named) and (key := hours_key(data.hours_of(owner, unit))):
            calendar[index] = known.setdefault(key, len(made))
            if len(known) > len(made):
                made.append(_calendar(data, owner, unit))
    longest = max((len(spans) for _, spans in made), default=0)
    steps = max(8, min(8 * longest, _MOST_HINTS // max(1, len(made))))
    hints, first = np.zeros((len(made), 2, steps + 2), np.int32), 0
    for (own, spans), hint in zip(made, hints, strict=True):
        own["steps"] = steps / (own["repeats"] - own["begins"])
        own["work_steps"] = steps / own["work_repeats"]
        lower = np.arange(steps + 2) - 0.001  # a hint may be too early, never too late
        hint[0] = first + np.searchsorted(spans[:-1, 1], own["begins"] + lower / own["steps"])
        hint[1] = first + np.searchsorted(spans[:-1, 3], lower / own["work_steps"])
        first += len(spans)
    fields = ("begins", "repeats", "week", "steps", "work_repeats", "weekly_work", "work_steps", "ends")
    weeks = records(**{name: np.array([own[name] for own, _ in made], float) for name in fields})
    opens, closes, before, after = np.concatenate([np.empty((0, 4)), *(spans for _, spans in made)]).T
    return Calendars(weeks, records(opens=opens, closes=closes, before=before, after=after), hints), calendar


def open_spans(data: FlexibleData, owner: int, since: float, until: float, unit: int = 0) -> Floats:
    """Return rows of from and to: when a machine, a person or a tool's unit is there within a period."""
    hours = data.hours_of(owner, unit)

    def every_week(rows: Floats) -> Floats:
        week = week_length(data)
        weeks = (
            np.arange(math.floor(since / week) - 2, math.ceil(until / week)) * week
            if len(rows)
            else rows[:, 0]
        )
        return np.add.outer(weeks, rows).reshape(-1, 2)

    closed = [hours.downtime, every_week(hours.breaks)]
    if hours.has_shifts:
        shifts = np.concatenate((every_week(hours.weekly), hours.dated, [[data.roster_end, np.inf]]))
        closed.append(_gaps(shifts, since, until))
    return _gaps(np.concatenate(closed), since, until)


def closed_spans(data: FlexibleData, owner: int, since: float, until: float, unit: int = 0) -> Floats:
    """Return rows of from and to: when a machine, a person or a tool's unit is away within a period."""
    return _gaps(open_spans(data, owner, since, until, unit), since, until)


def week_length(data: FlexibleData) -> float:
    """Return a week in the shop's unit of time. A shop without a unit has no weekly rows, so any will do."""
    return SECONDS["weeks"] / SECONDS[unit_name(data.time_unit or "hours")]


def regular_from(data: FlexibleData) -> float:
    """Return a time after which no dated row applies, so that all weeks are alike."""
    return float(max(data.downtime[:, 2].max(initial=0.0), data.hours[:, 3].max(initial=0.0)))


def _calendar(data: FlexibleData, owner: int, unit: int) -> tuple[dict[str, Any], Floats]:
    """Return where an owner's hours repeat, and its spans: opens, closes, and the work before and after.

    Hours that come to an end are open ever after, and `ends` says from when on work in them is infeasible.
    """
    hours, begins = data.hours_of(owner, unit), data.pins[:, 1].min(initial=0.0)
    ends = data.roster_end if hours.has_shifts else np.inf
    regular = max(
        hours.downtime.max(initial=0.0), hours.dated.max(initial=0.0), ends if ends < np.inf else 0.0
    )
    week = regular + 1
    if len(hours.weekly) or len(hours.breaks):
        week = week_length(data)
        check_limit(f"{data.name}, the calendar", int((regular - begins) / week), MAX_WEEKS, "weeks")
    repeats, until = regular + week, regular + 3 * week
    spans = open_spans(data, owner, begins, until, unit)
    if not len(spans) or spans[-1, 1] < repeats:
        spans, ends = np.concatenate((spans, [[regular, until]])), regular
    after = np.cumsum(spans[:, 1] - spans[:, 0])
    worked = [np.clip(time - spans[:, 0], 0, spans[:, 1] - spans[:, 0]).sum() for time in (regular, repeats)]
    own = {"begins": begins, "repeats": repeats, "week": week, "ends": ends}
    own.update(work_repeats=worked[1], weekly_work=worked[1] - worked[0])
    if spans[-1, 0] < repeats and spans[-1, 1] == until:
        spans[-1, 1] = np.inf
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


def _has_hours(data: FlexibleData) -> bool:
    return bool(len(data.shifts) or len(data.downtime) or len(data.hours))


def _add_arrays(tables: RuleTables) -> None:
    data, resources, machines = tables.data, tables.shared["resources"], len(tables.data.machines)
    calendars, calendar = build_calendars(data, [(each.owner, max(each.unit, 0)) for each in resources])
    view = calendars.for_python()
    zero, now = (
        [to_work(view, each, time) for each in calendar[:machines].tolist()] for time in (0.0, data.now)
    )
    tables.timing["work_end"][tables.count :] = zero
    tables.machines.update(now=np.array(now, float), calendar=calendar[:machines])
    tables.candidates["calendar"] = calendar[machines:][tables.candidates["head"] - tables.rows]
    tables.arrays["calendars"], tables.shared["resource_calendars"] = calendars, calendar[machines:]


RULE = Rule(
    is_used=_has_hours,
    always_compiled=True,
    in_graph=False,
    add_arrays=_add_arrays,
    machines=lambda tables: np.flatnonzero(tables.machines["calendar"] != NONE),
    times=lambda data: (data.shifts, data.downtime, data.hours),
    fields={},
    reads_on_machine=(),
    reads_in_job=(),
    adds_up=(),
)
