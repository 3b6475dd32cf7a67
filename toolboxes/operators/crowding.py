"""Selection by non-dominated rank and crowding distance (Deb et al., 2002)."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial

import moocore
import numpy as np
from deap import tools
from deap.base import Toolbox
from numpy.typing import NDArray

from ..fitness import costs
from ..individual import Individual
from ..jit import Floats, Ints, kernel, uniforms

Selection = Callable[[Sequence[Individual], int], list[Individual]]


class _BestFirst(list[Individual]):
    """Survivors in the order in which they were selected, which spares the tournaments a second sort."""

    def __init__(self, survivors: Iterable[Individual]) -> None:
        super().__init__(survivors)
        self._selected = [each.fitness.wvalues for each in self]

    def is_unchanged(self) -> bool:
        """Tell whether the order still holds: a caller may have shuffled, added or evaluated again."""
        return self._selected == [each.fitness.wvalues for each in self]


def sel_nsga2(individuals: Sequence[Individual], k: int) -> list[Individual]:
    """Take the best `k` by rank, then by crowding distance: a compiled twin of DEAP's `selNSGA2`.

    Args:
        individuals: Evaluated individuals.
        k: How many to choose.

    Returns:
        The chosen individuals, not copied.
    """
    return _BestFirst(map(individuals.__getitem__, _best_first(individuals)[:k].tolist()))


def sel_crowded_tournament(individuals: Sequence[Individual], k: int) -> list[Individual]:
    """Hold `k` binary tournaments on rank, then crowding distance, in a population of any size.

    Args:
        individuals: Evaluated individuals.
        k: How many to choose.

    Returns:
        The chosen individuals, not copied.
    """
    is_sorted = isinstance(individuals, _BestFirst) and individuals.is_unchanged()
    ordered = individuals if is_sorted else sel_nsga2(individuals, len(individuals))
    return tournaments(ordered, k)


def tournaments(best_first: Sequence[Individual], k: int) -> list[Individual]:
    """Hold `k` binary tournaments, each of which the earlier of the two wins."""
    winners = np.minimum(*uniforms(2 * k).reshape(2, k)) * len(best_first)
    return list(map(best_first.__getitem__, winners.astype(np.intp).tolist()))


def parent_selection(toolbox: Toolbox, default: Selection) -> Selection:
    """Return the slot `select_parents`, or the default.

    A selection from elsewhere finds each `fitness.crowding_dist` set, as DEAP's `selTournamentDCD` expects.
    """
    select: Selection = getattr(toolbox, "select_parents", default)
    module = getattr(getattr(select, "func", select), "__module__", None) or ""
    return select if module.startswith("shopfront.") else partial(_with_distances, select)


def _with_distances(select: Selection, individuals: Sequence[Individual], k: int) -> list[Individual]:
    for each, distance in zip(individuals, ranks_and_distances(individuals)[1].tolist(), strict=True):
        each.fitness.crowding_dist = distance
    if getattr(select, "func", select) is not tools.selTournamentDCD:
        return select(individuals, k)
    count = k + -k % 4  # it draws four at a time, and no more than there are
    return select(list(individuals) * max(1, -(-count // len(individuals))), count)[:k]


def _best_first(individuals: Sequence[Individual]) -> NDArray[np.intp]:
    ranks, distances = ranks_and_distances(individuals)
    return (ranks + 0.5 / (1 + distances)).argsort(kind="stable")


def ranks_and_distances(individuals: Sequence[Individual]) -> tuple[Ints, Floats]:
    """Return each individual's Pareto rank, and its crowding distance among those of that rank."""
    points = costs(individuals)
    ranks = np.asarray(moocore.pareto_rank(points), np.int32)
    return ranks, crowding_distances(
        points, ranks, points.T.argsort(kind="stable").astype(np.int32, order="C")
    )


@kernel
def crowding_distances(points: Floats, ranks: Ints, by_objective: Ints) -> Floats:
    """Sum, over the objectives, the gap between each point's two neighbours of the same rank."""
    distances = np.zeros(len(points))
    for objective in range(points.shape[1]):
        values = points[:, objective]
        lowest, highest = np.full(len(points) + 1, np.inf), np.empty(len(points) + 1)
        for point in by_objective[objective]:
            lowest[ranks[point]] = min(lowest[ranks[point]], values[point])
            highest[ranks[point]] = values[point]
        last, before_last = np.full(len(points) + 1, -1), np.full(len(points) + 1, -1)
        for point in by_objective[objective]:
            rank = ranks[point]
            if last[rank] < 0:
                distances[point] = np.inf
            elif before_last[rank] >= 0 and highest[rank] > lowest[rank]:
                gap = values[point] - values[before_last[rank]]
                distances[last[rank]] += gap / (highest[rank] - lowest[rank])
            before_last[rank], last[rank] = last[rank], point
        for point in last:
            if point >= 0:
                distances[point] = np.inf
    return distances
