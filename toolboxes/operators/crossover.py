"""Crossovers for orders. As in DEAP, each changes its two parents in place and returns them."""

import random
from collections import Counter
from collections.abc import MutableSequence, Sequence
from typing import TypeVar

import numpy as np

from ..individual import Individual, in_place
from ..jit import Ints, inner, kernel, signed, unsigned

Genes = TypeVar("Genes", bound=MutableSequence[int])


def two_places(size: int) -> tuple[int, int]:
    """Draw two different places of a chromosome, in ascending order; (0, 0) where it has but one."""
    return places_of(size, random.random(), random.random())


@inner
def places_of(size: int, one: float, other: float) -> tuple[int, int]:
    """Turn two numbers from 0 up to 1 into the two places."""
    first, second = int(one * size), int(other * (size - 1))
    return (first, min(second + 1, size - 1)) if first <= second else (second, first)


def cx_order(ind1: Genes, ind2: Genes) -> tuple[Genes, Genes]:
    """Swap a segment, and fill the other places in each parent's order, starting after the segment.

    On permutations this is a compiled twin of DEAP's `cxOrdered`. It counts how often each gene is
    still needed, so on repeated genes it is the modified order crossover of Esquivel et al.

    Args:
        ind1: One parent, which is changed in place.
        ind2: The other parent, likewise.

    Returns:
        The two children, which are the objects that were given.
    """
    start, end = two_places(len(ind1))
    if type(ind1) is Individual and type(ind2) is Individual:
        swap_segment(in_place(ind1), in_place(ind2), start, end)
    else:
        first, second = np.array(ind1, np.int32), np.array(ind2, np.int32)
        swap_segment(first, second, start, end)
        overwrite(ind1, first.tolist())
        overwrite(ind2, second.tolist())
    return ind1, ind2


def cx_cycle(ind1: Genes, ind2: Genes) -> tuple[Genes, Genes]:
    """Swap every second cycle of places, so that each gene keeps its place in one of the parents.

    This is CX (Oliver, Smith and Holland, 1987). It draws no random number.

    Args:
        ind1: One parent, which is changed in place.
        ind2: The other parent, likewise.

    Returns:
        The two children, which are the objects that were given.
    """
    first, second = list(ind1), list(ind2)
    place_in_first = {gene: place for place, gene in enumerate(first)}
    visited: set[int] = set()
    swap = False
    for place in range(len(first)):
        if place in visited or first[place] == second[place]:
            continue
        while place not in visited:
            visited.add(place)
            if swap:
                ind1[place], ind2[place] = second[place], first[place]
            place = place_in_first[second[place]]
        swap = not swap
    return ind1, ind2


def cx_uniform_order(ind1: Genes, ind2: Genes, indpb: float = 0.5) -> tuple[Genes, Genes]:
    """Refill each place with probability `indpb`, putting the freed genes in the other parent's order.

    This is uniform crossover for orders (Syswerda, 1991).

    Args:
        ind1: One parent, which is changed in place.
        ind2: The other parent, likewise.
        indpb: The probability that a place is refilled.

    Returns:
        The two children, which are the objects that were given.
    """
    places = [place for place in range(len(ind1)) if random.random() < indpb]
    first, second = list(ind1), list(ind2)
    _reorder(ind1, places, second)
    _reorder(ind2, places, first)
    return ind1, ind2


def cx_job_order(ind1: Genes, ind2: Genes) -> tuple[Genes, Genes]:
    """Keep a random half of the jobs in their places, and put the others in the other parent's order.

    All operations of a job go together, so the order between any two kept jobs survives on every machine.

    Args:
        ind1: One parent, which is changed in place.
        ind2: The other parent, likewise.

    Returns:
        The two children, which are the objects that were given.
    """
    moved = {job for job in sorted(set(ind1)) if random.random() < 0.5}
    first, second = list(ind1), list(ind2)
    for child, own, other in ((ind1, first, second), (ind2, second, first)):
        donated = filter(moved.__contains__, other)
        overwrite(child, [next(donated, job) if job in moved else job for job in own])
    return ind1, ind2


def cx_relink(ind1: Genes, ind2: Genes) -> tuple[Genes, Genes]:
    """Move each parent a part of the way towards the other, as path relinking does.

    Each gene goes to a weighted mean of its two places, so any two genes that the parents put in
    the same order stay in it. A repeated gene is matched with the same occurrence in the other parent.

    Args:
        ind1: One parent, which is changed in place.
        ind2: The other parent, likewise.

    Returns:
        The two children, which are the objects that were given.
    """
    share = random.uniform(0.25, 0.5)
    genes = np.sort(ind1)
    first, second = np.argsort(ind1, kind="stable"), np.argsort(ind2, kind="stable")
    overwrite(ind1, genes[np.argsort(first + share * (second - first), kind="stable")].tolist())
    overwrite(ind2, genes[np.argsort(second + share * (first - second), kind="stable")].tolist())
    return ind1, ind2


def _reorder(child: MutableSequence[int], places: list[int], donor: Sequence[int]) -> None:
    genes = list(child)
    needed = Counter(genes[place] for place in places)
    free = iter(places)
    for gene in donor:
        if needed[gene]:
            needed[gene] -= 1
            genes[next(free)] = gene
    overwrite(child, genes)


def overwrite(individual: MutableSequence[int], genes: list[int]) -> None:
    """Replace all genes of an individual of any kind."""
    if isinstance(individual, Individual | list):
        individual[:] = genes
    else:  # a plain array.array takes no list into a slice
        for place, gene in enumerate(genes):
            individual[place] = gene


@kernel
def swap_segment(first: Ints, second: Ints, start: int, end: int) -> None:
    """Cross two orders of the same genes in place, around the places `start` to `end` inclusive."""
    size, low, high = len(first), first[0], first[0]
    if len(second) != size:
        raise ValueError("Order crossover needs two orders of the same genes.")
    for place in range(unsigned(size)):
        low, high = min(low, first[place], second[place]), max(high, first[place], second[place])
    # Outside the segment, each child needs what the other parent has there.
    needed, rest = np.zeros((2, high - low + 1), np.int32), np.empty((2, size + 1), np.int32)
    for begin, stop in ((0, start), (end + 1, size)):
        for place in range(unsigned(begin), unsigned(stop)):
            needed[0, unsigned(second[place] - low)] += 1
            needed[1, unsigned(first[place] - low)] += 1
    ones = others = 0
    for begin, stop in ((end + 1, size), (0, end + 1)):
        for place in range(unsigned(begin), unsigned(stop)):
            ones += _take(first[place], low, needed[0], rest[0], ones)
            others += _take(second[place], low, needed[1], rest[1], others)
    if min(ones, others) < size - (end + 1 - start):
        raise ValueError("Order crossover needs two orders of the same genes.")

    for place in range(unsigned(start), unsigned(end + 1)):
        first[place], second[place] = second[place], first[place]
    for begin, stop, used in ((end + 1, size, 0), (0, start, size - end - 1)):
        for step in range(stop - begin):
            place, source = unsigned(begin + step), unsigned(used + step)
            first[place], second[place] = rest[0, source], rest[1, source]


@inner
def _take(gene: int, low: int, needed: Ints, taken: Ints, count: int) -> int:
    """Append a gene, and return 1 if it was still needed; a branch here would be unpredictable."""
    taken[unsigned(count)] = gene
    needed[unsigned(gene - low)] -= 1
    return signed(needed[unsigned(gene - low)] >= 0)
