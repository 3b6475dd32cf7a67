"""Two algorithms' fronts against each other: run by run, or with their runs merged."""

import zlib

import numpy as np
import pandas as pd

from ...analysis.cmetric import covered_share
from ...analysis.dominance import Points, union
from .verdicts import DRAWS, Finding, mean, middle

_NOT_OBJECTIVES = ["instance", "algorithm", "run", "solution"]


def paired(coverage: pd.DataFrame, a: str, b: str) -> pd.DataFrame:
    """Return C(a, b) as `covers` and C(b, a) as `covered`, by instance and run."""
    shares = coverage.pivot(index=["instance", "run"], columns=["a", "b"], values="coverage")
    return pd.DataFrame({"covers": shares[a, b], "covered": shares[b, a]}).dropna(how="all")


def ahead(pairs: pd.DataFrame) -> Finding:
    """Judge the claim that the first covers more than it is covered. The rows are independent."""
    return mean(pairs["covers"] - pairs["covered"]).above(0).after(_means(pairs))


def alike(pairs: pd.DataFrame, margin: float = 0.1) -> Finding:
    """Judge the claim that neither leads by more than the margin."""
    return mean(pairs["covers"] - pairs["covered"]).within(margin).after(_means(pairs))


def redrawn(fronts: pd.DataFrame, algorithm: str, size: int) -> list[list[Points]]:
    """Draw `size` of an algorithm's fronts on one instance, with replacement, again and again."""
    own = fronts[fronts["algorithm"] == algorithm].groupby("run")
    runs = [run.drop(columns=_NOT_OBJECTIVES, errors="ignore").dropna().to_numpy(float) for _, run in own]
    draws = np.random.default_rng(zlib.crc32(algorithm.encode())).integers(len(runs), size=(DRAWS, size))
    return [[runs[run] for run in draw] for draw in draws]


def unions(fronts: pd.DataFrame, algorithm: str, size: int) -> list[Points]:
    """Merge the fronts of each draw of `redrawn`."""
    return [union(draw) for draw in redrawn(fronts, algorithm, size)]


def merged(ours: list[Points], theirs: list[Points]) -> pd.DataFrame:
    """Return `covers` and `covered` for each draw of two algorithms' `unions`."""
    shares = [(covered_share(a, b), covered_share(b, a)) for a, b in zip(ours, theirs, strict=True)]
    return pd.DataFrame(shares, columns=["covers", "covered"])


def ahead_when_merged(draws: pd.DataFrame) -> Finding:
    """Judge the claim that the first's merged front is the better, whichever runs are drawn."""
    return middle(draws["covers"] - draws["covered"]).above(0).after(_means(draws))


def _means(pairs: pd.DataFrame) -> str:
    return f"C = {pairs['covers'].mean():.2f} against {pairs['covered'].mean():.2f}, lead"
