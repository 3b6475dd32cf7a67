"""The crossovers for a whole generation: each crosses the given rows of a matrix with the rows after them."""

from typing import Any

import numpy as np

from ..genomes import Repetition
from ..jit import Floats, Ints, inner, kernel, signed, uniforms, unsigned
from .crossover import places_of, swap_segment
from .scaling import Places
from .uniform import chosen_places

_GRAIN = 128  # `relink` counts in such fractions of a place, so that it can sort without comparing


def order(genes: Ints, rows: Places) -> None:
    """Apply `cx_order`."""
    _order(genes, rows, uniforms(2 * len(rows)).reshape(-1, 2))


def job_order(genes: Ints, rows: Places) -> None:
    """Apply `cx_job_order`."""
    low, counts = _count(genes)
    _job_order(genes, rows, low, chosen_places(len(rows), len(counts), 0.5))


def uniform_order(genes: Ints, rows: Places, indpb: float) -> None:
    """Apply `cx_uniform_order`."""
    _uniform_order(genes, rows, *_count(genes), chosen_places(len(rows), genes.shape[1], indpb))


def relink(genes: Ints, rows: Places) -> None:
    """Apply `cx_relink`."""
    shares = (_GRAIN / 4 * (1 + uniforms(len(rows)))).astype(np.int32) | 1  # odd, which makes ties rare
    _relink(genes, rows, *_count(genes), shares)


def cycle(genes: Ints, rows: Places) -> None:
    """Apply `cx_cycle`."""
    low, counts = _count(genes)
    _cycle(genes, rows, low, np.empty_like(counts))


def pmx(genes: Ints, rows: Places) -> None:
    """Apply `cx_pmx`."""
    low, counts = _count(genes)
    if counts.max() > 1:
        raise ValueError("PMX needs two permutations of the same genes.")
    _pmx(genes, rows, low, np.empty_like(counts), uniforms(2 * len(rows)).reshape(-1, 2))


def one_point(genes: Ints, rows: Places) -> None:
    """Apply DEAP's `cxOnePoint`."""
    size = genes.shape[1]
    cuts = 1 + (uniforms(len(rows)) * (size - 1)).astype(np.int32)
    _swap(genes, rows, (np.arange(size) >= cuts[:, None]).astype(np.int32))


def two_point(genes: Ints, rows: Places) -> None:
    """Apply DEAP's `cxTwoPoint`."""
    size = genes.shape[1]
    one, other = (uniforms(2 * len(rows)).reshape(-1, 2) * (size, size - 1)).astype(np.int32).T[:, :, None]
    places = np.arange(size, dtype=np.int32)
    _swap(genes, rows, ((places > one) != (places > other + (other >= one))).astype(np.int32))


def uniform(genes: Ints, rows: Places, indpb: float) -> None:
    """Apply DEAP's `cxUniform`."""
    _swap(genes, rows, chosen_places(len(rows), genes.shape[1], indpb))


def _count(genes: Ints) -> tuple[int, Ints]:
    """Return the least gene and how often each from there on occurs; the kernels trust all rows to agree."""
    low = int(genes[0].min())
    genome = Repetition(np.bincount(genes[0] - low).tolist())
    genome.check(genes - np.int32(low) if low else genes)
    return low, genome.counts


@kernel
def _order(genes: Ints, rows: Places, draws: Floats) -> None:
    for couple, row in enumerate(rows):
        start, end = places_of(genes.shape[1], draws[couple, 0], draws[couple, 1])
        swap_segment(genes[row], genes[row + 1], start, end)


@kernel
def _pmx(genes: Ints, rows: Places, low: int, source: Ints, draws: Floats) -> None:
    size = genes.shape[1]
    for couple, row in enumerate(rows):
        start, last = places_of(size, draws[couple, 0], draws[couple, 1])
        for place in range(start, last + 1):
            genes[row, place], genes[row + 1, place] = genes[row + 1, place], genes[row, place]
        for side in range(2):
            for gene in range(len(source)):
                source[gene] = -1  # where the child's new segment has the gene
            for place in range(start, last + 1):
                source[genes[row + side, place] - low] = place
            for place in range(size):
                while not start <= place <= last and source[genes[row + side, place] - low] >= 0:
                    genes[row + side, place] = genes[row + 1 - side, source[genes[row + side, place] - low]]


