"""Living with a schedule of a flexible shop, a job shop or a flow shop: checking and questioning it."""

from .changes import Changes
from .checker import broken_rules, check_schedule
from .limits import late_anyway, makespan_bound
from .reading import read_schedule
from .reasons import PARTS, Reasons
from .shops import is_shop
from .values import evaluate_schedule

__all__ = [
    "PARTS",
    "Changes",
    "Reasons",
    "broken_rules",
    "check_schedule",
    "evaluate_schedule",
    "is_shop",
    "late_anyway",
    "makespan_bound",
    "read_schedule",
]
