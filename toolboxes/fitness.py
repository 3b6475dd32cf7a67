"""Fitness classes that DEAP accepts, and fitness values as a matrix."""

import struct
from collections.abc import Iterable, Sequence
from functools import cache
from operator import mul
from typing import Any, Self

import numpy as np
from deap import base

from .compiled import Floats


class Infeasible(tuple[float, ...]):
    """Objective values of a solution that breaks a constraint, and by how much.

    An evaluator returns one in place of a plain tuple, so the violation also travels through
    DEAP's own loops, which assign `fitness.values` and nothing else.
    """

    violation: float

    def __new__(cls, values: Iterable[float], violation: float = 1.0) -> Self:
        """Join the values and a violation above zero."""
        self = super().__new__(cls, values)
        self.violation = violation
        return self


class Fitness(base.Fitness):  # type: ignore[misc]
    """DEAP's fitness, in which less violation of the constraints beats any objective values."""

    weights: tuple[float, ...]
    wvalues: tuple[float, ...]
    names: tuple[str, ...] = ()
    violation = 0.0

    def _assign(self, values: Sequence[float]) -> None:
        if len(values) != len(self.weights):
            raise ValueError(f"The evaluator gave {len(values)} values for {len(self.weights)} objectives.")
        self.wvalues = tuple(map(mul, values, self.weights))
        self.violation = values.violation if isinstance(values, Infeasible) else 0.0

    values = property(base.Fitness.getValues, _assign, base.Fitness.delValues)

    def dominates(self, other: "Fitness", obj: slice = slice(None)) -> bool:
        """Tell whether this fitness violates less, or as much and is better in Pareto's sense."""
        if self.violation != other.violation:
            return self.violation < other.violation
        return bool(super().dominates(other, obj))

    def __le__(self, other: "Fitness") -> bool:
        return (other.violation, self.wvalues) <= (self.violation, other.wvalues)

    def __lt__(self, other: "Fitness") -> bool:
        return (other.violation, self.wvalues) < (self.violation, other.wvalues)

    def __deepcopy__(self, memo: object = None) -> Self:
        twin = object.__new__(type(self))
        twin.wvalues, twin.violation = self.wvalues, self.violation
        return twin

    def __reduce__(self) -> tuple[Any, ...]:
        return _new_fitness, (self.weights, self.names), vars(self)


def fitness_class(weights: Iterable[float], *, names: Iterable[str] = ()) -> type[Fitness]:
    """Return the fitness class for these weights; as in DEAP, a negative one minimises.

    Unlike `creator.create`, this writes no module global: classes for any number of objectives
    live side by side, and their instances unpickle in a process that never made them.
    """
    return _fitness_class(tuple(map(float, weights)), tuple(names))


@cache
def _fitness_class(weights: tuple[float, ...], names: tuple[str, ...]) -> type[Fitness]:
    return type("Fitness", (Fitness,), {"weights": weights, "names": names})


def _new_fitness(weights: tuple[float, ...], names: tuple[str, ...]) -> Fitness:
    return _fitness_class(weights, names)()


def assign(individuals: Sequence[Any], values: Floats, violated: Floats | None) -> None:
    """Give each individual its row of values, and its violation if there are constraints."""
    weights = individuals[0].fitness.weights
    if values.shape[1] != len(weights):
        raise ValueError(f"The evaluator gave {values.shape[1]} values for {len(weights)} objectives.")
    for each, weighted in zip(individuals, zip(*(values * weights).T.tolist(), strict=True), strict=True):
        each.fitness.wvalues = weighted
    for each, amount in zip(individuals, () if violated is None else violated.tolist(), strict=False):
        each.fitness.violation = amount


def violations(individuals: Sequence[Any]) -> list[float]:
    """Return each individual's violation; a plain DEAP fitness has none."""
    try:
        return [each.fitness.violation for each in individuals]
    except AttributeError:
        return [getattr(each.fitness, "violation", 0.0) for each in individuals]


def weighted_costs(individuals: Sequence[Any]) -> Floats:
    """Return a row for each individual and a column for each objective, signed so that less is better."""
    weighted: list[float] = []
    for each in individuals:
        weighted += each.fitness.wvalues
    # Packing is several times as fast as numpy's conversion of a list.
    return -np.frombuffer(struct.pack(f"{len(weighted)}d", *weighted)).reshape(len(individuals), -1)


def costs(individuals: Sequence[Any]) -> Floats:
    """Return the weighted costs, with each level of violation moved behind the one before.

    Plain comparisons of these rows respect the constraints, so no selection has to know of them.
    """
    matrix = weighted_costs(individuals)
    violated = violations(individuals)
    if any(violated):
        levels = np.searchsorted(sorted(set(violated)), violated)
        matrix += levels[:, None] * (2 * np.ptp(matrix, axis=0) + 1)
    return matrix
