import random

import numba
import numpy as np
import pytest

from shopfront.experiments import solve
from shopfront.problems import JobShop, check_schedule, exhaustive_front
from shopfront.problems.disjunctive.graph import move, new_graph, update_ends
from shopfront.problems.job_shop import estimates
from shopfront.problems.job_shop.dispatching import dispatch
from shopfront.problems.job_shop.routes import read_genes, write_genes
from tests.problems.searching import points
from tests.problems.shops import OBJECTIVES, random_shop, values_of

REGULAR = [name for name in OBJECTIVES if name != "mean_absolute_deviation"]


@pytest.mark.kernels
def test_moves_keep_the_graph_and_its_order_in_step():
    refused = 0
    for seed in range(40):
        shop = random_shop(JobShop, seed, jobs=4)
        routes, genes = shop._routes, shop.genome.random()
        graph = new_graph(routes.first, routes.duration, routes.release, np.zeros(4))
        read_genes(graph, routes, genes)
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


@pytest.mark.parametrize("seed", range(3))
def test_one_machine_gets_as_few_tardy_jobs_as_by_the_rule_of_moore_and_hodgson(seed):
    draw = np.random.default_rng(seed)
    durations, due, on_time = draw.integers(1, 30, 25), draw.integers(30, 200, 25), []
    for job in due.argsort():
        on_time.append(durations[job])
        if sum(on_time) > due[job]:
            on_time.remove(max(on_time))
    shop = JobShop.from_arrays([[1]] * 25, durations[:, None], due=due, objectives="tardy_jobs")
    assert solve(shop, evaluations=200_000, seed=seed).front.at[1, "tardy_jobs"] == 25 - len(on_time)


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


def test_estimates_are_exact_for_moves_to_the_front_and_never_too_low_for_the_others():
    listing, estimating, seen = numba.njit(estimates.list_moves), numba.njit(estimates.estimate), 0
    weights = np.array([1, 0.5, 0, 2, 3, 0])
    for seed in range(30):
        shop = random_shop(JobShop, seed, jobs=6)
        routes, genes, moves = shop._routes, shop.genome.random(), estimates.new_moves(shop._routes)
        graph = new_graph(routes.first, routes.duration, routes.release, np.zeros(6))
        read_genes(graph, routes, genes)
        update_ends(graph, 0)
        count = listing(graph, shop._jobs, weights, 0.0, 1, moves)
        estimating(graph, routes, shop._jobs, weights, moves, count)
        for lane in range(count):
            moved, target, after = int(moves.moved[lane]), int(moves.target[lane]), genes.copy()
            read_genes(graph, routes, genes)
            is_earlier = graph.place[target] < graph.place[moved]
            if move(graph, moved, target):
                write_genes(graph, routes, after)
                error = moves.table[estimates.ESTIMATE, lane] / (shop.measure(after[None])[0] @ weights) - 1
                assert -1e-5 < error < (1e-5 if is_earlier else np.inf)
                seen += 1
    assert seen > 100


@pytest.mark.kernels
def test_dispatching_leaves_no_machine_idle_while_work_waits_for_it():
    for seed in range(20):
        shop = random_shop(JobShop, seed, jobs=1 + 3 * seed)
        genes = dispatch(shop._routes, shop._jobs, np.random.default_rng(seed).dirichlet([1] * 6))
        schedule = shop.decode(shop.new_individual(genes))
        release = schedule["job"].map(dict(zip(shop.jobs, shop.data.release, strict=True)))
        schedule["ready"] = schedule.groupby("job")["end"].shift().fillna(release)
        for _, queue in schedule.sort_values(["start", "end"]).groupby("machine"):
            first_ready = queue["ready"][::-1].cummin()[::-1]
            assert queue["start"].tolist() == pytest.approx(
                np.fmax(queue["end"].shift(), first_ready).tolist()
            )


def test_a_long_queue_is_dispatched_by_due_date():
    due = np.append(10 + 10 * np.random.default_rng(1).permutation(499), 6000)
    shop = JobShop.from_arrays([[1]] * 500, [[1]] * 500, due=due, release=[0] * 499 + [5999])
    assert dispatch(shop._routes, shop._jobs, np.eye(6)[3]).tolist() == np.argsort(due).tolist()


def test_it_finds_the_best_known_weighted_tardiness_of_a_classic():
    data = JobShop.load("la03").data
    routes, durations = data.machine.reshape(10, 5), data.duration.reshape(10, 5)
    dates = {"due": np.floor(1.3 * durations.sum(axis=1)), "weight": [4] * 2 + [2] * 6 + [1] * 2}
    shop = JobShop.from_arrays(routes, durations, **dates, objectives="total_tardiness")
    assert solve(shop, evaluations=100_000, seed=1).front.at[1, "total_tardiness"] == 1951
