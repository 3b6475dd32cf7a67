from functools import partial

import pytest

from shopfront.experiments import solve
from shopfront.problems import SetupCoordination, exhaustive_front
from shopfront.problems.setup_coordination.search import improve
from tests.problems.searching import check_finds, points
from tests.problems.setup_coordination.instances import random_tables

CHOICES = [None, "max_changeovers", "total_changeovers,setup_frequency", "x0_changeovers,max_changeovers"]


@pytest.mark.kernels
@pytest.mark.parametrize("objectives", CHOICES)
@pytest.mark.parametrize("costs", [False, True])
def test_finds_have_the_values_that_the_search_claims(costs, objectives):
    for seed, (batches, precedences) in enumerate([(2, 0), (2, 1), (3, 0), (9, 5), (30, 0), (30, 60)]):
        tables = random_tables(batches, attributes=3, costs=costs, precedences=precedences)
        line = SetupCoordination.load(tables, objectives=objectives)
        assert check_finds(line, partial(improve, line._line, line._partners), seed)


@pytest.mark.parametrize("objectives", CHOICES)
@pytest.mark.parametrize(("batches", "costs", "precedences"), [(1, True, 0), (8, False, 0), (8, True, 4)])
def test_the_memetic_finds_the_true_front(batches, costs, precedences, objectives):
    tables = random_tables(batches, costs=costs, precedences=precedences)
    line = SetupCoordination.load(tables, objectives=objectives)
    assert points(solve(line, evaluations=200_000, generations=16, seed=1, workers=1).front) == points(
        exhaustive_front(line)
    )
