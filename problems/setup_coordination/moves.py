"""Moves on a sequence, given by cuts; cut `i` lies just before place `i`.

Three cuts exchange the two segments between them. Neither is reversed, so only three changeovers
differ, whatever their direction costs. Two cuts reverse a segment, which is tried if costs are symmetric.
"""

from typing import NamedTuple

import numpy as np

from ...toolboxes.jit import Floats, Ints, inner
from ..search.context import pick
from .data import SetupArrays
from .measures import changeover, sum_up


class Partners(NamedTuple):
    """For each attribute, the batches that follow a value cheaply."""

    counts: Ints  # by attribute: how many values it has
    nearest: Ints  # by attribute and value: the values, cheapest to change to first
    first: Ints  # by attribute and value: where its batches begin in `members`
    members: Ints  # by attribute: the batches, sorted by value
    symmetric: bool


def partners_of(arrays: SetupArrays) -> Partners:
    """Sort the values by cost and the batches by value."""
    counts, most = arrays.value.max(axis=0) + 1, arrays.cost.shape[1]
    cost = np.where(np.arange(most) < counts[:, None, None], arrays.cost, np.inf)
    # Ties are broken cyclically from the value itself, so that no value comes first for all others.
    turn = np.broadcast_to((np.arange(most) - np.arange(most)[:, None]) % most, cost.shape)
    first = [np.searchsorted(np.sort(column), np.arange(most + 1)) for column in arrays.value.T]
    fields = counts, np.lexsort((turn, cost)), first, np.argsort(arrays.value.T, axis=1, kind="stable")
    counts, nearest, starts, members = (np.ascontiguousarray(each, np.int32) for each in fields)
    return Partners(counts, nearest, starts, members, np.array_equal(arrays.cost, arrays.cost.swapaxes(1, 2)))


@inner
def draw_cuts(
    sequence: Ints, position: Ints, arrays: SetupArrays, partners: Partners
) -> tuple[int, int, int]:
    """Draw rising cuts, mostly such that a batch gets a cheap follower; equal first two mean a reversal."""
    cuts = len(sequence) + 1
    while True:
        one = pick(cuts)
        two = _follower(one, sequence, position, arrays, partners)
        kind = pick(6 if partners.symmetric else 4)
        if kind >= 4:
            two = (two + 1) % cuts
            if kind == 5:
                one, two = (one - 1) % cuts, (two - 1) % cuts
            if abs(one - two) > 1:
                return min(one, two), min(one, two), max(one, two)
            continue
        if kind == 0:
            three = (two + _short(cuts)) % cuts
        elif kind == 1:
            three = (one - _short(cuts)) % cuts
        else:
            three = _follower(two, sequence, position, arrays, partners)
        low, high = min(one, two, three), max(one, two, three)
        middle = one + two + three - low - high
        if low < middle < high:
            return low, middle, high


@inner
def _short(cuts: int) -> int:
    return 1 + int(min(cuts - 1, 30) * np.random.random() ** 3)


@inner
def _follower(cut: int, sequence: Ints, position: Ints, arrays: SetupArrays, partners: Partners) -> int:
    """Draw the place of a batch with a cheap changeover after a cut; sometimes any place or a near one."""
    cuts, kind = len(sequence) + 1, pick(8)
    if cut == 0 or kind == 0:
        return pick(cuts)
    if kind == 1:  # among many precedences, only short moves are feasible
        return (cut + _short(cuts) * (2 * pick(2) - 1)) % cuts
    attribute = pick(len(arrays.cost))
    own = arrays.value[sequence[cut - 1], attribute]
    if partners.first[attribute, own + 1] - partners.first[attribute, own] > 1:
        rank = int(12 * np.random.random() ** 4)
    else:  # no other batch has its value, which ranks first
        rank = 1 + int(8 * np.random.random() ** 2)
    value = partners.nearest[attribute, own, rank % partners.counts[attribute]]
    first, last = partners.first[attribute, value], partners.first[attribute, value + 1]
    return int(position[partners.members[attribute, first + pick(last - first)]])


@inner
def values_after(
    sequence: Ints, i: int, j: int, k: int, arrays: SetupArrays, values: Floats, after: Floats
) -> None:
    """Work out the changeovers after a move from those before it, in constant time."""
    for a in range(len(arrays.cost)):
        delta = -_link(sequence, i - 1, i, arrays, a) - _link(sequence, k - 1, k, arrays, a)
        if i == j:
            delta += _link(sequence, i - 1, k - 1, arrays, a) + _link(sequence, i, k, arrays, a)
        else:
            delta += _link(sequence, i - 1, j, arrays, a) + _link(sequence, k - 1, i, arrays, a)
            delta += _link(sequence, j - 1, k, arrays, a) - _link(sequence, j - 1, j, arrays, a)
        after[a] = values[a] + delta
    sum_up(after)


@inner
def _link(sequence: Ints, place: int, following: int, arrays: SetupArrays, attribute: int) -> float:
    if place < 0 or following == len(sequence):
        return 0.0
    return changeover(arrays, attribute, sequence[place], sequence[following])


@inner
def keeps_precedences(sequence: Ints, position: Ints, i: int, j: int, k: int, arrays: SetupArrays) -> bool:
    """Tell whether no batch would pass one of its successors."""
    if len(arrays.successors):
        for place in range((k if i == j else j) - 1, i - 1, -1):
            for edge in range(arrays.first[sequence[place]], arrays.first[sequence[place] + 1]):
                if j <= position[arrays.successors[edge]] < k:
                    return False
    return True


@inner
def move(sequence: Ints, position: Ints, i: int, j: int, k: int) -> None:
    """Make a move. The cuts `i`, `i + k - j`, `k` undo an exchange; a reversal undoes itself."""
    if i < j:
        _reverse(sequence, i, j)
        _reverse(sequence, j, k)
    _reverse(sequence, i, k)
    for place in range(i, k):
        position[sequence[place]] = place


@inner
def _reverse(sequence: Ints, start: int, stop: int) -> None:
    for step in range((stop - start) // 2):
        one, other = start + step, stop - 1 - step
        sequence[one], sequence[other] = sequence[other], sequence[one]
