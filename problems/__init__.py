"""Scheduling problems. Each reads its instances and fills a DEAP toolbox through `register`."""

from collections.abc import Mapping

from .exhaustive import exhaustive_front
from .flow_shop.model import FlowShop
from .fuzzy_flow_shop.model import FuzzyFlowShop
from .fuzzy_flow_shop.trapezoid import Trapezoid
from .job_shop.model import JobShop
from .problem import Problem
from .process_sequencing.model import ProcessSequencing
from .setup_coordination.model import SetupCoordination
from .shop.checker import check_schedule

PROBLEMS: Mapping[str, type[Problem]] = {
    problem.kind: problem
    for problem in (
        JobShop,
        FlowShop,
        FuzzyFlowShop,
        SetupCoordination,
        ProcessSequencing,
    )
}

__all__ = [
    "PROBLEMS",
    "FlowShop",
    "FuzzyFlowShop",
    "JobShop",
    "Problem",
    "ProcessSequencing",
    "SetupCoordination",
    "Trapezoid",
    "check_schedule",
    "exhaustive_front",
]
