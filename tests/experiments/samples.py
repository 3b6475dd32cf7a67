"""Small problems and results that the tests of choosing share."""

import dataclasses
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from shopfront.experiments import solve
from shopfront.problems import FlexibleShop, FlowShop, JobShop, Problem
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


def works():
    """A flexible shop with work centres, setups, a night, a repair, a tool and an idle machine."""
    operations = [
        ("gear", "cut", "Saw", 3, 1, "steel", ""),
        ("gear", "turn", "Lathe", 6, 2, "steel", "chuck"),
        ("axle", "cut", "Saw", 2, 1, "brass", ""),
        ("axle", "turn", "Lathe", 4, 1, "brass", "chuck"),
        ("=hub", "cut", "Saw", 4, 0, "steel", ""),
        ("=hub", "turn", "Lathe", 3, 2, "steel", "chuck"),
    ]
    jobs = [("gear", 40, 5), ("axle", 25, 40), ("=hub", 10, 60)]
    machines = [("Saw", "Cutting"), ("Lathe 10", "Lathe"), ("Oven", ""), ("Lathe 2", "Lathe")]
    tables = {
        "operations": (operations, "job operation machine duration setup family needs"),
        "jobs": (jobs, "job quantity due"),
        "machines": (machines, "machine group"),
        "tools": ([("chuck", 1)], "tool count"),
        "shifts": ([("Mon-Fri", "08:00", "16:00")], "days from to"),
        "downtime": ([(2, 3, "Saw")], "from to machine"),
    }
    frames = {name: pd.DataFrame(rows, columns=heads.split()) for name, (rows, heads) in tables.items()}
    with pytest.warns(UserWarning, match="changes no time"):  # the quantities are for the foreman alone
        return FlexibleShop.load(frames, start="2026-03-02 08:00", time_unit="hours")


# By hand: the saw sets up 0-1, cuts the gear 1-5 around its repair, and so on; nights are 8-24 and 32-48.
WORKS_PLAN = (
    'gear/cut@Saw axle/cut@Saw =hub/cut@Saw "gear/turn@Lathe 2" "axle/turn@Lathe 10" "=hub/turn@Lathe 2"'
)


def replanned():
    """One machine, planned a, b, c, d. At 1.5 a is done and b runs; a repair from 2 to 5 makes c and d late.

    The one point does d, which is short, before c, and so saves it.
    """
    jobs = [("a", 1, 9), ("b", 2, 9), ("c", 3, 6), ("d", 1, 7)]
    tables = {
        "operations": pd.DataFrame(jobs, columns=["job", "duration", "due"]).assign(machine="M"),
        "downtime": pd.DataFrame({"machine": ["M"], "from": [2], "to": [5]}),
    }
    shop = FlexibleShop.load(tables, start="2027-03-01", time_unit="hours", now=1.5)
    times = {"start": [0, 1, 3, 6], "end": [1, 3, 6, 7]}
    present = pd.DataFrame({"job": list("abcd"), "operation": "1", "machine": "M", **times})
    return with_solutions(quickly(shop, evaluations=100, initial=present), ["d/1@M c/1@M"])


def crew():
    """Two bays and three people, one of whom has a plus in the name and another a day off.

    The frame is made in two lots by both welders. The rail needs the painter, in one of two modes.
    """
    operations = [
        ("frame", "weld", "Bay 1", 1, "2 Welder", "", "<i>Works"),
        ("rail", "paint", "Bay 2", 2, "Painter + Jig", "slow", "=Yard"),
        ("rail", "paint", "Bay 2", 1, "Painter + Welder", "fast", "=Yard"),
    ]
    people = [("P1", "Welder", "Early"), ("Cut + weld", "Welder", "Early"), ("P3", "Painter", "")]
    tables = {
        "operations": (operations, "job operation machine unit_time needs mode customer"),
        "jobs": ([("frame", 6, 3, 5), ("rail", 2, None, 30)], "job quantity max_lot due"),
        "people": (people, "person skills group"),
        "tools": ([("Jig", 1)], "tool count"),
        "shifts": ([("Mon-Fri", "08:00", "16:00")], "days from to"),
        "downtime": ([("P3", 0, 24)], "machine from to"),
    }
    frames = {name: pd.DataFrame(rows, columns=heads.split()) for name, (rows, heads) in tables.items()}
    return FlexibleShop.load(
        frames, start="2027-03-01 08:00", time_unit="hours", objectives="total_flow_time"
    )
