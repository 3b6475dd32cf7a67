"""MOEA/D, evolution by decomposition (Zhang and Li, 2007)."""

import math

from deap.base import Toolbox
from deap.tools import Logbook, Statistics

from ..budget import Budget
from ..checks import check_between, check_whole
from ..individual import Individual
from ..operators.decomposition import Subproblems
from ..operators.generation import vary
from ..run import Archive, Run
from .algorithm import Algorithm

_CLOSED_AT = 0.5  # of the budget; the rest spreads the population evenly


def ea_moead(
    population: list[Individual],
    toolbox: Toolbox,
    *,
    budget: Budget,
    cxpb: float = 0.9,
    mutpb: float = 0.3,
    neighbours: int = 20,
    locality: float = 0.9,
    margin: float = 1.0,
    stats: Statistics | None = None,
    halloffame: Archive | None = None,
) -> tuple[list[Individual], Logbook]:
    """Give each place in the population a direction, and let neighbouring places help each other.

    Args:
        population: The first generation.
        toolbox: One with `evaluate`, `mate`, `mutate` and `clone`.
        budget: When the run ends.
        cxpb: The probability that a couple is crossed.
        mutpb: The probability that a child is mutated.
        neighbours: How many of the nearest places make a place's neighbourhood: the paper's T.
        locality: The probability that a parent comes from the neighbourhood, and not from anywhere.
        margin: How many ranges of the front the reference point starts beyond the ideal point, which keeps
            the front's ends from being lost. It closes in by half the budget (Wang et al., 2017).
        stats: DEAP statistics to record in the logbook.
        halloffame: An archive or a hall of fame to keep up to date.

    Returns:
        The last population, and the logbook.
    """
    check_between(0, 1, cxpb=cxpb, mutpb=mutpb, locality=locality)
    check_whole(1, neighbours=neighbours)
    check_between(0, math.inf, margin=margin)

    run = Run(toolbox, budget, stats, halloffame)
    population = run.evaluate(population)
    subproblems = Subproblems(population, neighbours)  # Step 1
    while run.next_generation(population):  # Step 3
        parents = subproblems.parents(population, locality)  # Step 2.1
        offspring = run.evaluate(vary(parents, toolbox, cxpb, mutpb))  # Steps 2.2 and 2.3
        beyond = margin * max(0.0, 1 - run.progress / _CLOSED_AT)
        population = subproblems.update(population, offspring, beyond)  # Steps 2.4 and 2.5
    return population, run.logbook


MOEAD = Algorithm(ea_moead, "a Tchebycheff subproblem for each member (Zhang and Li, 2007)")
