"""pymoo's NSGA-II, given Shopfront's compiled evaluator for whole generations."""

import time
from typing import Any

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import Problem
from pymoo.operators.crossover.ox import OrderCrossover
from pymoo.operators.mutation.inversion import InversionMutation
from pymoo.operators.sampling.rnd import PermutationRandomSampling
from pymoo.optimize import minimize
from pymoo.termination.max_time import TimeBasedTermination

from ....problems.shop.shop import Shop
from ....toolboxes.compiled import Floats


class _Compiled(Problem):  # type: ignore[misc]
    def __init__(self, shop: Shop) -> None:
        super().__init__(n_var=shop.genome.size, n_obj=len(shop.objectives), vtype=int)
        self._shop, self._job_of = shop, np.sort(shop.genome.random())
        self._columns = [shop.built_in.index(name) for name in shop.objectives]
        shop.measure(self._job_of[None])

    def _evaluate(self, x: Any, out: dict[str, Any], *_: Any, **__: Any) -> None:
        out["F"] = self._shop.measure(np.ascontiguousarray(self._job_of[x]))[:, self._columns]


def nsga2(shop: Shop, seconds: float, seed: int, *, eliminate_duplicates: bool) -> tuple[Floats, float]:
    """Return the front and the evaluations a second. Eliminating duplicates costs speed and gains quality."""
    algorithm = NSGA2(
        pop_size=100,
        sampling=PermutationRandomSampling(),
        crossover=OrderCrossover(prob=0.9),
        mutation=InversionMutation(prob=0.3 if not eliminate_duplicates else 1.0),
        eliminate_duplicates=eliminate_duplicates,
    )
    problem, started = _Compiled(shop), time.perf_counter()
    result = minimize(problem, algorithm, TimeBasedTermination(seconds), seed=seed)
    return result.F, result.algorithm.evaluator.n_eval / (time.perf_counter() - started)
