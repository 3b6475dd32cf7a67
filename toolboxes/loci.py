"""The genes of any kind of individual, in a form that can be compared: lists, arrays, sets or trees."""

from array import array
from collections.abc import Hashable, Iterable, Mapping, Set
from numbers import Number
from typing import Any

import numpy as np
from deap import gp

_SIMPLE = (Number, str, np.generic)


def comparable(individual: Any) -> tuple[Hashable, ...]:
    """Return a value for each gene, such that two individuals are alike if these are equal."""
    if isinstance(individual, array):
        return tuple(individual)
    if isinstance(individual, np.ndarray):
        individual = individual.tolist() if individual.ndim else [individual.item()]
    elif not isinstance(individual, Iterable):
        individual = {name: value for name, value in vars(individual).items() if name != "fitness"}
    if isinstance(individual, Mapping | Set):
        members = individual.items() if isinstance(individual, Mapping) else individual
        return tuple(sorted(map(_comparable_gene, members), key=repr))
    return tuple(map(_comparable_gene, individual))


def is_flat(individual: Any) -> bool:
    """Tell whether an individual is a row of numbers or words, each of which can be replaced on its own."""
    return isinstance(individual, array | list | np.ndarray) and all(
        isinstance(gene, _SIMPLE) for gene in individual
    )


def _comparable_gene(gene: Any) -> Hashable:
    if type(gene) in (int, float) or isinstance(gene, str):
        return gene  # type: ignore[no-any-return]
    if isinstance(gene, gp.Primitive | gp.Terminal):
        return gene.name, _comparable_gene(getattr(gene, "value", None))
    if isinstance(gene, Iterable):
        return comparable(gene)
    return gene if isinstance(gene, Hashable) else repr(gene)
