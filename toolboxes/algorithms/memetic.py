"""A memetic algorithm: a small population, each of whose children is improved by a local search."""

import random

import numpy as np
from deap.base import Toolbox
from deap.tools import Logbook, Statistics

from ..budget import Budget
from ..checks import check_between
from ..individual import Individual
from ..jit import Floats
from ..operators.crowding import sel_nsga2
from ..run import Archive, Run
from ..search.directions import best_first
from ..search.pool import SearchPool
from .algorithm import Algorithm


def ea_memetic(
    population: list[Individual],
    toolbox: Toolbox,
    *,
    budget: Budget,
    cxpb: float = 0.7,
    rounds: int = 10,
    workers: int = 1,
    stats: Statistics | None = None,
    halloffame: Archive | None = None,
) -> tuple[list[Individual], Logbook]:
    """Give each place in the population a direction, breed a child for it, and improve the child.

    The strength lies in three optional slots: `construct` builds seeds, `improve` is a local search (see
    `Search` for both), and `relink` stands in for `mate`. Without `improve`, mutants climb.

    Args:
        population: The first generation.
        toolbox: One with `evaluate`, `mate`, `mutate` and `clone`.
        budget: When the run ends.
        cxpb: The probability that a child is a blend of two parents, and not the front's best in its
            direction.
        rounds: About how many generations the budget is divided into.
        workers: The threads on which the searches run.
        stats: DEAP statistics to record in the logbook.
        halloffame: An archive or a hall of fame to keep up to date.

    Returns:
        The last population, and the logbook.
    """
    check_between(0, 1, cxpb=cxpb)
    select = getattr(toolbox, "select", sel_nsga2)

    run = Run(toolbox, budget, stats, halloffame)
    pool = SearchPool(run, toolbox, rounds=rounds, workers=workers)
    size = len(population)
    with pool.preparing(population):
        population = run.evaluate(population)
    cxpb = cxpb if pool.affordable >= size else 0.0  # a search that is cut short cannot mend a blend
    ends: list[list[Individual]] = []
    while run.next_generation(population):
        directions = pool.directions(size)
        offspring = pool.construct(directions) if run.generation == 1 else []
        if not offspring:
            children = [
                _breed(
                    ends[row.argmax()] if ends and row.max() == 1 else population, run, toolbox, weights, cxpb
                )
                for row, weights in zip(directions, directions / pool.ranges, strict=True)
            ]
            offspring = pool.improve(children, directions)
        ends = _best_at_each_end(ends, offspring + population, size)
        population = select(_distinct(offspring + population), size)
    return list(population), run.logbook


def _breed(
    population: list[Individual], run: Run, toolbox: Toolbox, weights: Floats, cxpb: float
) -> Individual:
    """Make a child from the parents that suit a direction."""
    if len(population) < 2 or random.random() >= cxpb:
        return toolbox.clone(run.front[int((run.front.costs @ weights).argmin())])  # type: ignore[no-any-return]
    contenders = best_first(random.sample(population, min(3, len(population))), weights)
    mate = getattr(toolbox, "relink", toolbox.mate)
    child: Individual = mate(toolbox.clone(contenders[0]), toolbox.clone(contenders[1]))[0]
    del child.fitness.values
    return child


def _best_at_each_end(
    ends: list[list[Individual]], newcomers: list[Individual], size: int
) -> list[list[Individual]]:
    """Keep parents for each of several objectives alone: the population has only one of each end."""
    axes = np.eye(len(newcomers[0].fitness.weights))
    if len(axes) == 1:
        return []
    pools = zip(ends or [[]] * len(axes), axes, strict=True)
    return [best_first(_distinct(newcomers + pool), axis)[:size] for pool, axis in pools]


def _distinct(individuals: list[Individual]) -> list[Individual]:
    """Keep the first individual of each fitness, so that one solution cannot fill the population."""
    return list({each.fitness: each for each in reversed(individuals)}.values())


MEMETIC = Algorithm(
    ea_memetic,
    "constructive seeds and compiled local search on all cores",
    population=8,
    operators={"select": ("sel_nsga2",)},
)
