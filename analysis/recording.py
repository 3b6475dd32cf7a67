"""How a plain DEAP run records its front in its logbook."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .dominance import Points, is_covered, nondominated, union


class _PrintedAsCount(np.ndarray[Any, Any]):
    """Points that print as their number: DEAP copies every field into each chapter, and prints it there."""

    def __format__(self, spec: str) -> str:
        return format(len(self), spec) if self.ndim == 2 else super().__format__(spec)


class FrontStatistics:
    """Pass as `stats` to a DEAP loop, and its logbook records the front as Shopfront's loops do.

    The front is that of all populations that the loop has shown it so far.

    Args:
        stats: Your own Statistics or MultiStatistics, whose fields are recorded too.
        objectives: The names of the objectives, if the fitness has none.
    """

    def __init__(self, stats: Any = None, *, objectives: Sequence[str] | None = None) -> None:
        self._stats = stats
        self._objectives = tuple(objectives or ())
        self._front: Points | None = None

    @property
    def fields(self) -> list[str]:
        """The columns to print. DEAP's loops ask for them as they start, so asking begins a new run."""
        self._front = None
        return ["front_size", *self._objectives, *(self._stats.fields if self._stats else ())]

    def compile(self, population: Sequence[Any]) -> dict[str, Any]:
        """Add a generation to the front.

        Args:
            population: The generation's evaluated individuals.

        Returns:
            The fields to record in the logbook.
        """
        weights = tuple(population[0].fitness.weights)
        names = self._objectives or objective_names(population[0].fitness)
        if len(names) != len(weights):
            raise ValueError(f"objectives: {len(names)} names for {len(weights)} weights. Name each once.")
        record: dict[str, Any] = {}
        signs = np.where(np.array(weights) > 0, -1.0, 1.0)
        if self._front is None:
            self._front = np.empty((0, len(weights)))
            record.update(objectives=names, weights=weights)
        points = nondominated(feasible_values([each.fitness for each in population]) * signs)
        points = points[~is_covered(points, self._front)]
        if len(points):
            self._front = union([self._front, points])
            record["new_points"] = (points * signs).view(_PrintedAsCount)
        best = self._front.min(axis=0) * signs if len(self._front) else np.full(len(names), np.nan)
        record.update(zip(names, best.tolist(), strict=True), front_size=len(self._front))
        return record | (self._stats.compile(population) if self._stats else {})


def default_names(count: int) -> tuple[str, ...]:
    """The names of objectives that have none."""
    return tuple(f"f{number}" for number in range(1, count + 1))


def objective_names(fitness: Any) -> tuple[str, ...]:
    """The names that a fitness gives its objectives, if it does."""
    return tuple(getattr(fitness, "names", ())) or default_names(len(fitness.weights))


def feasible_values(fitnesses: Sequence[Any]) -> Points:
    """The finite objective values of the fitnesses that are evaluated and feasible."""
    values = [
        fitness.values for fitness in fitnesses if fitness.valid and not getattr(fitness, "violation", 0)
    ]
    points = np.array(values, dtype=float).reshape(-1, len(fitnesses[0].weights))
    return np.compress(np.isfinite(points).all(axis=1), points, axis=0)
