"""One search as a kernel sees it: its direction, its meter, and a small archive of its finds."""

from typing import NamedTuple

import numpy as np

from ...toolboxes.compiled import Floats, Ints, inner, kernel

KNOWN = -1  # in place of a row of genes, for a point that was on the front before the search


class Quest(NamedTuple):
    """A `Search` in terms of a problem's built-in objectives, with room for what it finds."""

    direction: Floats  # a share for each built-in objective; 0 for those that are not chosen
    weights: Floats  # likewise: minimise weights @ values
    meter: Floats
    columns: Ints  # the built-in objectives that are chosen
    resolution: Floats  # on a crowded front, a newcomer must dominate a point or lie this far from all
    points: Floats  # the archive: its first counts[0] rows are in use
    rows: Ints  # for each point, its row in `genes` and `holds`, or KNOWN
    free_rows: Ints  # the first counts[1] are unused rows of `genes`
    counts: Ints
    best: Floats  # one number: the least weighted sum so far, whose solution is in row 0
    genes: Ints
    holds: Floats


def least_known(quest: Quest, objective: int) -> float:
    """Return the least value of a built-in objective in the archive; infinity if there is none."""
    return float(quest.points[: quest.counts[0], quest.columns == objective].min(initial=np.inf))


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
def weighted_sum(quest: Quest, values: Floats) -> float:
    """Return the cost, in the quest's direction, of a solution with these built-in objective values."""
    total = 0.0
    for column in quest.columns:
        total += quest.weights[column] * values[column]
    return total


@inner
def wanted(quest: Quest, values: Floats) -> bool:
    """Tell whether `offer` would keep these values; it spares a kernel from building genes in vain."""
    return weighted_sum(quest, values) < quest.best[0] or _extends_front(quest, values)


@inner
def offer(quest: Quest, values: Floats, genes: Ints, holds: Floats | None = None) -> None:
    """Keep a feasible solution if it is the best in the direction so far, or extends the front."""
    cost = weighted_sum(quest, values)
    if cost < quest.best[0]:
        quest.best[0] = cost
        _store(quest, 0, genes, holds)
    if not _extends_front(quest, values):
        return
    _drop_dominated(quest, values)
    if quest.counts[1] > 0:
        quest.counts[1] -= 1
        point, row = quest.counts[0], quest.free_rows[quest.counts[1]]
        quest.counts[0] += 1
        quest.rows[point] = row
        for k in range(len(quest.columns)):
            quest.points[point, k] = values[quest.columns[k]]
        _store(quest, row, genes, holds)


@kernel
def offer_values(quest: Quest, values: Floats, genes: Ints) -> None:
    """Call `offer` from Python."""
    offer(quest, values, genes)


@inner
def _extends_front(quest: Quest, values: Floats) -> bool:
    crowded = dominates = False
    for point in range(quest.counts[0]):
        covers = near = covered = True
        for k in range(len(quest.columns)):
            value = values[quest.columns[k]]
            lead = quest.points[point, k] - value
            covers &= lead <= 1e-12 * abs(value)
            near &= lead <= quest.resolution[k]
            covered &= lead >= 0
        if covers:
            _swap(quest, point, point // 4)  # it is likely to cover the next offer too
            return False
        crowded |= near
        dominates |= covered
    return dominates or not crowded


@inner
def _drop_dominated(quest: Quest, values: Floats) -> None:
    for point in range(quest.counts[0] - 1, -1, -1):
        covered = True
        for k in range(len(quest.columns)):
            covered &= values[quest.columns[k]] <= quest.points[point, k]
        if covered:
            if quest.rows[point] != KNOWN:
                quest.free_rows[quest.counts[1]] = quest.rows[point]
                quest.counts[1] += 1
            quest.counts[0] -= 1
            _swap(quest, point, quest.counts[0])


@inner
def _swap(quest: Quest, one: int, other: int) -> None:
    if one != other:
        quest.rows[one], quest.rows[other] = quest.rows[other], quest.rows[one]
        for k in range(len(quest.columns)):
            quest.points[one, k], quest.points[other, k] = quest.points[other, k], quest.points[one, k]


@inner
def _store(quest: Quest, row: int, genes: Ints, holds: Floats | None) -> None:
    for place in range(quest.genes.shape[1]):
        quest.genes[row, place] = genes[place]
    for job in range(quest.holds.shape[1]):
        quest.holds[row, job] = 0.0 if holds is None else holds[job]
