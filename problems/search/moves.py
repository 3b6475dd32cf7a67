"""Random moves on any genome, and the choice among their kinds.

A kind of move works on one part of the chromosome. Each kind is drawn in proportion to the change of cost
that its recent moves have brought about, so a search soon makes the moves that suit its problem.
"""

from typing import NamedTuple

import numpy as np

from ...toolboxes.genomes import Genome, IntegerVector, Parts, Repetition
from ...toolboxes.jit import Floats, Ints, inner, unsigned
from ...toolboxes.jit.records import Records, records
from .context import pick

SHIFT, SWAP, BLOCK_MOVE, INVERSION, REASSIGNMENT = range(5)
# The columns of a move. The genes from FIRST to LAST are affected; a shift or a block move exchanges those
# before MIDDLE with the rest. A swap also swaps LOCUS and OTHER, any other move sets LOCUS to OTHER.
KIND, FIRST, MIDDLE, LAST, LOCUS, OTHER = range(6)
MOVE_COLUMNS = 6
_NONE = -1
_LONGEST_BLOCK = 12
_LEAST_SHARE = 0.1  # of the moves are spread evenly over the kinds
_MEMORY = 0.9  # the part of a kind's record that outlasts an update of the shares


class Neighbourhood(NamedTuple):
    """The kinds of moves that a genome allows, and their record in one search."""

    # Each has its `operation`, its part's `start` and `size`, whether it stays `near`, and `linked`:
    # the start of a vector with a gene for each job, which changes along with the jobs that are moved.
    kinds: Records
    choices: Ints  # by locus: the number of values that it can take; unlimited in an order
    tried: Floats  # by kind
    change: Floats  # by kind: the absolute changes of cost of its accepted moves
    cumulative_shares: Floats


def has_moves(genome: Genome) -> bool:
    """Tell whether a genome is of a known type, and has more than one chromosome."""
    return bool(_kinds(genome))


def new_neighbourhood(genome: Genome) -> Neighbourhood:
    """List the kinds of moves of a genome, with equal shares."""
    operation, start, size, near, linked = np.array(_kinds(genome)).T
    choices = np.full(genome.size, np.iinfo(np.int32).max, np.int32)
    for first, part in _parts(genome):
        if isinstance(part, IntegerVector):
            choices[first : first + part.size] = part.choices
    kinds = records(operation=operation, start=start, size=size, near=near, linked=linked)
    count = len(kinds)
    return Neighbourhood(kinds, choices, np.ones(count), np.zeros(count), np.arange(1, count + 1) / count)


def _parts(genome: Genome) -> list[tuple[int, Genome]]:
    if isinstance(genome, Parts):
        return [(genome.slices[name].start, part) for name, part in genome.parts.items()]
    return [(0, genome)]


def _kinds(genome: Genome) -> list[tuple[int, int, int, bool, int]]:
    parts = _parts(genome)
    vectors = [(start, part) for start, part in parts if isinstance(part, IntegerVector)]
    vectors = [(start, part) for start, part in vectors if part.choices.max(initial=0) > 1]
    kinds = [(REASSIGNMENT, start, part.size, False, _NONE) for start, part in vectors]
    kinds += [(SWAP, start, part.size, False, _NONE) for start, part in vectors if part.size > 1]
    for start, part in parts:
        if isinstance(part, Repetition) and np.count_nonzero(part.counts) > 1:
            for operation in (SHIFT, SWAP, BLOCK_MOVE):
                kinds += [(operation, start, part.size, near, _NONE) for near in (False, True)]
            kinds.append((INVERSION, start, part.size, False, _NONE))
            for linked in (first for first, vector in vectors if vector.size == len(part.counts)):
                kinds += [(operation, start, part.size, False, linked) for operation in (SHIFT, SWAP)]
    return kinds


