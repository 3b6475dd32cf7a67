"""Living with a schedule of a flexible shop, a job shop or a flow shop: checking and questioning it."""

from .changes import Changes
from .checker import broken_rules, check_schedule
from .limits import late_anyway, makespan_bound
from .reading import read_schedule
from .reasons import Reasons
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
]
