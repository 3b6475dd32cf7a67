"""Plain DEAP toolboxes as their users write them."""

import array
import operator
import random
from functools import partial

import numpy as np
from deap import base, creator, gp, tools

from shopfront.toolboxes import Infeasible

ITEMS = [(3, 8), (5, 9), (2, 3), (7, 14), (4, 5), (6, 7), (1, 2), (8, 11)]  # weight and value


def individual_class(container, weights, **more):
    """As `creator.create`, under the usual names and without its warning."""
    fitness = creator.meta_create("Fitness", base.Fitness, {"weights": weights, **more})
    return creator.meta_create(
        "Individual", creator.class_replacers.get(container, container), {"fitness": fitness, "typecode": "d"}
    )


def two_bowls(genes):
    return sum(x * x for x in genes), sum((x - 1) ** 2 for x in genes)


def reals(container=list, evaluate=two_bowls, weights=(-1.0, -1.0)):
    toolbox = base.Toolbox()
    toolbox.register("gene", random.uniform, -1, 2)
    toolbox.register("individual", tools.initRepeat, individual_class(container, weights), toolbox.gene, 3)
    toolbox.register("evaluate", evaluate)
    toolbox.register("mate", tools.cxBlend, alpha=0.3)
    toolbox.register("mutate", tools.mutGaussian, mu=0, sigma=0.2, indpb=0.5)
    return toolbox


def arrays():
    return reals(array.array)


def numpy_draws():
    toolbox = reals(np.ndarray)
    toolbox.register(
        "individual", tools.initIterate, creator.Individual, partial(np.random.uniform, -1, 2, 3)
    )
    return toolbox


def load(bits):
    weight, value = (
        sum(bit * item[column] for bit, item in zip(bits, ITEMS, strict=True)) for column in (0, 1)
    )
    return Infeasible((value, weight), weight - 25) if weight > 25 else (value, weight)


def knapsack(**more):
    toolbox = base.Toolbox()
    kind = individual_class(list, (1.0, -1.0), **more)
    toolbox.register("individual", tools.initRepeat, kind, partial(random.randint, 0, 1), len(ITEMS))
    toolbox.register("population", tools.initRepeat, list, toolbox.individual)
    toolbox.register("evaluate", load)
    toolbox.register("mate", tools.cxTwoPoint)
    toolbox.register("mutate", tools.mutFlipBit, indpb=0.2)
    toolbox.register("select", tools.selTournament, tournsize=3)
    return toolbox


def misfit(tree, primitives):
    function = gp.compile(tree, primitives)
    return min(1e9, sum(abs(function(x) - (x * x + x)) for x in range(-3, 4))), len(tree)


def trees():
    primitives = gp.PrimitiveSet("MAIN", 1)
    primitives.addPrimitive(operator.add, 2)
    primitives.addPrimitive(operator.mul, 2)
    primitives.addEphemeralConstant("small", partial(random.randint, -1, 1))
    toolbox = base.Toolbox()
    toolbox.register("grow", gp.genHalfAndHalf, pset=primitives, min_=1, max_=2)
    toolbox.register(
        "individual", tools.initIterate, individual_class(gp.PrimitiveTree, (-1.0, -1.0)), toolbox.grow
    )
    toolbox.register("evaluate", misfit, primitives=primitives)
    toolbox.register("mate", gp.cxOnePoint)
    toolbox.register("mutate", gp.mutUniform, expr=toolbox.grow, pset=primitives)
    toolbox.decorate("mate", gp.staticLimit(operator.attrgetter("height"), 4))
    return toolbox
