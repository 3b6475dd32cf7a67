"""Crossover and mutation for a genome of parts, each of which has its own operator."""

from collections.abc import Callable, Sequence, Sized
from numbers import Integral
from typing import Any

from ..genomes import Parts
from .crossover import Genes, overwrite


def cx_parts(ind1: Genes, ind2: Genes, genome: Parts, **operators: Callable[..., Any]) -> tuple[Genes, Genes]:
    """Cross each part with the operator that is given under its name; the other parts stay.

    Args:
        ind1: One parent, which is changed in place.
        ind2: The other parent, likewise.
        genome: The parts of the chromosomes.
        **operators: A crossover for each part, by its name.

    Returns:
        The two children, which are the objects that were given.
    """
    _part_by_part((ind1, ind2), genome, operators)
    return ind1, ind2


def mut_parts(individual: Genes, genome: Parts, **operators: Callable[..., Any]) -> tuple[Genes]:
    """Mutate each part with the operator that is given under its name; the other parts stay.

    Args:
        individual: A chromosome, which is changed in place.
        genome: The parts of the chromosome.
        **operators: A mutation for each part, by its name.

    Returns:
        A tuple of the one individual.
    """
    _part_by_part((individual,), genome, operators)
    return (individual,)


def vary_part(name: str, operator: Callable[..., Any], pieces: list[list[int]]) -> Any:
    """Call the operator of one part on the parents' genes of that part, and check what it returns."""
    size, changed = len(pieces[0]), operator(*pieces)
    if (
        not isinstance(changed, tuple | list)
        or len(changed) != len(pieces)
        or not isinstance(changed[0], Sized)
    ):
        ending = "return ind1, ind2" if len(pieces) == 2 else "return (individual,)"
        raise ValueError(f'The operator for "{name}" returned {changed!r:.80}. It must end with: {ending}')
    for piece in changed:
        if len(piece) != size:
            raise ValueError(f'The operator for "{name}" changed the length of that part to {len(piece)}.')
        if not all(issubclass(kind, Integral) for kind in set(map(type, piece))):
            raise ValueError(f'The operator for "{name}" made genes that are not whole numbers.')
    return changed


def _part_by_part(
    individuals: Sequence[Genes], genome: Parts, operators: dict[str, Callable[..., Any]]
) -> None:
    chromosomes = [list(each) for each in individuals]
    for name, operator in operators.items():
        part = genome.slices[name]
        changed = vary_part(name, operator, [genes[part] for genes in chromosomes])
        for genes, piece in zip(chromosomes, changed, strict=True):
            genes[part] = piece
    for individual, genes in zip(individuals, chromosomes, strict=True):
        overwrite(individual, genes)
