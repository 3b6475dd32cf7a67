import random
import threading

import numpy as np
import pytest
from deap import base

from shopfront.experiments import solve
from shopfront.problems import FlowShop, JobShop
from shopfront.toolboxes import Budget, ParetoArchive, ea_memetic
from shopfront.toolboxes.search.directions import spread_directions
from tests.toolboxes.toys import displacement, plain_toolbox


@pytest.mark.parametrize("budget", [{"evaluations": 200_000}, {"generations": 2}], ids=str)
@pytest.mark.parametrize("shop", [JobShop.load("la21"), FlowShop.load("ta041")], ids=lambda shop: shop.name)
def test_a_seed_gives_one_front_on_any_number_of_workers(shop, budget):
    one, three, other = (solve(shop, seed=s, workers=w, **budget) for s, w in [(1, 1), (1, 3), (2, 3)])
    assert one.front.equals(three.front)
    assert one.evaluations == three.evaluations
    assert not one.front.equals(other.front)


@pytest.mark.parametrize("evaluations", [1, 9, 60, 777, 5000])
@pytest.mark.parametrize("shop", [JobShop.load("la02"), FlowShop.load("ta051")], ids=lambda shop: shop.name)
def test_any_budget_is_spent_and_not_exceeded(shop, evaluations):
    result = solve(shop, evaluations=evaluations, seed=1)
    assert (result.evaluations, result.stop_reason) == (evaluations, "evaluations")


@pytest.mark.parametrize("shop", [JobShop.load("la21"), FlowShop.load("ta051")], ids=lambda shop: shop.name)
def test_it_beats_nsga2_on_a_small_budget_too(shop):
    ours, nsga2 = (solve(shop, name, evaluations=10_000, seed=1).front for name in ("memetic", "nsga2"))
    assert (ours[list(shop.objectives)].min() < nsga2[list(shop.objectives)].min()).all()


def test_a_users_own_search_is_called_and_counted():
    def sort(individual, search):
        search.meter[0] += 1
        individual.sort()
        del individual.fitness.values
        searches.append(search)
        return [individual]

    searches, calls, front = [], [], ParetoArchive()
    toolbox = plain_toolbox(lambda order: calls.append(1) or displacement(order), size=30)
    toolbox.register("improve", sort)
    _, logbook = ea_memetic(toolbox.population(n=4), toolbox, budget=Budget(generations=2), halloffame=front)
    assert front[0] == list(range(30))
    assert logbook[-1]["evaluations"] == len(calls) + len(searches) == 4 + 2 * (4 + 4)


def test_a_search_for_another_evaluator_is_left_alone():
    toolbox, calls = base.Toolbox(), []
    FlowShop.load("ta001").register(toolbox)
    toolbox.register("evaluate", lambda order: calls.append(1) or (order.index(7), order.index(8)))
    _, logbook = ea_memetic(toolbox.population(n=4), toolbox, budget=Budget(evaluations=2000))
    assert len(calls) == 2000
    assert logbook[-1]["makespan"] == 0


def test_an_objective_of_the_users_falls_back_to_the_general_search():
    def first_job_ends(schedule):
        return schedule.loc[schedule["job"] == "1", "end"].max()

    shop = FlowShop.load("ta001", objectives=["makespan", first_job_ends])
    front = solve(shop, evaluations=1500, seed=1).front
    assert front["first_job_ends"].min() == shop.data.duration[:5].sum()
    assert front["makespan"].min() <= 1297


@pytest.mark.parametrize("objectives", [1, 2, 3, 6])
def test_directions_cover_the_simplex_with_its_edges(objectives):
    rows = np.concatenate([spread_directions(8, objectives) for _ in range(200)])
    assert rows.sum(axis=1) == pytest.approx(1)
    assert (rows.min(axis=0) == (objectives == 1)).all()
    assert rows.mean(axis=0) == pytest.approx(1 / objectives, abs=0.03)


def test_a_search_with_no_move_to_make_does_not_crawl_through_a_large_budget():
    shop = JobShop.from_arrays([[1, 2]], [[3, 4]], due=[5], objectives="max_tardiness")
    result = solve(shop, evaluations=10**9, seed=1)
    assert (result.stop_reason, result.front.at[1, "max_tardiness"]) == ("stalled", 2)


def searched(workers, wait=lambda: None, **budget):
    """Run with a search that spends its allowance at once; return what each was told."""

    def spend(individual, search):
        wait()
        search.meter[0] = min(search.meter[1], 10**12)
        told.append((search.seed, search.meter[1]))
        return [individual]

    told, toolbox = [], plain_toolbox(displacement, size=30)
    toolbox.register("improve", spend)
    random.seed(1)
    ea_memetic(toolbox.population(n=8), toolbox, budget=Budget(**budget), workers=workers)
    return sorted(told)


def test_a_time_limit_keeps_every_worker_busy():
    together = threading.Barrier(20, timeout=30)
    assert len(searched(20, together.wait, seconds=60, generations=2)) == 40


def test_a_large_budget_has_searches_for_many_workers_and_the_same_for_few():
    together = threading.Barrier(32, timeout=30)
    first = iter([together.wait] * 32)
    many = searched(32, lambda: next(first, int)(), evaluations=10**9)
    assert many == searched(1, evaluations=10**9)


@pytest.mark.parametrize("seed", range(5))
def test_one_worker_with_long_searches_serves_both_halves_of_the_front_from_the_start(seed):
    def construct(search):
        shares.append(search.direction[0])
        return [toolbox.individual()]

    shares, toolbox = [], base.Toolbox()
    FlowShop.load("ta001").register(toolbox)
    toolbox.register("construct", construct)
    toolbox.improve.seconds = 1000.0
    random.seed(seed)
    ea_memetic(toolbox.population(n=8), toolbox, budget=Budget(seconds=60, generations=1), workers=1)
    assert len(shares) == 2
    assert min(shares) <= 0.5 <= max(shares)


def test_the_ends_get_their_share_of_the_directions():
    assert spread_directions(8, 2, 0.75).max(axis=1).tolist().count(1) == 6
