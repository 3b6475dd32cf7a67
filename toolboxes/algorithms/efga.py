"""EFGA, the elitist front genetic algorithm (Meloni, Naso and Turchiano)."""

import math
import random
from collections.abc import Iterator
from difflib import SequenceMatcher

import numpy as np
from deap.base import Toolbox
from deap.tools import Logbook, Statistics
from numpy.typing import NDArray

from ..archive import ParetoArchive
from ..budget import Budget
from ..checks import check_between, check_switch, check_whole
from ..fitness import violations, weighted_costs
from ..individual import Individual
from ..jit import Floats
from ..loci import comparable
from ..operators.perturbation import perturbation
from ..run import Archive, Run
from ..search.directions import ranges
from .algorithm import Algorithm
from .variation import crossed, mutated, some_of

Tie = tuple[Individual, Individual]

# Shares of the front's range: one unit of `dist`, and how near two real values must be to tie.
_DIST_UNIT = 0.05
_TIE = 0.001


def ea_efga(
    population: list[Individual],
    toolbox: Toolbox,
    *,
    budget: Budget,
    cxpb: float = 0.2,
    dist_max: float = 1.0,
    dist_step: float = 1.0,
    dist_period: int = 2,
    pool_period: int = 10,
    searches: int = 2,
    every_tie: bool = False,
    micro_population: int = 10,
    micro_evaluations: int = 20,
    stats: Statistics | None = None,
    halloffame: Archive | None = None,
) -> tuple[list[Individual], Logbook]:
    """Breed from a pool of the solutions near the front, and search locally where two of them tie.

    The local search is a small GA, followed by the optional slot `extend(core, objective)`.

    Args:
        population: The first generation. Its known solutions are the paper's Seeds.
        toolbox: One with `evaluate`, `mate`, `mutate` and `clone`.
        budget: When the run ends.
        cxpb: The share of a generation that crossover makes; mutation makes the rest.
        dist_max: The widest band `dist` around the front from which the pool is filled.
        dist_step: By how much that band narrows; after zero it starts again.
        dist_period: The generations between two such steps.
        pool_period: The generations between two resets of the pool.
        searches: The most ties that start a local search in one generation.
        every_tie: Whether, as printed, each child that enters the pool and ties with an older member starts
            one, without a limit.
        micro_population: The population of the local search's GA.
        micro_evaluations: The evaluations of that GA.
        stats: DEAP statistics to record in the logbook.
        halloffame: An archive or a hall of fame to keep up to date.

    Returns:
        The last population, and the logbook.
    """
    check_between(0, 1, cxpb=cxpb)
    check_between(0, math.inf, dist_max=dist_max)
    check_between(1e-9, math.inf, dist_step=dist_step)
    check_whole(1, dist_period=dist_period, pool_period=pool_period, micro_population=micro_population)
    check_whole(0, searches=searches, micro_evaluations=micro_evaluations)
    check_switch(every_tie=every_tie)
    band = _cycling_band(dist_max, dist_step, dist_period)

    run = Run(toolbox, budget, stats, halloffame)
    size = len(population)
    population = run.evaluate(population)  # Pop(0), and with it Front(0)
    pool = _Pool(run.front, next(band), population)
    while run.next_generation(population):
        offspring = run.evaluate(_breed(pool.members, size, toolbox, cxpb))
        population = (offspring + population)[:size]  # the old fill in where the budget ended
        pool.dist = next(band)
        pool.admit(offspring)
        for tie in pool.all_ties(offspring) if every_tie else pool.ties(offspring, searches):
            seeds = [tie[0], *some_of(run.front, 2)]
            start = seeds + some_of(population, max(0, micro_population - len(seeds)))
            found = _micro_ga(start, pool.dist, run, toolbox, cxpb, micro_evaluations)
            for remaining in pool.ties([*found, tie[0]], 1):
                found += _extend_common_run(remaining, run, toolbox)
            pool.admit(found)
            pool.drop_if_beaten(tie, found)
        if run.generation % pool_period == 0:
            pool = _Pool(run.front, pool.dist, list(run.front))
    return population, run.logbook


def _cycling_band(dist_max: float, step: float, period: int) -> Iterator[float]:
    dist = dist_max
    while True:
        yield from (dist for _ in range(period))
        dist = max(0.0, round(dist - step, 12)) if dist > 0 else dist_max


def _breed(pool: list[Individual], size: int, toolbox: Toolbox, cxpb: float) -> list[Individual]:
    """Make n_cro pairs of children from the pool, then n_mut mutants of the pool or of those children."""
    children: list[Individual] = []
    for _ in range(int(cxpb * size / 2)):
        children += crossed(toolbox, *random.choices(pool, k=2))
    parents = random.choices(pool + children, k=size - len(children))
    return children + [mutated(toolbox, parent) for parent in parents]


