"""Tests of significance: between pairs of algorithms on an instance or a group, and over all instances."""

import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import combinations, count
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from .dominance import Points
from .groups import Groups, grouped, row_name
from .indicators import IndicatorLike
from .instances import choose
from .rank_tests import RankTestResult, Samples, holm, rank_sum_test, signed_rank_test
from .scores import scores
from .sources import Source

Pairs = Sequence[tuple[str, str]]
Test = Callable[[Samples], RankTestResult]
Sizes = tuple[tuple[int, int], ...]  # of two samples on each instance
_COLUMNS = ["group", "a", "b", "p_value", "p_holm", "a12", "effect", "winner"]


@dataclass(frozen=True)
class Friedman:
    """The outcome of `friedman_test`.

    Attributes:
        ranks: Each `algorithm` with its `mean_rank`, the best first; 1 is the best rank.
        instances: How many instances, or groups, were ranked.
        p_value: The chance of ranks that differ as much if the algorithms are equally good.
        critical_difference: By how much two mean ranks must differ to be significant in Nemenyi's test.
    """

    ranks: pd.DataFrame
    instances: int
    p_value: float
    critical_difference: float


def pairwise_tests(
    data: Source,
    indicator: IndicatorLike = "hypervolume",
    *,
    control: str | None = None,
    groups: Groups | None = None,
    evaluations: int | None = None,
    alpha: float = 0.05,
) -> pd.DataFrame:
    """Compare the runs of two algorithms at a time by Mann and Whitney's two-sided test, on each instance.

    It warns if the runs are too few for any difference to be significant, and says how many are needed.

    Args:
        data: Runs as for `as_fronts`, or an `indicator_table`.
        indicator: The name of an indicator, an objective or a column, or an `Indicator`.
        control: Test only this algorithm against each other one. By default all pairs are tested.
        groups: The group of each instance. Each group then gets one test, in which runs are ranked within
            their instance.
        evaluations: Take the fronts as they were after this many evaluations.
        alpha: The level of significance.

    Returns:
        A row for each pair `a`, `b` on each instance or group. `p_holm` is `p_value` corrected by Holm's
        method over the pairs tested there. `a12` is Vargha and Delaney's chance that a run of `a` is better
        than one of `b`, and `effect` its size in words. `winner` is empty unless `p_holm` is below `alpha`.
    """
    table = grouped(scores(data, indicator, evaluations), groups)
    tests = compare_in_groups(table, pairs_of(table, control), alpha)
    warn_if_too_small(tests)
    return tests.rename(columns={"group": row_name(groups)})


def signed_rank_tests(
    data: Source,
    indicator: IndicatorLike = "hypervolume",
    *,
    control: str | None = None,
    groups: Groups | None = None,
    evaluations: int | None = None,
    alpha: float = 0.05,
) -> pd.DataFrame:
    """Compare two algorithms at a time across the instances, by Wilcoxon's signed-rank test on their means.

    It warns if the instances are too few for any difference to be significant, and says how many are needed.

    Args:
        data: Runs as for `as_fronts`, or an `indicator_table`.
        indicator: The name of an indicator, an objective or a column, or an `Indicator`.
        control: Test only this algorithm against each other one. By default all pairs are tested.
        groups: The group of each instance, for a test within each group.
        evaluations: Take the fronts as they were after this many evaluations.
        alpha: The level of significance.

    Returns:
        A row for each pair `a`, `b`, with `p_value`, `p_holm` and `winner` as in `pairwise_tests`.
        `rank_share` is the share of the ranks that falls to the instances on which `a` is the better.
    """
    table = grouped(scores(data, indicator, evaluations), groups)
    table = table.assign(group="") if groups is None else table
    tests = compare_across_instances(table, pairs_of(table, control), alpha)
    warn_if_too_small(tests)
    tests = tests.drop(columns=["effect", *(["group"] if groups is None else [])])
    return tests.rename(columns={"a12": "rank_share"})


def friedman_test(
    data: Source,
    indicator: IndicatorLike = "hypervolume",
    *,
    groups: Groups | None = None,
    evaluations: int | None = None,
    alpha: float = 0.05,
) -> Friedman:
    """Rank the algorithms by their median on each instance on which all of them ran, and test the ranks.

    Args:
        data: Runs as for `as_fronts`, or an `indicator_table`.
        indicator: The name of an indicator, an objective or a column, or an `Indicator`.
        groups: The group of each instance, to rank on each group by the mean of its instances' medians.
        evaluations: Take the fronts as they were after this many evaluations.
        alpha: The level of significance of the critical difference.

    Returns:
        The mean `ranks`, the number of `instances`, the `p_value` and the `critical_difference`.
    """
    _check(alpha)
    table = grouped(scores(data, indicator, evaluations), groups)
    medians = table.groupby(["group", "instance", "algorithm"], sort=False)["loss"].median().unstack()
    medians = medians.reindex(columns=table["algorithm"].unique()).dropna().groupby("group").mean()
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


