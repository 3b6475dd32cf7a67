"""Pins: operations that keep their machine and their start, and for which other operations make room.

Each machine and each resource lists its pins in order, and the list ends on a pin at infinity.
"""

from collections import Counter, defaultdict

import numpy as np

from ....toolboxes.jit import Floats, Ints, inner
from ....toolboxes.jit.records import records
from ..data import NONE, TOOL, FlexibleData
from .calendars import noise, regular_from, to_clock, to_work, week_length
from .common_hours import Presence, latest_start, walk
from .resources import hold_unit, list_needs
from .rule import Rule, RuleArrays, RuleTables


@inner
def runs_into(ready: float, end: float, pin_start: float) -> bool:
    """Whether an operation that is ready and ends at these times cannot go before a pin."""
    return (ready >= pin_start) | (end > pin_start + noise(end))


@inner
def pass_resource_pin(
    rules: RuleArrays, units: Floats, held: Ints, nodes: range, ready: float, end: float
) -> bool:  # fmt: skip
    """Let a pin of one of an operation's resources go first, if it would run into any; say whether it did."""
    for node in nodes:
        pin = rules.pins[int(units[node, 0])]
        if runs_into(ready, end, pin.start):
            hold_unit(units, node, rules.candidates[held[node]].units, pin.start, pin.end)
            units[node, 0] += 1
            return True
    return False


def held_by_pins(data: FlexibleData) -> list[Counter[int]]:
    """Return for each pin how many units of which resources it holds."""
    needs, first_tool = list_needs(data), len(data.machines) + len(data.people)
    number = {(each.owner, each.unit): k for k, each in enumerate(needs.resources)}
    named = defaultdict[int, Counter[int]](Counter)
    for operation, owner, unit in data.pinned_resources.tolist():
        named[operation][number[(owner, NONE) if (owner, NONE) in number else (owner, unit)]] += 1
    held = []
    for operation in data.pins[:, 0].astype(int).tolist():
        parts = needs.parts[needs.of_mode[data.first_option[operation]]]
        tools = {(first_tool + tool, NONE): count for (kind, tool), count in parts.items() if kind == TOOL}
        held.append(named[operation] | Counter({number[key]: tools[key] for key in tools if key in number}))
    return held


def pin_presence(tables: RuleTables, mode: int, held: Counter[int]) -> Presence | None:
    """Return the calendars of a pin, for plain Python; None if they are just its machine's."""
    data, by_resource = tables.data, tables.shared["resource_calendars"]
    calendar = int(tables.machines["calendar"][data.machine[mode]])
    others = np.array(sorted({int(by_resource[each]) for each in held} - {NONE, calendar}), np.int32)
    if not len(others):
        return None
    candidates, rows = records(calendar=others).view(np.recarray), np.arange(len(others), dtype=np.int32)
    calendars = tables.arrays["calendars"].for_python()
    return Presence(calendars, calendar, candidates, rows, regular_from(data), week_length(data))


def _longest_possible_setup(tables: RuleTables, mode: int, room: float) -> float:
    """Return a pin's longest setup, but for those after new work that would not fit in the room before it."""
    data, modes, longest = tables.data, tables.modes, float(tables.shared["longest_setup"][mode])
    if longest <= room:
        return longest
    before = np.flatnonzero(modes["machine"] == modes["machine"][mode])
    setups = modes["setup"][mode] + tables.arrays["changeovers"][modes["row"][before] + modes["column"][mode]]
    is_new = (before < len(data.machine)) & ~np.isin(before, data.first_option[tables.pinned])
    return float(setups[~is_new | (setups <= room)].max())


def _time_pins(tables: RuleTables, held: list[Counter[int]]) -> Floats:
    """Return rows of the start, the end, both in working time, and the time from which resources are held.

    A pin's setup depends on what comes before it, so its resources are kept free for the longest one.
    """
    data, calendars, rows = tables.data, tables.arrays["calendars"].for_python(), []
    for (operation, start, end), resources in zip(data.pins.tolist(), held, strict=True):
        mode = data.first_option[int(operation)]
        calendar, duration = int(tables.machines["calendar"][data.machine[mode]]), data.duration[mode]
        begin, setup = to_work(calendars, calendar, start), tables.shared["longest_setup"][mode]
        if data.names_resources and start > data.now:
            setup = _longest_possible_setup(tables, mode, begin - to_work(calendars, calendar, data.now))
        since = min(start, to_clock(calendars, calendar, begin - setup, False))
        presence = pin_presence(tables, mode, resources) if np.isnan(end) or start > data.now else None
        if presence is not None and start > data.now:
            since = min(since, latest_start(presence, data.now, start, setup))
        if presence is not None and np.isnan(end) and duration:
            end = walk(presence, start, duration, np.inf, True)[0]
        if not np.isfinite(end):
            end = to_clock(calendars, calendar, begin + duration, True) if duration else start
        rows.append((start, end, begin, to_work(calendars, calendar, end), since))
    return np.array(rows, float).reshape(-1, 5)


def _add_arrays(tables: RuleTables) -> None:
    data, pinned, resources = tables.data, tables.pinned, tables.shared["resources"]
    held = tables.shared["held_by_pins"] = held_by_pins(data)
    modes, machines = data.first_option[pinned], len(data.machines)
    start, end, work_start, work_end, since = _time_pins(tables, held).T
    known = {
        "work_start": work_start,
        "work_end": work_end,
        "end": end,
        "end_with_lag": end + data.lag[modes],
    }
    for name, values in {**known, "mode": modes}.items():
        tables.timing[name][pinned] = values

    pairs = [(k, each) for k, own in enumerate(held) for each in own.elements() if resources[each].units]
    holder, resource = np.array(pairs, int).reshape(-1, 2).T
    queues = machines + len(resources)
    pin = np.concatenate((np.arange(len(pinned)), holder, np.full(queues, len(pinned))))
    queue = np.concatenate((data.machine[modes], machines + resource, np.arange(queues)))
    pins = records(
        start=np.concatenate((start, since[holder], np.full(queues, np.inf))),
        **{name: np.append(known[name], np.inf)[pin] for name in ("end", "work_start", "work_end")},
        mode=np.append(modes, 0)[pin],
    )
    order = np.lexsort((pins["end"], pins["start"], queue))
    first = np.searchsorted(queue[order], np.arange(queues))
    tables.arrays["pins"], tables.timing["next_pin"][tables.count :] = pins[order], first[:machines]
    tables.shared["units"][tables.rows : tables.rows + len(resources), 0] = first[machines:]

    last_pin = np.zeros(machines)
    np.maximum.at(last_pin, data.machine[modes], start)
    closing = tables.operations["release"][len(data.operations) :]
    np.maximum(closing, last_pin[tables.closed], out=closing)
    tables.operations["pinned"] = tables.by_operation(data.is_pinned)
    tables.modes["deadline"] = np.inf  # for its end and its lag, if a pin follows it and it can be in time


RULE = Rule(
    is_used=lambda data: len(data.pins),
    always_compiled=True,
    in_graph=False,
    add_arrays=_add_arrays,
    machines=lambda tables: tables.closed,
    times=lambda data: (data.pins,),
    fields={"next_pin": 0},
    reads_on_machine=("next_pin",),
    reads_in_job=(),
    adds_up=(),
)
