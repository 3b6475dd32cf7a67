"""Every rule of a schedule, checked in plain Python that shares no code with the decoders."""

import pandas as pd

from ..flexible_shop.messages import operation_name
from ..problem import Problem
from . import clauses
from .flow_clauses import FLOW_CLAUSES
from .shops import data_of
from .timetable import Fault, Timetable

_CLAUSES = (
    clauses.pins,
    clauses.hours,
    clauses.durations,
    clauses.roster,
    clauses.no_interruption,
    clauses.releases,
    clauses.routes,
    clauses.precedences,
    clauses.machines,
    clauses.crews,
    clauses.resources,
)


def check_schedule(shop: Problem, schedule: pd.DataFrame) -> None:
    """Raise a ValueError that names the first fault of a schedule. `broken_rules` lists all faults.

    Args:
        shop: A flexible shop, a job shop or a flow shop.
        schedule: A table of `job`, `operation`, `machine` and `start`, with `lot`, `mode`, `resources` and
            `factory` where the shop has them. `end` and `setup_start` are checked if it has them. Without a
            column `resources`, each operation in turn takes people and tools that are free.
    """
    if faults := find_faults(shop, Timetable(data_of(shop), schedule)):
        raise ValueError(faults[0].text)


def broken_rules(shop: Problem, schedule: pd.DataFrame) -> list[str]:
    """Name every rule that a schedule breaks.

    Args:
        shop: A flexible shop, a job shop or a flow shop.
        schedule: A table as for `check_schedule`.

    Returns:
        A sentence for each fault, which begins with the label of its row in the table's index.
    """
    noun = schedule.index.name or "row"
    faults = find_faults(shop, Timetable(data_of(shop), schedule))
    faults.sort(key=lambda fault: len(schedule) if fault.row is None else fault.row)
    return [text if row is None else f"{noun} {schedule.index[row]}: {text}" for row, text in faults]


def find_faults(shop: Problem, table: Timetable) -> list[Fault]:
    """Return the faults of a timetable, clause by clause."""
    return table.unmatched + [
        Fault(step.row, f"{operation_name(table.data, step.operation)} {text}.")
        for clause in (*_CLAUSES, *FLOW_CLAUSES * (shop.kind == "flow-shop"))
        for step, text in clause(table)
    ]
