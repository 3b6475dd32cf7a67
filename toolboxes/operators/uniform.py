"""Uniform mutation of integer vectors."""

import math
import random
from collections.abc import Sequence

from .crossover import Genes


def mut_uniform(individual: Genes, up: Sequence[int], indpb: float = 0.05) -> tuple[Genes]:
    """Draw each gene anew with probability `indpb`, from 0 to its entry in `up`.

    This is a twin of DEAP's `mutUniformInt`. It draws the gap to the next mutated gene, and not a
    number for every gene, which on a long chromosome would take longer than its evaluation.
    """
    if indpb > 0:
        scale, draw = 1 / math.log1p(-indpb) if indpb < 1 else 0.0, random.random
        place, size = int(math.log(1 - draw()) * scale), len(individual)
        while place < size:
            individual[place] = int(draw() * (up[place] + 1))
            place += 1 + int(math.log(1 - draw()) * scale)
    return (individual,)
