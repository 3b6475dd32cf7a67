"""Tests of significance: between pairs of algorithms on an instance, and over all instances."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np
import pandas as pd
from scipy import stats

from .dominance import Points
from .indicators import scores
from .sources import Source

_COLUMNS = ["instance", "a", "b", "p_value", "p_holm", "a12", "effect", "winner"]


@dataclass(frozen=True)
class Friedman:
    """Mean `ranks` (1 is best) over a number of `instances`, and Nemenyi's `critical_difference` in rank."""

    ranks: pd.DataFrame
    instances: int
    p_value: float
    critical_difference: float


def pairwise_tests(
    data: Source, indicator: str = "hypervolume", *, evaluations: int | None = None, alpha: float = 0.05
) -> pd.DataFrame:
    """Two-sided Mann-Whitney tests between all algorithms, with Holm's correction within each instance.

    `a12` is Vargha and Delaney's chance that a run of `a` is better than one of `b`, and `effect` its size
    in words. `winner` is empty unless `p_holm` is below `alpha`.
    """
    _check(alpha)
    rows = []
    table = scores(data, indicator, evaluations).dropna(subset="loss")
    for instance, part in table.groupby("instance", sort=False):
        losses = {name: runs.to_numpy() for name, runs in part.groupby("algorithm", sort=False)["loss"]}
        tests = {(a, b): _mann_whitney(losses[a], losses[b]) for a, b in combinations(losses, 2)}
        corrected = holm(np.array([p_value for p_value, _ in tests.values()]))
        for ((a, b), (p_value, a12)), p_holm in zip(tests.items(), corrected, strict=True):
            winner = "" if p_holm >= alpha else a if a12 > 0.5 else b
            rows.append((instance, a, b, p_value, p_holm, a12, _effect(a12), winner))
    return pd.DataFrame(rows, columns=_COLUMNS)


def friedman_test(
    data: Source, indicator: str = "hypervolume", *, evaluations: int | None = None, alpha: float = 0.05
) -> Friedman:
    """Rank the algorithms by their median on each instance on which all of them ran, and test the ranks."""
    _check(alpha)
    medians = median_losses(scores(data, indicator, evaluations))
    instances, algorithms = medians.shape
    if algorithms < 2 or instances < 1:
        raise ValueError(
            "Ranks need two or more algorithms that all ran on the same instance. Add their runs."
        )
    ranks = medians.rank(axis=1)
    table = pd.DataFrame({"algorithm": list(ranks.columns), "mean_rank": ranks.mean().to_numpy()})
    q = stats.studentized_range.ppf(1 - alpha, algorithms, np.inf) / np.sqrt(2)
    return Friedman(
        ranks=table.sort_values("mean_rank", kind="stable", ignore_index=True),
        instances=instances,
        p_value=_friedman_p_value(ranks.to_numpy()),
        critical_difference=float(q * np.sqrt(algorithms * (algorithms + 1) / (6 * instances))),
    )


def median_losses(table: pd.DataFrame) -> pd.DataFrame:
    """From `scores`: a row for each instance on which all algorithms ran, and a column for each of them."""
    medians = table.groupby(["instance", "algorithm"], sort=False)["loss"].median()
    return pd.DataFrame(medians.unstack()).reindex(columns=table["algorithm"].unique()).dropna()


def holm(p_values: Points) -> Points:
    """Holm's step-down correction of a family of p-values."""
    order = np.argsort(p_values)
    corrected = np.empty(len(p_values))
    corrected[order] = np.maximum.accumulate(p_values[order] * np.arange(len(p_values), 0, -1))
    return corrected.clip(max=1)


def _mann_whitney(a: Points, b: Points) -> tuple[float, float]:
    """The p-value, and the chance that a loss from a is below one from b, a tie counting half."""
    if (a == a[0]).all() and (b == a[0]).all():
        return 1.0, 0.5
    result = stats.mannwhitneyu(b, a)
    return float(result.pvalue), float(result.statistic) / (len(a) * len(b))


def _friedman_p_value(ranks: Points) -> float:
    decided = ranks[np.ptp(ranks, axis=1) > 0]
    if len(decided) == 0:
        return 1.0
    if ranks.shape[1] == 2:  # for two algorithms Friedman's test is the sign test
        return float(stats.binomtest(int((decided[:, 0] == 1).sum()), len(decided)).pvalue)
    return float(stats.friedmanchisquare(*ranks.T).pvalue)


def _effect(a12: float) -> str:
    limits = {"large": 0.71, "medium": 0.64, "small": 0.56, "negligible": 0.0}
    return next(word for word, limit in limits.items() if round(max(a12, 1 - a12), 12) >= limit)


def _check(alpha: float) -> None:
    if not 0 < alpha < 1:
        raise ValueError(
            f"alpha: {alpha} is no level of significance. Take one between 0 and 1, such as 0.05."
        )
