"""`place` times one operation after those that precede it, by calling the step of each rule in turn.

A `Schedule` keeps, for each operation, what its machine and its resources are like once it is done. So the
decoder can place all operations in turn, and a search can place again only those that a move affects.
"""

from typing import NamedTuple

import numpy as np

from ....toolboxes.jit import Floats, Ints, inner, later, unsigned
from ....toolboxes.jit.records import Records
from ..constraints.calendars import noise, to_clock, to_work
from ..constraints.common_hours import fit_common_hours, setup_start
from ..constraints.energy import add_costs, add_waiting, open_costs
from ..constraints.lags import record_lag
from ..constraints.overlap import await_last_pieces, first_pieces, record_first_pieces
from ..constraints.pins import pass_resource_pin, runs_into
from ..constraints.precedence_lags import after_precedence_lag
from ..constraints.present_plan import count_plan_change
from ..constraints.resources import free_from, hold_units, take_over_units
from ..constraints.rule import RuleArrays
from ..constraints.setups import setup_time
from ..constraints.transport import after_transport, record_machine


class Schedule(NamedTuple):
    """The times of a schedule, and who does what. `RuleTables` says how rows and nodes are numbered."""

    timing: Records  # by row
    units: Floats  # by node: see `constraints.resources`
    held: Ints  # by node: the row of `candidates` that its operation holds

    def copy(self) -> "Schedule":
        """Return a schedule that a kernel may change."""
        timing = self.timing.view(np.uint8).copy().view(self.timing.dtype)  # numpy would copy field by field
        return Schedule(timing, self.units.copy(), self.held.copy())


@inner
def ready_time(rules: RuleArrays, timing: Records, operation: int, machine: int) -> float:
    """Return when an operation's job lets it start on a machine; with NONE, when it could leave for one."""
    own = rules.operations[operation]
    ready = own.release
    for arc in range(unsigned(own.first_before), unsigned(own.first_after)):
        before = timing[unsigned(rules.neighbours[arc])]
        time = after_precedence_lag(rules.precedence_lags, arc, first_pieces(rules.overlap, arc, before))
        ready = later(ready, after_transport(rules.transport, arc, before, machine, time))
    return float(ready)


@inner
def place_on_plain_machine(
    rules: RuleArrays, timing: Records, mode: int, on_machine: int, ready: float
) -> float:
    """Time a mode's operation on a machine whose only rule is its queue, and return its end."""
    own = rules.modes[unsigned(mode)]
    times, start = timing[unsigned(own.operation)], later(timing[unsigned(on_machine)].work_end, ready)
    end = start + own.duration
    times.work_start, times.work_end, times.end, times.mode = start, end, end, mode
    times.setup, times.total_setup, times.plan_changes = 0.0, 0.0, 0
    record_lag(own, times)
    return float(end)


@inner
def place(rules: RuleArrays, schedule: Schedule, mode: int, on_machine: int, before: Ints) -> None:
    """Time a mode's operation as early as it can be, with the resources that `schedule.held` gives it.

    It follows the row `on_machine`, and each of its nodes follows the node `before[node]`.
    """
    own, timing, units = rules.modes[unsigned(mode)], schedule.timing, schedule.units
    row, machine, previous = (
        unsigned(own.operation),
        rules.machines[unsigned(own.machine)],
        timing[unsigned(on_machine)],
    )
    ready = ready_time(rules, timing, row, own.machine)
    if machine.plain:
        place_on_plain_machine(rules, timing, mode, on_machine, ready)
        return

    times, calendars, calendar = timing[row], rules.calendars, machine.calendar
    first = rules.operations[row].first_node
    nodes, held = range(first, first + own.demands), schedule.held[first : first + own.demands]
    ready = await_last_pieces(rules.overlap, rules, timing, own, held, ready)
    arrival, free, last, next_pin = (
        to_work(calendars, calendar, ready),
        previous.work_end,
        previous.mode,
        previous.next_pin,
    )
    times.total_setup, times.plan_changes, times.last_planned = 0.0, 0, previous.last_planned
    open_costs(rules.idle_rates, previous, times)
    take_over_units(rules, units, schedule.held, before, nodes)

    while True:  # each further round lets a pin go first that the operation would run into
        earliest, times.setup = later(free, machine.now), setup_time(rules, last, mode)
        if own.demands:
            earliest = later(
                earliest, to_work(calendars, calendar, free_from(rules, units, schedule.held, nodes))
            )
        times.work_start = later(earliest + times.setup, arrival)
        times.work_end = times.work_start + own.duration
        times.end = to_clock(calendars, calendar, times.work_end, own.duration > 0)
        fit_common_hours(rules.common_hours, rules, mode, held, times, earliest, ready)
        pin = rules.pins[unsigned(next_pin)]
        if pin.start < np.inf and (
            runs_into(ready, times.end, pin.start)
            or times.work_end + setup_time(rules, mode, pin.mode) > pin.work_start + noise(times.work_start)
        ):
            _pass_machine_pin(rules, timing, own, times, pin, last, free)
            free, last, next_pin = later(free, pin.work_end), pin.mode, next_pin + 1
        elif not pass_resource_pin(rules, units, schedule.held, nodes, ready, times.end):
            break

    times.total_setup, times.mode, times.next_pin = times.total_setup + times.setup, mode, next_pin
    if own.demands:
        since = setup_start(rules.common_hours, rules, calendar, times)
        hold_units(rules, units, schedule.held, nodes, since, times.end)
    add_waiting(rules.idle_rates, rules, own, times)
    count_plan_change(rules, own, times)
    record_lag(own, times)
    record_machine(rules.transport, own, times)
    record_first_pieces(rules.overlap, rules, mode, held, times)


@inner
def _pass_machine_pin(
    rules: RuleArrays, timing: Records, own: Records, times: Records, pin: Records, last: int, free: float
) -> None:  # fmt: skip
    """Set up for a pin that goes first, and count it with the operation that lets it."""
    pinned, setup = rules.modes[pin.mode], setup_time(rules, last, pin.mode)
    fitted = timing[pinned.operation].setup = min(setup, later(pin.work_start - free, 0.0))
    times.total_setup += setup
    count_plan_change(rules, pinned, times)
    since, surcharge = pin.work_start - fitted, setup * (pinned.rate - own.rate)
    add_costs(rules.idle_rates, pinned, times, since, pin.work_end, setup + pinned.duration, surcharge)
