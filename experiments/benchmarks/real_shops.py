"""The default solver on plants with every rule, and what a plant's size costs."""

import math
import tempfile
import time
import tracemalloc
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from ...problems import FlexibleShop
from ...toolboxes import Run
from ..results.result import Result
from ..solving.solve import solve
from .measuring import CORES, SEEDS, Row, command, fronts, public_files, table
from .plants import plant

_SECONDS, _LARGE_SECONDS = 10.0, 60.0


def run() -> pd.DataFrame:
    """Measure generated plants; and, where they are at hand, three others against their reference values."""
    files = public_files("flexible-shop/plants")
    return table(
        [*_scaling(), *_with_people(), *_generated(), *(_against_references(files) if files else ())]
    )


def _scaling() -> Iterator[Row]:
    """Give a plant ten times the orders; and then twice the machines too, which doubles the modes."""
    small = _cost(plant(2000, 1, scale=5))
    for scale in (5, 10):
        large, work = _cost(plant(20_000, 1, scale=scale)), f"20,000 jobs on {14 * scale} machines"
        for what, unit, few, many in zip(("time", "memory"), ("s", "MB"), small, large, strict=True):
            yield (
                f"{what} to read and decode {work} against 2,000 on 70",
                f"{many / few:.1f} times ({many:.3g} {unit} against {few:.3g} {unit})",
                "at most 15" if scale == 5 else "",
                many <= 15 * few if scale == 5 else None,
            )


def _with_people() -> Iterator[Row]:
    """Plan 5,000 operations for 60 people in two teams, and read and decode ten times as many."""
    tables = plant(850, 1, scale=5, people=60)
    solve(FlexibleShop.load(tables), seconds=0.5, seed=0, progress=False)  # compiles what is needed
    started = time.perf_counter()
    shop = FlexibleShop.load(tables)
    solve(shop, seconds=_LARGE_SECONDS, seed=1, workers=CORES, progress=False, callback=lambda run: True)
    first, work = time.perf_counter() - started, f"{len(shop.data.operations):,} operations and 60 people"
    yield f"{work}, from the tables to a first plan", f"{first:.1f} s", "at most 5 s", first <= 5
    with tempfile.TemporaryDirectory() as folder:
        for name, rows in tables.items():
            rows.to_csv(Path(folder, f"{name}.csv"), index=False)
        budget = "--seconds", _SECONDS, "--workers", CORES
        peak = command("solve", folder, *budget, "--out", Path(folder, "result"))[1]
    yield f"{work}, memory", f"{peak / 1e6:.0f} MB", "under 1 GB", peak < 1e9
    few, many = _cost(tables)[0], _cost(plant(8500, 1, scale=5, people=60))[0]
    yield (
        "time to read and decode ten times those orders",
        f"{many / few:.1f} times ({many:.3g} s against {few:.3g} s)",
        "at most 15",
        many <= 15 * few,
    )


def _cost(tables: dict[str, pd.DataFrame]) -> tuple[float, float]:
    seconds = math.inf
    for _ in range(3):
        started = time.perf_counter()
        FlexibleShop.load(tables).schedule()
        seconds = min(seconds, time.perf_counter() - started)
    tracemalloc.start()
    FlexibleShop.load(tables).schedule()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds, peak / 1e6


def _generated() -> Iterator[Row]:
    shop = FlexibleShop.load(plant(80, 33, welders=True), objectives="total_tardiness")
    ours, other = (np.mean(fronts(shop, _SECONDS, algorithm=name)) for name in ("memetic", "nsga2"))
    yield "a generated plant of 80 jobs, tardiness", f"{ours:,.0f}; NSGA-II {other:,.0f}", "", None


def _against_references(files: Path) -> Iterator[Row]:
    figures = pd.read_csv(files / "figures.csv", index_col=0).to_dict("index")
    for name in ("month", "month-with-welders"):
        for objective in ("total_tardiness", "makespan"):
            ours = np.mean(fronts(FlexibleShop.load(files / name, objectives=objective), _SECONDS))
            limit = figures[name][f"annealing_{objective.removeprefix('total_')}"]
            yield (
                f"{name}, {objective}",
                f"{ours:,.0f}",
                f"plain annealing's {limit:,.0f}",
                bool(ours <= limit),
            )

    dispatched, shop = (
        figures["large"]["dispatching_tardiness"],
        FlexibleShop.load(files / "large", objectives="total_tardiness"),
    )

    def has_plan(run: Run) -> bool:
        return bool(run.front.costs.min() <= dispatched)

    first = solve(
        shop, seconds=_LARGE_SECONDS, seed=1, workers=CORES, progress=False, callback=has_plan
    ).seconds
    yield "large, a first plan as good as dispatching", f"{first:.1f} s", "at most 5 s", first <= 5
    found, peaks = [], []
    for seed in SEEDS:
        with tempfile.TemporaryDirectory() as folder:
            budget = "--seconds", _LARGE_SECONDS, "--seed", seed, "--workers", CORES
            peaks.append(
                command(
                    "solve", files / "large", "--objectives", "total_tardiness", *budget, "--out", folder
                )[1]
            )
            found.append(Result.load(folder).front["total_tardiness"].min())
    ours = np.mean(found)
    yield "large, total_tardiness", f"{ours:,.0f}", f"half of {dispatched:,.0f}", bool(ours <= dispatched / 2)
    yield "large, memory", f"{max(peaks) / 1e6:.0f} MB", "under 1 GB", max(peaks) < 1e9
