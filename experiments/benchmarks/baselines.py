"""SPEA2, MOEA/D, NSGA-III and SMS-EMOA against pymoo's: in quality, and in speed."""

from statistics import mean

import moocore
import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ...problems import FlowShop
from ...toolboxes import ALGORITHMS, Budget
from ..solving.seeding import seeded
from .measuring import SEEDS, Row, table
from .peers import pymoo_baselines
from .speed import against_pymoo

BASELINES = ("spea2", "moead", "nsga3", "sms-emoa")
_EVALUATIONS = 20_000


def run() -> pd.DataFrame:
    """Compare the last populations on ZDT1 and DTLZ2, and the evaluations a second on ta051."""
    shop = FlowShop.load("ta051")
    speeds = [against_pymoo(shop, name, races=3)[1] for name in BASELINES]
    return table([*speeds, *(quality(name, problem) for name in BASELINES for problem in ("zdt1", "dtlz2"))])


def quality(name: str, problem: str) -> Row:
    """Set our mean hypervolume, with a plain toolbox and the default settings, against pymoo's."""
    ours = mean(_volume(_final_population(name, problem, seed)) for seed in SEEDS)
    peer = mean(_volume(pymoo_baselines.final_population(name, problem, _EVALUATIONS, s)) for s in SEEDS)
    measured = f"{ours / peer:.1%} of pymoo's hypervolume ({ours:.4f} against {peer:.4f})"
    return (
        f"{name} on {problem.upper()}, {_EVALUATIONS:,} evaluations",
        measured,
        "at least 98%",
        ours >= 0.98 * peer,
    )


def _final_population(name: str, problem: str, seed: int) -> ArrayLike:
    toolbox = pymoo_baselines.plain_toolbox(problem)
    with seeded(seed):
        population, _ = ALGORITHMS[name].loop(
            toolbox.population(), toolbox, budget=Budget(evaluations=_EVALUATIONS)
        )
    return [each.fitness.values for each in population]


def _volume(points: ArrayLike) -> float:
    return float(moocore.hypervolume(points, ref=np.full(np.shape(points)[1], 1.1)))
