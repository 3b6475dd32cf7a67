"""How `shopfront run` scales with workers and with runs. Start-up, tables, figures and page all count."""

import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TypeVar

import numpy as np
import pandas as pd

from .measuring import Row, command, seconds_of, table

_STUDY = """
runs = {runs}
evaluations = {evaluations}

[[problems]]
problem = "job-shop"
instances = ["la01", "la02"]

[[algorithms]]
algorithm = "nsga2"
population = [50, 100]
"""
_SERIES = 4
_SHORT, _LONG = 200, 150_000  # evaluations
_T = TypeVar("_T")


def run(*, long_runs: Iterable[int] = (40, 120), short_runs: int = 10_000, pairs: int = 4) -> pd.DataFrame:
    """Time the long runs on one and on two workers, and the short runs against a tenth of them."""
    _measure(seconds_of, _SERIES, _SHORT, workers=1)  # fills the caches of compiled code and fonts
    few, _ = _measure(command, short_runs // 10, _SHORT, workers=2)
    many, memory = _measure(command, short_runs, _SHORT, workers=2)
    rows = [
        *(_speed_up(runs, pairs) for runs in long_runs),
        (
            f"{short_runs:,} runs of {_SHORT} evaluations, peak memory of all processes",
            f"{memory / 1e6:.0f} MB",
            "under 1 GB",
            memory < 1e9,
        ),
        (
            f"{short_runs:,} such runs against {short_runs // 10:,}",
            f"{many / few:.1f} times as long ({many:.0f} s against {few:.0f} s)",
            "at most 11 times",
            many / few <= 11,
        ),
    ]
    return table(rows)


def _speed_up(runs: int, pairs: int) -> Row:
    """One worker and two take turns (1, 2, 2, 1, ...), so that a drift in the machine's speed meets both."""
    times = np.empty((pairs, 2))
    for pair in range(pairs):
        for workers in (2, 1) if pair % 2 else (1, 2):
            times[pair, workers - 1] = _measure(seconds_of, runs, _LONG, workers=workers)
    one, two = times.mean(axis=0)
    each = ", ".join(f"{alone / together:.2f}" for alone, together in times)
    work = f"{runs:,} runs of {_LONG:,} evaluations, two workers against one"
    measured = f"{one / two:.2f} times as fast ({two:.0f} s against {one:.0f} s; by pair {each})"
    return work, measured, "at least 1.7 times", bool(one / two >= 1.7)


def _measure(measure: Callable[..., _T], runs: int, evaluations: int, *, workers: int) -> _T:
    """Measure the command in a new folder."""
    with tempfile.TemporaryDirectory() as scratch:
        study = Path(scratch, "study.toml")
        study.write_text(_STUDY.format(runs=runs // _SERIES, evaluations=evaluations))
        return measure("run", study, "--out", Path(scratch, "out"), "--workers", workers)
