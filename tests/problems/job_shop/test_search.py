import random

import numpy as np
import pytest

from shopfront.experiments import solve
from shopfront.problems import JobShop, check_schedule, exhaustive_front
from shopfront.problems.job_shop.graph import arrange, move, new_graph, update_ends, write_genes
from tests.problems.searching import points
from tests.problems.shops import OBJECTIVES, random_shop, values_of

REGULAR = [name for name in OBJECTIVES if name != "mean_absolute_deviation"]


def test_moves_keep_the_graph_and_its_order_in_step():
    refused = 0
    for seed in range(40):
        shop = random_shop(JobShop, seed, jobs=4)
        routes, genes = shop._routes, shop.genome.random()
        graph = new_graph(routes, routes.duration, routes.release, np.zeros(4))
        arrange(graph, routes, genes)
        for _ in range(20):
            one = random.randrange(len(genes))
            others = np.flatnonzero((routes.machine == routes.machine[one]) & (np.arange(len(genes)) != one))
            refused += len(others) and not move(graph, one, random.choice(others))
            update_ends(graph, 0)
            write_genes(graph, routes, genes)
            assert graph.ends[: len(genes)] == pytest.approx(
                shop.decode(shop.new_individual(genes))["end"].to_numpy()
            )
    assert refused > 20


@pytest.mark.parametrize(
    "objectives", [*REGULAR, "makespan,total_tardiness", "total_flow_time,tardy_jobs,makespan"]
)
def test_it_finds_the_true_front_of_small_shops(objectives):
    for seed in range(12):
        shop = random_shop(JobShop, seed, jobs=1 + seed % 4, most=3, objectives=objectives)
        assert points(solve(shop, evaluations=20_000, seed=seed).front) == points(exhaustive_front(shop))


@pytest.mark.parametrize(
    "objectives", ["mean_absolute_deviation", "makespan,mean_absolute_deviation", OBJECTIVES]
)
def test_every_schedule_is_valid_and_has_its_values_waiting_included(objectives):
    waited = False
    for seed in range(20):
        shop = random_shop(JobShop, seed, objectives=objectives)
        result = solve(shop, evaluations=3000, seed=seed)
        for point, row in result.front.iloc[:: 1 + len(result.front) // 10].iterrows():
            check_schedule(shop, result.schedule(point))
            assert shop.evaluate(row["solution"]) == row.drop("solution").to_dict()
            assert values_of(shop, result.schedule(point)) == pytest.approx(row.drop("solution").to_dict())
            waited |= "@" in row["solution"]
    assert waited


def test_tabu_search_solves_a_classic():
    assert (
        solve(JobShop.load("la16", objectives="makespan"), evaluations=1_000_000, seed=1).front.at[
            1, "makespan"
        ]
        <= 946
    )


def test_waiting_comes_near_the_proven_optima_of_la02():
    front = solve(JobShop.load("la02"), evaluations=6_000_000, seed=1).front
    for bound, optimum in {786: 181.1, 916: 51.1, 1048: 34.8}.items():
        assert (
            optimum
            <= front[front["makespan"] <= bound]["mean_absolute_deviation"].min()
            <= 1.02 * optimum + 2
        )
