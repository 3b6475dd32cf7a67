"""The front of a small instance, found by trying every chromosome."""

import itertools
import math
from collections.abc import Iterator

import moocore
import numpy as np
import pandas as pd

from ..toolboxes.checks import check_whole
from ..toolboxes.genomes import Genome, Repetition
from ..toolboxes.jit import Ints, kernel
from .fronts import front_table
from .problem import Problem

_GENES_AT_ONCE = 500_000


def exhaustive_front(problem: Problem, *, limit: int = 10_000_000) -> pd.DataFrame:
    """Evaluate every chromosome, and return the feasible front as `Result.front` has it.

    Each point comes with the first solution that reaches it. No chromosome stands for a schedule that waits
    on purpose, so the true front may be better where earliness counts.

    Args:
        problem: A small instance. One with no feasible chromosome is refused.
        limit: The most chromosomes; an instance with more is refused.

    Returns:
        A row for each point.
    """
    check_whole(1, limit=limit)
    count = problem.genome.count()
    if count > limit:
        size = f"{count:,}" if count < 10**15 else f"about 10^{math.log10(count):.0f}"
        raise ValueError(
            f"{problem.name} has {size} solutions, too many for an exhaustive search with limit={limit:,}. "
            "Raise the limit, or search with solve."
        )
    front, chromosomes = np.empty((0, len(problem.objectives))), np.empty((0, problem.genome.size), np.int32)
    least = math.inf
    for genes in _batches(problem.genome, count):
        values, violated = problem.evaluate_all(genes)
        violation = np.zeros(len(genes)) if violated is None else np.asarray(violated)
        if violation.min() < least:
            front, chromosomes, least = front[:0], chromosomes[:0], violation.min()
        rows = violation == least
        front, chromosomes = np.concatenate((front, values[rows])), np.concatenate((chromosomes, genes[rows]))
        kept = moocore.is_nondominated(front, keep_weakly=False)
        front, chromosomes = front[kept], chromosomes[kept]
    if least > 0:
        cause = problem.why_infeasible(problem.new_individual(chromosomes[0]))
        raise ValueError(f"{problem.name} has no feasible solution. In the nearest: {cause}")

    order = np.lexsort(front.T[::-1])
    return front_table(problem, [problem.new_individual(genes) for genes in chromosomes[order]], front[order])


def _batches(genome: Genome, count: int) -> Iterator[Ints]:
    """List the chromosomes in lexicographic order, as the rows of large matrices."""
    listed = iter(genome)
    following = np.array(next(iter(genome)), np.int32)
    most = max(1, _GENES_AT_ONCE // genome.size)
    for done in range(0, count, most):
        rows = min(most, count - done)
        if isinstance(genome, Repetition):
            yield _next_orders(following, rows)
        else:
            genes = itertools.chain.from_iterable(itertools.islice(listed, rows))
            yield np.fromiter(genes, np.int32).reshape(rows, genome.size)


@kernel
def _next_orders(order: Ints, count: int) -> Ints:
    """Return `count` orders from this one on, and leave the next in its place (Narayana's step)."""
    orders = np.empty((count, len(order)), np.int32)
    for row in range(count):
        for place in range(len(order)):
            orders[row, place] = order[place]
        pivot = larger = len(order) - 1
        while pivot > 0 and order[pivot - 1] >= order[pivot]:
            pivot -= 1
        if pivot > 0:
            while order[larger] <= order[pivot - 1]:
                larger -= 1
            order[pivot - 1], order[larger] = order[larger], order[pivot - 1]
        for step in range((len(order) - pivot) // 2):
            order[pivot + step], order[-1 - step] = order[-1 - step], order[pivot + step]
    return orders
