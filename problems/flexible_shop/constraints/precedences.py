"""Precedences: an operation waits for its predecessors, in its job and in the jobs that this follows."""

import numpy as np
from numpy.typing import NDArray

from ....toolboxes.jit import Ints
from ...tables.limits import check_limit
from ..data import NONE, FlexibleData
from .rule import Rule, RuleTables, no_machines

_MOST_ARCS = 10_000_000


def all_arcs(data: FlexibleData) -> Ints:
    """Return the arcs within jobs, and those from the ends of each job to the starts of its followers.

    A row holds the operation before, the one after, and the row of `data.precedences` or NONE.
    """
    (sources, sinks), first = _ends(data), data.first.tolist()
    ends, starts = (np.add.reduceat(each.astype(np.int64), first[:-1]) for each in (sinks, sources))
    count = int(ends[data.precedences[:, 0]] @ starts[data.precedences[:, 1]])
    check_limit(data.name, count, _MOST_ARCS, "pairs of operations that the precedences between jobs link")
    between = [
        (last, following, row)
        for row, (before, after) in enumerate(data.precedences.tolist())
        for last in first[before] + np.flatnonzero(sinks[first[before] : first[before + 1]])
        for following in first[after] + np.flatnonzero(sources[first[after] : first[after + 1]])
    ]
    within = np.pad(data.arcs, ((0, 0), (0, 1)), constant_values=NONE)
    return np.concatenate((within, np.array(between, np.int32).reshape(-1, 3)))


def _ends(data: FlexibleData) -> NDArray[np.bool_]:
    """Mark the operations with which a job may begin, and in a second row those with which it may end."""
    sources, sinks = ends = np.ones((2, len(data.operations)), bool)
    sources[data.arcs[:, 1]] = sinks[data.arcs[:, 0]] = False
    # A pin does not wait for its predecessors, so it does not stand for them either.
    to_pin, from_pin = (np.isin(data.arcs[:, end], data.pins[:, 0]) for end in (1, 0))
    sinks[data.arcs[to_pin, 0]] = sources[data.arcs[from_pin, 1]] = True
    return ends


def _is_used(data: FlexibleData) -> bool:
    """Whether there are other arcs than those of one straight route for each job."""
    along = np.flatnonzero(np.diff(data.job_of) == 0)
    is_straight = np.array_equal(np.unique(data.arcs, axis=0), along[:, None] + (0, 1))
    return len(data.precedences) > 0 or not is_straight


def _add_arrays(tables: RuleTables) -> None:
    arcs = tables.shared["arcs"] = all_arcs(tables.data)
    keys = np.concatenate((2 * arcs[:, 1], 2 * arcs[:, 0] + 1))
    order = np.argsort(keys, kind="stable")
    bounds = np.searchsorted(keys[order], np.arange(2 * tables.count + 1))
    tables.operations.update(first_before=bounds[:-1:2], first_after=bounds[1::2], last_after=bounds[2::2])
    tables.operations["final"] = tables.by_operation(_ends(tables.data)[1])  # its end may be its job's
    tables.arrays["neighbours"] = np.concatenate((arcs[:, 0], arcs[:, 1]))[order]
    tables.shared["precedence_of_arc"] = np.tile(arcs[:, 2], 2)[order]


RULE = Rule(
    is_used=_is_used,
    always_compiled=True,
    in_graph=True,
    add_arrays=_add_arrays,
    machines=no_machines,
    times=lambda data: (),
    fields={},
    reads_on_machine=(),
    reads_in_job=("end",),
    adds_up=(),
)
