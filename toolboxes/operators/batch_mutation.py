"""The mutations for a whole generation: each changes the given rows of a matrix in place."""

from collections.abc import Sequence

import numpy as np

from ..jit import Floats, Ints, kernel, uniforms, unsigned
from .crossover import places_of
from .scaling import Places
from .uniform import chosen_places


def inversion(genes: Ints, rows: Places) -> None:
    """Apply `mut_inversion`."""
    _inversion(genes, rows, uniforms(2 * len(rows)).reshape(-1, 2))


def exchange(genes: Ints, rows: Places) -> None:
    """Apply `mut_exchange`."""
    _exchange(genes, rows, uniforms(3 * len(rows)).reshape(-1, 3))


def shift(genes: Ints, rows: Places) -> None:
    """Apply `mut_shift`."""
    _shift(genes, rows, uniforms(3 * len(rows)).reshape(-1, 3))


def reassign(genes: Ints, rows: Places, up: Sequence[int]) -> None:
    """Apply `mut_reassign`."""
    where, how_far = uniforms(2 * len(rows)).reshape(2, -1)
    places = (where * genes.shape[1]).astype(np.intp)
    highest = np.asarray(up)[places]
    genes[rows, places] = (genes[rows, places] + 1 + (how_far * highest).astype(np.intp)) % (highest + 1)


def uniform(genes: Ints, rows: Places, up: Sequence[int], indpb: float) -> None:
    """Apply `mut_uniform`."""
    size = genes.shape[1]
    which, places = np.divmod(np.flatnonzero(chosen_places(len(rows), size, indpb) > 0), size)
    genes[rows[which], places] = uniforms(len(places)) * (np.asarray(up)[places] + 1)


@kernel
def _inversion(genes: Ints, rows: Places, draws: Floats) -> None:
    for child, row in enumerate(rows):
        start, end = places_of(genes.shape[1], draws[child, 0], draws[child, 1])
        for step in range((end - start + 1) // 2):
            left, right = unsigned(start + step), unsigned(end - step)
            genes[row, left], genes[row, right] = genes[row, right], genes[row, left]


@kernel
def _exchange(genes: Ints, rows: Places, draws: Floats) -> None:
    others = np.empty(genes.shape[1], np.int32)
    for child, row in enumerate(rows):
        first, second = places_of(genes.shape[1], draws[child, 0], draws[child, 1])
        if genes[row, first] == genes[row, second]:
            count = 0
            for place in range(genes.shape[1]):
                if genes[row, place] != genes[row, first]:
                    others[count] = place
                    count += 1
            second = others[int(draws[child, 2] * count)] if count else first
        genes[row, first], genes[row, second] = genes[row, second], genes[row, first]


@kernel
def _shift(genes: Ints, rows: Places, draws: Floats) -> None:
    for child, row in enumerate(rows):
        start, end = places_of(genes.shape[1], draws[child, 0], draws[child, 1])
        source, target, step = (start, end, 1) if draws[child, 2] < 0.5 else (end, start, -1)
        gene = genes[row, source]
        for place in range(source, target, step):
            genes[row, place] = genes[row, place + step]
        genes[row, target] = gene
