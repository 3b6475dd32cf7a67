from functools import partial

import numpy as np
import pandas as pd
import pytest

from shopfront.experiments import solve
from shopfront.problems import ProcessSequencing, exhaustive_front
from shopfront.problems.process_sequencing.search import improve
from tests.problems.process_sequencing.instances import random_tables
from tests.problems.searching import check_finds, points

CHOICES = [None, "total_flow_time", "workload_unbalance", "max_workload"]


@pytest.mark.kernels
@pytest.mark.parametrize("objectives", CHOICES)
def test_finds_have_the_values_that_the_search_claims(objectives):
    checked = 0
    for seed in range(12):
        plant = ProcessSequencing.load(random_tables(1 + seed, 1 + seed % 5), objectives=objectives)
        flexible = np.flatnonzero(plant.genome.choices > 1).astype(np.int32)
        checked += bool(check_finds(plant, partial(improve, plant._plant, flexible), seed))
    assert checked >= 5


@pytest.mark.parametrize("objectives", CHOICES)
@pytest.mark.parametrize("name", ["m1o4", "m3o10"])
def test_the_memetic_finds_the_true_front(name, objectives):
    plant = ProcessSequencing.load(name, objectives=objectives)
    assert points(solve(plant, evaluations=200_000, generations=16, seed=1, workers=1).front) == points(
        exhaustive_front(plant)
    )


@pytest.mark.parametrize(
    ("capacity", "trip", "cause"),
    [
        (5, 1, 'Machine "B" is overloaded: 6 for a capacity of 5'),
        (50, -1, 'link from machine "A" to machine "B"'),
    ],
)
def test_without_a_feasible_plan_the_cause_is_named(capacity, trip, cause):
    operations = {"part": "P", "operation": [1, 2, 2], "machine": list("ABC"), "time": [1, 3, 90]}
    tables = {
        "operations": pd.DataFrame(operations),
        "parts": pd.DataFrame({"part": ["P"], "volume": 2}),
        "machines": pd.DataFrame({"machine": list("ABC"), "capacity": capacity}),
        "transport": pd.DataFrame({"from": "A", "to": list("BC"), "time": [trip, 1]}),
    }
    plant = ProcessSequencing.load(tables)
    assert cause in solve(plant, evaluations=2000, seed=1).infeasibility
    with pytest.raises(ValueError, match=f"no feasible solution.*{cause}"):
        exhaustive_front(plant)
