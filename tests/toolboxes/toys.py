"""Individuals and toolboxes with no shop behind them."""

import random

from deap import base, creator, tools

from shopfront.toolboxes import Individual, Infeasible, fitness_class

creator.create("ToyFitness", base.Fitness, weights=(-1.0, 2.0))
creator.create("Toy", list, fitness=creator.ToyFitness)


def rated(values, violation=0.0, genes=(0,), weights=None):
    individual = Individual(genes, fitness_class(weights or [-1] * len(values))())
    individual.fitness.values = Infeasible(values, violation) if violation else values
    return individual


def displacement(order):
    """Minimised, then maximised: the two pull an order opposite ways."""
    moved = sum(abs(gene - place) for place, gene in enumerate(order))
    return moved, moved + order[0]


def plain_toolbox(evaluate=displacement, size=8):
    toolbox = base.Toolbox()
    toolbox.register("individual", lambda: creator.Toy(random.sample(range(size), size)))
    toolbox.register("population", tools.initRepeat, list, toolbox.individual)
    toolbox.register("evaluate", evaluate)
    toolbox.register("mate", tools.cxOrdered)
    toolbox.register("mutate", tools.mutShuffleIndexes, indpb=0.2)
    return toolbox


def non_dominated(points):
    points = set(map(tuple, points))
    return {p for p in points if not any(q != p and all(map(lambda a, b: a <= b, q, p)) for q in points)}
