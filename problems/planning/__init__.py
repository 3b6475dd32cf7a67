"""Reading, checking, scoring and explaining a schedule of a flexible shop, a job shop or a flow shop."""

from .changes import Changes
from .checker import broken_rules, check_schedule
from .limits import late_anyway, makespan_bound
from .reading import read_schedule
from .reasons import Reasons
from .status import work_status
from .values import evaluate_schedule

__all__ = [
    "Changes",
    "Reasons",
    "broken_rules",
    "check_schedule",
    "evaluate_schedule",
    "late_anyway",
    "makespan_bound",
    "read_schedule",
    "work_status",
]
