"""The default solver on job shops, beside CP-SAT with the same time and cores."""

from collections.abc import Iterator

import moocore
import numpy as np
import pandas as pd

from ...problems import JobShop
from .measuring import SEEDS, Row, fronts, table
from .peers import cp_sat

_SECONDS = 10.0
_INSTANCES = ("ft10", "la29", "la40", "ta01", "ta11", "ta21", "ta31", "ta41")
# The least mean absolute deviation on la02 under each bound on the makespan, proven with CP-SAT.
_LA02 = {655: 335.4, 687: 282.8, 720: 247.1, 786: 181.1, 851: 116.1, 916: 51.1, 1048: 34.8}


def run() -> pd.DataFrame:
    """Measure the makespan alone, then its trade-offs with deviation and with tardiness."""
    return table([*_makespans(), *_deviation(), _tardiness()])


def _makespans() -> Iterator[Row]:
    gaps = []
    for name in _INSTANCES:
        shop = JobShop.load(name, objectives="makespan")
        ours = np.mean(fronts(shop, _SECONDS))
        peer = np.mean([cp_sat.least_makespan(shop, _SECONDS, seed) for seed in SEEDS])
        gaps.append(np.array([ours, peer]) / shop.best_known["makespan"] - 1)
        measured = f"{ours:.1f} ({gaps[-1][0]:.2%}); CP-SAT {peer:.1f} ({gaps[-1][1]:.2%})"
        yield f"{name}, makespan", measured, "not behind CP-SAT", bool(ours <= peer)
    mean, peer_mean = np.mean(gaps, axis=0)
    yield (
        "mean gap to the best known",
        f"{mean:.2%}; CP-SAT {peer_mean:.2%}",
        "at most 0.6%",
        bool(mean <= 0.006),
    )


def _deviation() -> Iterator[Row]:
    found = fronts(JobShop.load("la02"), _SECONDS)
    for bound, optimum in _LA02.items():
        least = np.mean([front[front[:, 0] <= bound, 1].min(initial=np.inf) for front in found])
        allowed = 1.02 * optimum + 2
        work = f"la02, deviation at makespan {bound}"
        yield work, f"{least:.1f}; the optimum is {optimum}", f"at most {allowed:.1f}", bool(least <= allowed)


def _tardiness() -> Row:
    data = JobShop.load("ta11").data
    machines, durations = data.machine.reshape(len(data.jobs), -1), data.duration.reshape(len(data.jobs), -1)
    shop = JobShop.from_arrays(machines, durations, due=np.floor(1.5 * durations.sum(axis=1)))
    ours = fronts(shop, _SECONDS)
    peer = [moocore.filter_dominated(cp_sat.sweep_makespans(shop, _SECONDS, seed)) for seed in SEEDS]
    points = np.concatenate(ours + peer)
    scaled = [(front - points.min(axis=0)) / np.ptp(points, axis=0) for front in ours + peer]
    own, other = np.reshape([moocore.hypervolume(front, ref=[1.1, 1.1]) for front in scaled], (2, -1)).mean(
        axis=1
    )
    work = "ta11, due at 1.5 times each job's work: hypervolume of makespan and tardiness"
    return work, f"{own:.3f}; CP-SAT's sweep {other:.3f}", "more than CP-SAT", bool(own > other)
