"""The rules of a flow shop's variants as kernels take them.

A kernel takes None for the rules of the plain flow shop, and is then compiled without them.
With several factories, an order holds the jobs of one factory after another, with a separator between
two factories. Its gene is the number of jobs.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...toolboxes.jit import Floats, Ints, inner, unsigned
from ..shop.measures import MEASURES
from .data import FlowShopData

OBJECTIVES = (*MEASURES, "total_setup_time")
SETUP_TIME = len(MEASURES)


class FlowRules(NamedTuple):
    """Setups, and what a job does when the next machine is not free."""

    family: Ints  # by gene; the separator has the last family, that of the empty line
    setups: NDArray[Any]  # by the family before, the family after and the machine
    setup_sums: Floats  # the same, summed over the machines
    no_wait: bool
    blocking: bool

    def from_origin(self, origin: float) -> "FlowRules":
        """Return the rules for times that count from `origin`, before which a line can be set up."""
        if not origin or not self.setups[-1].any():
            return self
        return self._replace(
            setups=np.concatenate((self.setups[:-1], (self.setups[-1:] - origin).clip(min=0)))
        )


def rules_of(data: FlowShopData) -> FlowRules:
    """Lay out a shop's rules. Without setups, all genes have one family whose setups are 0."""
    if data.has_setups:
        family, setups = np.append(data.family, len(data.setups) - 1), data.setups
    else:
        family, setups = np.zeros(len(data.jobs) + 1), np.zeros((1, 1, len(data.machines)))
    return FlowRules(family.astype(np.int32), setups, setups.sum(axis=2), data.no_wait, data.blocking)


@inner
def is_blocking(rules: FlowRules | None) -> bool:
    """Tell whether a finished job holds its machine until the next is free."""
    if rules is None:
        return False
    return rules.blocking


@inner
def is_separator(rules: FlowRules | None, gene: int) -> bool:
    """Tell whether a gene stands between two factories."""
    if rules is None:
        return False
    return gene == len(rules.family) - 1


@inner
def has_setups(rules: FlowRules | None) -> bool:
    """Tell whether there are families with setups."""
    if rules is None:
        return False
    return len(rules.setups) > 1


@inner
def family_at(rules: FlowRules | None, order: Ints, place: int) -> int:
    """Return the family of the gene at a place; before and after the order, that of the empty line."""
    if rules is None:
        return unsigned(0)
    return unsigned(rules.family[order[place] if 0 <= place < len(order) else -1])


@inner
def total_setup_time(order: Ints, rules: FlowRules | None) -> float:
    """Sum the setups of an order, on all machines of all factories."""
    if rules is None:
        return 0.0
    total, before = 0.0, rules.family[-1]
    for gene in order:
        total += rules.setup_sums[before, rules.family[gene]]
        before = rules.family[gene]
    return total
