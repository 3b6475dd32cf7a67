"""DEAP's `varAnd`, which for the compiled operators varies a whole generation in one call."""

from collections.abc import Sequence

import numpy as np
from deap.algorithms import varAnd
from deap.base import Toolbox
from numpy.typing import NDArray

from ..compiled import Floats, Ints, kernel, uniforms, unsigned
from ..individual import Individual, gene_matrix, with_genes
from .crossover import cx_order, places_of, swap_segment
from .mutation import mut_inversion

_COMPILED = (Individual.copy, cx_order, mut_inversion)


def vary(parents: Sequence[Individual], toolbox: Toolbox, cxpb: float, mutpb: float) -> list[Individual]:
    """Cross neighbours with probability `cxpb`, then mutate each child with probability `mutpb`."""
    slots = tuple(getattr(slot, "func", None) for slot in (toolbox.clone, toolbox.mate, toolbox.mutate))
    if slots != _COMPILED or not parents:
        return list(varAnd(parents, toolbox, cxpb, mutpb))
    genes = gene_matrix(parents, len(parents[0]))
    changed = _vary_rows(genes, uniforms(6 * len(parents)).reshape(2, -1, 3), float(cxpb), float(mutpb))
    return with_genes(parents, genes, changed.tolist())


@kernel
def _vary_rows(genes: Ints, draws: Floats, cxpb: float, mutpb: float) -> NDArray[np.bool_]:
    """Each operation takes three draws: whether it happens, and its two places."""
    changed, size = np.zeros(len(genes), np.bool_), genes.shape[1]
    for row in range(1, len(genes), 2):
        if draws[0, row, 0] < cxpb:
            start, end = places_of(size, draws[0, row, 1], draws[0, row, 2])
            swap_segment(genes[row - 1], genes[row], start, end)
            changed[row - 1] = changed[row] = True
    for row in range(len(genes)):
        if draws[1, row, 0] < mutpb:
            start, end = places_of(size, draws[1, row, 1], draws[1, row, 2])
            for step in range((end - start + 1) // 2):
                left, right = unsigned(start + step), unsigned(end - step)
                genes[row, left], genes[row, right] = genes[row, right], genes[row, left]
            changed[row] = True
    return changed
