"""How `shopfront run` scales with workers and with runs. Start-up, tables, figures and page all count."""

import tempfile
from pathlib import Path

import pandas as pd

from .measuring import command, table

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
_SHORT = 200  # evaluations


def run(*, long_runs: int = 120, evaluations: int = 150_000, short_runs: int = 10_000) -> pd.DataFrame:
    """Time the long runs on one and on two workers, and the short runs against a tenth of them."""
    _measure(_SERIES, _SHORT, workers=1)  # fills the caches of compiled code and fonts
    one, two = (_measure(long_runs, evaluations, workers=workers)[0] for workers in (1, 2))
    few, _ = _measure(short_runs // 10, _SHORT, workers=2)
    many, memory = _measure(short_runs, _SHORT, workers=2)
    rows = [
        (
            f"{long_runs:,} runs of {evaluations:,} evaluations, two workers against one",
            f"{one / two:.2f} times as fast ({two:.0f} s against {one:.0f} s)",
            "at least 1.7 times",
            one / two >= 1.7,
        ),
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


def _measure(runs: int, evaluations: int, *, workers: int) -> tuple[float, int]:
    """Run the command in a new folder; return its seconds, and its peak of resident bytes."""
    with tempfile.TemporaryDirectory() as scratch:
        study = Path(scratch, "study.toml")
        study.write_text(_STUDY.format(runs=runs // _SERIES, evaluations=evaluations))
        return command("run", study, "--out", Path(scratch, "out"), "--workers", workers)
