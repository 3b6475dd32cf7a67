"""Crossover and mutation for a genome of parts, each of which has its own operator."""

from collections.abc import Callable, Sequence
from typing import Any

from ..genomes import Parts
from .crossover import Genes, overwrite


def cx_parts(ind1: Genes, ind2: Genes, genome: Parts, **operators: Callable[..., Any]) -> tuple[Genes, Genes]:
    """Cross each part with the operator that is given under its name; the other parts stay."""
    _part_by_part((ind1, ind2), genome, operators)
    return ind1, ind2


def mut_parts(individual: Genes, genome: Parts, **operators: Callable[..., Any]) -> tuple[Genes]:
    """Mutate each part with the operator that is given under its name; the other parts stay."""
    _part_by_part((individual,), genome, operators)
    return (individual,)


def _part_by_part(
    individuals: Sequence[Genes], genome: Parts, operators: dict[str, Callable[..., Any]]
) -> None:
    chromosomes = [list(each) for each in individuals]
    for name, operator in operators.items():
        part = genome.slices[name]
        changed = operator(*(genes[part] for genes in chromosomes))
        for genes, piece in zip(chromosomes, changed, strict=True):
            if len(piece) != genome.parts[name].size:
                raise ValueError(
                    f'The operator for "{name}" changed the length of that part to {len(piece)}.'
                )
            genes[part] = piece
    for individual, genes in zip(individuals, chromosomes, strict=True):
        overwrite(individual, genes)
