"""REGA, the random-elitist genetic algorithm (Shahsavari Pour et al., 2014)."""

import math
import warnings

from deap.base import Toolbox
from deap.tools import Logbook, Statistics

from ..budget import Budget
from ..checks import check_between, check_switch
from ..fitness import costs, violations
from ..individual import Individual
from ..loci import comparable
from ..operators.crowding import parent_selection
from ..operators.scalar import sel_roulette
from ..run import Archive, Run
from .algorithm import Algorithm
from .variation import crossed, mutated, portion


def ea_rega(
    population: list[Individual],
    toolbox: Toolbox,
    *,
    budget: Budget,
    cxpb: float = 0.5,
    mutpb: float = 0.5,
    mutation_decay: float = 0.5,
    elite_rate: float = 0.11,
    random_rate: float = 0.6,
    random_decay: float = 0.7,
    keep_repeats: bool = False,
    stats: Statistics | None = None,
    halloffame: Archive | None = None,
) -> tuple[list[Individual], Logbook]:
    """Evolve one objective by roulette, with an elite and with random immigrants.

    The slot `select_parents`, if there is one, replaces the roulette. Given several objectives it warns, and
    ranks by the first.

    Args:
        population: The first generation.
        toolbox: One with `evaluate`, `mate`, `mutate` and `clone`.
        budget: When the run ends.
        cxpb: The children of crossover, as a share of the population.
        mutpb: The mutants, likewise.
        mutation_decay: By how much `mutpb` falls over the budget: the paper's K.
        elite_rate: The share of the best, who always survive.
        random_rate: The share of random immigrants.
        random_decay: By how much that falls over the budget: the paper's alpha.
        keep_repeats: Whether several individuals with the same fitness may survive.
        stats: DEAP statistics to record in the logbook.
        halloffame: An archive or a hall of fame to keep up to date.

    Returns:
        The last population, and the logbook.
    """
    check_between(0, 1, cxpb=cxpb, mutpb=mutpb, elite_rate=elite_rate, random_rate=random_rate)
    check_between(0, math.inf, mutation_decay=mutation_decay, random_decay=random_decay)
    check_switch(keep_repeats=keep_repeats)
    _warn_of_other_objectives(population)
    roulette = parent_selection(toolbox, sel_roulette)

    run = Run(toolbox, budget, stats, halloffame)
    size = len(population)
    elites, couples = portion(elite_rate, size), portion(cxpb / 2, size)  # Step 2
    population = run.evaluate(population)  # Steps 4 and 5
    while run.next_generation(population):  # Step 16
        mutants = portion(max(0.0, mutpb - mutation_decay * run.progress), size)  # Step 15, Eq. 17
        immigrants = portion(max(0.0, random_rate - random_decay * run.progress), size)  # Step 14, Eq. 16
        parents = roulette(population, 2 * couples + mutants)  # Step 6
        offspring: list[Individual] = []
        for _ in range(couples):  # Step 7
            offspring += crossed(toolbox, parents.pop(), parents.pop())
        offspring += [mutated(toolbox, parent) for parent in parents]  # Step 8
        offspring += [_immigrant(toolbox, population[0]) for _ in range(immigrants)]  # Steps 9 and 10
        total = population + run.evaluate(offspring)  # Steps 11 and 12
        total = total if keep_repeats else _distinct(total)
        elite = _best(total, elites)
        population = elite + roulette(total, size - len(elite))  # Step 13
    return population, run.logbook


def _distinct(individuals: list[Individual]) -> list[Individual]:
    """Keep the newest individual of each fitness, or copies of one local optimum would fill the elite."""
    keys = zip(violations(individuals), [each.fitness.wvalues for each in individuals], strict=True)
    return list(dict(zip(keys, individuals, strict=True)).values())


def _best(individuals: list[Individual], count: int) -> list[Individual]:
    return [individuals[place] for place in costs(individuals)[:, 0].argsort(kind="stable")[:count].tolist()]


def _immigrant(toolbox: Toolbox, native: Individual) -> Individual:
    """Draw a new individual; if the toolbox cannot, mutate one until little of it is left."""
    if hasattr(toolbox, "individual"):
        return toolbox.individual()  # type: ignore[no-any-return]
    for _ in range(max(1, len(comparable(native)))):
        native = mutated(toolbox, native)
    return native


def _warn_of_other_objectives(population: list[Individual]) -> None:
    if population and len(population[0].fitness.weights) > 1:
        first = "".join(f" ({name})" for name in getattr(population[0].fitness, "names", ())[:1])
        warnings.warn(
            f"REGA ranks by one objective, the first{first}. The others only decide what the front keeps.",
            stacklevel=3,
        )


REGA = Algorithm(
    ea_rega,
    "elitism and random immigrants, for one objective (Shahsavari Pour et al., 2014)",
    population=70,
    operators={
        "mate": ("cxOrdered", "cx_order"),
        "mutate": ("mut_exchange",),
        "select_parents": ("sel_roulette",),
    },
)
