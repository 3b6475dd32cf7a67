"""The default solver on flow shops, beside the best-known makespans, reference fronts and pymoo.

Reference fronts are read from `data/fronts/<instance>-front.csv` in the folder that the environment
variable SHOPFRONT_SHARED names. Without it, the rows that need them say so.
"""

import os
from collections.abc import Iterator
from pathlib import Path

import moocore
import numpy as np
import pandas as pd

from ...analysis import coverage
from ...problems import FlowShop
from .measuring import SEEDS, Row, fronts, table
from .peers import pymoo_nsga2

_SECONDS = 10.0


def run() -> pd.DataFrame:
    """Measure the makespan alone, then its trade-off with the total flow time."""
    return table([*_makespans(), *(row for name in ("ta021", "ta051", "ta081") for row in _front(name))])


def _makespans() -> Iterator[Row]:
    gaps = []
    for name in ("ta011", "ta041", "ta051", "ta071", "ta081", "ta101", "ta111"):
        shop = FlowShop.load(name, objectives="makespan")
        makespan = np.mean(fronts(shop, _SECONDS))
        gaps.append(makespan / shop.best_known["makespan"] - 1)
        yield f"{name}, makespan", f"{makespan:.1f} ({gaps[-1]:.2%})", "", None
    yield "mean gap to the best known", f"{np.mean(gaps):.2%}", "at most 0.7%", bool(np.mean(gaps) <= 0.007)


def _front(name: str) -> Iterator[Row]:
    shop = FlowShop.load(name)
    ours = fronts(shop, _SECONDS)
    peer = [pymoo_nsga2.nsga2(shop, _SECONDS, seed, eliminate_duplicates=True)[0] for seed in SEEDS]
    covered = np.mean([coverage(*pair) for pair in zip(ours, peer, strict=True)])
    yield f"{name}, share of pymoo's front that is covered", f"{covered:.1%}", "all", bool(covered == 1)

    work = f"{name}, multiplicative epsilon to the reference front"
    path = Path(os.environ.get("SHOPFRONT_SHARED", ""), "data", "fronts", f"{name}-front.csv")
    if not path.is_file():
        yield work, "no reference front", "at most 1.01", None
        return
    reference = pd.read_csv(path)[list(shop.objectives)].to_numpy(float)
    own, other = (
        np.mean([moocore.epsilon_mult(front, ref=reference) for front in each]) for each in (ours, peer)
    )
    yield work, f"{own:.4f}; pymoo {other:.4f}", "at most 1.01", bool(own <= 1.01)
