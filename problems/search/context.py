"""One search as a kernel sees it: its direction, its budget, and an archive of the solutions it finds."""

from typing import NamedTuple

import numpy as np

from ...toolboxes.jit import Floats, Ints, inner, kernel

KNOWN = -1  # in place of a row of genes, for a point that was on the front before the search


class SearchContext(NamedTuple):
    """A `Search` in terms of the objectives that a problem's kernels compute, with an archive."""

    direction: Floats  # a share for each built-in objective; 0 for those that are not chosen
    weights: Floats  # likewise: minimise weights @ values
    budget: Floats  # `Search.meter`; kernels use it through `charge` and `spent`
    columns: Ints  # the built-in objectives that are chosen
    resolution: Floats  # on a crowded front, a newcomer must dominate a point or lie this far from all
    points: Floats  # the archive: its first counts[0] rows are in use
    rows: Ints  # for each point, its row in `genes` and `holds`, or KNOWN
    free_rows: Ints  # the first counts[1] are unused rows of `genes`
    counts: Ints  # of the points in use, and of the free rows
    best: Floats  # one number: the least weighted sum so far, whose solution is in row 0
    genes: Ints  # a chromosome in each row
    holds: Floats  # for each row of `genes` and each job: the earliest start of its last operation, or 0


def least_known(context: SearchContext, objective: int) -> float:
    """Return the least value of a built-in objective in the archive; infinity if there is none."""
    return float(context.points[: context.counts[0], context.columns == objective].min(initial=np.inf))


@kernel
def seed_thread(seed: int) -> None:
    """Seed the generator that `np.random` means inside kernels; each thread has its own."""
    np.random.seed(seed)


@inner
def pick(count: int) -> int:
    """Draw a whole number below `count`."""
    return int(np.random.random() * count)


@kernel
def uniform() -> float:
    """Draw a number from 0 to 1; unlike `random.random`, it is safe in a search's thread."""
    return np.random.random()


@inner
def weighted_sum(context: SearchContext, values: Floats) -> float:
    """Return the cost, in the context's direction, of a solution with these built-in objective values."""
    total = 0.0
    for column in context.columns:
        total += context.weights[column] * values[column]
    return total


@inner
def wanted(context: SearchContext, values: Floats) -> bool:
    """Tell whether `offer` would keep these values; it spares a kernel from building genes in vain."""
    return weighted_sum(context, values) < context.best[0] or _extends_front(context, values)


@inner
def offer(context: SearchContext, values: Floats, genes: Ints, holds: Floats | None = None) -> None:
    """Keep a feasible solution if it is the best in the direction so far, or extends the front."""
    cost = weighted_sum(context, values)
    if cost < context.best[0]:
        context.best[0] = cost
        _store(context, 0, genes, holds)
    if not _extends_front(context, values):
        return
    _drop_dominated(context, values)
    if context.counts[1] > 0:
        context.counts[1] -= 1
        point, row = context.counts[0], context.free_rows[context.counts[1]]
        context.counts[0] += 1
        context.rows[point] = row
        for k in range(len(context.columns)):
            context.points[point, k] = values[context.columns[k]]
        _store(context, row, genes, holds)


@kernel
def offer_values(context: SearchContext, values: Floats, genes: Ints) -> None:
    """Call `offer` from Python."""
    offer(context, values, genes)


@inner
def _extends_front(context: SearchContext, values: Floats) -> bool:
    crowded = dominates = False
    for point in range(context.counts[0]):
        covers = near = covered = True
        for k in range(len(context.columns)):
            value = values[context.columns[k]]
            lead = context.points[point, k] - value
            covers &= lead <= 1e-12 * abs(value)
            near &= lead <= context.resolution[k]
            covered &= lead >= 0
        if covers:
            _swap(context, point, point // 4)  # it is likely to cover the next offer too
            return False
        crowded |= near
        dominates |= covered
    return dominates or not crowded


@inner
def _drop_dominated(context: SearchContext, values: Floats) -> None:
    for point in range(context.counts[0] - 1, -1, -1):
        covered = True
        for k in range(len(context.columns)):
            covered &= values[context.columns[k]] <= context.points[point, k]
        if covered:
            if context.rows[point] != KNOWN:
                context.free_rows[context.counts[1]] = context.rows[point]
                context.counts[1] += 1
            context.counts[0] -= 1
            _swap(context, point, context.counts[0])


@inner
def _swap(context: SearchContext, one: int, other: int) -> None:
    if one != other:
        context.rows[one], context.rows[other] = context.rows[other], context.rows[one]
        for k in range(len(context.columns)):
            context.points[one, k], context.points[other, k] = (
                context.points[other, k],
                context.points[one, k],
            )


@inner
def _store(context: SearchContext, row: int, genes: Ints, holds: Floats | None) -> None:
    for place in range(context.genes.shape[1]):
        context.genes[row, place] = genes[place]
    for job in range(context.holds.shape[1]):
        context.holds[row, job] = 0.0 if holds is None else holds[job]
