"""pymoo's NSGA-II and its kin on a shop, given Shopfront's compiled evaluator for whole generations."""

import time
from typing import Any

import numpy as np
from pymoo.core.crossover import Crossover
from pymoo.core.mutation import Mutation
from pymoo.core.problem import Problem
from pymoo.operators.crossover.ox import OrderCrossover
from pymoo.operators.crossover.ux import UniformCrossover
from pymoo.operators.mutation.inversion import InversionMutation
from pymoo.operators.sampling.rnd import PermutationRandomSampling
from pymoo.optimize import minimize
from pymoo.termination.max_time import TimeBasedTermination

from ....problems import Problem as Shop
from ....toolboxes import Parts
from ....toolboxes.jit import Floats
from .pymoo_baselines import algorithm


class _Compiled(Problem):  # type: ignore[misc]
    """A permutation of the operations; in a flexible shop, followed by their machines."""

    def __init__(self, shop: Shop) -> None:
        super().__init__(n_var=shop.genome.size, n_obj=len(shop.objectives), vtype=int)
        self.genome: Any = shop.genome
        order = self.genome.parts["order"] if isinstance(self.genome, Parts) else self.genome
        self._shop, self._job_of, self.cut = shop, np.sort(order.random()), order.size
        self._columns = [shop.built_in.index(name) for name in shop.objectives]
        shop.measure(self.genome.random()[None])

    def _evaluate(self, x: Any, out: dict[str, Any], *_: Any, **__: Any) -> None:
        genes = x.astype(np.int32, order="C")
        genes[:, : self.cut] = self._job_of[x[:, : self.cut]]
        out["F"] = self._shop.measure(genes)[:, self._columns]


class _PartsCrossover(Crossover):  # type: ignore[misc]
    """pymoo's order crossover on the order, and its uniform crossover on the machines."""

    def __init__(self) -> None:
        super().__init__(2, 2, prob=0.9)
        self._order, self._machines = OrderCrossover(), UniformCrossover()

    def _do(self, problem: _Compiled, x: Any, **options: Any) -> Any:
        order = self._order._do(problem, x[..., : problem.cut], **options)
        return np.concatenate((order, self._machines._do(problem, x[..., problem.cut :], **options)), axis=-1)


class _PartsMutation(Mutation):  # type: ignore[misc]
    """pymoo's inversion on the order, and a new machine for one operation."""

    def _do(self, problem: _Compiled, x: Any, *, random_state: Any, **_: Any) -> Any:
        choices, machines = problem.genome.parts["machines"].choices, x[:, problem.cut :].copy()
        places = random_state.integers(len(choices), size=len(x))
        machines[np.arange(len(x)), places] = random_state.integers(choices[places])
        order = InversionMutation()._do(problem, x[:, : problem.cut], random_state=random_state)
        return np.hstack((order, machines))


def nsga2(shop: Shop, seconds: float, seed: int, *, eliminate_duplicates: bool) -> tuple[Floats, float]:
    """Return the front and the evaluations a second. Eliminating duplicates costs speed and gains quality."""
    return search("nsga2", shop, seconds, seed, eliminate_duplicates=eliminate_duplicates)


def search(
    name: str, shop: Shop, seconds: float, seed: int, *, eliminate_duplicates: bool
) -> tuple[Floats, float]:
    """Do as `nsga2` does with any of the algorithms that we share."""
    problem, mutpb = _Compiled(shop), 1.0 if eliminate_duplicates else 0.3
    sampling, crossover, mutation = (
        PermutationRandomSampling(),
        OrderCrossover(prob=0.9),
        InversionMutation(mutpb),
    )
    if isinstance(shop.genome, Parts):
        sampling = np.array([shop.genome.random() for _ in range(100)], int)
        sampling[:, : problem.cut] = sampling[:, : problem.cut].argsort(kind="stable").argsort()
        crossover, mutation = _PartsCrossover(), _PartsMutation(mutpb)
    operators = {"sampling": sampling, "crossover": crossover, "mutation": mutation}
    peer = algorithm(name, problem.n_obj, 100, eliminate_duplicates=eliminate_duplicates, **operators)
    started = time.perf_counter()
    result = minimize(problem, peer, TimeBasedTermination(seconds), seed=seed)
    return result.F, result.algorithm.evaluator.n_eval / (time.perf_counter() - started)
