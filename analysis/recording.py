"""Fronts in DEAP logbooks: how a plain DEAP run records them, and how they are read back."""

from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import Any

import numpy as np

from .dominance import Points, is_covered, nondominated, union


class _Brief(np.ndarray[Any, Any]):
    """Points that print as their number: DEAP copies every field into each chapter, and prints it there."""

    def __format__(self, spec: str) -> str:
        return format(len(self), spec) if self.ndim == 2 else super().__format__(spec)


class FrontStatistics:
    """Pass as `stats` to a DEAP loop, and its logbook records the front as Shopfront's loops do.

    `stats` is your own Statistics or MultiStatistics, whose fields are recorded too. `objectives` names
    the objectives, if the fitness does not. The front is that of all populations shown so far.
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
        """The record of one generation."""
        weights = tuple(population[0].fitness.weights)
        names = self._objectives or objective_names(population[0].fitness)
        if len(names) != len(weights):
            raise ValueError(f"objectives: {len(names)} names for {len(weights)} weights. Name each once.")
        record: dict[str, Any] = {}
        signs = np.where(np.array(weights) > 0, -1.0, 1.0)
        if self._front is None:
            self._front = np.empty((0, len(weights)))
            record.update(objectives=names, weights=weights)
        points = nondominated(feasible_values(population) * signs)
        points = points[~is_covered(points, self._front)]
        if len(points):
            self._front = union([self._front, points])
            record["new_points"] = (points * signs).view(_Brief)
        best = self._front.min(axis=0) * signs if len(self._front) else np.full(len(names), np.nan)
        record.update(zip(names, best.tolist(), strict=True), front_size=len(self._front))
        return record | (self._stats.compile(population) if self._stats else {})


def default_names(count: int) -> tuple[str, ...]:
    """The names of objectives that have none."""
    return tuple(f"f{number}" for number in range(1, count + 1))


def objective_names(fitness: Any) -> tuple[str, ...]:
    """The names that a fitness gives its objectives, if it does."""
    return tuple(getattr(fitness, "names", ())) or default_names(len(fitness.weights))


def feasible_values(individuals: Iterable[Any]) -> Points:
    """The finite objective values of the individuals that are evaluated and feasible."""
    fitnesses = [individual.fitness for individual in individuals]
    values = [
        fitness.values for fitness in fitnesses if fitness.valid and not getattr(fitness, "violation", 0)
    ]
    points = np.array(values, dtype=float).reshape(-1, len(fitnesses[0].weights))
    return np.compress(np.isfinite(points).all(axis=1), points, axis=0)


def logged_points(logbook: Sequence[dict[str, Any]]) -> tuple[Points, Points]:
    """The points that entered the front, and the evaluations spent by then. A row of NaN ends the run."""
    if not logbook or "objectives" not in logbook[0]:
        raise ValueError(
            "The logbook records no front. Pass a new analysis.FrontStatistics() as `stats` to DEAP's loop."
        )
    if "evaluations" in logbook[0]:
        spent = [record["evaluations"] for record in logbook]
    else:  # DEAP's loops count each generation's evaluations as `nevals`, its examples as `evals`
        spent = list(accumulate(record.get("nevals", record.get("evals", np.nan)) for record in logbook))
    entries = [(r["new_points"], n) for r, n in zip(logbook, spent, strict=True) if "new_points" in r]
    entries.append((np.full((1, len(logbook[0]["objectives"])), np.nan), spent[-1]))
    blocks, counts = zip(*entries, strict=True)
    return np.concatenate(blocks, dtype=float), np.repeat(counts, [len(block) for block in blocks])
