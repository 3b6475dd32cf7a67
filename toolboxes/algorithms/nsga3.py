"""NSGA-III (Deb and Jain, 2014)."""

import random

from deap.base import Toolbox
from deap.tools import Logbook, Statistics

from ..budget import Budget
from ..checks import check_between
from ..individual import Individual
from ..operators.generation import vary
from ..operators.niching import sel_nsga3
from ..run import Archive, Run
from .algorithm import Algorithm


def ea_nsga3(
    population: list[Individual],
    toolbox: Toolbox,
    *,
    budget: Budget,
    cxpb: float = 0.9,
    mutpb: float = 0.3,
    stats: Statistics | None = None,
    halloffame: Archive | None = None,
) -> tuple[list[Individual], Logbook]:
    """Evolve by non-dominated rank and reference directions, one for each place in the population.

    Args:
        population: The first generation.
        toolbox: One with `evaluate`, `mate`, `mutate` and `clone`.
        budget: When the run ends.
        cxpb: The probability that a couple is crossed.
        mutpb: The probability that a child is mutated.
        stats: DEAP statistics to record in the logbook.
        halloffame: An archive or a hall of fame to keep up to date.

    Returns:
        The last population, and the logbook.
    """
    check_between(0, 1, cxpb=cxpb, mutpb=mutpb)

    run = Run(toolbox, budget, stats, halloffame)
    size = len(population)
    population = run.evaluate(population)
    while run.next_generation(population):
        parents = random.choices(population, k=size)
        offspring = run.evaluate(vary(parents, toolbox, cxpb, mutpb))
        population = sel_nsga3(population + offspring, size)
    return population, run.logbook


NSGA3 = Algorithm(ea_nsga3, "non-dominated sorting with reference directions (Deb and Jain, 2014)")
