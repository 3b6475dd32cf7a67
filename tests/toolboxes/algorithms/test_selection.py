import random
from collections import Counter

import numpy as np
import pytest

from shopfront.toolboxes import (
    Individual,
    Infeasible,
    fitness_class,
    sel_gpsiff,
    sel_random_weights,
    sel_ranking,
    sel_roulette,
)
from shopfront.toolboxes.operators.dominance import dominated, gpsiff, non_dominated
from tests.toolboxes.algorithms.plain import with_values

DRAWS = 20_000


def shares(select, individuals, **arguments):
    counts = Counter(each[0] for each in select(individuals, DRAWS, **arguments))
    return [counts[place] / DRAWS for place in range(len(individuals))]


def beats(a, b):
    return all(a <= b) and any(a < b)


@pytest.mark.parametrize("objectives", [1, 2, 3])
def test_gpsiff_and_dominance_agree_with_their_definitions(objectives):
    points = np.array([[float(random.randrange(4)) for _ in range(objectives)] for _ in range(30)])
    p_less_q = [sum(beats(a, b) - beats(b, a) for b in points) for a in points]
    assert gpsiff(points).tolist() == [each + 30 for each in p_less_q]
    few = points[:5]
    assert dominated(points, few, weakly=False).tolist() == [any(beats(b, a) for b in few) for a in points]
    assert dominated(points, few, weakly=True).tolist() == [any(all(b <= a) for b in few) for a in points]
    kept = non_dominated(with_values(points.tolist(), (-1.0,) * objectives))
    best = {tuple(a) for a in points if not any(beats(b, a) for b in points)}
    assert sorted(each.fitness.values for each in kept) == sorted(best)


def test_the_gpsiff_tournament_is_not_lexicographic():
    # The second dominates the third, and the first stands apart: ranks 2, 1, 3.
    individuals = with_values([(0, 9), (1, 1), (2, 2)])
    assert shares(sel_gpsiff, individuals) == pytest.approx([3 / 9, 5 / 9, 1 / 9], abs=0.015)


@pytest.mark.parametrize(
    ("values", "weight", "expected"),
    [
        ([100, 120, 130], -1.0, [0.75, 0.25, 0]),
        ([100, 110, 130], 1.0, [0, 0.25, 0.75]),
        ([-3, -1, 0], -1.0, [0.75, 0.25, 0]),
        ([0, 0, 0], -1.0, [1 / 3] * 3),
        ([7], -1.0, [1]),
    ],
)
def test_the_roulette_follows_the_lead_over_the_worst(values, weight, expected):
    individuals = with_values([(each,) for each in values], (weight,))
    assert shares(sel_roulette, individuals) == pytest.approx(expected, abs=0.015)


def test_ranking_is_linear_in_the_rank_of_the_chosen_criterion():
    individuals = with_values([(1, 1000), (2, 5), (3, 6)])
    assert shares(sel_ranking, individuals, objective=1) == pytest.approx([1 / 9, 5 / 9, 3 / 9], abs=0.015)


def test_both_of_a_couple_share_their_random_weights():
    parents = sel_random_weights(with_values([(0, 1), (1, 0)]), 201)
    assert len(parents) == 201
    assert parents[:200:2] == parents[1::2]
    assert 70 < parents.count([0]) < 130


@pytest.mark.parametrize("select", [sel_gpsiff, sel_roulette, sel_ranking, sel_random_weights])
def test_a_feasible_solution_is_preferred_to_better_values(select):
    individuals = [Individual([place], fitness_class((-1, -1))()) for place in range(2)]
    individuals[0].fitness.values, individuals[1].fitness.values = Infeasible((1, 1)), (9, 9)
    assert shares(select, individuals)[1] > 0.7
