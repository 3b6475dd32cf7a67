"""Cooperative population searches with multiple crossovers a couple (Esquivel, Ferrero and Gallard)."""

import math
import random
from dataclasses import replace

from deap.base import Toolbox
from deap.tools import Logbook, Statistics

from ..budget import Budget
from ..checks import check_between, check_switch, check_whole
from ..fitness import costs
from ..genomes import Genome, Repetition
from ..individual import Individual
from ..operators.dominance import dominated
from ..operators.scalar import sel_ranking
from ..run import Archive, Run
from .algorithm import Algorithm
from .variation import crossed, mutated


def ea_cps(
    population: list[Individual],
    toolbox: Toolbox,
    *,
    budget: Budget,
    crossovers: int = 4,
    cxpb: float = 0.7,
    mutpb: float = 0.05,
    strict_dominance: bool = False,
    stats: Statistics | None = None,
    halloffame: Archive | None = None,
) -> tuple[list[Individual], Logbook]:
    """Mate parents that rank high under different criteria, and keep their non-dominated children.

    With one crossover this is the conventional CPS-SCPC, in which both children enter the next population.

    Args:
        population: The first generation.
        toolbox: One with `evaluate`, `mate`, `mutate` and `clone`.
        budget: When the run ends.
        crossovers: How often a couple is crossed, for two children each time: the paper's n_I.
        cxpb: The probability that a couple is crossed.
        mutpb: The probability that a child is mutated.
        strict_dominance: Whether, as printed, a child that only equals a point of the front counts as
            non-dominated too.
        stats: DEAP statistics to record in the logbook.
        halloffame: An archive or a hall of fame to keep up to date.

    Returns:
        The last population, and the logbook.
    """
    check_whole(1, crossovers=crossovers)
    check_between(0, 1, cxpb=cxpb, mutpb=mutpb)
    check_switch(strict_dominance=strict_dominance)

    run = Run(toolbox, budget, stats, halloffame)
    size = len(population)
    population = run.evaluate(population)
    while run.next_generation(population):
        current = list(run.front)  # P_current stays as it is until the generation ends
        places = max(1, size - run.front.costs.shape[1])  # the best under each criterion takes one
        inserted: list[Individual] = []
        while len(inserted) < places and not run.exhausted:
            # The couples that should fill the open places breed together, to be evaluated in one batch.
            couples = _couples(population, math.ceil((places - len(inserted)) / max(2, crossovers)))
            offspring: list[Individual] = []
            for mother, father in couples:
                for _ in range(crossovers):
                    offspring += _children(toolbox, mother, father, cxpb, mutpb)
            offspring = run.evaluate(offspring)
            if crossovers > 1:
                offspring = _insertions(offspring, current, crossovers, strict_dominance)
            inserted += offspring
        elite = [run.front[place] for place in run.front.costs.argmin(axis=0).tolist()]
        population = (elite + inserted + population)[:size]  # the old fill in where the budget ended
    return population, run.logbook


def _couples(population: list[Individual], count: int) -> list[tuple[Individual, ...]]:
    """Select one parent for each criterion; of more than two, a random two form the couple."""
    criteria = len(population[0].fitness.weights)
    parents = [sel_ranking(population, count, criterion % criteria) for criterion in range(max(2, criteria))]
    return [tuple(random.sample(each, 2)) if criteria > 2 else each for each in zip(*parents, strict=True)]


def _children(
    toolbox: Toolbox, mother: Individual, father: Individual, cxpb: float, mutpb: float
) -> list[Individual]:
    children = crossed(toolbox, mother, father) if random.random() < cxpb else (mother, father)
    return [mutated(toolbox, child) if random.random() < mutpb else child for child in children]


def _insertions(
    offspring: list[Individual], current: list[Individual], crossovers: int, strict: bool
) -> list[Individual]:
    """From each couple's children take the globally non-dominated; else half, the locally so first."""
    points = costs(offspring + current)
    # Under strict dominance, copies of one point of the front can fill the population.
    beaten = dominated(points[: len(offspring)], points[len(offspring) :], weakly=not strict).tolist()
    chosen = []
    for first in range(0, len(offspring), 2 * crossovers):
        brood = range(first, min(first + 2 * crossovers, len(offspring)))
        unbeaten = [child for child in brood if not beaten[child]]
        if unbeaten:
            chosen += unbeaten
        else:
            own = points[brood.start : brood.stop]
            lots = [rank + random.random() for rank in dominated(own, own, weakly=False).tolist()]
            chosen += [child for _, child in sorted(zip(lots, brood, strict=True))[:crossovers]]
    return [offspring[child] for child in chosen]


def _population(genome: Genome, _: object) -> int:
    # The paper takes 100 for its shops of 10 jobs, and 20 for those of 20.
    return 20 if isinstance(genome, Repetition) and len(genome.counts) >= 20 else 100


MCPC = Algorithm(
    ea_cps,
    "a parent for each criterion, several crossovers a couple (Esquivel et al.)",
    population=_population,
    operators={"mate": ("cxOrdered", "cx_order"), "mutate": ("mut_exchange",)},
)
SCPC = replace(
    MCPC,
    summary="a parent for each criterion, one crossover a couple (Esquivel et al.)",
    presets={"crossovers": 1},
)
