"""Growing a sequence at either end, always by the batch that costs least."""

import numpy as np

from ...toolboxes.compiled import Floats, Ints, inner, kernel
from ...toolboxes.search.search import ELAPSED
from ..search.quest import Quest
from .data import Line
from .measures import FREQUENCY, MAXIMUM, TOTAL, changeover
from .precedences import repair

_TIE_BREAK = 1e-6  # of the largest weight: what the other departments' changeovers count


@kernel
def construct(line: Line, quest: Quest) -> Ints:
    """Build a sequence from nothing, in the quest's direction."""
    batches = np.arange(len(line.value)).astype(np.int32)
    for place in range(1, len(batches)):
        other = np.random.randint(place + 1)
        batches[place], batches[other] = batches[other], batches[place]
    return extend(batches, 0, line, quest.weights, quest.meter)


@kernel
def extend(batches: Ints, core: int, line: Line, weights: Floats, meter: Floats) -> Ints:
    """Keep the first `core` batches together, and add the others at the end where they weigh least.

    Of equal batches the earlier is taken. Once the meter's time is up, the first that fits will do.
    """
    size = len(batches)
    grown = np.empty(2 * size, np.int32)
    left = right = size
    waits_for, paid = line.predecessors.copy(), np.zeros(len(line.cost))
    for placed in range(size):
        chosen, in_front, least = placed, False, np.inf
        for place in range(placed, size if placed >= core else 0):
            batch = batches[place]
            if waits_for[batch] == 0:
                cost = _price(line, weights, paid, grown[right - 1], batch) if placed else 0.0
                if cost < least:
                    chosen, in_front, least = place, False, cost
                if meter[ELAPSED] >= 1:
                    break
            if placed and line.predecessors[batch] == 0:
                cost = _price(line, weights, paid, batch, grown[left])
                if cost < least:
                    chosen, in_front, least = place, True, cost
        batch = batches[chosen]
        batches[chosen] = batches[placed]
        for attribute in range(len(paid) if placed else 0):
            old, new = (batch, grown[left]) if in_front else (grown[right - 1], batch)
            paid[attribute] += changeover(line, attribute, old, new)
        left, right = (left - 1, right) if in_front else (left, right + 1)
        grown[left if in_front else right - 1] = batch
        for edge in range(line.first[batch], line.first[batch + 1]):
            waits_for[line.successors[edge]] -= 1
    sequence = grown[left:right].copy()
    repair(sequence.reshape(1, size), line)  # a predecessor of the core may have landed behind it
    return sequence


@inner
def _price(line: Line, weights: Floats, paid: Floats, batch: int, following: int) -> float:
    """Weigh one more step; rare setups are sought by way of few changeovers."""
    price = highest = step = heaviest = 0.0
    for attribute in range(len(paid)):
        cost = changeover(line, attribute, batch, following)
        price += weights[attribute] * cost
        step += cost
        highest = max(highest, paid[attribute] + cost)
        heaviest = max(heaviest, weights[attribute], weights[MAXIMUM])
    overall = weights[TOTAL] + weights[FREQUENCY] + _TIE_BREAK * heaviest
    return float(price + overall * step + weights[MAXIMUM] * highest)
