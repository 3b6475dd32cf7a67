"""MOGALS, the multi-objective genetic local search (Ishibuchi and Murata, 1998)."""

import random
from operator import mul

from deap.base import Toolbox
from deap.tools import Logbook, Statistics

from ..budget import Budget
from ..checks import check_between, check_whole
from ..individual import Individual
from ..operators.scalar import random_weights, weighted_couples
from ..run import Archive, Run
from ..search.directions import ranges
from .algorithm import Algorithm
from .variation import crossed, mutated, some_of


def ea_mogals(
    population: list[Individual],
    toolbox: Toolbox,
    *,
    budget: Budget,
    cxpb: float = 0.9,
    mutpb: float = 0.3,
    elite_size: int = 3,
    neighbours: int = 2,
    stats: Statistics | None = None,
    halloffame: Archive | None = None,
) -> tuple[list[Individual], Logbook]:
    """Select each couple by its own random weights, and let its child climb in that direction.

    Args:
        population: The first generation.
        toolbox: One with `evaluate`, `mate`, `mutate` and `clone`.
        budget: When the run ends.
        cxpb: The probability that a couple is crossed.
        mutpb: The probability that a child is mutated.
        elite_size: How many random members of the front join each generation.
        neighbours: A climb ends when this many mutants in a row are no better; 0 switches the local search
            off.
        stats: DEAP statistics to record in the logbook.
        halloffame: An archive or a hall of fame to keep up to date.

    Returns:
        The last population, and the logbook.
    """
    check_between(0, 1, cxpb=cxpb, mutpb=mutpb)
    check_whole(0, elite_size=elite_size, neighbours=neighbours)

    run = Run(toolbox, budget, stats, halloffame)
    size = len(population)
    population = run.evaluate(population)
    while run.next_generation(population):
        elite = some_of(run.front, min(elite_size, size - 1))
        weights = random_weights(size, run.front.costs.shape[1]) / ranges(run.front.costs)
        couples = weighted_couples(population, weights[len(elite) :])
        children = [crossed(toolbox, a, b)[0] if random.random() < cxpb else a for a, b in couples]
        children = [mutated(toolbox, child) if random.random() < mutpb else child for child in children]
        improved = _climb(run.evaluate(elite + children), weights.tolist(), run, toolbox, neighbours)
        population = (improved + population)[:size]  # the old fill in where the budget ended
    return population, run.logbook


def _climb(
    starts: list[Individual], weights: list[list[float]], run: Run, toolbox: Toolbox, neighbours: int
) -> list[Individual]:
    """Move each start to its first better neighbour, again and again; all climb in step, as one batch."""
    current = list(starts)
    scores = list(map(_score, current, weights))
    failures = [0] * len(current)
    while (climbing := [i for i, count in enumerate(failures) if count < neighbours]) and not run.exhausted:
        trials = run.evaluate([mutated(toolbox, current[i]) for i in climbing])
        for i, trial in zip(climbing, trials, strict=False):
            score = _score(trial, weights[i])
            if score < scores[i]:
                current[i], scores[i], failures[i] = trial, score, 0
            else:
                failures[i] += 1
    return current


def _score(individual: Individual, weights: list[float]) -> tuple[float, float]:
    fitness = individual.fitness
    return getattr(fitness, "violation", 0.0), -sum(map(mul, fitness.wvalues, weights))


MOGALS = Algorithm(
    ea_mogals,
    "random weights, elitism and local search by shifts (Ishibuchi and Murata, 1998)",
    population=20,
    operators={"mate": ("cxOrdered", "cx_order"), "mutate": ("mut_shift",)},
)
