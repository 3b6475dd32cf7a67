"""Orders over several factories, whose jobs stand between separators: `3 1 | 2 4`."""

from collections.abc import Iterable, Sequence

import numpy as np

from ...toolboxes.jit import Floats, Ints
from .decoder import completion_times
from .rules import FlowRules


def separator_label(jobs: Sequence[str]) -> str:
    """Return a bar, or more bars if a job has that label."""
    label = "|"
    while label in jobs:
        label += "|"
    return label


def factory_of_jobs(orders: Ints, jobs: int) -> Ints:
    """Return each job's factory, from 0, for each order."""
    factories = np.empty((len(orders), jobs + 1), np.int32)
    np.put_along_axis(factories, orders, np.cumsum(orders == jobs, axis=1), axis=1)
    return factories[:, :jobs]


def join_factories(lines: Iterable[Iterable[int]], jobs: int) -> Ints:
    """Return the one order that holds the orders of all factories."""
    return np.array([gene for line in lines for gene in (*line, jobs)][:-1], np.int32)


def split_factories(order: Ints, jobs: int) -> list[Ints]:
    """Return the order of each factory."""
    return [line[line < jobs] for line in np.split(order, np.flatnonzero(order == jobs))]


def distribute(
    order: Sequence[int], factories: int, durations: Floats, release: Floats, rules: FlowRules
) -> Ints:
    """Append each job in turn to the factory where it is complete first (Naderi and Ruiz, 2010)."""
    lines: list[list[int]] = [[] for _ in range(factories)]
    no_holds = np.zeros((1, len(durations)))
    for job in order:
        trials = (np.array([[*line, job]], np.int32) for line in lines)
        ends = [completion_times(trial, no_holds, durations, release, rules)[0, job] for trial in trials]
        lines[int(np.argmin(ends))].append(job)
    return join_factories(lines, len(durations))
