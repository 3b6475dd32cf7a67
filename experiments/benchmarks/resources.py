"""Start-up, memory, and how well a time limit is kept, measured on the command as a user runs it."""

import json
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from ...problems import check_schedule
from ...problems.shop.shop import Shop
from ..results.result import Result
from .measuring import Row, command, table

_SECONDS = 5.0


def run() -> pd.DataFrame:
    """Solve Taillard's largest shops, and shops with ten times their jobs."""
    quickest = min(command("--help")[0] for _ in range(5))
    rows: list[Row] = [("shopfront --help", f"{quickest:.2f} s", "under 0.5 s", quickest < 0.5)]
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for kind, name in (("flow-shop", "ta111"), ("job-shop", "ta71")):
            for algorithm in ("memetic", "nsga2"):
                rows += _largest(kind, name, algorithm, folder / f"{name}-{algorithm}")
        for kind, jobs in (("flow-shop", 5000), ("job-shop", 1000)):
            rows.append(_tenfold(kind, jobs, folder))
    return table(rows)


def _largest(kind: str, name: str, algorithm: str, out: Path) -> Iterator[Row]:
    solve = ("solve", kind, name, "--algorithm", algorithm, "--seed", 1, "--seconds")
    command(*solve, 2, "--out", out / "warm-up")
    seconds, memory = command(*solve, _SECONDS, "--out", out / "run")
    over = json.loads((out / "run" / "run.json").read_text("utf-8"))["seconds"] - _SECONDS
    work = f"{algorithm} on {name} for {_SECONDS:g} s"
    yield f"{work}: the search runs over by", f"{over:.2f} s", "at most 0.3 s", abs(over) <= 0.3
    yield f"{work}: the command adds", f"{seconds - _SECONDS:.1f} s", "under 3 s", seconds - _SECONDS < 3
    yield f"{work}: peak memory", f"{memory / 1e6:.0f} MB", "under 500 MB", memory < 500e6


def _tenfold(kind: str, jobs: int, folder: Path) -> Row:
    generator = np.random.default_rng(jobs)
    routes = np.tile(np.arange(1, 21), (jobs, 1))
    routes = generator.permuted(routes, axis=1) if kind == "job-shop" else routes
    operations = {"job": np.repeat(np.arange(1, jobs + 1), 20), "machine": routes.ravel()}
    pd.DataFrame(operations | {"duration": generator.integers(1, 100, 20 * jobs)}).to_csv(
        folder / "shop.csv", index=False
    )
    _, memory = command(
        "solve", kind, folder / "shop.csv", "--seconds", 10, "--seed", 1, "--out", folder / kind
    )
    result = Result.load(folder / kind)
    assert isinstance(result.problem, Shop)
    check_schedule(result.problem, result.schedule(result.pick()))
    measured = f"{memory / 1e6:.0f} MB, {len(result.front)} points in {result.seconds:.2f} s"
    return f"{kind}, {jobs:,} × 20, for 10 s", measured, "a feasible front, under 2 GB", memory < 2e9
