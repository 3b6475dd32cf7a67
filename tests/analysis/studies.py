"""Made-up studies in which the earlier algorithms are the better."""

import numpy as np
import pandas as pd
from deap.tools import Logbook


def made_up_history(
    algorithms=("A", "B"), instances=("one", "two"), runs=6, objectives=2, points=12, gap=0.15
):
    rng = np.random.default_rng(1)
    names = ["makespan", "total_flow_time", "max_tardiness", "tardy_jobs", "f5", "f6"][:objectives]
    keys = [(i, a, r) for i in instances for a in algorithms for r in range(1, runs + 1)]
    table = pd.DataFrame(keys, columns=["instance", "algorithm", "run"])
    table = table.loc[table.index.repeat(4 * points)].reset_index(drop=True)
    table["evaluations"] = np.tile(np.repeat([100, 400, 1000, 2000], points), len(keys))
    directions = rng.random((len(table), objectives))
    sphere = 1.3 - directions / np.linalg.norm(directions, axis=1, keepdims=True)
    lag = gap * table["algorithm"].map(algorithms.index) + 40 / table["evaluations"]
    table[names] = (1000 * (sphere + lag.to_numpy()[:, None] + 0.1 * rng.random(sphere.shape))).round()
    return table


def logbook_of(*generations, objectives=("cost", "time"), weights=(-1, -1)):
    """A logbook with these new points in generations of 100 evaluations."""
    logbook = Logbook()
    for gen, points in enumerate(generations):
        first = {"objectives": objectives, "weights": weights} if gen == 0 else {}
        new = {"new_points": np.array(points, dtype=float)} if points else {}
        logbook.record(gen=gen, evaluations=100 * (gen + 1), **first, **new)
    return logbook
