from collections import Counter

import numpy as np
import pytest
from deap import tools

from shopfront.toolboxes import sel_crowded_tournament, sel_nsga2
from tests.toolboxes.toys import rated


@pytest.mark.parametrize("weights", [(-1,), (-1, -1), (1, -2), (-1, 1, -1)])
def test_it_selects_what_deap_selects(weights):
    generator = np.random.default_rng(len(weights))
    compared = 0
    for _ in range(30):
        population = [rated(tuple(row), weights=weights) for row in generator.random((40, len(weights)))]
        deaps = tools.selNSGA2(population, 20)
        if len(weights) == 1 or np.isfinite(deaps[-1].fitness.crowding_dist):  # else the ends tie
            compared += 1
            assert set(map(id, sel_nsga2(population, 20))) == set(map(id, deaps))
    assert compared > 10


def test_equal_and_infeasible_individuals():
    population = [rated((0, 0), violation=1), *(rated((5, 5)) for _ in range(4))]
    assert sel_nsga2(population, 9)[-1] is population[0]


def test_tournaments_are_won_as_often_as_two_draws_predict():
    population = [rated((rank, rank)) for rank in (2, 0, 1)]
    wins = Counter(each.fitness.values[0] for each in sel_crowded_tournament(population, 9000))
    assert [wins[rank] for rank in range(3)] == pytest.approx([5000, 3000, 1000], rel=0.08)


def add_a_better(survivors):
    survivors.append(rated((-1, -1)))


def spoil_the_best(survivors):
    survivors[0].fitness.values = (99, 99)


@pytest.mark.parametrize("change", [list.reverse, add_a_better, spoil_the_best])
def test_survivors_that_were_changed_in_place_are_ranked_again(change):
    survivors = sel_nsga2([rated((rank, rank)) for rank in range(5)], 5)
    change(survivors)
    wins = Counter(each.fitness.values for each in sel_crowded_tournament(survivors, 20_000))
    assert [values for values, _ in wins.most_common()] == sorted(wins)
