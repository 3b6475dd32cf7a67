"""The genes of any kind of individual, as JSON holds them."""

import json
from collections.abc import Iterable, Mapping, Set
from typing import Any

from deap.gp import PrimitiveTree

from ...problems.plain import plain


def genes_of(individual: Any) -> Any:
    """Turn sequences and sets into lists, a tree into its expression, and other objects into their fields."""
    if isinstance(individual, float | int | str):
        return individual
    if isinstance(individual, PrimitiveTree):
        return str(individual)
    if isinstance(individual, Mapping):
        return {str(key): genes_of(each) for key, each in individual.items()}
    if isinstance(individual, Set):
        genes = list(map(genes_of, individual))
        return (
            sorted(genes) if all(isinstance(each, float | int) for each in genes) else sorted(genes, key=str)
        )
    if isinstance(individual, Iterable):
        return list(map(genes_of, individual))
    if hasattr(individual, "fitness") and hasattr(individual, "__dict__"):
        return genes_of({name: each for name, each in vars(individual).items() if name != "fitness"})
    return plain(individual)


def solution_text(individual: Any) -> str:
    """Write an individual for the column `solution`: a tree as its expression, any other as JSON."""
    genes = genes_of(individual)
    return genes if isinstance(genes, str) else json.dumps(genes, ensure_ascii=False)
