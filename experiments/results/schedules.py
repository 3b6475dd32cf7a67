"""The schedules of many points at once, and a shop's due dates."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ...problems import PROBLEMS, FlexibleShop, Problem
from ...problems.shop.shop import Shop
from ...toolboxes import Individual


def decode_all(
    problem: Problem, solutions: "pd.Series[str]", parsed: Mapping[str, Individual] | None = None
) -> pd.DataFrame:
    """Return the schedules of solutions indexed by point, one below the other, with `point` first."""
    individuals = [(parsed or {}).get(text) or problem.parse(text) for text in solutions]
    # A user's subclass may have a `decode` of its own, of which the inherited `decode_all` knows nothing.
    if is_built_in(problem) and hasattr(problem, "decode_all"):
        table: pd.DataFrame = problem.decode_all(individuals)
        sizes: Any = len(table) // len(individuals)
    else:
        schedules = [problem.decode(each) for each in individuals]
        table, sizes = pd.concat(schedules, ignore_index=True), [len(each) for each in schedules]
        for name in table.columns[table.dtypes == np.dtype(object)]:  # a cell may hold anything, even a list
            table[name] = table[name].map(str, na_action="ignore")
    if "point" in table:
        raise ValueError(f'{type(problem).__name__}.decode must not return a column called "point".')
    table.insert(0, "point", solutions.index.to_numpy("int32").repeat(sizes))
    return table


def is_built_in(problem: Problem) -> bool:
    """Tell Shopfront's own problems from users' classes, their subclasses of ours included."""
    return PROBLEMS.get(problem.kind) is type(problem)


def due_dates(problem: Problem | None) -> dict[str, float]:
    """Return the due date of each job that has one."""
    if not isinstance(problem, Shop | FlexibleShop):
        return {}
    pairs = zip(problem.jobs, problem.data.due.tolist(), strict=True)
    return {job: due for job, due in pairs if math.isfinite(due)}