@inner
def draw_move(neighbourhood: Neighbourhood, genes: Ints, move: Ints) -> None:
    """Write a random move from a chromosome into `move`; rarely, it changes nothing."""
    for _ in range(8):
        number, drawn = 0, np.random.random()
        while neighbourhood.cumulative_shares[number] < drawn and number + 1 < len(neighbourhood.kinds):
            number += 1
        move[KIND] = number
        if _draw_places(neighbourhood.kinds[number], neighbourhood.choices, genes, move):
            break
    neighbourhood.tried[move[KIND]] += 1


@inner
def _draw_places(kind: Records, choices: Ints, genes: Ints, move: Ints) -> bool:
    """Fill in a move of one kind, and tell whether it changes the chromosome."""
    move[LOCUS] = _NONE
    if kind.operation == REASSIGNMENT:
        return _draw_value(kind.start + pick(kind.size), choices, genes, move)
    length = 1
    if kind.operation == BLOCK_MOVE and kind.size > 2:
        length = 2 + int(np.random.random() ** 2 * min(_LONGEST_BLOCK - 1, kind.size - 2))
    places = kind.size - length + 1
    one = pick(places)
    distance = 1 + int(np.random.random() ** (4 if kind.near else 1) * (places - 1))
    other = (one + (distance if np.random.random() < 0.5 else places - distance)) % places
    one, other = kind.start + one, kind.start + other
    move[FIRST], move[LAST] = min(one, other), max(one, other) + length - 1
    move[MIDDLE] = one + length if one < other else one
    if kind.linked != _NONE and kind.operation == SWAP:
        move[LOCUS], move[OTHER] = kind.linked + genes[one], kind.linked + genes[other]
    elif kind.linked != _NONE:
        _draw_value(kind.linked + genes[one], choices, genes, move)
    return bool(genes[one] != genes[other])


@inner
def _draw_value(locus: int, choices: Ints, genes: Ints, move: Ints) -> bool:
    move[LOCUS], move[OTHER] = locus, (genes[locus] + 1 + pick(choices[locus] - 1)) % choices[locus]
    return bool(choices[locus] > 1)


@inner
def apply_move(neighbourhood: Neighbourhood, genes: Ints, move: Ints) -> None:
    """Make a move in place. Any valid chromosome stays valid, not only the one that it was drawn for."""
    operation = neighbourhood.kinds[move[KIND]].operation
    if operation == SWAP:
        _swap(genes, move[FIRST], move[LAST], neighbourhood.choices)
        if move[LOCUS] != _NONE:
            _swap(genes, move[LOCUS], move[OTHER], neighbourhood.choices)
        return
    if operation in (SHIFT, BLOCK_MOVE):  # three reversals exchange two adjacent segments
        _reverse(genes, move[FIRST], move[MIDDLE] - 1)
        _reverse(genes, move[MIDDLE], move[LAST])
    if operation != REASSIGNMENT:
        _reverse(genes, move[FIRST], move[LAST])
    if move[LOCUS] != _NONE:
        genes[move[LOCUS]] = move[OTHER]


@inner
def _swap(genes: Ints, one: int, other: int, choices: Ints) -> None:
    if genes[one] < choices[other] and genes[other] < choices[one]:
        genes[one], genes[other] = genes[other], genes[one]


@inner
def _reverse(genes: Ints, first: int, last: int) -> None:
    for step in range((last - first + 1) // 2):
        left, right = unsigned(first + step), unsigned(last - step)
        genes[left], genes[right] = genes[right], genes[left]


@inner
def update_shares(neighbourhood: Neighbourhood) -> None:
    """Give each kind a share in proportion to its accepted change of cost for each move tried."""
    tried, change, total = neighbourhood.tried, neighbourhood.change, 0.0
    for number in range(len(tried)):
        total += change[number] / tried[number]
    if total == 0:
        return
    below = 0.0
    for number in range(len(tried)):
        below += _LEAST_SHARE / len(tried) + (1 - _LEAST_SHARE) * change[number] / tried[number] / total
        neighbourhood.cumulative_shares[number] = below
        tried[number] = _MEMORY * tried[number] + 1
        change[number] *= _MEMORY
