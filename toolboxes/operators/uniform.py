"""Uniform mutation of integer vectors."""

import random
from array import array
from collections.abc import Sequence

import numpy as np

from ..compiled import Ints, kernel
from ..individual import Individual, in_place
from .crossover import Genes


def mut_uniform(individual: Genes, up: Sequence[int], indpb: float = 0.05) -> tuple[Genes]:
    """Draw each gene anew with probability `indpb`, from 0 to its entry in `up`.

    This is a compiled twin of DEAP's `mutUniformInt`, which on a long chromosome takes several times
    as long as an evaluation.
    """
    ours = type(individual) is Individual
    genes = in_place(individual) if ours else np.array(individual, np.int32)
    bounds = in_place(up) if type(up) is array and up.typecode == "i" else np.asarray(up, np.int32)
    _redraw(genes, bounds, float(indpb), random.getrandbits(63))
    if not ours:
        for place, gene in enumerate(genes.tolist()):
            individual[place] = gene
    return (individual,)


@kernel
def _redraw(genes: Ints, up: Ints, indpb: float, seed: int) -> None:
    if len(up) < len(genes):
        raise ValueError("mut_uniform needs an entry in `up` for each gene.")
    # Knuth's linear congruential generator: seeding numba's own would take longer than the work.
    state = np.uint64(seed)
    for place in range(len(genes)):
        state = state * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
        draw = (state >> np.uint64(11)) / 2.0**53
        if draw < indpb:  # and then draw / indpb is uniform too
            genes[place] = min(int(draw / indpb * (up[place] + 1)), up[place])
