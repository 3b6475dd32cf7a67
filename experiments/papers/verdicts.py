"""From measurements to verdicts: a claim holds, or fails, only if a whole 95% interval says so."""

import math
from collections.abc import Iterable, Mapping
from itertools import combinations
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import stats

HOLDS, FAILS, DEPENDS = "holds", "does not hold", "depends on the reading"
INCONCLUSIVE, INCOMPARABLE = "inconclusive", "cannot be compared"
VERDICTS = (HOLDS, FAILS, DEPENDS, INCONCLUSIVE, INCOMPARABLE)
DRAWS = 1000  # of a bootstrap
_RISK = 0.05


class Interval(NamedTuple):
    """An estimate, and the ends of its interval."""

    value: float
    low: float
    high: float

    def above(self, limit: float) -> "Finding":
        """Judge the claim that the true value exceeds a limit."""
        return self._finding(self.low > limit, self.high <= limit)

    def below(self, limit: float) -> "Finding":
        """Judge the claim that it stays under a limit."""
        return self._finding(self.high < limit, self.low >= limit)

    def within(self, margin: float) -> "Finding":
        """Judge the claim that it is near zero. Finding no difference is not enough for that."""
        return self._finding(max(-self.low, self.high) <= margin, max(self.low, -self.high) > margin)

    def _finding(self, shown: bool, refuted: bool) -> "Finding":
        return Finding(HOLDS if shown else FAILS if refuted else INCONCLUSIVE, str(self), self)

    def __str__(self) -> str:
        return f"{self.value:.2f} [{self.low:.2f}, {self.high:.2f}]"


class Finding(NamedTuple):
    """The verdict under one reading, what was measured, and the interval if a single one decides."""

    verdict: str
    measured: str
    interval: Interval | None = None

    def after(self, words: str) -> "Finding":
        """Put some words before the measurement."""
        return self._replace(measured=f"{words} {self.measured}")


def exactly(holds: bool, measured: object) -> Finding:
    """Judge a claim in which chance has no part."""
    return Finding(HOLDS if holds else FAILS, str(measured))


def mean(sample: ArrayLike, *, among: int = 1) -> Interval:
    """Return Student's interval, widened by Bonferroni's rule if it is one `among` several."""
    values = pd.Series(np.asarray(sample, float)).dropna()
    if len(values) < 2:
        return Interval(values.mean(), -math.inf, math.inf)
    half = stats.t.isf(_RISK / 2 / among, len(values) - 1) * values.std() / math.sqrt(len(values))
    return Interval(values.mean(), values.mean() - half, values.mean() + half)


def share(successes: ArrayLike) -> Interval:
    """Return Clopper and Pearson's interval for the share of true values."""
    values = np.asarray(successes, bool)
    test = stats.binomtest(int(values.sum()), values.size)
    return Interval(test.statistic, *test.proportion_ci(1 - _RISK))


def middle(draws: ArrayLike) -> Interval:
    """Return the median of a bootstrap's draws, and the range of the middle 95%."""
    ends = np.quantile(np.asarray(draws, float), [0.5, _RISK / 2, 1 - _RISK / 2], method="nearest")
    return Interval(*ends.tolist())


def all_of(findings: Iterable[Finding]) -> Finding:
    """Judge a claim that has several parts: it holds if all do, and fails if one does."""
    parts = list(findings)
    verdict = min((part.verdict for part in parts), key=[FAILS, INCONCLUSIVE, HOLDS].index)
    return Finding(verdict, "; ".join(part.measured for part in parts))


def best(runs: pd.DataFrame, leader: object, *, highest: bool = False) -> Finding:
    """Judge the claim that one column beats every other. A row holds the runs of one number."""
    others = runs.drop(columns=[leader])
    margins = others.sub(runs[leader], axis=0) * (-1 if highest else 1)
    leads = {name: mean(margin, among=others.shape[1]) for name, margin in margins.items()}
    rival = min(leads, key=lambda name: leads[name].high)
    verdict = all_of(lead.above(0) for lead in leads.values()).verdict
    measured = f"{runs[leader].mean():.2f} against {runs[rival].mean():.2f} for {rival}, lead {leads[rival]}"
    return Finding(verdict, measured)


def across(readings: Mapping[str, Finding]) -> str:
    """Join the readings' verdicts. It takes opposite ones, or intervals that lie apart, to depend on them."""
    verdicts = {finding.verdict for finding in readings.values()}
    if len(verdicts) == 1:
        return verdicts.pop()
    apart = (
        a.verdict != b.verdict and (a.interval.low > b.interval.high or b.interval.low > a.interval.high)
        for a, b in combinations(readings.values(), 2)
        if a.interval and b.interval
    )
    return DEPENDS if {HOLDS, FAILS} <= verdicts or any(apart) else INCONCLUSIVE
