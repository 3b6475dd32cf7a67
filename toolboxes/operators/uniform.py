"""A draw for each gene: uniform mutation of integer vectors, and masks for whole generations."""

import random
from array import array
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..individual import Individual, in_place
from ..jit import Ints, inner, kernel
from .crossover import Genes


def mut_uniform(individual: Genes, up: Sequence[int], indpb: float = 0.05) -> tuple[Genes]:
    """Draw each gene anew with probability `indpb`, from 0 to its entry in `up`.

    This is a compiled twin of DEAP's `mutUniformInt`, which on a long chromosome takes several times
    as long as an evaluation.

    Args:
        individual: A chromosome, which is changed in place.
        up: Each gene's highest value.
        indpb: The probability that a gene is drawn anew.

    Returns:
        A tuple of the one individual.
    """
    ours = type(individual) is Individual
    genes = in_place(individual) if ours else np.array(individual, np.int32)
    bounds = in_place(up) if type(up) is array and up.typecode == "i" else np.asarray(up, np.int32)
    _redraw(genes, bounds, float(indpb), random.getrandbits(63))
    if not ours:
        for place, gene in enumerate(genes.tolist()):
            individual[place] = gene
    return (individual,)


def chosen_places(rows: int, size: int, indpb: float) -> Ints:
    """Return a matrix in which each entry is 1 with probability `indpb`, else 0."""
    return _choose(rows * size, float(indpb), random.getrandbits(63)).reshape(rows, size)


@kernel
def _choose(count: int, indpb: float, seed: int) -> Ints:
    chosen, state = np.empty(count, np.int32), np.uint64(seed)
    for place in range(len(chosen)):
        state, draw = _next_draw(state)
        chosen[place] = draw < indpb
    return chosen


@kernel
def _redraw(genes: Ints, up: Ints, indpb: float, seed: int) -> None:
    if len(up) < len(genes):
        raise ValueError("mut_uniform needs an entry in `up` for each gene.")
    state = np.uint64(seed)
    for place in range(len(genes)):
        state, draw = _next_draw(state)
        if draw < indpb:  # and then draw / indpb is uniform too
            genes[place] = min(int(draw / indpb * (up[place] + 1)), up[place])


@inner
def _next_draw(state: Any) -> tuple[Any, float]:
    """Step Knuth's linear congruential generator: seeding numba's own would take longer than the work."""
    state = state * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return state, np.int64(state >> np.uint64(11)) / 2.0**53
