"""SMS-EMOA, selection by the S-metric or hypervolume (Beume, Naujoks and Emmerich, 2007)."""

import random

from deap.base import Toolbox
from deap.tools import Logbook, Statistics

from ..budget import Budget
from ..checks import check_between, check_whole
from ..individual import Individual
from ..operators.generation import vary
from ..operators.hypervolume import sel_hypervolume
from ..run import Archive, Run
from .algorithm import Algorithm


def ea_sms_emoa(
    population: list[Individual],
    toolbox: Toolbox,
    *,
    budget: Budget,
    cxpb: float = 0.9,
    mutpb: float = 0.3,
    children: int | None = None,
    stats: Statistics | None = None,
    halloffame: Archive | None = None,
) -> tuple[list[Individual], Logbook]:
    """Evolve by non-dominated rank, and drop whichever adds least to the hypervolume of the last front.

    Args:
        population: The first generation.
        toolbox: One with `evaluate`, `mate`, `mutate` and `clone`.
        budget: When the run ends.
        cxpb: The probability that a couple is crossed.
        mutpb: The probability that a child is mutated.
        children: How many a generation has; by default as many as the population. 1 is the paper's steady
            state.
        stats: DEAP statistics to record in the logbook.
        halloffame: An archive or a hall of fame to keep up to date.

    Returns:
        The last population, and the logbook.
    """
    check_between(0, 1, cxpb=cxpb, mutpb=mutpb)
    check_whole(1, children=1 if children is None else children)

    run = Run(toolbox, budget, stats, halloffame)
    size = len(population)
    children = children or size
    population = run.evaluate(population)
    while run.next_generation(population):
        parents = random.choices(population, k=max(2, children))
        offspring = run.evaluate(vary(parents, toolbox, cxpb, mutpb)[:children])  # Generate
        population = sel_hypervolume(population + offspring, size)  # Reduce
    return population, run.logbook


SMS_EMOA = Algorithm(ea_sms_emoa, "non-dominated sorting with hypervolume contributions (Beume et al., 2007)")
