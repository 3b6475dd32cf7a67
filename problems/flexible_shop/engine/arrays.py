"""A shop's data as arrays for the kernels, built from the declarations of its rules."""

from typing import Any, NamedTuple

import numpy as np

from ....toolboxes.jit import Ints
from ....toolboxes.jit.records import records
from ...shop.measures import Jobs, job_arrays
from ..constraints import RULES
from ..constraints.rule import Rule, RuleArrays, RuleTables
from ..data import NONE, FlexibleData
from .objectives import COST, VALUES, Totals
from .placement import Schedule


class ShopArrays(NamedTuple):
    """The rules, and the schedule and totals of a shop in which only the pins have been placed."""

    rules: RuleArrays
    jobs: Jobs
    first: Ints  # each job's first operation
    schedule: Schedule
    totals: Totals
    closing: Ints  # the modes of the closing operations
    plain: bool  # it uses no rule: it is the flexible job shop of the literature

    def without_outset(self) -> "ShopArrays":
        """Leave out the last arrays, for a kernel with a schedule of its own: each one slows the compiler."""
        unused: Any = None
        return self._replace(schedule=unused, totals=unused, closing=unused)


def rules_to_compile(used: list[Rule]) -> list[Rule]:
    """Return the rules that the kernels of a shop hold, given those that it uses."""
    return [rule for rule in RULES if rule.always_compiled or rule in used]


def build_arrays(data: FlexibleData) -> ShopArrays:
    """Prepare a shop for the kernels."""
    tables, used = RuleTables(data), [rule for rule in RULES if rule.is_used(data)]
    compiled, machines = rules_to_compile(used), len(data.machines)
    # The run starts and ends in its machine's working time, and `end` is on the clock.
    fields: dict[str, float] = {"work_start": 0.0, "work_end": 0.0, "end": 0.0, "mode": 0}
    for rule in compiled:
        fields.update(rule.fields)
    floats_first = sorted(fields, key=lambda name: not isinstance(fields[name], float))
    tables.timing = {name: np.full(tables.rows, fields[name]) for name in floats_first}
    tables.timing["mode"][tables.count :] = len(tables.modes["machine"]) - machines + np.arange(machines)
    tables.modes["rate"] = data.rate[tables.modes["machine"]]
    plain = np.ones(machines, bool)
    for rule in compiled:
        rule.add_arrays(tables)
        plain[np.asarray(rule.machines(tables), int)] &= rule.always_compiled and rule not in used

    rules = RuleArrays(
        operations=records(**tables.operations),
        modes=records(**tables.modes),
        machines=records(**tables.machines, rate=data.rate, plain=plain),
        candidates=records(**tables.candidates),
        **tables.arrays,
    )
    held = np.full(len(rules.operation_of), NONE, np.int32)
    schedule = Schedule(records(**tables.timing), tables.shared["units"], held)
    jobs, totals = job_arrays(data.release, data.due, data.weight), _totals_of_pins(tables, rules)
    return ShopArrays(rules, jobs, data.first, schedule, totals, tables.closing, not used)


def _totals_of_pins(tables: RuleTables, rules: RuleArrays) -> Totals:
    data, pinned = tables.data, tables.pinned
    totals = Totals(np.zeros(len(data.jobs) + 1), np.zeros(len(data.machines)), np.zeros(VALUES))
    modes = rules.modes[data.first_option[pinned]]
    np.maximum.at(totals.completions, data.job_of[pinned], tables.timing["end"][pinned])
    np.add.at(totals.loads, modes["machine"], modes["duration"])
    totals.values[COST] = totals.loads @ data.rate + modes["duration"] @ (
        modes["rate"] - data.rate[modes["machine"]]
    )
    return totals
