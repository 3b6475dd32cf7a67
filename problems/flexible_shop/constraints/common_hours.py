"""Common hours: setup and run go on only while the machine and all that the operation holds are there.

A run that may not pause lies within one unbroken stretch of those hours. The calendars are intersected span
by span as an operation is timed, so nothing is stored for each possible crew.
"""

from typing import NamedTuple

import numpy as np

from ....toolboxes.jit import Ints, inner, later, subroutine
from ....toolboxes.jit.records import Records
from ..data import NONE, FlexibleData
from .calendars import Calendars, noise, open_span, regular_from, to_clock, to_work, week_length
from .rule import Rule, RuleArrays, RuleTables, all_machines


class CommonHours(NamedTuple):
    """The arrays of this rule."""

    uninterrupted: Ints  # by real mode
    regular: float  # from here on all weeks are alike
    week: float


class Presence(NamedTuple):
    """The calendars of one operation's machine and resources."""

    calendars: Calendars
    machine: int  # its calendar
    candidates: Records
    held: Ints  # rows of `candidates`
    regular: float
    week: float


@inner
def _common_span(presence: Presence, time: float) -> tuple[float, float]:
    """Return the first span from a time on in which all are there; infinity twice if there is none."""
    limit = later(time, presence.regular) + 2 * presence.week
    while time < limit:
        opens, closes = open_span(presence.calendars, presence.machine, time)
        for row in presence.held:
            arrives, leaves = open_span(presence.calendars, presence.candidates[row].calendar, time)
            opens, closes = later(opens, arrives), min(closes, leaves)
        if closes > opens + 0.5 * noise(opens):
            return opens, closes
        time = opens
    return np.inf, np.inf


@subroutine
def walk(presence: Presence, time: float, work: float, until: float, ending: bool) -> tuple[float, float]:
    """Do work from a time on, but stop at `until`. Return the moment reached and the work that is left.

    Work that runs out exactly at a break reaches the start of the break if it is `ending`, else its end.
    """
    week_since, work_then = np.inf, 0.0
    while True:
        opens, closes = _common_span(presence, time)
        if opens >= until:
            return until, work
        slack = noise(opens + work) if ending else -noise(opens + work)
        if opens + work <= min(closes + slack, until):
            return min(opens + work, closes), 0.0
        time = min(closes, until)
        work -= time - opens
        if time > week_since + presence.week - noise(time):  # the weeks that follow are like this one
            weekly = work_then - work
            weeks = np.floor(min(work / weekly, (until - time) / presence.week)) - 1
            if weeks > 0:
                time, work = time + weeks * presence.week, work - weeks * weekly
            week_since = np.inf
        elif week_since == np.inf and time > presence.regular:
            week_since, work_then = time, work


@subroutine
def latest_start(presence: Presence, earliest: float, time: float, work: float) -> float:
    """Return the last moment, from `earliest` on, at which work can begin so as to be done at a time."""
    back = work
    while True:
        since = later(time - back, earliest)
        spare = back - walk(presence, since, back, time, True)[1] - work
        if spare >= -noise(time):
            return walk(presence, since, later(spare, 0.0), np.inf, False)[0]
        if since <= earliest:
            return earliest
        back *= 4


@inner
def _unbroken_start(presence: Presence, time: float, work: float) -> float:
    """Return the first moment from a time on at which work can be done without a pause, or infinity."""
    limit = later(time, presence.regular) + 2 * presence.week
    while time < limit:
        opens, time = _common_span(presence, time)
        if opens + work <= time + noise(opens + work):
            return opens
    return np.inf


@inner
def _presence(common: CommonHours, rules: RuleArrays, calendar: int, held: Ints) -> Presence:
    return Presence(rules.calendars, calendar, rules.candidates, held, common.regular, common.week)