@kernel
def _job_order(genes: Ints, rows: Places, low: int, moved: Ints) -> None:
    # Here and below, a counter that grows by 0 or 1 stands in for a branch that nothing could predict.
    size = genes.shape[1]
    places, jobs = np.empty((2, size), np.int32), np.empty((2, size), np.int32)
    for couple, row in enumerate(rows):
        count = 0
        for side in range(2):
            count = 0
            for place in range(unsigned(size)):
                job = genes[unsigned(row + side), place]
                places[side, unsigned(count)], jobs[side, unsigned(count)] = place, job
                count += moved[couple, unsigned(job - low)]
        for side in range(2):
            for step in range(unsigned(count)):
                genes[unsigned(row + side), unsigned(places[side, step])] = jobs[1 - side, step]


@kernel
def _uniform_order(genes: Ints, rows: Places, low: int, counts: Ints, chosen: Ints) -> None:
    size = genes.shape[1]
    places, freed = np.empty(size, np.int32), np.empty((2, size + 1), np.int32)
    needed = np.empty_like(counts)
    for couple, row in enumerate(rows):
        count = 0
        for place in range(unsigned(size)):
            places[unsigned(count)] = place
            count += chosen[couple, place]
        for side in range(2):
            for gene in range(len(needed)):
                needed[gene] = 0
            for step in range(unsigned(count)):
                needed[unsigned(genes[unsigned(row + side), unsigned(places[step])] - low)] += 1
            taken = 0
            for place in range(unsigned(size)):
                gene = genes[unsigned(row + 1 - side), place]
                freed[side, unsigned(taken)] = gene
                needed[unsigned(gene - low)] -= 1
                taken += signed(needed[unsigned(gene - low)] >= 0)
        for side in range(2):
            for step in range(unsigned(count)):
                genes[unsigned(row + side), unsigned(places[step])] = freed[side, step]


@kernel
def _relink(genes: Ints, rows: Places, low: int, counts: Ints, shares: Ints) -> None:
    size = genes.shape[1]
    places, following = np.empty((2, size), np.int32), np.empty_like(counts)
    keys, spare, starts = (
        np.empty(size, np.int64),
        np.empty(size, np.int64),
        np.empty(size + _GRAIN, np.int32),
    )
    for couple, row in enumerate(rows):
        for side in range(2):  # number the occurrences, gene by gene, and find each in both parents
            total = 0
            for gene in range(len(counts)):
                following[gene], total = total, total + counts[gene]
            for place in range(unsigned(size)):
                gene = genes[unsigned(row + side), place] - low
                places[side, unsigned(following[unsigned(gene)])] = place
                following[unsigned(gene)] += 1
        for side in range(2):
            own, other, child, share = places[side], places[1 - side], genes[row + side], shares[couple]
            for each in range(unsigned(size)):  # the target above, and the gene below
                target = _GRAIN * own[each] + share * (other[each] - own[each])
                keys[each] = target << 32 | child[unsigned(own[each])] - low
            _sort_by_digit(keys, spare, 1, _GRAIN - 1, starts[:_GRAIN])
            _sort_by_digit(spare, keys, _GRAIN, -1, starts[:size])
            for place in range(unsigned(size)):
                child[place] = (keys[place] & 0xFFFFFFFF) + low


@inner
def _sort_by_digit(keys: Any, ordered: Any, unit: int, mask: int, starts: Ints) -> None:
    """Make one pass of a radix sort on the keys' upper halves."""
    for digit in range(unsigned(len(starts))):
        starts[digit] = 0
    for key in keys:
        starts[unsigned((key >> 32) // unit & mask)] += 1
    total = 0
    for digit in range(unsigned(len(starts))):
        starts[digit], total = total, total + starts[digit]
    for key in keys:
        digit = unsigned((key >> 32) // unit & mask)
        ordered[unsigned(starts[digit])] = key
        starts[digit] += 1


@kernel
def _cycle(genes: Ints, rows: Places, low: int, place_in_first: Ints) -> None:
    visited = np.empty(genes.shape[1], np.bool_)
    for row in rows:
        first, second, swap = genes[row], genes[row + 1], False
        for place in range(len(first)):
            place_in_first[first[place] - low], visited[place] = place, first[place] == second[place]
        for start in range(len(first)):
            if not visited[start]:
                place = start
                while not visited[place]:
                    visited[place], gene = True, second[place]
                    if swap:
                        first[place], second[place] = gene, first[place]
                    place = place_in_first[gene - low]
                swap = not swap


@kernel
def _swap(genes: Ints, rows: Places, chosen: Ints) -> None:
    for couple, row in enumerate(rows):
        first, second = genes[row], genes[row + 1]
        for place in range(unsigned(len(first))):
            change = (first[place] ^ second[place]) * chosen[couple, place]
            first[place] ^= change
            second[place] ^= change
