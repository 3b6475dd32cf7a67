"""Deadlines for the predecessors of pins that lie in the future."""

import numpy as np

from ....toolboxes.jit import Ints
from ..constraints.calendars import noise
from ..constraints.precedences import all_arcs
from ..constraints.transport import transport_times
from ..data import NONE, FlexibleData
from ..engine.arrays import ShopArrays
from ..engine.chains import Chains
from ..engine.decoder import decode
from .dispatching import PriorityRule, dispatch


def set_deadlines(shop: ShopArrays, chains: Chains, data: FlexibleData) -> Ints | None:
    """Give a deadline to each predecessor of a pin that can meet it when these are dispatched first.

    The pins stay fixed in any case. Return a chromosome that meets all deadlines; None if there are none.
    """
    if not (data.pins[:, 1] > data.now).any():
        return None
    starts, first, arcs = np.full(len(data.operations), np.inf), data.first_option, all_arcs(data)
    starts[data.pins[:, 0].astype(int)] = np.where(data.pins[:, 1] > data.now, data.pins[:, 1], np.inf)
    before, after, precedence = arcs[~data.is_pinned[arcs[:, 0]]].T
    deadline = np.full(len(data.machine), np.inf)
    for arc in np.flatnonzero(np.isfinite(starts[after])):
        modes = slice(first[before[arc]], first[before[arc] + 1])
        if precedence[arc] == NONE:
            delay = transport_times(data, data.machine[modes], data.machine[first[after[arc]]])
            runs = np.minimum(data.duration[modes], data.duration[first[after[arc]]])
            delay = delay - (1 - data.column("transfer")[modes]) * runs  # so much of the two may overlap
        else:
            delay = data.column("precedence_lag")[precedence[arc]]
        deadline[modes] = np.minimum(deadline[modes], starts[after[arc]] - delay)
    if np.isinf(deadline).all():
        return None
    urgency = np.maximum.reduceat(deadline, first[:-1])
    while (urgency[after] < urgency[before]).any():
        np.minimum.at(urgency, before, urgency[after])

    others_later = shop.rules.operations.copy()
    others_later["release"][np.flatnonzero(np.isinf(urgency))] += deadline[np.isfinite(deadline)].max()
    alone = shop._replace(rules=shop.rules._replace(operations=others_later))
    bias = np.nan_to_num(urgency, posinf=1e300)
    genes = dispatch(alone, chains, PriorityRule(bias, 0 * bias, 0.0, 1e-6, 0.0))
    timing = decode(shop, chains, genes[None]).schedule.timing[: len(starts)]
    in_time = timing["end_with_lag"] <= deadline[timing["mode"]] + noise(timing["end_with_lag"])
    deadline[~in_time[data.operation_of]] = np.inf
    shop.rules.modes["deadline"][: len(deadline)] = deadline
    return genes if np.isfinite(deadline).any() else None
