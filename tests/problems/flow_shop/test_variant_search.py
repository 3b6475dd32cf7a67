import itertools

import numpy as np
import pytest

from shopfront.experiments import solve
from shopfront.problems import exhaustive_front
from shopfront.problems.flow_shop import taillard
from shopfront.problems.flow_shop.arrays import new_arrays
from shopfront.problems.flow_shop.decoder import completion_times
from shopfront.problems.flow_shop.forward_beam import Guide, forward_beam
from shopfront.problems.flow_shop.greedy import insert_greedily, iterate_greedily
from shopfront.problems.flow_shop.insertion import new_scores
from shopfront.problems.flow_shop.pareto import search_direction
from shopfront.problems.flow_shop.tour import reduced_arcs, shorten_tour
from shopfront.problems.search.slots import new_context
from shopfront.toolboxes.search.search import Search
from tests.problems.flow_shop.variants import ALL_OBJECTIVES, COMBINATIONS, name_of, random_variant
from tests.problems.searching import points

ONE_FACTORY = [rules for rules in COMBINATIONS if rules["factories"] == 1]


def arrays_of(shop):
    return new_arrays(shop._durations[None], shop._jobs, None, len(shop.built_in), shop._rules)


def insertions(shop, order):
    """The objectives of moving the last gene to each place, from the ordinary decoder."""
    return shop.measure(np.array([np.insert(order[:-1], place, order[-1]) for place in range(len(order))]))


def context_of(shop, evaluations):
    weights, front = np.ones(len(shop.objectives)), np.empty((0, len(shop.objectives)))
    return new_context(shop, Search(weights, weights, front, np.array([0.0, evaluations, 0, 0]), 0, 1))


def unlimited():
    return np.array([0, 1e9, 0, 0])


@pytest.mark.kernels
@pytest.mark.parametrize("rules", COMBINATIONS, ids=name_of)
def test_insertions_are_scored_as_the_decoder_scores_them(rules):
    for seed, jobs in enumerate([1, 2, 3, 3, 15, 16, 17, 33, 50, 50]):
        shop = random_variant(seed, jobs, objectives=ALL_OBJECTIVES[: 6 + seed % 2], **rules)[0]
        arrays, order = arrays_of(shop), shop.genome.random()
        scores = new_scores(1, len(order), arrays.singles.shape[2])
        for _ in range(3):
            order = np.roll(order, 1)
            search_direction(arrays, order, len(order) - 1, scores, context_of(shop, len(order)))  # one step
            found = (
                scores.table[: len(shop.built_in), : len(order)].T
                + arrays.origin * np.eye(len(shop.built_in))[0]
            )
            np.testing.assert_allclose(found, insertions(shop, order), 1e-4, 1e-3)


@pytest.mark.parametrize("rules", ONE_FACTORY, ids=name_of)
def test_heads_and_tails_find_the_best_places(rules):
    for seed, jobs in enumerate([1, 2, 3, 9, 12, 16, 16]):
        shop = random_variant(seed, jobs, **rules)[0]
        arrays, order = arrays_of(shop), shop.genome.random()
        tables, model = taillard.new_tables(*arrays.singles[0].shape), (arrays.release, arrays.single_rules)
        iterate_greedily(
            arrays, order, tables, context_of(shop, jobs + jobs**2)
        )  # one insertion and one step
        best = tables.best[:, :jobs].T.tolist()
        insert_greedily(arrays.singles[0], *model, order, jobs - 1, tables, unlimited())
        for lane, (makespan, place, without) in enumerate(best):
            rest = np.delete(order, lane)
            makespans = insertions(shop, np.append(rest, order[lane]))[:, 0] - arrays.origin
            assert [makespan, makespans[int(place)]] == pytest.approx([min(makespans)] * 2, 1e-5, 1e-5)
            ends = completion_times(
                rest[None], np.zeros((1, jobs)), arrays.durations[0], arrays.jobs.release, arrays.rules
            )
            assert without == pytest.approx(ends[0, rest].max(initial=0), 1e-5, 1e-5)


@pytest.mark.parametrize("rules", ONE_FACTORY, ids=name_of)
def test_a_beam_that_holds_every_node_is_exact(rules):
    for seed, objective in itertools.product(range(4), (0, 1)):
        shop = random_variant(seed, 5, **rules)[0]
        arrays, orders = arrays_of(shop), np.array(list(shop.genome), np.int32)
        idle_weights = np.ones(arrays.singles.shape[2], np.float32)
        guide = Guide(idle_weights, 0.5, float(objective), 1.0 - objective, np.arange(5.0))
        jobs = arrays.jobs._replace(release=arrays.release)
        order = forward_beam(arrays.singles[0], jobs, arrays.single_rules, 120, guide, unlimited())
        assert shop.measure(order[None])[0, objective] == pytest.approx(
            shop.measure(orders)[:, objective].min()
        )


def test_the_shortest_tour_is_found():
    for size in range(4, 9):
        costs = np.random.default_rng(size).integers(0, 30, (size, size)).astype(float)
        tours = np.array([(0, *rest) for rest in itertools.permutations(range(1, size))])
        arcs = reduced_arcs(costs)
        tour = shorten_tour(arcs, np.arange(size), 1.0, np.array([0, 2e4, 0, 0]))
        assert sorted(tour) == list(range(size))
        assert arcs.costs.min() == pytest.approx(0)
        assert (
            costs[tour, np.roll(tour, -1)].sum() == costs[tours, np.roll(tours, -1, axis=1)].sum(axis=1).min()
        )


@pytest.mark.parametrize("rules", COMBINATIONS[1:], ids=name_of)
def test_it_finds_the_true_front_of_small_shops(rules):
    choices = ["makespan", "total_setup_time", "makespan,total_flow_time", "total_tardiness,total_setup_time"]
    for seed, objectives in enumerate([*choices, "makespan", "makespan", "makespan,tardy_jobs"]):
        shop = random_variant(seed, (6, 6, 6, 5, 1, 6, 2)[seed], objectives=objectives, **rules)[0]
        assert points(solve(shop, evaluations=100_000, seed=seed).front) == points(exhaustive_front(shop))
