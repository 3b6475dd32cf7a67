"""Scheduling problems. Each reads its instances and fills a DEAP toolbox through `register`."""

from collections.abc import Mapping

from .flow_shop.model import FlowShop
from .job_shop.model import JobShop
from .problem import Problem
from .shop.checker import check_schedule

PROBLEMS: Mapping[str, type[Problem]] = {
    problem.kind: problem
    for problem in (
        JobShop,
        FlowShop,
    )
}

__all__ = [
    "PROBLEMS",
    "FlowShop",
    "JobShop",
    "Problem",
    "check_schedule",
]
