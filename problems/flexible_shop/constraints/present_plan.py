"""The present plan: it delays nothing, but `plan_change` counts operations that leave their place in it."""

import numpy as np

from ....toolboxes.jit import inner, unsigned
from ....toolboxes.jit.records import Records
from ..data import NONE
from .rule import Rule, RuleArrays, RuleTables, all_machines


@inner
def count_plan_change(rules: RuleArrays, mode: Records, times: Records) -> None:
    """Count a mode's operation in `times` if its machine or machine predecessor is not the plan's."""
    own = rules.operations[unsigned(mode.operation)]
    if own.planned_machine != NONE:
        times.plan_changes += (own.planned_machine != mode.machine) | (
            own.planned_before != times.last_planned
        )
        times.last_planned = mode.operation


def _add_arrays(tables: RuleTables) -> None:
    planned, machine = tables.data.plan[:, :2].astype(int).T
    planned, machine = planned[np.argsort(machine, kind="stable")], np.sort(machine)
    planned_machine, planned_before = np.full((2, tables.count), NONE)
    planned_machine[planned] = machine
    planned_before[planned[1:]] = np.where(machine[1:] == machine[:-1], planned[:-1], NONE)
    tables.operations.update(planned_machine=planned_machine, planned_before=planned_before)


RULE = Rule(
    is_used=lambda data: len(data.plan),
    always_compiled=True,
    in_graph=True,
    add_arrays=_add_arrays,
    machines=all_machines,
    times=lambda data: (),
    fields={"plan_changes": 0, "last_planned": NONE},  # the machine's last operation that is in the plan too
    reads_on_machine=("last_planned",),
    reads_in_job=(),
    adds_up=("plan_changes",),
)
