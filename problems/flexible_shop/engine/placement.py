"""The timing rules, all in one step: `place` times an operation after those that precede it.

A `State` keeps, for each operation, what its machine and its tool are like once it is done. So the
decoder can place all operations in turn, and a search can place again only those that a move affects.
"""

from typing import NamedTuple

import numpy as np

from ....toolboxes.jit import Floats, Ints, inner, later, unsigned
from ....toolboxes.jit.records import Records
from ..constraints.calendars import Calendars, noise, to_clock, to_work
from ..data import NONE


class Rules(NamedTuple):
    """A shop as the kernels read it; `rules.py` makes it and explains the fields."""

    operations: Records
    options: Records
    machines: Records
    pins: Records
    neighbours: Ints  # the predecessors and successors of each operation
    changeovers: Floats
    hours: Calendars


class State(NamedTuple):
    """A row for each operation, then one for each machine and each tool as they are at the outset."""

    steps: Records
    units: Floats  # of the tool: its next pin, then the times at which its units are free, in order

    def copy(self) -> "State":
        """Return a state that a kernel may change."""
        steps = self.steps.view(np.uint8).copy().view(self.steps.dtype)  # numpy would copy field by field
        return State(steps, self.units.copy())


@inner
def setup_time(rules: Rules, last: int, option: int) -> float:
    """Return the setup and changeover that an option needs directly after another on its machine."""
    before, own = rules.options[unsigned(last)], rules.options[unsigned(option)]
    spared = (own.family == before.family) & (own.family != NONE)
    return float((0.0 if spared else own.setup) + rules.changeovers[unsigned(before.row + own.column)])


@inner
def ready_time(rules: Rules, state: State, operation: int) -> float:
    """Return when an operation's job lets it start."""
    own = rules.operations[operation]
    ready = own.release
    for arc in range(unsigned(own.first_before), unsigned(own.first_after)):
        ready = later(ready, state.steps[unsigned(rules.neighbours[arc])].passed)
    return float(ready)


@inner
def queue_up(rules: Rules, state: State, option: int, on_machine: int, ready: float) -> float:
    """Time an option's operation on a plain machine, whose only rule is its queue, and return its end."""
    own = rules.options[unsigned(option)]
    step, begin = state.steps[unsigned(own.operation)], later(state.steps[unsigned(on_machine)].free, ready)
    end = begin + own.duration
    step.begin, step.free, step.end, step.passed, step.last = begin, end, end, end + own.lag, option
    step.setup, step.setups, step.changes = 0.0, 0.0, 0
    return float(end)


@inner
def place(rules: Rules, state: State, option: int, on_machine: int, on_tool: int) -> None:
    """Time an option's operation as early as it can be after the given rows of its machine and tool."""
    own, previous = rules.options[unsigned(option)], state.steps[unsigned(on_machine)]
    row, machine = unsigned(own.operation), rules.machines[unsigned(own.machine)]
    step, units, ready = state.steps[row], state.units, ready_time(rules, state, row)
    if machine.plain:
        queue_up(rules, state, option, on_machine, ready)
        return

    arrival = to_work(rules.hours, machine.calendar, ready)
    free, last, pin, planned = previous.free, previous.last, previous.pin, previous.planned
    setups, changes = 0.0, 0
    for unit in range(own.units + 1 if own.units else 0):
        units[row, unit] = units[on_tool, unit]

    while True:  # each further round lets a pin go first that the operation would run into
        setup = setup_time(rules, last, option)
        begin = later(free, machine.now)
        if own.units:
            begin = later(begin, to_work(rules.hours, machine.calendar, units[row, 1]))
        begin = later(begin + setup, arrival)
        end = to_clock(rules.hours, machine.calendar, begin + own.duration, own.duration > 0)
        fixed = rules.pins[unsigned(pin)]
        if fixed.start < np.inf and (
            _collides(ready, end, fixed.start)
            or begin + own.duration + setup_time(rules, option, fixed.option) > fixed.begin + noise(begin)
        ):
            setup = setup_time(rules, last, fixed.option)
            pinned = rules.options[fixed.option].operation
            state.steps[pinned].setup = min(setup, later(fixed.begin - free, 0.0))  # as far as it fits
            change, planned = _against_plan(rules, pinned, own.machine, planned)
            free, last, pin = later(free, fixed.free), fixed.option, pin + 1
            setups, changes = setups + setup, changes + change
        elif own.units and _collides(ready, end, rules.pins[int(units[row, 0])].start):
            fixed = rules.pins[int(units[row, 0])]
            _hold(units, row, own.units, fixed.start, fixed.end)
            units[row, 0] += 1
        else:
            break

    if own.units:
        _hold(units, row, own.units, to_clock(rules.hours, machine.calendar, begin - setup, False), end)
    change, step.planned = _against_plan(rules, own.operation, own.machine, planned)
    step.begin, step.free, step.end, step.passed = begin, begin + own.duration, end, end + own.lag
    step.setup, step.setups, step.changes = setup, setups + setup, changes + change
    step.last, step.pin = option, pin


@inner
def _collides(ready: float, end: float, start: float) -> bool:
    return (ready >= start) | (end > start + noise(end))


@inner
def _against_plan(rules: Rules, operation: int, machine: int, planned: int) -> tuple[int, int]:
    """Count an operation that leaves the present plan, and return the machine's last one from that plan."""
    own = rules.operations[unsigned(operation)]
    if own.planned_machine == NONE:
        return 0, planned
    return int((own.planned_machine != machine) | (own.planned_before != planned)), operation


@inner
def _hold(units: Floats, row: int, count: int, since: float, until: float) -> None:
    """Take the unit that has been free for the shortest time, which leaves the most to others."""
    unit = 1
    while unit < count and units[row, unit + 1] <= since + noise(since):
        unit += 1
    until = later(until, units[row, unit])
    while unit < count and units[row, unit + 1] < until:
        units[row, unit] = units[row, unit + 1]
        unit += 1
    units[row, unit] = until
