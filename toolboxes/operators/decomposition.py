"""The subproblems of MOEA/D: a direction for each place in the population, and its neighbourhood."""

from collections.abc import Sequence

import moocore
import numpy as np

from ..fitness import violations, weighted_costs
from ..individual import Individual
from ..jit import Floats, Ints, inner, kernel, uniforms, unsigned
from .scaling import even_directions, spans

_LEAST_SHARE = 1e-4  # so that no objective is without any weight


class Subproblems:
    """Each minimises the Tchebycheff distance from the ideal point, with its optimum along its direction."""

    def __init__(self, population: Sequence[Individual], neighbours: int) -> None:
        objectives = len(population[0].fitness.weights) if population else 1
        directions = even_directions(len(population), objectives)
        self.weights = 1 / np.maximum(directions, _LEAST_SHARE)
        gaps = (np.square(directions - row).sum(axis=1) for row in directions)
        self.neighbours = np.array(
            [row.argsort(kind="stable")[:neighbours].tolist() for row in gaps], np.int32
        )

    def parents(self, population: Sequence[Individual], locality: float) -> list[Individual]:
        """Draw a parent for each place: with probability `locality` from its neighbourhood, else from all."""
        size, near = self.neighbours.shape
        local, draws = uniforms(2 * size).reshape(2, -1)
        nearby = self.neighbours[np.arange(size), (draws * near).astype(np.intp)]
        places = np.where(local < locality, nearby, (draws * size).astype(np.intp))
        return list(map(population.__getitem__, places.tolist()))

    def update(
        self, population: list[Individual], offspring: list[Individual], margin: float
    ) -> list[Individual]:
        """Let each place's child replace the neighbours that it beats.

        Distances are from `margin` beyond the ideal point, in units of the front's range.
        """
        everyone = population + offspring
        points, violated = weighted_costs(everyone), np.array(violations(everyone), np.float64)
        best = points[violated == violated.min()]
        front = best[moocore.is_nondominated(best)]
        points = (points - front.min(axis=0)) / spans(best, front) + margin
        return list(
            map(everyone.__getitem__, winners(points, violated, self.weights, self.neighbours).tolist())
        )


@kernel
def winners(points: Floats, violated: Floats, weights: Floats, neighbours: Ints) -> Ints:
    """Return the row that wins each place; the first rows hold them now, and the rest are their children."""
    holders = np.arange(len(weights)).astype(np.int32)
    for child in range(len(weights), len(points)):
        for place in neighbours[child - len(weights)]:
            holder = holders[place]
            new, old = (
                _tchebycheff(points, child, weights, place),
                _tchebycheff(points, holder, weights, place),
            )
            if (violated[child], new) <= (violated[holder], old):
                holders[place] = child
    return holders


@inner
def _tchebycheff(points: Floats, row: int, weights: Floats, place: int) -> float:
    largest, total = -np.inf, 0.0
    for objective in range(unsigned(points.shape[1])):
        value = points[unsigned(row), objective]
        largest, total = max(largest, value * weights[unsigned(place), objective]), total + value
    return largest + 1e-6 * total  # the sum prefers a point to those that it dominates
