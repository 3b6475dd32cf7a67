"""Small problems and results that the tests of choosing share."""

import dataclasses
from pathlib import Path

import numpy as np
import pandas as pd

from shopfront.experiments import solve
from shopfront.problems import FlowShop, JobShop, Problem
from shopfront.toolboxes.genomes import Permutation

ORDERS = Path(__file__).parents[2] / "examples" / "orders.csv"
AWKWARD = (
    "=1+1",
    "</script><img src=x onerror=alert(1)>",
    "[bold]$\\frac{a}$",
    "007",
    'a,"b";c',
    "__proto__",
    "-Ünï 工",
    "#N/A",
)


def quickly(problem, **options):
    return solve(problem, "nsga2", **{"evaluations": 1500, "seed": 1, "progress": False, **options})


def orders(**options):
    return JobShop.load(ORDERS, **options)


def awkward_shop():
    """A flow shop with labels that look like code, fractional times, releases and due dates."""
    random = np.random.default_rng(4)
    count = len(AWKWARD)
    return FlowShop.from_arrays(
        random.integers(1, 99, (count, 4)) / 10,
        jobs=AWKWARD,
        machines=("@SUM(A1)", "<b>oven</b>", "$x^2$", "NA"),
        release=random.integers(0, 9, count),
        due=random.integers(15, 60, count),
        objectives=("makespan", "total_tardiness", "total_flow_time"),
    )


def with_solutions(result, solutions):
    """The same result with these solutions for a front, dominated or not."""
    rows = [{**result.problem.evaluate(each), "solution": each} for each in solutions]
    rows.sort(key=lambda row: row["makespan"])
    front = pd.DataFrame(rows, pd.RangeIndex(1, len(rows) + 1, name="point"))
    return dataclasses.replace(result, front=front)


class Queue(Problem):
    """A user's own problem, whose schedule no picture suits."""

    def __init__(self):
        super().__init__(Permutation(5), built_in=("early", "late"), labels=["007", "b", "c", "d", "NA"])

    def measure(self, genes):
        return np.column_stack((genes @ np.arange(5), genes @ np.arange(5)[::-1]))

    def decode(self, individual):
        return pd.DataFrame(
            {
                "ticket": [self.labels[gene] for gene in individual],
                "wait": [np.nan, -0.5, 1, 1.5, 2],
                "tags": [["x"]] * 5,
            }
        )
