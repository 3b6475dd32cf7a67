"""The default solver on the literature's flexible job shops and hybrid flow shops, beside PyJobShop.

It needs public files that the project does not ship; the manual's page on performance says which.
"""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from ...problems import FlexibleShop
from .measuring import Row, fronts, public_files, table
from .peers import py_job_shop

_SECONDS, _FRONT_SECONDS, _PEER_SECONDS = 10.0, 5.0, 60.0
# Proven lower bounds and best-known makespans, from github.com/ScheduleOpt/benchmarks (CC BY-SA 4.0).
_MAKESPANS = {
    "mk06": (57, 57),
    "mk10": (189, 193),
    "mk15": (333, 333),
    "dpp07a": (2216, 2254),
    "dpp13a": (2206, 2236),
    "dpp18a": (2057, 2070),
    "seti5xx": (1194, 1194),
    "la29_rdata": (993, 994),
    "abz8_edata": (625, 636),
    "la36_vdata": (948, 948),
    "behnke15": (219, 228),
    "behnke40": (415, 419),
}
# What PyJobShop reached in 900 s, as github.com/PyJobShop/Experiments lists it.
_HYBRID = {
    "hfs0001": 982,
    "hfs0181": 1288,
    "hfs0361": 1869,
    "hfs0541": 2231,
    "hfs0721": 2696,
    "hfs0901": 3128,
    "hfs1081": 3517,
    "hfs1261": 4007,
}
# Makespan, total workload and largest workload. CP-SAT proves all these fronts complete but kacem4's.
_FRONTS = {
    "kacem1": "11 32 10, 11 34 9, 12 32 8, 13 33 7",
    "kacem2": "11 61 11, 11 62 10, 12 60 12",
    "kacem3": "7 42 6, 7 43 5, 8 41 7, 8 42 5",
    "kacem4": "11 91 11, 11 93 10",
    "kacem8x8": "14 77 12, 15 75 12, 16 73 13, 16 77 11",
    "mk01": "40 162 38, 40 164 37, 40 167 36, 41 160 38, 41 163 37, "
    "42 156 40, 42 158 39, 42 165 36, 43 154 40, 45 153 42",
}


def run() -> pd.DataFrame:
    """Measure whole fronts, the makespan of hybrid flow shops, and that of flexible job shops."""
    files = public_files("flexible-shop")
    return table([*_fronts(), *([*_hybrid(files), *_makespans(files)] if files else ())])


def _fronts() -> Iterator[Row]:
    for name, text in _FRONTS.items():
        known = {tuple(map(int, point.split())) for point in text.split(",")}
        found = [
            len(known & set(map(tuple, each))) for each in fronts(FlexibleShop.load(name), _FRONT_SECONDS)
        ]
        measured = f"{', '.join(map(str, found))} of {len(known)}"
        yield f"{name}, points of the front", measured, "all, in every run", min(found) == len(known)


def _hybrid(files: Path) -> Iterator[Row]:
    gains = []
    for name, published in _HYBRID.items():
        matrix = pd.read_csv(next(files.rglob(f"{name}.csv")))
        machines = pd.DataFrame({"machine": matrix.columns[1:], "count": 3})
        shop = FlexibleShop.load({"operations": matrix, "machines": machines}, objectives="makespan")
        ours = np.mean(fronts(shop, _SECONDS))
        gains.append(1 - ours / published)
        yield f"{name}, makespan", f"{ours:.1f}; PyJobShop {published}", "no worse", bool(ours <= published)
    yield "mean gain over PyJobShop's 900 s", f"{np.mean(gains):.2%}", "3%", bool(np.mean(gains) >= 0.03)


def _makespans(files: Path) -> Iterator[Row]:
    gaps = []
    for name, (bound, best) in _MAKESPANS.items():
        shop = FlexibleShop.load(next(files.rglob(f"{name}.fjs")), objectives="makespan")
        ours = np.mean(fronts(shop, _SECONDS))
        gaps.append(ours / best - 1)
        peer, words = float(bound), "optimal"  # which no peer can beat
        if ours > bound:
            peer = min(py_job_shop.least_makespan(shop, _PEER_SECONDS, each) for each in py_job_shop.WORKERS)
            words = f"PyJobShop in {_PEER_SECONDS:g} s {peer:g}"
        yield f"{name}, makespan", f"{ours:.1f} ({gaps[-1]:.2%}); {words}", "not behind", bool(ours <= peer)
    yield "mean gap to the best known", f"{np.mean(gaps):.2%}", "at most 1.5%", bool(np.mean(gaps) <= 0.015)
