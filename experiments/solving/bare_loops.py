"""The count of evaluations, the logbook and the budget check for a user's loop that does not use `Run`."""

import math
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from deap.base import Toolbox
from deap.tools import Logbook

from ...analysis.recording import objective_names
from ...problems.problem import Evaluator
from ...toolboxes import Budget, ParetoArchive
from .replaying import Replayer


class BudgetWarning(UserWarning):
    """A user's loop has spent more than its budget."""


def warn_if_over_budget(algorithm: str, budget: Budget, evaluations: int, seconds: float) -> bool:
    """Warn, and return True, if a run made too many evaluations or took far too long."""
    if evaluations > (budget.evaluations or math.inf):
        excess = f"{evaluations:,} evaluations on a budget of {budget.evaluations:,}"
    elif seconds > 1.5 * (budget.seconds or math.inf) + 1:
        excess = f"{seconds:.1f} seconds on a budget of {budget.seconds:g}"
    else:
        return False
    warnings.warn(
        f"{algorithm} spent {excess}, so a comparison with it is not fair. Let it evaluate through "
        "toolboxes.Run, and stop when run.next_generation returns False.",
        BudgetWarning,
        stacklevel=3,
    )
    return True


class _Counted:
    __slots__ = ("_evaluate", "calls")

    def __init__(self, evaluate: Callable[..., Any]) -> None:
        self._evaluate, self.calls = evaluate, 0

    def __call__(self, *arguments: Any, **options: Any) -> Any:
        self.calls += 1
        return self._evaluate(*arguments, **options)


def count_calls(toolbox: Toolbox) -> Any:
    """Return an evaluator that counts its `calls`, and put it into the slot if that keeps no count."""
    if not isinstance(toolbox.evaluate.func, Evaluator | Replayer):
        toolbox.register("evaluate", _Counted(toolbox.evaluate))
    return toolbox.evaluate.func


def summarise(
    algorithm: str, archive: ParetoArchive, own: Logbook | None, calls: int, seconds: float
) -> Logbook:
    """Write a logbook of one record. Evaluations made in a pool are counted from the loop's `own` logbook."""
    if not archive:
        raise ValueError(f"{algorithm} returned no evaluated individual.")
    fitness = archive[0].fitness
    names, signs = objective_names(fitness), np.where(np.array(fitness.weights) > 0, -1.0, 1.0)
    points = np.array([each.fitness.values for each in archive], np.float64)
    record = {
        "gen": max(0, len(own or ()) - 1),
        "evaluations": calls or sum(each.get("nevals", each.get("evals", 0)) for each in own or ()),
        "seconds": seconds,
        "front_size": len(archive),
        **dict(zip(names, ((points * signs).min(axis=0) * signs).tolist(), strict=True)),
    }
    logbook = Logbook()
    logbook.header = list(record)
    found = {"new_points": points} if archive.feasible else {}
    logbook.record(**record, objectives=names, weights=tuple(fitness.weights), **found)
    return logbook