def pairs_of(table: pd.DataFrame, control: str | None) -> Pairs:
    """List the control with each other algorithm of the table, or else all pairs."""
    names = list(table["algorithm"].unique())
    if control is None:
        return list(combinations(names, 2))
    control = choose("algorithm", str(control), names)
    return [(control, name) for name in names if name != control]


def compare_in_groups(
    table: pd.DataFrame, pairs: Pairs, alpha: float, *, paired: bool = False, unit: str = "runs"
) -> pd.DataFrame:
    """Test the pairs of algorithms in each group of a `grouped` table of `scores`.

    `paired` matches the runs of the same number in a signed-rank test. `attrs["too_small"]` is a sentence
    that says how many of the `unit` are needed, if somewhere no difference could be significant, or else "".
    """
    _check(alpha)
    test = signed_rank_test if paired else rank_sum_test
    losses: dict[str, dict[str, dict[str, dict[Any, float]]]] = {}
    columns = table.dropna(subset="loss")[["group", "instance", "algorithm", "run", "loss"]]
    for row, (group, instance, algorithm, run, loss) in enumerate(columns.itertuples(index=False, name=None)):
        losses.setdefault(group, {}).setdefault(instance, {}).setdefault(algorithm, {})[
            run if paired else row
        ] = loss
    rows, needed = [], {}
    for group, instances in losses.items():
        every = {(a, b): _samples(instances, a, b, paired=paired) for a, b in pairs}
        samples = {pair: each for pair, each in every.items() if each}
        outcomes = [test(each) for each in samples.values()]
        corrected = holm(np.array([each.p_value for each in outcomes]))
        for (a, b), (p_value, a12), p_holm in zip(samples, outcomes, corrected, strict=True):
            winner = "" if p_holm >= alpha else a if a12 > 0.5 else b
            rows.append((group, a, b, p_value, p_holm, a12, _effect(a12), winner))
        distinct = {loss for each in instances.values() for runs in each.values() for loss in runs.values()}
        if samples and corrected.min() >= alpha and len(distinct) > 1:
            sizes = {tuple((len(a), len(b)) for a, b in each) for each in samples.values()}
            if more := min(_runs_needed(test, each, alpha / len(samples)) for each in sizes):
                needed[group] = more
    tests = pd.DataFrame(rows, columns=_COLUMNS)
    tests.attrs["too_small"] = _too_small(needed, tests["group"].nunique(), alpha, unit) if needed else ""
    return tests


def _too_small(needed: dict[str, int], groups: int, alpha: float, unit: str) -> str:
    names = ", ".join(list(needed)[:3]) + (" and others" if len(needed) > 3 else "")
    where = "" if len(needed) == groups else f" on {names}"
    return (
        f"There are too few {unit} for any difference{where} to be significant at the {100 * alpha:g}% "
        f"level: that takes at least {max(needed.values())} {unit} for each algorithm."
    )


def compare_across_instances(table: pd.DataFrame, pairs: Pairs, alpha: float) -> pd.DataFrame:
    """Test the pairs in each group by the signed ranks of their means on its instances."""
    means = table.groupby(["group", "instance", "algorithm"], sort=False)["loss"].mean().reset_index()
    means = means.assign(run=means["instance"], instance="")
    return compare_in_groups(means, pairs, alpha, paired=True, unit="instances")


def warn_if_too_small(tests: pd.DataFrame) -> None:
    """Warn the caller's caller if the tests could not have found a difference."""
    if tests.attrs["too_small"]:
        warnings.warn(tests.attrs["too_small"], stacklevel=3)


def runs_needed(runs: int, comparisons: int, alpha: float = 0.05) -> int:
    """Return the runs with which one of so many comparisons can be significant, or 0 if `runs` suffice."""
    return _runs_needed(rank_sum_test, ((runs, runs),), alpha / comparisons)


def _samples(instances: dict[str, dict[str, dict[Any, float]]], a: str, b: str, *, paired: bool) -> Samples:
    samples = []
    for runs in instances.values():
        first, second = runs.get(a, {}), runs.get(b, {})
        if paired:
            first = {run: loss for run, loss in first.items() if run in second}
            second = {run: second[run] for run in first}
        if first and second:
            samples.append((np.array(list(first.values())), np.array(list(second.values()))))
    return samples


@cache
def _runs_needed(test: Test, sizes: Sizes, level: float) -> int:
    """Return the runs with which a wholly better algorithm would be significant, or 0 if these suffice."""

    def suffice(sizes: Sizes) -> bool:
        return test([(-np.arange(1.0, n + 1), np.arange(1.0, m + 1)) for n, m in sizes]).p_value < level

    if suffice(sizes):
        return 0
    return next(runs for runs in count(min(map(min, sizes)) + 1) if suffice(((runs, runs),) * len(sizes)))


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