@inner
def fit_common_hours(
    common: CommonHours | None, rules: RuleArrays, mode: int, held: Ints, times: Records, free: float,
    ready: float,
) -> None:  # fmt: skip
    """Time an operation again in its common hours, if these are not simply the hours of its machine.

    `free` is the machine's working time from which it and the resources are free. An operation that finds no
    such hours keeps the times of its machine. That, and work after the end of a roster, is `outside_hours`.
    """
    if common is None:
        return
    if mode >= len(common.uninterrupted):  # a closing operation does no work
        return
    own = rules.modes[mode]
    calendar = rules.machines[own.machine].calendar
    differs = common.uninterrupted[mode] > 0
    ends = np.inf if calendar == NONE else rules.calendars.weeks[calendar].ends
    for row in held:
        other = rules.candidates[row].calendar
        if other != NONE and other != calendar:
            differs, ends = True, min(ends, rules.calendars.weeks[other].ends)
    times.setup_start, times.outside_hours = np.nan, 0.0
    if differs:
        presence = _presence(common, rules, calendar, held)
        earliest = to_clock(rules.calendars, calendar, free, False)
        set_up = walk(presence, earliest, times.setup, np.inf, True)[0] if times.setup else earliest
        start = _unbroken_start(presence, later(set_up, ready), own.duration * common.uninterrupted[mode])
        end = walk(presence, start, own.duration, np.inf, True)[0]
        if end == np.inf:
            times.outside_hours = 1.0 + own.duration
            return
        times.setup_start = latest_start(presence, earliest, start, times.setup) if times.setup else start
        times.work_start, times.end = to_work(rules.calendars, calendar, start), end
        times.work_end = to_work(rules.calendars, calendar, end)
    if times.end > ends + noise(times.end):
        times.outside_hours = times.end - ends


@inner
def setup_start(common: CommonHours | None, rules: RuleArrays, calendar: int, times: Records) -> float:
    """Return when the setup of a timed operation starts, which is just in time."""
    start = to_clock(rules.calendars, calendar, times.work_start - times.setup, False)
    if common is None:
        return start
    return float(start if np.isnan(times.setup_start) else times.setup_start)


@inner
def time_after_work(
    common: CommonHours | None, rules: RuleArrays, calendar: int, held: Ints, times: Records, work: float
) -> float:  # fmt: skip
    """Return when a timed operation has done so much of its run."""
    if common is None:
        return to_clock(rules.calendars, calendar, times.work_start + work, True)
    start = to_clock(rules.calendars, calendar, times.work_start, False)
    return walk(_presence(common, rules, calendar, held), start, work, times.end, True)[0]


@inner
def time_before_work(
    common: CommonHours | None, rules: RuleArrays, calendar: int, held: Ints, earliest: float, time: float,
    work: float,
) -> float:  # fmt: skip
    """Return the first moment, from `earliest` on, that leaves at most so much work up to a time."""
    if common is None:
        start = to_clock(rules.calendars, calendar, to_work(rules.calendars, calendar, time) - work, False)
    else:
        start = latest_start(_presence(common, rules, calendar, held), earliest, time, work)
    return later(earliest, start) if start < np.inf else earliest


@inner
def outside_hours(common: CommonHours | None, times: Records) -> float:
    """Return by how much a timed operation breaks this rule."""
    if common is None:
        return 0.0
    return float(times.outside_hours)


def _is_used(data: FlexibleData) -> bool:
    has_hours = len(data.shifts) or len(data.downtime) or len(data.hours)
    of_resources = (data.hours[:, 1] >= len(data.machines)).any()
    return bool(of_resources or (has_hours and len(data.uninterrupted)) or data.roster_end < np.inf)


def _add_arrays(tables: RuleTables) -> None:
    data = tables.data
    uninterrupted = data.column("uninterrupted")
    tables.arrays["common_hours"] = CommonHours(uninterrupted, regular_from(data), week_length(data))


RULE = Rule(
    is_used=_is_used,
    always_compiled=False,
    in_graph=False,
    add_arrays=_add_arrays,
    machines=all_machines,
    times=lambda data: (data.hours,),
    fields={"setup_start": np.nan, "outside_hours": 0.0},  # NaN where the machine's hours are the common ones
    reads_on_machine=(),
    reads_in_job=(),
    adds_up=("outside_hours",),
)
