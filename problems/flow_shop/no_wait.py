"""A flow shop without waiting as one machine with setups, which is how its searches score their moves.

A job's operations move as one, so the least time between the completions of two consecutive jobs depends
on those two alone (Reddi and Ramamoorthy, 1972).
"""

import numpy as np

from ...toolboxes.jit import Floats, kernel, later
from .rules import FlowRules


def as_one_machine(durations: Floats, release: Floats, rules: FlowRules) -> tuple[Floats, Floats, FlowRules]:
    """Return the durations, releases and rules of a machine on which all jobs end as they do in the shop.

    A job takes its mean duration there. The rest of the time between two completions is a setup, which may
    be negative.
    """
    ends = np.pad(durations.cumsum(axis=1), ((0, 1), (0, 0)))  # the last row is that of the empty line
    means = durations.mean(axis=1, keepdims=True)
    setups = _distances(ends, ends - np.pad(durations, ((0, 1), (0, 0))), rules)
    setups[:, :-1] -= means.T
    setups[:, -1] = 0.0
    sums = rules.setup_sums[np.ix_(rules.family, rules.family)]
    one_machine = FlowRules(np.arange(len(ends), dtype=np.int32), setups[:, :, None], sums, False, False)
    return means, release + ends[:-1, -1] - means[:, 0], one_machine


@kernel
def _distances(ends: Floats, starts: Floats, rules: FlowRules) -> Floats:
    """Return the least time from each job's completion to that of each job that directly follows it."""
    distances = np.empty((len(ends), len(ends)))
    for before in range(len(ends)):
        for after in range(len(ends)):
            setups, delay = rules.setups[rules.family[before], rules.family[after]], 0.0
            for machine in range(len(setups)):
                delay = later(delay, ends[before, machine] + setups[machine] - starts[after, machine])
            distances[before, after] = delay + ends[after, -1] - ends[before, -1]
    return distances
