"""The default solver on flow shops, beside the best-known values, the fronts of longer runs, and pymoo."""

from collections.abc import Iterator

import moocore
import numpy as np
import pandas as pd

from ...analysis import coverage
from ...problems import FlowShop
from ..solving.solve import solve
from .measuring import SEEDS, Row, fronts, gaps, table
from .peers import pymoo_nsga2

_SECONDS = 10.0
_MAKESPANS = ("ta011", "ta041", "ta051", "ta071", "ta081", "ta101", "ta111")
# The best known, as github.com/fontanf/shopschedulingsolver lists them.
_FLOW_TIMES = {
    "ta035": 69_351,
    "ta055": 118_184,
    "ta065": 240_114,
    "ta085": 367_702,
    "ta105": 1_204_433,
    "ta115": 6_560_347,
}
_REFERENCE_SECONDS, _REFERENCE_SEEDS = 40.0, (101, 102)


def run() -> pd.DataFrame:
    """Measure the makespan and the total flow time, each alone, and then their trade-off."""
    shops = {name: FlowShop.load(name, objectives="makespan") for name in _MAKESPANS}
    makespans = {name: (shop, shop.best_known["makespan"]) for name, shop in shops.items()}
    flow_times = {
        name: (FlowShop.load(name, objectives="total_flow_time"), best) for name, best in _FLOW_TIMES.items()
    }
    trade_offs = (row for name in ("ta021", "ta051", "ta081") for row in _front(name))
    return table(
        [*gaps(makespans, _SECONDS, 0.007), *gaps(flow_times, _SECONDS, 0.006), *trade_offs, _origin()]
    )


def _front(name: str) -> Iterator[Row]:
    """Compare with pymoo, and with the union of all these runs and of two that are four times as long."""
    shop = FlowShop.load(name)
    ours = fronts(shop, _SECONDS)
    peer = [pymoo_nsga2.nsga2(shop, _SECONDS, seed, eliminate_duplicates=True)[0] for seed in SEEDS]
    covered = np.mean([coverage(*pair) for pair in zip(ours, peer, strict=True)])
    yield f"{name}, share of pymoo's front that is covered", f"{covered:.1%}", "all", bool(covered == 1)

    longer = fronts(shop, _REFERENCE_SECONDS, _REFERENCE_SEEDS)
    reference = moocore.filter_dominated(np.concatenate(longer + ours + peer))
    own, other = (
        np.mean([moocore.epsilon_mult(front, ref=reference) for front in each]) for each in (ours, peer)
    )
    work = f"{name}, multiplicative epsilon to the reference front"
    yield work, f"{own:.4f}; pymoo {other:.4f}", "at most 1.01", bool(own <= 1.01)


def _origin() -> Row:
    """The budget is in evaluations alone, since no two runs with a time limit are alike."""
    durations = FlowShop.load("ta051").data.duration.reshape(50, 20)
    release, unix_time = np.random.default_rng(1).integers(0, 1500, 50), 1_800_000_000
    shops = (FlowShop.from_arrays(durations, release=release + origin) for origin in (0, unix_time))
    early, late = (
        solve(shop, evaluations=3_000_000, seed=1, progress=False).front[list(shop.objectives)].to_numpy()
        for shop in shops
    )
    is_same = np.array_equal(early, late - [unix_time, 0])
    work = "ta051 with release dates from zero and as Unix times, in 3,000,000 evaluations"
    return work, "the same front" if is_same else "different fronts", "the same front", is_same
