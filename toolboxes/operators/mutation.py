"""Mutations. As in DEAP, each changes its individual in place and returns it in a tuple."""

import random
from collections.abc import Sequence
from typing import Any, cast

from ..individual import Individual
from .crossover import Genes, two_places


def mut_inversion(individual: Genes) -> tuple[Genes]:
    """Reverse a segment of at least two genes. DEAP's `mutInversion` may also draw a shorter one.

    Args:
        individual: A chromosome, which is changed in place.

    Returns:
        A tuple of the one individual.
    """
    start, end = two_places(len(individual))
    if type(individual) is Individual:
        segment = memoryview(cast(Any, individual))[start : end + 1]
        segment[:] = segment[::-1]
    else:
        individual[start : end + 1] = individual[start : end + 1][::-1]
    return (individual,)


def mut_exchange(individual: Genes) -> tuple[Genes]:
    """Swap two genes that differ.

    On permutations this is exchange, or interchange, mutation. On repeated genes it is the
    modified exchange mutation of Esquivel et al., which never swaps a job with itself.

    Args:
        individual: A chromosome, which is changed in place.

    Returns:
        A tuple of the one individual.
    """
    first, second = two_places(len(individual))
    if individual[first] == individual[second]:
        others = [place for place, gene in enumerate(individual) if gene != individual[first]]
        second = random.choice(others) if others else first
    individual[first], individual[second] = individual[second], individual[first]
    return (individual,)


def mut_shift(individual: Genes) -> tuple[Genes]:
    """Take one gene out and put it back at another place.

    Args:
        individual: A chromosome, which is changed in place.

    Returns:
        A tuple of the one individual.
    """
    start, end = two_places(len(individual))
    segment = individual[start : end + 1]
    if random.random() < 0.5:
        individual[start : end + 1] = [*segment[1:], segment[0]]
    else:
        individual[start : end + 1] = [segment[-1], *segment[:-1]]
    return (individual,)


def mut_reassign(individual: Genes, up: Sequence[int]) -> tuple[Genes]:
    """Give one gene of an integer vector another value, from 0 to its entry in `up`.

    Args:
        individual: A chromosome, which is changed in place.
        up: Each gene's highest value.

    Returns:
        A tuple of the one individual.
    """
    place = random.randrange(len(individual))
    if up[place]:
        individual[place] = (individual[place] + random.randint(1, up[place])) % (up[place] + 1)
    return (individual,)
