"""How `shopfront run` scales with workers and with runs. Start-up, tables, figures and page all count."""

import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import pandas as pd
import psutil  # type: ignore[import-untyped]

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


def run(*, long_runs: int = 120, evaluations: int = 50_000, short_runs: int = 10_000) -> pd.DataFrame:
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
    return pd.DataFrame(rows, columns=["work", "measured", "target", "met"])


def _measure(runs: int, evaluations: int, *, workers: int) -> tuple[float, int]:
    """Run the command in a new folder; return its seconds, and its peak of resident bytes."""
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "study.toml").write_text(_STUDY.format(runs=runs // _SERIES, evaluations=evaluations))
        command = [sys.executable, "-m", "shopfront.experiments.cli", "run", "study.toml", "--out", "out"]
        started, peak = time.perf_counter(), 0
        process = subprocess.Popen([*command, f"--workers={workers}"], cwd=scratch, stdout=subprocess.DEVNULL)
        while process.poll() is None:
            with suppress(psutil.NoSuchProcess):
                parent = psutil.Process(process.pid)
                family = [parent, *parent.children(recursive=True)]
                peak = max(peak, sum(each.memory_info().rss for each in family))
            time.sleep(0.1)
        if process.returncode:
            raise subprocess.CalledProcessError(process.returncode, command)
        return time.perf_counter() - started, peak
