"""Growing a sequence at either end, always by the batch that costs least."""

import numpy as np

from ...toolboxes.jit import Floats, Ints, inner, kernel
from ..search.context import SearchContext, uniform
from .data import SetupArrays
from .measures import FREQUENCY, MAXIMUM, TOTAL, changeover
from .precedences import repair

_MOST_LOOKS = 1_000_000  # the most candidates that are compared for one sequence
_TIE_BREAK = 1e-6  # of the largest weight: what the other departments' changeovers count


def construct(arrays: SetupArrays, context: SearchContext) -> Ints:
    """Build a sequence greedily, in the context's direction."""
    # Sorting by the attribute of most weight keeps similar batches close, even if not all are compared.
    shuffle = np.random.default_rng(int(uniform() * 2**32)).permutation
    attributes = np.argsort(context.weights[: len(arrays.cost)])
    keys = [shuffle(arrays.cost.shape[1])[arrays.value[:, attribute]] for attribute in attributes]
    return extend(np.lexsort(keys).astype(np.int32), 0, arrays, context.weights)


def extend(batches: Ints, core: int, arrays: SetupArrays, weights: Floats) -> Ints:
    """Keep the first `core` batches together, and add the others at the end where they cost least.

    Of equal batches the earlier is taken. Of very many, only the next ones are looked at.
    """
    sequence = _grow(batches, core, arrays, arrays.predecessors.copy(), weights)
    repair(sequence[None], arrays)  # a predecessor of the core may have been placed behind it
    return sequence


@kernel
def _grow(batches: Ints, core: int, arrays: SetupArrays, waits_for: Ints, weights: Floats) -> Ints:
    size = len(batches)
    grown = np.empty(2 * size, np.int32)
    left = right = size
    paid = np.zeros(len(arrays.cost))
    for placed in range(size):
        chosen, in_front, least = placed, False, np.inf
        for place in range(placed, size if placed >= core else 0):
            batch = batches[place]
            if waits_for[batch] == 0:
                cost = _price(arrays, weights, paid, grown[right - 1], batch) if placed else 0.0
                if cost < least:
                    chosen, in_front, least = place, False, cost
                if (place - placed) * size > _MOST_LOOKS:
                    break
            if placed and arrays.predecessors[batch] == 0:
                cost = _price(arrays, weights, paid, batch, grown[left])
                if cost < least:
                    chosen, in_front, least = place, True, cost
        batch = batches[chosen]
        batches[chosen] = batches[placed]
        for attribute in range(len(paid) if placed else 0):
            old, new = (batch, grown[left]) if in_front else (grown[right - 1], batch)
            paid[attribute] += changeover(arrays, attribute, old, new)
        left, right = (left - 1, right) if in_front else (left, right + 1)
        grown[left if in_front else right - 1] = batch
        for edge in range(arrays.first[batch], arrays.first[batch + 1]):
            waits_for[arrays.successors[edge]] -= 1
    return grown[left:right]


@inner
def _price(arrays: SetupArrays, weights: Floats, paid: Floats, batch: int, following: int) -> float:
    """Return the weighted cost of one more changeover. The frequency's weight is added to the total's."""
    price = highest = step = heaviest = 0.0
    for attribute in range(len(paid)):
        cost = changeover(arrays, attribute, batch, following)
        price += weights[attribute] * cost
        step += cost
        highest = max(highest, paid[attribute] + cost)
        heaviest = max(heaviest, weights[attribute], weights[MAXIMUM])
    overall = weights[TOTAL] + weights[FREQUENCY] + _TIE_BREAK * heaviest
    return float(price + overall * step + weights[MAXIMUM] * highest)
