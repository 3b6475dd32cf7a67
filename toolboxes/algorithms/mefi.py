"""MEFI, the memetic algorithm with fitness inheritance, and its baseline MOGA (Chen and Chen, 2008)."""

import math
import random
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from deap.base import Toolbox
from deap.tools import Logbook, Statistics

from ..budget import Budget
from ..checks import check_between, check_switch, check_whole
from ..fitness import adopt, costs, violations
from ..genomes import Genome
from ..individual import Individual, gene_matrix
from ..jit import Ints
from ..loci import comparable
from ..operators.crowding import parent_selection
from ..operators.dominance import non_dominated, sel_gpsiff
from ..operators.perturbation import perturbation
from ..run import Archive, Run
from .algorithm import Algorithm
from .variation import crossed, portion, some_of

Couple = tuple[Individual, Individual]


def ea_mefi(
    population: list[Individual],
    toolbox: Toolbox,
    *,
    budget: Budget,
    cxpb: float = 0.6,
    mutpb: float = 1.0,
    elite_rate: float = 0.25,
    elite_size: int | None = None,
    local_search: bool = True,
    max_ls: int = 3,
    inheritance: bool = True,
    inheritance_rate: float = 0.5,
    mutate_heirs: bool = True,
    stats: Statistics | None = None,
    halloffame: Archive | None = None,
) -> tuple[list[Individual], Logbook]:
    """Evolve with GPSIFF and elitism, a schemata-guided local search and fitness inheritance.

    Without `local_search` and `inheritance` this is MOGA. The slots `select_parents` and `perturb` are
    optional. `stats` and the caller get the individuals last evaluated, never an inherited value.

    Args:
        population: The first generation.
        toolbox: One with `evaluate`, `mate`, `mutate` and `clone`.
        budget: When the run ends.
        cxpb: The rate of crossover: the paper's p_c.
        mutpb: The share of the children that go through `mutate`. The paper's p_m, a rate for each gene, is
            that slot's `indpb`.
        elite_rate: The share of the parents that come from the elite set: p_s.
        elite_size: The most members of the elite set, E_max; by default the size of the population.
        local_search: Whether the schemata-guided local search runs.
        max_ls: The most rounds of that search in a generation: MaxLS.
        inheritance: Whether some children inherit their values in place of an evaluation.
        inheritance_rate: The share of such children: p_i.
        mutate_heirs: Whether those children are mutated too, which makes their values stale.
        stats: DEAP statistics to record in the logbook.
        halloffame: An archive or a hall of fame to keep up to date.

    Returns:
        The last population, and the logbook.
    """
    size = len(population)
    elite_size = max(1, size) if elite_size is None else elite_size
    check_between(0, 1, cxpb=cxpb, mutpb=mutpb, elite_rate=elite_rate)
    check_whole(1, elite_size=elite_size, max_ls=max_ls)
    check_switch(local_search=local_search, mutate_heirs=mutate_heirs)
    heirs = min(int(size * _inherited_share(inheritance, inheritance_rate)), size - 1)
    spared = 0 if mutate_heirs else heirs
    select_parents = parent_selection(toolbox, sel_gpsiff)

    run = Run(toolbox, budget, stats, halloffame)  # its front is the external set without a capacity
    elite: list[Individual] = []
    inherited: list[Individual] = []
    population = evaluated = run.evaluate(population)  # Steps 1 and 2
    while run.next_generation(population):  # Step 10
        found = _search(evaluated, inherited, run, toolbox, max_ls) if local_search else []  # Step 4
        elite = some_of(non_dominated(elite + evaluated + found), elite_size)  # Step 5
        parents = some_of(elite, portion(elite_rate, size))  # Steps 3 and 6
        parents += select_parents(evaluated + inherited, size - len(parents))
        children, couples = _recombine(parents, toolbox, cxpb)  # Step 7
        children[spared:] = [_mutate(c, toolbox) if random.random() < mutpb else c for c in children[spared:]]
        inherited = list(map(_inherit, children[:heirs], couples))  # Steps 8 and 9, which commute
        evaluated = run.evaluate(children[heirs:])  # Step 2
        population = (evaluated + population)[:size]
    return population, run.logbook


def _recombine(
    parents: list[Individual], toolbox: Toolbox, cxpb: float
) -> tuple[list[Individual], list[Couple]]:
    """Return new children in random order, and their parents; an uncrossed child has one parent twice."""
    random.shuffle(parents)
    children, couples = list(parents), [(each, each) for each in parents]
    for i in range(1, len(parents), 2):
        if random.random() < cxpb:
            couples[i - 1] = couples[i] = parents[i - 1], parents[i]
            children[i - 1], children[i] = crossed(toolbox, *couples[i])
    return [toolbox.clone(c) if c is p else c for c, p in zip(children, parents, strict=True)], couples


