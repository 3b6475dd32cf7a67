"""The default solver on job shops with due dates."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ...problems import JobShop
from ..solving.solve import solve
from .measuring import CORES, Row, fronts, gaps, table

_SECONDS = 10.0
# The best known, as github.com/sbudelman/tfm-repo lists them.
_TARDINESS = {
    "la01": 2299,
    "la16": 1169,
    "la21": 3560,
    "la24": 3539,
    "la27": 9090,
    "la29": 8744,
    "la32": 30301,
    "la38": 2122,
    "la40": 2078,
}


def run() -> pd.DataFrame:
    """Measure the weighted tardiness alone, the ends of its front with the makespan, and a huge shop."""
    weighted = gaps({name: (_weighted(name), best) for name, best in _TARDINESS.items()}, _SECONDS, 0.01)
    return table([*weighted, *_ends("ta21"), *_ends("ta41"), _huge()])


def _weighted(name: str) -> JobShop:
    """Make jobs due at 1.3 times their work; the first fifth weigh 4, the last fifth 1, and the rest 2."""
    data = JobShop.load(name).data
    jobs, fifth = len(data.jobs), len(data.jobs) // 5
    routes, durations = data.machine.reshape(jobs, -1), data.duration.reshape(jobs, -1)
    due, weight = (
        np.floor(1.3 * durations.sum(axis=1)),
        np.repeat([4, 2, 1], [fifth, jobs - 2 * fifth, fifth]),
    )
    return JobShop.from_arrays(routes, durations, due=due, weight=weight, objectives="total_tardiness")


def _ends(name: str) -> Iterator[Row]:
    shop = JobShop.load(name, due_factor=1.5)
    ends = np.mean([front.min(axis=0) for front in fronts(shop, 3 * _SECONDS)], axis=0)
    for objective, end in zip(shop.objectives, ends, strict=True):
        alone = np.mean(fronts(JobShop.load(name, due_factor=1.5, objectives=objective), _SECONDS))
        work = f"{name}, least {objective} on the front of {3 * _SECONDS:g} s"
        yield work, f"{end:.1f}; alone in {_SECONDS:g} s {alone:.1f}", "no worse", bool(end <= alone)


def _huge() -> Row:
    generator = np.random.default_rng(1)
    routes = generator.permuted(np.tile(np.arange(40), (20_000, 1)), axis=1)[:, :6]
    due = generator.integers(300, 150_000, len(routes))
    shop = JobShop.from_arrays(routes, generator.integers(1, 100, routes.shape), due=due)
    result = solve(shop, seconds=5, seed=1, workers=CORES, progress=False)
    measured = f"{result.seconds:.2f} s, {result.evaluations:,} evaluations"
    return "20,000 jobs of six operations, for 5 s", measured, "at most 5.5 s", result.seconds <= 5.5
