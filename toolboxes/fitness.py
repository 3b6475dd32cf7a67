"""Fitness classes that DEAP accepts, and fitness values as a matrix."""

import math
import struct
import sys
from collections.abc import Iterable, Sequence
from functools import cache
from operator import mul, truediv
from typing import Any, Self

import numpy as np
from deap import base

from .jit import Floats

_HUGE = 1e100  # squares and sums of costs up to here stay finite


class Infeasible(tuple[float, ...]):
    """Objective values of a solution that breaks a constraint, and by how much.

    An evaluator returns one in place of a plain tuple, so the violation also travels through
    DEAP's own loops, which assign `fitness.values` and nothing else.

    Args:
        values: The objective values.
        violation: How far the constraints are broken; of two infeasible solutions, the lesser is better.
    """

    violation: float

    def __new__(cls, values: Iterable[float], violation: float = 1.0) -> Self:
        """Join the values and a violation above zero."""
        self = super().__new__(cls, values)
        if math.isnan(violation):
            raise ValueError("The violation of an Infeasible must be a number, not nan.")
        self.violation = max(violation, 0.0)
        return self


class _Constrained(base.Fitness):  # type: ignore[misc]
    """What we add to DEAP's fitness: a violation, and the values of objectives whose weight is zero."""

    weights: tuple[float, ...]
    wvalues: tuple[float, ...]
    violation = 0.0
    _unweighted: Sequence[float] = ()

    def _assign(self, values: Sequence[float]) -> None:
        if len(values) != len(self.weights):
            raise ValueError(f"The evaluator gave {len(values)} values for {len(self.weights)} objectives.")
        self.wvalues = tuple(map(mul, values, self.weights))
        self.violation = values.violation if isinstance(values, Infeasible) else 0.0
        if 0 in self.weights:
            self._unweighted = tuple(values)

    def _read(self) -> tuple[float, ...]:
        if self.wvalues and 0 in self.weights:
            kept = self._unweighted or [math.nan] * len(self.weights)
            values = tuple(
                v / w if w else k for v, w, k in zip(self.wvalues, self.weights, kept, strict=True)
            )
        else:
            values = tuple(map(truediv, self.wvalues, self.weights))
        return Infeasible(values, self.violation) if self.violation and values else values

    values = property(_read, _assign, base.Fitness.delValues)

    def dominates(self, other: "Fitness", obj: slice = slice(None)) -> bool:
        """Tell whether this fitness violates less, or as much and is better in Pareto's sense."""
        if self.violation != _violation(other):
            return self.violation < _violation(other)
        return bool(super().dominates(other, obj))

    def __le__(self, other: "Fitness") -> bool:
        return (_violation(other), self.wvalues) <= (self.violation, other.wvalues)

    def __lt__(self, other: "Fitness") -> bool:
        return (_violation(other), self.wvalues) < (self.violation, other.wvalues)

    def __eq__(self, other: Any) -> bool:
        return bool(self.wvalues == other.wvalues) and self.violation == _violation(other)

    def __hash__(self) -> int:
        return hash(self.wvalues)


class Fitness(_Constrained):
    """DEAP's fitness, in which less violation of the constraints beats any objective values."""

    names: tuple[str, ...] = ()

    def __deepcopy__(self, memo: object = None) -> Self:
        twin = object.__new__(type(self))
        twin.wvalues, twin.violation = self.wvalues, self.violation
        if self._unweighted:
            twin._unweighted = self._unweighted
        return twin

    def __reduce__(self) -> tuple[Any, ...]:
        return _new_fitness, (self.weights, self.names), vars(self)


class _Adopted(_Constrained):
    """The first base of a class whose second is a fitness of plain DEAP."""

    def __deepcopy__(self, memo: object) -> Self:
        twin: Self = super().__deepcopy__(memo)
        twin.violation, twin._unweighted = self.violation, self._unweighted
        return twin

    def __reduce__(self) -> tuple[Any, ...]:
        return _new_adopted, (type(self).__bases__[1],), vars(self)


def adopt(individuals: Iterable[Any]) -> None:
    """Move each plain DEAP fitness to a subclass of its own class that holds all that ours does."""
    for each in individuals:
        if not isinstance(each.fitness, _Constrained):
            each.fitness.__class__ = _adopted_class(each.fitness.__class__)


@cache
def _adopted_class(plain: Any) -> Any:
    # Not through `creator`'s metaclass, which would wrap `__init__` again.
    return type.__new__(type(plain), plain.__name__, (_Adopted, plain), {})


def _new_adopted(plain: Any) -> Any:
    return _adopted_class(plain)()


def _violation(fitness: Any) -> float:
    return getattr(fitness, "violation", 0.0)


def fitness_class(weights: Iterable[float], *, names: Iterable[str] = ()) -> type[Fitness]:
    """Return the fitness class for these weights; as in DEAP, a negative one minimises.

    Unlike `creator.create`, this writes no module global: classes for any number of objectives
    live side by side, and their instances unpickle in a process that never made them.

    Args:
        weights: One for each objective.
        names: The objectives' names, for logbooks.

    Returns:
        A subclass of DEAP's `Fitness`.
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
        return [_violation(each.fitness) for each in individuals]


def weighted_costs(individuals: Sequence[Any]) -> Floats:
    """Return a row for each individual and a column for each objective, signed so that less is better.

    Beyond 1e100 a cost grows only with its logarithm, so that a huge penalty overflows in no selection.
    """
    weighted: list[float] = []
    for each in individuals:
        weighted += each.fitness.wvalues
    # Packing is several times as fast as numpy's conversion of a list.
    matrix = -np.frombuffer(struct.pack(f"{len(weighted)}d", *weighted)).reshape(len(individuals), -1)
    if math.hypot(*weighted) > _HUGE:
        sizes = np.clip(np.abs(matrix), _HUGE, sys.float_info.max)
        matrix = np.clip(matrix, -_HUGE, _HUGE) * (1 + np.log(sizes / _HUGE))
    return matrix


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
