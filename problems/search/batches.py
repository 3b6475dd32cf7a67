"""The general local search for a problem that evaluates whole matrices of chromosomes."""

from collections.abc import Callable

import numpy as np

from ...toolboxes.genomes import Genome
from ...toolboxes.jit import Floats, Ints
from .annealing import new_annealing, next_candidates
from .context import SearchContext

Score = Callable[[Ints], tuple[Floats, Floats | None]]

_LARGEST_BATCH = 256


def anneal_in_batches(genome: Genome, score: Score, genes: Ints, context: SearchContext) -> None:
    """Search from a chromosome; `score` returns the values and the violations of a matrix's rows."""
    state = new_annealing(genome, genes, context, _LARGEST_BATCH)
    while count := next_candidates(state, context):
        state.values[:count], violations = score(state.candidates[:count].copy())
        if violations is not None:
            state.violations[:count] = violations
    finite = np.isfinite(state.values[:, context.columns].sum(axis=1) + state.violations)
    if not finite.all():
        raise ValueError(
            f"The chromosome {np.array2string(state.candidates[finite.argmin()], threshold=30)} has an "
            "objective or a violation that is not finite. measure and violation must return finite numbers."
        )
