"""The general local search for a problem that evaluates whole matrices of chromosomes."""

import math
import time
from collections.abc import Callable

import numpy as np

from ...toolboxes.genomes import Genome
from ...toolboxes.jit import Floats, Ints
from ...toolboxes.search.search import ELAPSED
from .annealing import new_annealing, next_candidates
from .context import SearchContext

Score = Callable[[Ints], tuple[Floats, Floats | None]]

_LARGEST_BATCH = 256
# A call of NumPy code costs much whatever its size. So batches grow until they take this many times as long
# as the quickest call.
_WORTHWHILE = 3.0


def anneal_in_batches(genome: Genome, score: Score, genes: Ints, context: SearchContext) -> None:
    """Search from a chromosome; `score` returns the values and the violations of a matrix's rows."""
    state = new_annealing(genome, genes, context, _LARGEST_BATCH)
    smallest = state.scalars["smallest_batch"]
    quickest, before = math.inf, time.perf_counter()
    while count := next_candidates(state, context):
        state.values[:count], violations = score(state.candidates[:count].copy())
        if violations is not None:
            state.violations[:count] = violations
        if context.budget[ELAPSED] > 0:  # only a time limit lets the clock decide anything
            took = time.perf_counter() - before
            quickest = min(quickest, took)
            if took < _WORTHWHILE * quickest and count >= smallest[0]:
                smallest[0] = min(1.5 * smallest[0], _LARGEST_BATCH)
        before = time.perf_counter()
    finite = np.isfinite(state.values[:, context.columns].sum(axis=1) + state.violations)
    if not finite.all():
        raise ValueError(
            f"The chromosome {np.array2string(state.candidates[finite.argmin()], threshold=30)} has an "
            "objective or a violation that is not finite. measure and violation must return finite numbers."
        )
