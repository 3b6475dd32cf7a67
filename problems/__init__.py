"""Scheduling problems. Each reads its instances and fills a DEAP toolbox through `register`."""

from collections.abc import Mapping

from . import planning
from .array_objectives import array_objective
from .exhaustive import exhaustive_front
from .flexible_shop.model import FlexibleShop
from .flow_shop.model import FlowShop
from .functions import from_function
from .fuzzy_flow_shop.model import FuzzyFlowShop
from .fuzzy_flow_shop.trapezoid import Trapezoid
from .job_shop.model import JobShop
from .planning import check_schedule
from .problem import Problem
from .process_sequencing.model import ProcessSequencing
from .setup_coordination.model import SetupCoordination
from .tables import ReadingWarning

PROBLEMS: Mapping[str, type[Problem]] = {
    problem.kind: problem
    for problem in (
        FlexibleShop,
        JobShop,
        FlowShop,
        FuzzyFlowShop,
        SetupCoordination,
        ProcessSequencing,
    )
}

__all__ = [
    "PROBLEMS",
    "FlexibleShop",
    "FlowShop",
    "FuzzyFlowShop",
    "JobShop",
    "Problem",
    "ProcessSequencing",
    "ReadingWarning",
    "SetupCoordination",
    "Trapezoid",
    "array_objective",
    "check_schedule",
    "exhaustive_front",
    "from_function",
    "planning",
]
