"""A shop's data, laid out for the kernels.

Pinned operations are never placed: the first operation that would run into one lets it go first. So that
none is left out, a machine with pins ends on a *closing* operation of no length, numbered after the real
ones. Further options of no operation say what each machine is set up for at the outset.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....toolboxes.jit import Floats, Ints
from ....toolboxes.jit.records import Records, records
from ...shop.measures import Jobs, job_arrays
from ...tables.limits import check_limit
from ..constraints.calendars import Calendars, working_hours
from ..constraints.calendars import to_clock as clock_at
from ..constraints.calendars import to_work as work_at
from ..constraints.setups import changeover_matrices
from ..data import MAX_TOOL_COUNT, NONE, FlexibleData
from .objectives import COST, VALUES, Totals
from .placement import Rules, State


class Layout(NamedTuple):
    """The rules, and the state and totals of a shop in which only the pins have been placed."""

    rules: Rules
    jobs: Jobs
    first: Ints  # each job's first operation
    state: State
    totals: Totals
    closing: Ints  # the options of the closing operations
    plain: bool  # the literature's flexible job shop: routes, and machines with no rule but their queues


def lay_out(data: FlexibleData, arcs: Ints) -> Layout:
    """Prepare a shop for the kernels; `arcs` holds all precedences between its operations."""
    hours, calendar = working_hours(data)
    by_attribute = Calendars(hours.calendars.view(np.recarray), hours.spans.view(np.recarray), hours.hints)
    pinned = data.first_option[data.pins[:, 0].astype(int)]
    closed = np.unique(data.machine[pinned])
    options, changeovers, longest = _options(data, closed)
    times = _pin_times(data, by_attribute, calendar, options[pinned], longest[pinned])
    pins, first_pins = _queue_pins(data, options, pinned, times)
    operations, neighbours = _operations(data, arcs, closed, options[pinned]["machine"])

    count, machines = len(operations), len(data.machines)
    zero, now = (
        np.array([work_at(by_attribute, each, time) for each in calendar.tolist()])
        for time in (0.0, data.now)
    )
    steps = records(
        begin=np.zeros(count + machines + len(data.tools)),  # of the run, in its machine's working time
        free=0.0,  # the end, likewise
        end=0.0,
        passed=0.0,  # the end plus the lag
        setup=0.0,
        setups=0.0,  # with those of the pins that this operation let go first, as is `changes`
        changes=0,
        last=0,  # the option that the machine is set up for
        pin=0,  # the machine's next pin
        planned=NONE,  # the machine's last operation that is in the present plan too
    )
    outset = steps[count : count + machines]
    outset["free"], outset["pin"] = zero, first_pins[:machines]
    outset["last"] = len(options) - machines + np.arange(machines)
    units = np.zeros((len(steps), options["units"].max() + 1))
    units[count + machines :, 0] = first_pins[machines:]

    totals = Totals(np.zeros(len(data.jobs) + 1), np.zeros(machines), np.zeros(VALUES))
    fixed, rows = options[pinned], options[pinned]["operation"]
    steps["begin"][rows], steps["end"][rows], steps["last"][rows] = times["begin"], times["end"], pinned
    steps["passed"][rows] = times["end"] + fixed["lag"]
    np.maximum.at(totals.completions, operations["job"][rows], times["end"])
    np.add.at(totals.loads, fixed["machine"], fixed["duration"])
    totals.values[COST] = totals.loads @ data.rate

    plain = (calendar == NONE) & (data.table == NONE) & (len(data.plan) == 0)  # no rule but its queue
    plain[closed] = plain[options["machine"][(options["setup"] > 0) | (options["units"] > 0)]] = False
    by_machine = records(rate=data.rate, now=now, calendar=calendar, plain=plain)
    rules = Rules(operations, options, by_machine, pins, neighbours, changeovers, hours)
    closing = len(data.machine) + np.arange(len(closed), dtype=np.int32)
    jobs = job_arrays(data.release, data.due, data.weight)
    along = np.flatnonzero(np.diff(data.job_of) == 0)
    routes = np.array_equal(np.unique(arcs, axis=0), along[:, None] + (0, 1)) and not data.lag.any()
    return Layout(rules, jobs, data.first, State(steps, units), totals, closing, bool(routes and plain.all()))


def all_arcs(data: FlexibleData) -> Ints:
    """Return the arcs within jobs, and those from the ends of each job to the starts of its followers."""
    (sources, sinks), first = _ends(data), data.first.tolist()
    between = [
        (last, following)
        for before, after in data.precedences.tolist()
        for last in first[before] + np.flatnonzero(sinks[first[before] : first[before + 1]])
        for following in first[after] + np.flatnonzero(sources[first[after] : first[after + 1]])
    ]
    return np.concatenate((data.arcs, np.array(between, np.int32).reshape(-1, 2)))


def _ends(data: FlexibleData) -> NDArray[np.bool_]:
    """Mark the operations with which a job may begin, and in a second row those with which it may end."""
    sources, sinks = ends = np.ones((2, len(data.operations)), bool)
    sources[data.arcs[:, 1]] = sinks[data.arcs[:, 0]] = False
    # A pin does not wait for its predecessors, so it does not stand for them either.
    to_pin, from_pin = (np.isin(data.arcs[:, end], data.pins[:, 0]) for end in (1, 0))
    sinks[data.arcs[to_pin, 0]] = sources[data.arcs[from_pin, 1]] = True
    return ends


def _options(data: FlexibleData, closed: Ints) -> tuple[Records, Floats, Floats]:
    machines = np.arange(len(data.machines), dtype=np.int32)
    machine = np.concatenate((data.machine, closed, machines))
    family = np.concatenate((data.family, np.full(len(closed), NONE), data.first_family))
    changeovers, row, column, longest = changeover_matrices(data, machine, family)
    users = np.unique(np.column_stack((data.tool, data.machine))[data.tool != NONE], axis=0)
    scarce = np.bincount(users[:, 0], minlength=len(data.tools)) > data.tool_count
    units = np.append(np.where(scarce, data.tool_count, 0), 0)  # the last one stands for NONE
    check_limit(data.name, int(units.max()), MAX_TOOL_COUNT, "units of one tool")
    more = (0, len(closed) + len(machines))
    options = records(
        duration=np.pad(data.duration, more),
        setup=np.pad(data.setup, more),
        lag=np.pad(data.lag, more),
        operation=np.pad(
            np.append(data.operation_of, len(data.operations) + np.arange(len(closed))), (0, len(machines))
        ),
        machine=machine,
        family=family,
        row=row,
        column=column,
        tool=np.pad(data.tool, more),
        units=np.pad(units[data.tool], more),  # 0 if it needs no tool that can run short
    )
    return options, changeovers, longest


def _pin_times(
    data: FlexibleData, hours: Calendars, calendar: Ints, options: Records, longest: Floats
) -> Records:
    """Time the pins. Their setups depend on what comes before, so a tool is kept for the longest one."""
    rows = []
    for (_, start, end), option, changeover in zip(data.pins.tolist(), options, longest, strict=True):
        own = int(calendar[option["machine"]])
        begin, setup = work_at(hours, own, start), option["setup"] + changeover
        if np.isnan(end):
            end = clock_at(hours, own, begin + option["duration"], True) if option["duration"] else start
        held = min(start, clock_at(hours, own, begin - setup, False))
        rows.append((start, end, begin, work_at(hours, own, end), held))
    start, end, begin, free, held = np.array(rows, float).reshape(-1, 5).T
    return records(start=start, end=end, begin=begin, free=free, held=held)


def _queue_pins(data: FlexibleData, options: Records, pinned: Ints, times: Records) -> tuple[Records, Ints]:
    """List the pins of each machine and then of each tool in order, each list closed by one at infinity."""
    owners, with_tool = len(data.machines) + len(data.tools), np.flatnonzero(options["units"][pinned])
    which = np.concatenate((np.arange(len(pinned)), with_tool, np.full(owners, len(pinned))))
    tools = len(data.machines) + options["tool"][pinned[with_tool]]
    owner = np.concatenate((options["machine"][pinned], tools, np.arange(owners)))
    pins = records(
        start=np.concatenate((times["start"], times["held"][with_tool], np.full(owners, np.inf))),
        **{name: np.append(times[name], np.inf)[which] for name in ("end", "begin", "free")},
        option=np.append(pinned, 0)[which],
    )
    order = np.lexsort((pins["end"], pins["start"], owner))
    return pins[order], np.searchsorted(owner[order], np.arange(owners)).astype(np.int32)


def _operations(data: FlexibleData, arcs: Ints, closed: Ints, pinned_on: Ints) -> tuple[Records, Ints]:
    real, more = len(data.operations), (0, len(closed))
    count = real + len(closed)
    last_pin = np.zeros(len(data.machines))
    np.maximum.at(last_pin, pinned_on, data.pins[:, 1])
    # An operation's predecessors are followed by its successors.
    keys = np.concatenate((2 * arcs[:, 1], 2 * arcs[:, 0] + 1))
    order = np.argsort(keys, kind="stable")
    bounds = np.searchsorted(keys[order], np.arange(2 * count + 1))

    planned, machine = data.plan[:, :2].astype(int).T
    planned, machine = planned[np.argsort(machine, kind="stable")], np.sort(machine)
    planned_machine, planned_before = np.full((2, count), NONE)
    planned_machine[planned] = machine
    planned_before[planned[1:]] = np.where(machine[1:] == machine[:-1], planned[:-1], NONE)

    first_option = np.append(data.first_option[:-1], len(data.machine) + np.arange(len(closed)))
    operations = records(
        release=np.maximum(np.append(data.release[data.job_of], last_pin[closed]), data.now),
        deadline=np.inf,  # the start of a pin that follows it
        job=np.pad(data.job_of, more, constant_values=len(data.jobs)),
        first_option=first_option,
        choices=np.pad(np.diff(data.first_option), more, constant_values=1),
        first_before=bounds[:-1:2],
        first_after=bounds[1::2],
        last_after=bounds[2::2],
        pinned=np.isin(np.arange(count), data.pins[:, 0]),
        final=np.pad(_ends(data)[1], more),  # its end may be its job's
        planned_machine=planned_machine,
        planned_before=planned_before,
    )
    return operations, np.concatenate((arcs[:, 0], arcs[:, 1]))[order].astype(np.int32)
