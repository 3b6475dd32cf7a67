"""What the benchmarks share."""

import os
import subprocess
import sys
import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import psutil

from ...problems import Problem
from ...toolboxes.jit import Floats
from ..solving.solve import solve

COLUMNS = ["work", "measured", "target", "met"]
Row = tuple[str, str, str, bool | None]  # `met` is None where a figure has no target of its own
SEEDS = (1, 2, 3)
CORES = 2


def table(rows: Iterable[Row]) -> pd.DataFrame:
    """Gather a benchmark's rows."""
    return pd.DataFrame(list(rows), columns=COLUMNS)


def public_files(folder: str) -> Path | None:
    """Return a folder of instances that the project does not ship, if `SHOPFRONT_SHARED` leads to it."""
    path = Path(os.environ.get("SHOPFRONT_SHARED", "."), "data", folder)
    if not path.is_dir():
        print(
            f"Left out, since SHOPFRONT_SHARED holds no data/{folder}: the rows that need it.",
            file=sys.stderr,
        )
    return path if path.is_dir() else None


def fronts(problem: Problem, seconds: float, seeds: Iterable[int] = SEEDS, **settings: Any) -> list[Floats]:
    """Solve once for each seed, after a short run that compiles what is needed."""
    runs = [(0.5, 0), *((seconds, seed) for seed in seeds)]
    results = [
        solve(problem, seconds=limit, seed=seed, workers=CORES, progress=False, **settings)
        for limit, seed in runs
    ]
    return [result.front[list(problem.objectives)].to_numpy() for result in results[1:]]


def gaps(cases: Mapping[str, tuple[Problem, float]], seconds: float, target: float) -> Iterator[Row]:
    """Compare each problem's one objective with its best-known value, and the mean gap with a target."""
    found = []
    for name, (problem, best) in cases.items():
        value = np.mean(fronts(problem, seconds))
        found.append(value / best - 1)
        yield f"{name}, {problem.objectives[0]}", f"{value:.1f} ({found[-1]:.2%})", "", None
    mean = float(np.mean(found))
    yield "mean gap to the best known", f"{mean:.2%}", f"at most {target:.1%}", mean <= target


def seconds_of(*arguments: object) -> float:
    """Time `shopfront` in a new process, unwatched: watching slows a command that uses all cores."""
    started = time.perf_counter()
    subprocess.run(_line(arguments), stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - started


def command(*arguments: object) -> tuple[float, int]:
    """Run `shopfront` in a new process; return its seconds, and its processes' peak of resident bytes."""
    line = _line(arguments)
    started, peak = time.perf_counter(), 0
    process = psutil.Popen(line, stdout=subprocess.DEVNULL)
    while True:
        with suppress(psutil.TimeoutExpired):
            status = process.wait(0.05)
            break
        with suppress(psutil.NoSuchProcess):
            peak = max(
                peak, sum(each.memory_info().rss for each in (process, *process.children(recursive=True)))
            )
    if status:
        raise subprocess.CalledProcessError(status, line)
    return time.perf_counter() - started, peak


def _line(arguments: Iterable[object]) -> list[str]:
    return [sys.executable, "-m", "shopfront.experiments.cli", *map(str, arguments)]
