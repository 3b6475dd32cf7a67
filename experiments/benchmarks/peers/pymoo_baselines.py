"""pymoo's algorithms by our names, and its test problems as plain DEAP toolboxes."""

import random
from functools import partial
from typing import Any

import numpy as np
from deap import base, benchmarks, creator, tools
from pymoo.algorithms.moo.moead import MOEAD
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.nsga3 import NSGA3
from pymoo.algorithms.moo.sms import SMSEMOA
from pymoo.algorithms.moo.spea2 import SPEA2
from pymoo.optimize import minimize
from pymoo.problems import get_problem
from pymoo.util.ref_dirs import get_reference_directions

from ....toolboxes.jit import Floats

# Sizes for which the directions of Das and Dennis come out even, by the number of objectives.
POPULATION = {2: 100, 3: 91}


def algorithm(name: str, objectives: int, size: int, **options: Any) -> Any:
    """Make one of pymoo's algorithms, with its own defaults but for the options."""
    if name not in ("moead", "nsga3"):
        return {"nsga2": NSGA2, "spea2": SPEA2, "sms-emoa": SMSEMOA}[name](pop_size=size, **options)
    directions = get_reference_directions("das-dennis", objectives, n_points=size)
    if name == "nsga3":
        return NSGA3(directions, **options)
    options.pop("eliminate_duplicates", None)  # its MOEA/D never does
    return MOEAD(directions, **options)


def final_population(name: str, problem: str, evaluations: int, seed: int) -> Floats:
    """Return the values of the last population on one of pymoo's test problems."""
    instance = get_problem(problem)
    peer = algorithm(name, instance.n_obj, POPULATION[instance.n_obj])
    result = minimize(instance, peer, ("n_eval", evaluations), seed=seed)
    return np.asarray(result.pop.get("F"))


def plain_toolbox(problem: str) -> base.Toolbox:
    """Set up the same problem as DEAP's own example of NSGA-II does."""
    instance = get_problem(problem)
    size, name = instance.n_var, f"Real{instance.n_obj}"
    if not hasattr(creator, name):
        creator.create(f"{name}Fitness", base.Fitness, weights=(-1.0,) * instance.n_obj)
        creator.create(name, list, fitness=getattr(creator, f"{name}Fitness"))
    toolbox = base.Toolbox()
    toolbox.register("individual", tools.initRepeat, getattr(creator, name), random.random, size)
    toolbox.register("population", tools.initRepeat, list, toolbox.individual, POPULATION[instance.n_obj])
    evaluate = {"zdt1": benchmarks.zdt1, "dtlz2": partial(benchmarks.dtlz2, obj=3)}[problem]
    toolbox.register("evaluate", evaluate)
    toolbox.register("mate", tools.cxSimulatedBinaryBounded, low=0.0, up=1.0, eta=20.0)
    toolbox.register("mutate", tools.mutPolynomialBounded, low=0.0, up=1.0, eta=20.0, indpb=1 / size)
    return toolbox
