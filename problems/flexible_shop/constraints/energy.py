"""Rates: a mode may have its own cost for each unit of time, and a machine one for the time that it waits.

A machine waits whenever it is open and neither sets up nor runs, from its first setup to its last end.
"""

import numpy as np

from ....toolboxes.jit import Floats, inner, later
from ....toolboxes.jit.records import Records
from ..data import FlexibleData
from .calendars import to_work
from .common_hours import setup_start
from .rule import Rule, RuleArrays, RuleTables, all_machines


@inner
def open_costs(idle_rates: Floats | None, previous: Records, times: Records) -> None:
    """Start counting the further costs of an operation, after the previous one on its machine."""
    if idle_rates is None:
        return
    times.further_cost, times.busy_until = 0.0, previous.busy_until


@inner
def add_costs(
    idle_rates: Floats | None, mode: Records, times: Records, since: float, until: float, work: float,
    cost: float,
) -> None:  # fmt: skip
    """Add a cost, and that of the machine's waiting up to the end of some work; all is in working time."""
    if idle_rates is None:
        return
    idle = until - (since if times.busy_until == -np.inf else times.busy_until) - work
    times.further_cost += cost + idle_rates[mode.machine] * later(idle, 0.0)
    times.busy_until = later(times.busy_until, until)


@inner
def add_waiting(idle_rates: Floats | None, rules: RuleArrays, mode: Records, times: Records) -> None:
    """Add the cost of the machine's waiting before and within an operation that has just been timed."""
    if idle_rates is None:
        return
    if rules.operations[mode.operation].is_real:
        calendar = rules.machines[mode.machine].calendar
        since = to_work(rules.calendars, calendar, setup_start(rules.common_hours, rules, calendar, times))
        add_costs(idle_rates, mode, times, since, times.work_end, times.setup + mode.duration, 0.0)


@inner
def further_cost(idle_rates: Floats | None, times: Records) -> float:
    """Return what a timed operation costs beyond its own rate times its setups and its run."""
    if idle_rates is None:
        return 0.0
    return float(times.further_cost)


def mode_rates(data: FlexibleData) -> Floats:
    """Return the cost of each mode for each unit of setup and run time."""
    own = data.column("mode_rate")
    return np.where(np.isnan(own), data.rate[data.machine], own)


def _add_arrays(tables: RuleTables) -> None:
    tables.modes["rate"][: len(tables.data.machine)] = mode_rates(tables.data)
    tables.operations["is_real"] = np.arange(tables.count) < len(tables.data.operations)
    tables.arrays["idle_rates"] = tables.data.column("idle_rate")


RULE = Rule(
    is_used=lambda data: len(data.idle_rate) or len(data.mode_rate),
    always_compiled=False,
    in_graph=True,
    add_arrays=_add_arrays,
    machines=all_machines,
    times=lambda data: (),
    fields={"further_cost": 0.0, "busy_until": -np.inf},
    reads_on_machine=("busy_until",),
    reads_in_job=(),
    adds_up=("further_cost",),
)