def _micro_ga(
    start: list[Individual], dist: float, run: Run, toolbox: Toolbox, cxpb: float, evaluations: int
) -> list[Individual]:
    """Run the first stage of the local search, the same GA in small, and return its own front."""
    front = ParetoArchive()
    front.update(start)
    pool = _Pool(front, dist, start)
    while evaluations > 0 and not run.exhausted:
        offspring = run.evaluate(_breed(pool.members, min(len(start), evaluations), toolbox, cxpb))
        evaluations -= len(offspring)
        front.update(offspring)
        pool.admit(offspring)
    return list(front)


def _extend_common_run(tie: Tie, run: Run, toolbox: Toolbox) -> list[Individual]:
    """Run the second stage: keep the longest run that both have, and rebuild the rest for one objective."""
    if run.exhausted:
        return []
    genes = comparable(tie[0])
    start, _, length = SequenceMatcher(None, genes, comparable(tie[1]), autojunk=False).find_longest_match()
    objective = random.randrange(len(tie[0].fitness.weights))
    if hasattr(toolbox, "extend"):
        return run.evaluate([toolbox.extend(list(tie[0])[start : start + length], objective)])
    # With no knowledge of the problem: the best of a few perturbations on either side of the run.
    perturb, loci = perturbation(toolbox), [*range(start), *range(start + length, len(genes))]
    trials = [perturb(toolbox.clone(tie[0]), loci, 2 / max(2, len(loci)))[0] for _ in range(8)]
    for trial in trials:
        del trial.fitness.values
    trials = run.evaluate(trial for trial in trials if comparable(trial) != genes)
    return sorted(trials, key=lambda trial: (violations([trial]), -trial.fitness.wvalues[objective]))[:1]


class _Pool:
    """The mating pool: different solutions that lay within `dist` of the front when they came."""

    def __init__(self, front: ParetoArchive, dist: float, individuals: list[Individual]) -> None:
        self.front, self.dist = front, dist
        self._by_genes: dict[object, Individual] = {}
        self.admit(individuals)

    @property
    def members(self) -> list[Individual]:
        return list(self._by_genes.values())

    def admit(self, individuals: list[Individual]) -> None:
        """Take in those that are nowhere more than `dist` units behind some point of the front."""
        if not individuals:
            return
        gaps, span, whole = self._gaps(individuals, self.front.costs)
        unit = np.maximum(_DIST_UNIT * span, whole)
        inside = (gaps - self.dist * unit[:, None, None]).max(axis=0).min(axis=1) <= 0
        for place in np.flatnonzero(inside).tolist():
            self._by_genes.setdefault(comparable(individuals[place]), individuals[place])

    def ties(self, individuals: list[Individual], limit: int) -> list[Tie]:
        """Pair individuals with other solutions of the same fitness on the front, each point once."""
        ties = {
            point: (individuals[place], self.front[point])
            for place, point in self._level(individuals, self.front.costs)
            if comparable(individuals[place]) != comparable(self.front[point])
        }
        return random.sample(list(ties.values()), min(limit, len(ties)))

    def all_ties(self, individuals: list[Individual]) -> list[Tie]:
        """Pair each of the individuals that is a member with an older member of the same fitness."""
        members, given = self.members, set(map(id, individuals))
        new = [place for place, member in enumerate(members) if id(member) in given]
        pairs = self._level([members[place] for place in new], weighted_costs(members))
        older = {new[place]: other for place, other in pairs if other < new[place]}
        return [(members[place], members[other]) for place, other in older.items()]

    def drop_if_beaten(self, tie: Tie, found: list[Individual]) -> None:
        """Let a tied solution go once the local search has found one that dominates it."""
        for each in tie:
            if len(self._by_genes) > 1 and any(better.fitness.dominates(each.fitness) for better in found):
                self._by_genes.pop(comparable(each), None)

    def _level(self, individuals: list[Individual], costs: Floats) -> list[list[int]]:
        """List the places of each individual and row of `costs` that have the same fitness."""
        if not individuals:
            return []
        gaps, span, whole = self._gaps(individuals, costs)
        tolerance = np.where(whole, 0.0, _TIE * span)
        pairs: list[list[int]] = np.argwhere((np.abs(gaps) <= tolerance[:, None, None]).all(axis=0)).tolist()
        return pairs

    def _gaps(self, individuals: list[Individual], costs: Floats) -> tuple[Floats, Floats, NDArray[np.bool_]]:
        """Return the gaps by objective, individual and row of costs; the front's ranges; which are whole."""
        scale = np.array([abs(weight) or 1.0 for weight in individuals[0].fitness.weights])
        points, front = weighted_costs(individuals) / scale, self.front.costs / scale
        gaps = points.T[:, :, None] - (costs / scale).T[:, None, :]
        if any(violated := violations(individuals)):
            gaps[:, np.array(violated) > violations(self.front[:1])[0]] = np.inf
        return gaps, ranges(front), np.abs(points - points.round()).max(axis=0) < 1e-9


EFGA = Algorithm(
    ea_efga,
    "a mating pool near the front, and local search on ties (Meloni et al.)",
    population=50,
    operators={"mate": ("cxOrdered", "cx_order"), "mutate": ("mut_inversion",)},
)
