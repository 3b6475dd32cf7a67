import itertools

import numba
import numpy as np
import pytest

from shopfront.experiments import solve
from shopfront.problems import FlowShop, check_schedule, exhaustive_front
from shopfront.problems.flow_shop import taillard
from shopfront.problems.flow_shop.beam import beam_search
from shopfront.problems.flow_shop.forward_beam import Guide, forward_beam
from tests.problems.searching import points
from tests.problems.shops import OBJECTIVES, random_shop


def insertions(shop, order, source):
    """The objectives of moving one job to each place, from the ordinary decoder."""
    rest = np.delete(order, source)
    return shop.measure(np.array([np.insert(rest, place, order[source]) for place in range(len(order))]))


def singles(shop):
    return shop.data.duration.reshape(len(shop.jobs), -1).astype(np.float32)


SHOPS = [random_shop(FlowShop, seed, jobs=jobs) for seed, jobs in enumerate([1, 2, 15, 16, 17, 33, 40, 40])]


@pytest.mark.kernels
def test_taillards_acceleration_finds_the_best_places():
    best_places = numba.njit(taillard.best_places)
    for shop in SHOPS:
        order, tables = shop.genome.random(), taillard.new_tables(*singles(shop).shape)
        for first in range(0, len(order), 11):
            best_places(singles(shop), shop.data.release, None, order, first, tables)
            for lane in range(min(16, len(order) - first)):
                makespans = insertions(shop, order, first + lane)[:, 0]
                place = int(tables.best[taillard.PLACE, lane])
                assert [tables.best[taillard.MAKESPAN, lane], makespans[place]] == pytest.approx(
                    [min(makespans)] * 2, 1e-5
                )


def test_a_beam_that_holds_every_node_is_exact():
    for seed in range(0, 20, 2):
        shop = random_shop(FlowShop, seed, jobs=6)
        least = shop.measure(np.array(list(itertools.permutations(range(6))), np.int32))[:, 0].min()
        order = beam_search(singles(shop), 720, np.inf, 1.0, np.array([0, 1e9, 0]))
        assert shop.measure(order[None])[0, 0] == pytest.approx(least)
        assert beam_search(singles(shop), 720, least - 0.01, 1.0, np.array([0, 1e9, 0])) is None


@pytest.mark.parametrize(
    "objectives", [*OBJECTIVES, "makespan,total_flow_time", "makespan,total_tardiness,tardy_jobs"]
)
def test_it_finds_the_true_front_of_small_shops(objectives):
    for seed in range(14):
        shop = random_shop(FlowShop, seed, jobs=1 + seed % 7, objectives=objectives)
        result = solve(shop, evaluations=50_000, seed=seed)
        assert points(result.front) == points(exhaustive_front(shop))
        check_schedule(shop, result.schedule(1))


def test_it_solves_a_classic():
    front = solve(FlowShop.load("ta001"), evaluations=3_000_000, seed=1).front
    assert front[["makespan", "total_flow_time"]].min().tolist() == [1278, 14033]


def test_a_beam_for_the_flow_time_that_holds_every_node_is_exact():
    for seed in range(10):
        shop = random_shop(FlowShop, seed, jobs=6)
        least = shop.measure(np.array(list(itertools.permutations(range(6))), np.int32))[:, 1].min()
        idle_weights = np.ones(len(shop.machines), np.float32)
        order = forward_beam(
            singles(shop),
            shop._jobs,
            None,
            720,
            Guide(idle_weights, 0.5, 1.0, 0.0, np.zeros(6)),
            np.array([0, 1e9, 0]),
        )
        assert shop.measure(order[None])[0, 1] == pytest.approx(least, 1e-5)


def test_the_narrowest_beam_follows_smiths_rule_on_one_machine():
    durations, weights = np.random.default_rng(3).uniform(1, 9, (2, 21))
    shop = FlowShop.from_arrays(durations[:, None], weight=weights)
    guide = Guide(np.ones(1, np.float32), 1.0, 1.0, 0.0, np.zeros(21))
    order = forward_beam(singles(shop), shop._jobs, None, 1, guide, np.array([0, 1e9, 0]))
    assert order.tolist() == np.argsort(durations / weights).tolist()


@pytest.mark.parametrize("objectives", ["makespan", "total_flow_time", "makespan,total_tardiness"])
@pytest.mark.parametrize("spread", [0, 900])
def test_the_result_is_the_same_from_any_origin(objectives, spread):
    durations = FlowShop.load("ta042").data.duration.reshape(50, 10)
    release, solutions = np.random.default_rng(1).integers(0, spread + 1, 50), []
    for origin in (0, 1_800_000_000):
        shop = FlowShop.from_arrays(durations, release=release + origin, due_factor=3, objectives=objectives)
        solutions.append(solve(shop, evaluations=100_000, seed=1).front["solution"].tolist())
    assert solutions[0] == solutions[1]
