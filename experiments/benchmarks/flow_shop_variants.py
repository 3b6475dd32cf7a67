"""The default solver on flow shops with setups, no waiting, blocking and factories.

The makespans need public files that the project does not ship; the manual's page on performance says which.
"""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ...analysis import coverage
from ...problems import FlowShop
from .measuring import SEEDS, Row, fronts, public_files, table

_SECONDS = 10.0
_TAILLARD = "ta031 ta051 ta081 ta101 ta111"
# By variant: its layout, its options, the greatest mean gap to the best-known makespans, and the instances.
_PUBLISHED: dict[str, tuple[str, dict[str, bool], float, str]] = {
    "setups": (
        "sdst-flow-shop",
        {"setups": True},
        0.01,
        "sdst10_ta041 sdst50_ta051 sdst100_ta041 sdst125_ta081 sdst50_ta101",
    ),
    "no-wait": ("no-wait-blocking-flow-shop", {"no_wait": True}, 0.003, _TAILLARD),
    "blocking": ("no-wait-blocking-flow-shop", {"blocking": True}, 0.015, _TAILLARD),
    "factories": ("distributed-flow-shop", {}, 0.008, "ta021_4 ta041_4 ta051_6 ta081_4 ta101_5"),
}
_FRONTS: list[dict[str, Any]] = [
    {"setups": True},
    {"no_wait": True},
    {"blocking": True},
    {"factories": 4},
    {"setups": True, "blocking": True, "factories": 3},
]


def run(seeds: Sequence[int] = SEEDS, seconds: float = _SECONDS) -> pd.DataFrame:
    """Measure the makespan alone, and then its trade-off with the total flow time."""
    rows = [row for variant in _PUBLISHED for row in _makespans(variant, seeds, seconds)]
    return table(
        rows + [_front(name, rules, seeds, seconds) for name in ("ta011", "ta051") for rules in _FRONTS]
    )


def _makespans(variant: str, seeds: Sequence[int], seconds: float) -> Iterator[Row]:
    layout, options, target, names = _PUBLISHED[variant]
    if (folder := public_files(f"families/{layout}")) is None:
        return
    figures, gaps = pd.read_csv(folder / "figures.csv", index_col="name").to_dict("index"), []
    for name in names.split():
        known = figures.get(name) or figures[f"{name}-{variant}"]
        shop = FlowShop.load(folder / known["file"], layout=layout, objectives="makespan", **options)
        value = np.mean(fronts(shop, seconds, seeds))
        gaps.append(value / known["best_known"] - 1)
        yield f"{variant}, {name}", f"{value:.1f} ({gaps[-1]:.2%})", "", None
    mean = float(np.mean(gaps))
    yield f"{variant}, mean gap to the best known", f"{mean:.2%}", f"at most {target:.1%}", mean <= target


def _front(name: str, rules: dict[str, Any], seeds: Sequence[int], seconds: float) -> Row:
    """Compare with NSGA-II at equal time, on one of Taillard's instances with random setups from 1 to 49."""
    plain = FlowShop.load(name)
    jobs, machines = len(plain.jobs), len(plain.machines)
    setups = np.random.default_rng(1).integers(1, 50, (machines, jobs, jobs)) if "setups" in rules else None
    options: dict[str, Any] = rules | {"setups": setups}
    shop = FlowShop.from_arrays(plain.data.duration.reshape(jobs, machines), **options)
    pairs = zip(fronts(shop, seconds, seeds), fronts(shop, seconds, seeds, algorithm="nsga2"), strict=True)
    covered = float(np.mean([coverage(*pair) for pair in pairs]))
    work = f"{name} with {', '.join(shop.data.variants)}, share of NSGA-II's front that is covered"
    return work, f"{covered:.1%}", "all", covered == 1
