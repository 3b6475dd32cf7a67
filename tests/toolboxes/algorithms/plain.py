"""Toolboxes of plain DEAP, with `creator` individuals, that note what is evaluated."""

import random
from itertools import pairwise

from deap import base, creator, tools

SIZE = 8


def _classes(weights):
    name = "Plain" + "_".join(map(str, weights))
    if not hasattr(creator, name):
        creator.create(f"{name}Fitness", base.Fitness, weights=weights)
        creator.create(name, list, fitness=getattr(creator, f"{name}Fitness"))
    return getattr(creator, name)


def three_sums(genes):
    return (
        sum(place * gene for place, gene in enumerate(genes)),
        sum(abs(a - b) for a, b in pairwise(genes)),
        sum(genes[::2]) - 3,
    )


def plain_toolbox(kind="order", weights=(-1.0, -1.0), objectives=three_sums):
    """`toolbox.batches` holds the genes of each call of its `map`, and `toolbox.seen` all of them."""
    draw, mate, mutate = {
        "order": (lambda: random.sample(range(SIZE), SIZE), tools.cxOrdered, tools.mutShuffleIndexes),
        "bits": (lambda: random.choices((0, 1), k=SIZE), tools.cxTwoPoint, tools.mutFlipBit),
        "real": (
            lambda: [random.random() for _ in range(SIZE)],
            tools.cxTwoPoint,
            lambda individual, indpb: tools.mutPolynomialBounded(individual, 5, 0, 1, indpb),
        ),
    }[kind]
    toolbox = base.Toolbox()
    toolbox.batches, toolbox.seen = [], []

    def noting_map(function, individuals):
        toolbox.batches.append([list(each) for each in individuals])
        toolbox.seen += toolbox.batches[-1]
        return [function(each) for each in individuals]

    toolbox.register("Individual", _classes(weights))
    toolbox.register("individual", tools.initIterate, toolbox.Individual, draw)
    toolbox.register("population", tools.initRepeat, list, toolbox.individual)
    toolbox.register("evaluate", lambda genes: objectives(genes)[: len(weights)])
    toolbox.register("mate", mate)
    toolbox.register("mutate", mutate, indpb=0.2)
    toolbox.register("map", noting_map)
    return toolbox


def with_values(rows, weights=(-1.0, -1.0)):
    """Make an individual for each row of objective values, whose one gene is its place."""
    individuals = [_classes(weights)([place]) for place in range(len(rows))]
    for individual, values in zip(individuals, rows, strict=True):
        individual.fitness.values = values
    return individuals


def count_calls(toolbox, slot):
    """Wrap a slot, and return the list that receives a copy of each call's arguments."""
    calls, original = [], getattr(toolbox, slot)

    def counted(*arguments):
        calls.append([list(each) for each in arguments])
        return original(*arguments)

    toolbox.register(slot, counted)
    return calls
