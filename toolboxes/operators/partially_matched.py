"""The partially matched crossover (PMX) of the textbooks."""

from .crossover import Genes, overwrite, two_places


def cx_pmx(ind1: Genes, ind2: Genes) -> tuple[Genes, Genes]:
    """Swap a segment, and replace each gene that it repeats by following the mapping between the segments.

    This is PMX as textbooks give it. DEAP's `cxPartialyMatched` swaps genes one by one instead, and gives
    other children where a gene is in both segments.

    Args:
        ind1: A permutation, which is changed in place.
        ind2: A permutation of the same genes, which is changed in place.

    Returns:
        The two individuals.
    """
    start, last = two_places(len(ind1))
    first, second = list(ind1), list(ind2)
    overwrite(ind1, mapped_child(first, second, start, last + 1))
    overwrite(ind2, mapped_child(second, first, start, last + 1))
    return ind1, ind2


def mapped_child(own: list[int], other: list[int], start: int, end: int) -> list[int]:
    """Return `own` with the segment `start:end` of `other`, and its other genes mapped so none repeats."""
    if len(set(own)) < len(own) or sorted(own) != sorted(other):
        raise ValueError("PMX needs two permutations of the same genes.")
    mapping = dict(zip(other[start:end], own[start:end], strict=True))

    def mapped(gene: int) -> int:
        while gene in mapping:
            gene = mapping[gene]
        return gene

    return [*map(mapped, own[:start]), *other[start:end], *map(mapped, own[end:])]
