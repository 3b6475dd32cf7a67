"""The selections of SPEA2, NSGA-III, SMS-EMOA and MOEA/D, against plain Python and other libraries."""

import itertools
import math
import random

import moocore
import numpy as np
import pytest
from deap import tools

from shopfront.toolboxes import sel_hypervolume, sel_nsga3, sel_spea2
from shopfront.toolboxes.operators.decomposition import Subproblems
from shopfront.toolboxes.operators.scaling import even_directions
from tests.toolboxes.toys import rated


def on_sphere(count, objectives):
    """A front that runs from 0 to 1 in each objective."""
    points = np.abs(np.random.default_rng(random.getrandbits(32)).normal(size=(count, objectives)))
    return np.vstack((np.eye(objectives), points / np.linalg.norm(points, axis=1, keepdims=True)))


def values(individuals):
    return sorted(each.fitness.values for each in individuals)


@pytest.mark.parametrize("select", [sel_spea2, sel_nsga3, sel_hypervolume])
@pytest.mark.parametrize("objectives", [1, 2, 3, 5])
def test_any_number_survive_among_ties_and_the_first_front_goes_last(select, objectives):
    group = [rated(random.choices(range(3), k=objectives), violation=place % 4 == 0) for place in range(24)]
    first = {id(a) for a in group if not any(b.fitness.dominates(a.fitness) for b in group)}
    for k in range(26):
        chosen = set(map(id, select(group, k)))
        assert len(chosen) == min(k, 24)
        assert chosen <= first or first <= chosen


@pytest.mark.parametrize("select", [sel_spea2, sel_nsga3, sel_hypervolume])
def test_the_units_of_an_objective_do_not_matter(select):
    points, chosen = on_sphere(30, 3), []
    for scale in ([1, 1, 1], [1024, 1, 1 / 64]):
        random.seed(1)
        chosen.append(
            [each[0] for each in select([rated(p * scale, genes=[i]) for i, p in enumerate(points)], 10)]
        )
    assert chosen[0] == chosen[1]


@pytest.mark.parametrize("objectives", [2, 3])
def test_spea2_thins_a_front_as_deap_does(objectives):
    group = [rated(point) for point in on_sphere(40, objectives)]
    assert values(sel_spea2(group, 15)) == values(tools.selSPEA2(group, 15))


def test_spea2_fills_up_by_the_strength_of_the_dominators():
    group = [rated([random.random(), random.random()]) for _ in range(40)]
    strengths = [sum(a.fitness.dominates(b.fitness) for b in group) for a in group]

    def raw(each):
        return sum(
            s for s, other in zip(strengths, group, strict=True) if other.fitness.dominates(each.fitness)
        )

    assert list(map(raw, sel_spea2(group, 25))) == sorted(map(raw, group))[:25]


def test_nsga3_keeps_the_point_on_each_direction():
    aimed = even_directions(15, 3)
    others = np.random.default_rng(1).dirichlet([1, 1, 1], 40)
    assert values(sel_nsga3([rated(p) for p in np.vstack((others, aimed))], 15)) == sorted(map(tuple, aimed))


@pytest.mark.parametrize(("objectives", "reference"), [(2, 100), (3, 2)])
def test_the_least_contributor_goes_first(objectives, reference):
    left = list(map(tuple, on_sphere(20, objectives)))
    chosen = sel_hypervolume([rated(point) for point in left], 8)
    while len(left) > 8:
        subsets = itertools.combinations(left, len(left) - 1)
        left = max(subsets, key=lambda rest: moocore.hypervolume(rest, ref=[reference] * objectives))
    assert values(chosen) == sorted(left)


def test_sampled_contributions_beat_chance():
    group = [rated(point) for point in on_sphere(50, 4)]
    volumes = [moocore.hypervolume(values(random.sample(group, 12)), ref=[1.1] * 4) for _ in range(100)]
    assert moocore.hypervolume(values(sel_hypervolume(group, 12)), ref=[1.1] * 4) > max(volumes)


@pytest.mark.parametrize(("count", "objectives"), [(2, 3), (7, 2), (91, 3), (100, 3), (100, 8)])
def test_there_is_a_direction_of_its_own_for_each_member(count, objectives):
    directions = even_directions(count, objectives)
    assert directions.shape == (count, objectives)
    assert directions.sum(axis=1) == pytest.approx(1)
    assert min(itertools.starmap(math.dist, itertools.combinations(directions, 2))) > 0.03


def test_a_child_takes_only_the_neighbouring_places_that_it_suits_better():
    population = [rated(point) for point in [(0, 8), (3, 7), (5, 5), (7, 3), (8, 0)]]
    offspring = [rated((9, 9)), rated((2, 2)), rated((9, 9)), rated((0, 0), violation=1), rated((9, 9))]
    updated = Subproblems(population, 3).update(population, offspring, 0.0)
    assert [each.fitness.values for each in updated] == [(0, 8), (2, 2), (2, 2), (7, 3), (8, 0)]
