"""NSGA-II (Deb, Pratap, Agarwal and Meyarivan, 2002)."""

from deap.base import Toolbox
from deap.tools import Logbook, Statistics

from ..budget import Budget
from ..checks import check_between
from ..individual import Individual
from ..operators.crowding import parent_selection, sel_crowded_tournament, sel_nsga2
from ..operators.generation import vary
from ..run import Archive, Run
from .algorithm import Algorithm


def ea_nsga2(
    population: list[Individual],
    toolbox: Toolbox,
    *,
    budget: Budget,
    cxpb: float = 0.9,
    mutpb: float = 0.3,
    stats: Statistics | None = None,
    halloffame: Archive | None = None,
) -> tuple[list[Individual], Logbook]:
    """Evolve by non-dominated rank and crowding distance.

    The slots `select_parents` and `select`, where the toolbox has them, replace the two selections.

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
    select_parents = parent_selection(toolbox, sel_crowded_tournament)
    select = getattr(toolbox, "select", sel_nsga2)

    run = Run(toolbox, budget, stats, halloffame)
    size = len(population)
    population = run.evaluate(population)
    while run.next_generation(population):
        parents = select_parents(population, size)
        offspring = run.evaluate(vary(parents, toolbox, cxpb, mutpb))
        population = select(population + offspring, size)
    return list(population), run.logbook


NSGA2 = Algorithm(
    ea_nsga2,
    "non-dominated sorting with crowding (Deb et al., 2002)",
    operators={"select_parents": ("sel_crowded_tournament",), "select": ("sel_nsga2",)},
)
