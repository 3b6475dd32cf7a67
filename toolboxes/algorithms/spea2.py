"""SPEA2, the strength Pareto evolutionary algorithm (Zitzler, Laumanns and Thiele, 2001)."""

from deap.base import Toolbox
from deap.tools import Logbook, Statistics

from ..budget import Budget
from ..checks import check_between
from ..individual import Individual
from ..operators.crowding import tournaments
from ..operators.generation import vary
from ..operators.strength import sel_spea2
from ..run import Archive, Run
from .algorithm import Algorithm


def ea_spea2(
    population: list[Individual],
    toolbox: Toolbox,
    *,
    budget: Budget,
    cxpb: float = 0.9,
    mutpb: float = 0.3,
    stats: Statistics | None = None,
    halloffame: Archive | None = None,
) -> tuple[list[Individual], Logbook]:
    """Breed from an archive that is chosen by strength and density, and return that archive.

    It is as large as the population.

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
    archive = run.evaluate(population)  # Step 1
    archive = archive and sel_spea2(archive, size)
    while run.next_generation(archive):  # Step 4
        parents = tournaments(archive, size)  # Step 5
        population = run.evaluate(vary(parents, toolbox, cxpb, mutpb))  # Step 6
        archive = sel_spea2(archive + population, size)  # Steps 2 and 3
    return archive, run.logbook


SPEA2 = Algorithm(ea_spea2, "an archive chosen by strength and density (Zitzler et al., 2001)")
