"""The objectives of a fuzzy flow shop. Corner by corner, it is four crisp flow shops with one order."""

from typing import NamedTuple

import numpy as np
from numba.extending import overload

from ...toolboxes.jit import INNER_OPTIONS, Floats, Ints, inner, kernel
from ..flow_shop.arrays import FlowArrays, combine_layers, evaluate
from ..shop.measures import FLOW_TIME, MAKESPAN
from .ranking import rank

MEASURES = ("fuzzy_makespan", "fuzzy_flow_time", "makespan_spread")


class Scoring(NamedTuple):
    """How the four corners become a number."""

    height: float  # the least of all durations': each of them enters the makespan and the flow time
    ranking: int


@inner
def rank_corners(corners: Floats, scoring: Scoring) -> float:
    """Rank the trapezoid with these four corners."""
    return rank(corners[0], corners[1], corners[2], corners[3], scoring.height, scoring.ranking)


@overload(combine_layers, jit_options=INNER_OPTIONS)
def _fuzzy(scoring, measures, values):  # type: ignore[no-untyped-def]
    def rank_the_corners(scoring, measures, values):  # type: ignore[no-untyped-def]
        values[0] = rank_corners(measures[:, MAKESPAN], scoring)
        values[1] = rank_corners(measures[:, FLOW_TIME], scoring)
        values[2] = measures[3, MAKESPAN] - measures[0, MAKESPAN]

    return rank_the_corners if getattr(scoring, "instance_class", None) is Scoring else None


@kernel
def measure_all(orders: Ints, shop: FlowArrays) -> Floats:
    """Return the three objectives for each order of jobs."""
    values = np.empty((len(orders), len(MEASURES)))
    for row in range(len(orders)):
        evaluate(shop, orders[row])
        for column in range(len(MEASURES)):
            values[row, column] = shop.values[column]
    return values