def _mutate(child: Individual, toolbox: Toolbox) -> Individual:
    (child,) = toolbox.mutate(child)
    del child.fitness.values
    return child


def _inherit(child: Individual, couple: Couple) -> Individual:
    """Give a child the mean of its parents' values (Eq. 13), and of their violations."""
    mother, father = couple[0].fitness, couple[1].fitness
    pairs = zip(mother.wvalues, father.wvalues, strict=True)
    child.fitness.wvalues = mother.wvalues if mother is father else tuple([a / 2 + b / 2 for a, b in pairs])
    if hasattr(mother, "violation") or hasattr(father, "violation"):
        adopt([child])
        child.fitness.violation = sum(violations(couple)) / 2
    return child


def _search(
    evaluated: list[Individual], inherited: list[Individual], run: Run, toolbox: Toolbox, max_ls: int
) -> list[Individual]:
    """Perturb the pioneers where their species disagree (section 4.1), all in one batch a round.

    A better solution takes its pioneer's place in `evaluated`. The temporary elite set is returned.
    """
    perturb = perturbation(toolbox)
    indpb = getattr(toolbox.mutate, "keywords", {}).get("indpb", 0.05)
    searching = _free_loci(evaluated, inherited)  # Steps 1 to 3
    found = []
    for _ in range(max_ls):
        if not searching or run.exhausted:
            break
        trials = [
            perturb(toolbox.clone(evaluated[place]), loci, indpb)[0] for place, loci in searching.items()
        ]
        for trial in trials:
            del trial.fitness.values
        for place, trial in zip(list(searching), run.evaluate(trials), strict=False):  # Steps 6 and 7
            if evaluated[place].fitness.dominates(trial.fitness):
                continue
            if trial.fitness.dominates(evaluated[place].fitness):
                evaluated[place] = trial
            else:
                found.append(trial)
            del searching[place]
    return found


def _free_loci(evaluated: list[Individual], inherited: list[Individual]) -> dict[int, list[int]]:
    """Map the place of each pioneer, the best in an objective, to the "don't care" loci of its species."""
    everyone = evaluated + inherited
    points = costs(everyone)
    genes = _numbered_genes(everyone)
    pioneers = list(dict.fromkeys(points[: len(evaluated)].argmin(axis=0).tolist()))
    span = np.ptp(points, axis=0)
    points /= np.where(span > 0, span, 1.0)
    species = np.square(points[:, None] - points[pioneers]).sum(axis=2).argmin(axis=1)
    loci = {
        place: np.flatnonzero(
            (genes[species == q] != genes[place]).any(axis=0) & (genes[place] >= 0)
        ).tolist()
        for q, place in enumerate(pioneers)
    }
    return {place: free for place, free in loci.items() if free}


def _numbered_genes(individuals: list[Individual]) -> Ints:
    """Return a row for each individual, with equal numbers for equal genes, and -1 beyond its end."""
    if type(individuals[0]) is Individual and len(set(map(len, individuals))) == 1:
        return gene_matrix(individuals, len(individuals[0]))
    rows, numbers = list(map(comparable, individuals)), dict[object, int]()
    genes = np.full((len(rows), max(map(len, rows))), -1, np.int32)
    for place, row in enumerate(rows):
        genes[place, : len(row)] = [numbers.setdefault(gene, len(numbers)) for gene in row]
    return genes


def _inherited_share(inheritance: bool, inheritance_rate: float) -> float:
    check_switch(inheritance=inheritance)
    check_between(0, 0.99, inheritance_rate=inheritance_rate)
    return inheritance_rate if inheritance else 0.0


def _population(_: Genome, parameters: Mapping[str, Any]) -> int:
    # Eq. 14: inherited fitness is noisy, so the population grows.
    return math.ceil(
        100 / (1 - _inherited_share(parameters["inheritance"], parameters["inheritance_rate"]) ** 3)
    )


MEFI = Algorithm(
    ea_mefi,
    "schemata-guided local search and fitness inheritance (Chen and Chen, 2008)",
    population=_population,
    operators={
        "mate": ("cxOnePoint", "cxOrdered", "cx_order"),
        "mutate": ("mut_uniform", "mutShuffleIndexes"),
        "select_parents": ("sel_gpsiff",),
    },
)
MOGA = replace(
    MEFI,
    summary="MEFI without local search and inheritance (Chen and Chen, 2008)",
    presets={"local_search": False, "inheritance": False},
)
