"""Two-sided rank tests between two samples of losses, in which less is better."""

import math
from collections.abc import Sequence
from functools import lru_cache, reduce
from typing import NamedTuple

import numpy as np
from scipy import stats

from .dominance import Points

Samples = Sequence[tuple[Points, Points]]
"""For each instance, the losses of the first algorithm's runs and of the second's."""

_FEW_RUNS = 8  # up to this many in one sample, scipy too takes the exact distribution
_EXACT_WITH_TIES = 60  # runs in all; the normal approximation is poor where many tie
_MOST_EXACT = 400


class RankTestResult(NamedTuple):
    """A test's p-value, and the chance that the first sample is the better, a tie counting half."""

    p_value: float
    a12: float


def rank_sum_test(samples: Samples) -> RankTestResult:
    """Mann and Whitney's test. Over several instances, runs are ranked within each, and the sums are added.

    The p-value is exact for few runs, tied or not, and otherwise from the normal approximation.
    """
    sizes = [(len(a), len(b)) for a, b in samples]
    ranks = [stats.rankdata(np.concatenate([b, a])) for a, b in samples]
    wins = sum(each[:m].sum() - m * (m + 1) / 2 for each, (_, m) in zip(ranks, sizes, strict=True))
    pairs, runs = sum(n * m for n, m in sizes), sum(map(len, ranks))
    variance = sum(n * m * each.var() / (n + m - 1) for each, (n, m) in zip(ranks, sizes, strict=True))
    if variance == 0:
        return RankTestResult(1.0, 0.5)
    has_ties = any(len(np.unique(each)) < len(each) for each in ranks)
    if (max(map(min, sizes)) <= _FEW_RUNS and runs <= _MOST_EXACT) or (has_ties and runs <= _EXACT_WITH_TIES):
        # Twice a rank is a whole number, even with ties.
        doubled = [(2 * each).astype(int) for each in ranks]
        first_is_smaller = sum(n - m for n, m in sizes) < 0
        smaller = [
            each[m:] if first_is_smaller else each[:m] for each, (_, m) in zip(doubled, sizes, strict=True)
        ]
        parts = [_sums(tuple(sorted(a.tolist())), len(b)) for a, b in zip(doubled, smaller, strict=True)]
        chances, observed = reduce(np.convolve, parts), sum(int(each.sum()) for each in smaller)
        tail = min(chances[: observed + 1].sum(), chances[observed:].sum())
    else:
        tail = stats.norm.sf((abs(wins - pairs / 2) - 0.5) / math.sqrt(variance))
    return RankTestResult(min(1.0, 2 * float(tail)), float(wins / pairs))


def signed_rank_test(samples: Samples) -> RankTestResult:
    """Wilcoxon's test on pairs of losses, of which equal ones are dropped.

    `a12` is the first sample's share of the ranks.
    """
    a, b = (np.concatenate(each) for each in zip(*samples, strict=True))
    differ = ~np.isclose(a, b, rtol=1e-12, atol=0)
    if not differ.any():
        return RankTestResult(1.0, 0.5)
    gains = b[differ] - a[differ]
    ranks = stats.rankdata(np.abs(gains).astype(np.float32))  # so that rounding errors break no tie
    won = ranks[gains > 0].sum()
    if len(ranks) > _EXACT_WITH_TIES:
        tail = stats.norm.sf(abs(won - ranks.sum() / 2) / math.sqrt((ranks**2).sum() / 4))
    else:
        # Each pair adds twice its rank or nothing, with equal chance.
        steps = (np.bincount([0, int(2 * rank)]) / 2 for rank in ranks)
        tail = reduce(np.convolve, steps)[: int(2 * min(won, ranks.sum() - won)) + 1].sum()
    return RankTestResult(min(1.0, 2 * float(tail)), float(won / ranks.sum()))


def holm(p_values: Points) -> Points:
    """Holm's step-down correction of a family of p-values."""
    order = np.argsort(p_values)
    corrected = np.empty(len(p_values))
    corrected[order] = np.maximum.accumulate(p_values[order] * np.arange(len(p_values), 0, -1))
    return corrected.clip(max=1)


@lru_cache(maxsize=256)
def _sums(ranks: tuple[int, ...], count: int) -> Points:
    """Return the chance of each sum of `count` ranks drawn without replacement."""
    ways = np.zeros((count + 1, sum(ranks[-count:]) + 1))
    ways[0, 0] = 1
    for rank in ranks:
        ways[1:, rank:] += ways[:-1, :-rank].copy()
    return np.asarray(ways[count] / ways[count].sum())
