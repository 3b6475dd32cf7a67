"""What a chromosome's genes stand for.

The genes of the order are *chains*: sequences of a job's operations in which each follows the one before.
A plain route is one chain, an assembly has several, and pinned operations are in none. The k-th occurrence
of a chain stands for its k-th operation. The second part gives each of these operations one of its modes.
Where there is a choice of people, a third part makes it: see `constraints.crews`.
"""

from typing import NamedTuple

import numpy as np

from ....toolboxes.jit import Ints
from ..constraints.precedences import all_arcs
from ..data import FlexibleData


class Chains(NamedTuple):
    """Operations are counted here by their *locus*: their place in the chromosome's second part."""

    operation: Ints  # by locus
    chain: Ints  # by locus
    first: Ints  # chain s owns the loci first[s] to first[s + 1] - 1
    locus: Ints  # by operation; -1 if it is pinned
    waits: Ints  # by locus: its predecessors that are not pinned; empty if chains never wait for each other


def find_chains(data: FlexibleData) -> Chains:
    """Cut the jobs into chains."""
    free, arcs = ~data.is_pinned, all_arcs(data)[:, :2]
    arcs = arcs[free[arcs].all(axis=1)]
    free[0] |= not free.any()  # a chromosome needs a gene, even if it then means nothing
    operation, job = np.flatnonzero(free), data.job_of
    along = (arcs[:, 1] == arcs[:, 0] + 1) & (job[arcs[:, 0]] == job[arcs[:, 1]])
    begins = ~np.isin(operation, arcs[along, 1])
    locus = np.where(free, np.cumsum(free) - 1, -1)
    waits = np.bincount(locus[arcs[:, 1]], minlength=len(operation))
    first = np.append(np.flatnonzero(begins), len(operation))
    arrays = operation, np.cumsum(begins) - 1, first, locus, waits[:0] if along.all() else waits
    return Chains(*(array.astype(np.int32) for array in arrays))
