"""The local search: simulated annealing over segment moves."""

import numpy as np

from ...toolboxes.jit import Floats, Ints, inner, kernel
from ...toolboxes.search.search import charge
from ..search.context import SearchContext, offer, offer_values, weighted_sum
from ..search.temperature import accept, cool, difference, random_temperature, tolerates
from .data import SetupArrays
from .measures import FREQUENCY, frequency, measure_all
from .moves import Partners, draw_cuts, keeps_precedences, move, values_after
from .precedences import repair

_WARM, _COLD = 3e-2, 1e-3  # shares of uphill moves that are accepted


def improve(arrays: SetupArrays, partners: Partners, sequence: Ints, context: SearchContext) -> None:
    """Search from a sequence in the context's direction, and offer every sequence on the way."""
    repair(sequence[None], arrays)
    if len(sequence) < 2 or not charge(context.budget, 1):
        return
    position, values = sequence.argsort().astype(np.int32), measure_all(sequence[None], arrays)[0]
    offer_values(context, values, sequence)
    _anneal(
        arrays, partners, sequence, position, values, values.copy(), random_temperature(_WARM, _COLD), context
    )


@kernel
def _anneal(
    arrays: SetupArrays,
    partners: Partners,
    sequence: Ints,
    position: Ints,
    values: Floats,
    after: Floats,
    temperature: Floats,
    context: SearchContext,
) -> None:
    # The frequency has no constant-time delta: only where it is chosen is a move made before it is judged.
    with_frequency = False
    for column in context.columns:
        with_frequency |= column == len(values) - 1
    judged_first = context.weights[FREQUENCY] == 0
    cost = _cost(sequence, arrays, values, context)
    step = 0
    while charge(context.budget, 1):
        step += 1
        if step % 256 == 0:
            cool(temperature, context.budget)
        i, j, k = draw_cuts(sequence, position, arrays, partners)
        values_after(sequence, i, j, k, arrays, values, after)
        if judged_first and not tolerates(temperature, difference(weighted_sum(context, after), cost)):
            continue
        if not keeps_precedences(sequence, position, i, j, k, arrays):
            continue
        move(sequence, position, i, j, k)
        new_cost = _cost(sequence, arrays, after, context) if with_frequency else weighted_sum(context, after)
        rise = difference(new_cost, cost)
        changed = False
        for column in context.columns:
            changed |= after[column] != values[column]
        if changed:
            offer(context, after, sequence)
        if judged_first or tolerates(temperature, rise):
            accept(temperature, rise)
            cost = new_cost
            for column in range(len(values)):
                values[column] = after[column]
        else:
            move(sequence, position, i, i if i == j else i + k - j, k)


@inner
def _cost(sequence: Ints, arrays: SetupArrays, values: Floats, context: SearchContext) -> float:
    """Fill in the frequency, and return the weighted sum with its smooth bound added."""
    values[FREQUENCY], bound = frequency(sequence, arrays)
    return float(weighted_sum(context, values) + context.weights[FREQUENCY] * bound)
