import random

import numpy as np
import pytest
from deap import algorithms, base

from shopfront import experiments, toolboxes
from shopfront.experiments.benchmarks.plants import plant
from shopfront.problems import FlexibleShop, JobShop, check_schedule, exhaustive_front
from shopfront.problems.flexible_shop.search import hybrid_flow_shop
from shopfront.problems.flexible_shop.search.strategy import FlexibleSearch
from tests.problems.flexible_shop.shops import frames, random_shop, shop_of
from tests.problems.searching import check_finds, points


def solve(shop, evaluations=40_000, **settings):
    return experiments.solve(shop, evaluations=evaluations, progress=False, **{"seed": 1, **settings})


def plain_shop(seed, jobs, machines, objectives="makespan"):
    rng = random.Random(seed)
    rows = [
        f"J{job},{step},M{machine},{rng.choice([0, 1.5, *range(1, 9)])}"
        for job in range(jobs)
        for step in range(rng.randint(1, 2) if jobs < 5 else 4)
        for machine in rng.sample(range(machines), rng.randint(1, 2))
    ]
    releases = ";".join(f"J{job},{rng.choice([0, 0, 3])}" for job in range(jobs))
    operations = ";".join(["job,operation,machine,duration", *rows])
    return shop_of(objectives, operations=operations, jobs=f"job,release;{releases}")


def line_shop(seed, jobs, counts):
    rng = random.Random(seed)
    rows = [",".join([f"J{job}", *(str(rng.randint(1, 6)) for _ in counts)]) for job in range(jobs)]
    names = [f"Stage {letter}" for letter in "ABCDE"[: len(counts)]]
    machines = ";".join(f"{name},{count}" for name, count in zip(names, counts, strict=True))
    operations = ";".join([",".join(["job", *names]), *rows])
    return shop_of("makespan", operations=operations, machines=f"machine,count;{machines}")


def test_what_the_annealing_claims_after_many_changes_is_what_the_decoder_finds():
    checked = 0
    for seed in range(60):
        shop = random_shop(seed, jobs=7)
        if len(shop.data.pins) < len(shop.data.operations):
            search = FlexibleSearch(shop.data, shop._shop, shop._chains, None, makespan_alone=False)
            checked += check_finds(shop, search.improve, seed)
    assert checked > 500


@pytest.mark.parametrize("seed", range(24))
def test_the_default_solver_finds_the_whole_front_of_a_small_shop(seed):
    pairs = [
        ("makespan", "total_tardiness"),
        ("total_flow_time", "total_cost"),
        ("max_tardiness", "total_setup_time"),
        ("tardy_jobs", "max_workload", "total_workload"),
    ]
    shop = random_shop(seed, jobs=3, steps=2, objectives=pairs[seed % 4])
    result = solve(shop)
    assert points(result.front) == points(exhaustive_front(shop))
    check_schedule(shop, result.schedule(1))


@pytest.mark.parametrize("seed", range(12))
def test_the_tabu_search_finds_the_least_makespan(seed):
    shop = plain_shop(seed, 4, 3)
    assert points(solve(shop, 5000).front) == points(exhaustive_front(shop))


def test_the_tabu_search_beats_nsga2_and_keeps_to_the_rules():
    shop = plain_shop(1, 25, 6)
    result = solve(shop, 10_000)
    check_schedule(shop, result.schedule(1))
    assert result.front.at[1, "makespan"] < solve(shop, 10_000, algorithm="nsga2").front.at[1, "makespan"]


@pytest.mark.parametrize("seed", range(6))
def test_sixteen_orders_at_once_have_the_makespans_of_each_alone(seed):
    line = hybrid_flow_shop.as_stages(line_shop(seed, 9, [3, 1, 2, 4][: 2 + seed % 3]).data)
    line = line._replace(release=np.float32(np.random.default_rng(seed).integers(0, 9, 9)))
    lanes = hybrid_flow_shop.Candidates(*(hybrid_flow_shop.rows(count) for count in (9, 9, 9, 4, 4, 2)))
    order, moves = np.random.default_rng(seed).permutation(9).astype(np.int32), np.zeros((16, 3), np.int32)
    walked = order.copy()
    hybrid_flow_shop._anneal(
        line, lanes, walked, order.copy(), moves, np.ones(2), -1.0, np.array([0, 32.0, 0, 0])
    )
    for move, makespan in zip(moves, lanes.scores[0], strict=True):
        moved = order.copy()
        hybrid_flow_shop._move(moved, move)
        assert hybrid_flow_shop._timetable(line, moved)[0].max() == makespan


def test_a_hybrid_flow_shop_reaches_its_lower_bound_and_stops():
    shop = line_shop(3, 30, [3, 2, 3])
    result = solve(shop, 10**9)
    check_schedule(shop, result.schedule(1))
    assert result.stop_reason == "optimal"
    assert result.front.at[1, "makespan"] <= shop.data.duration[shop.data.first_option[1::3]].sum() / 2 + 4


@pytest.mark.parametrize(
    ("problem", "name", "optimum"), [(FlexibleShop, "mk08", 523), (JobShop, "la05", 593)]
)
def test_a_run_for_the_makespan_alone_stops_at_the_bound(problem, name, optimum):
    result = solve(problem.load(name, objectives="makespan"), 10**9)
    assert (result.front.at[1, "makespan"], result.stop_reason) == (optimum, "optimal")
    assert solve(problem.load(name, objectives="makespan,total_flow_time"), 3000).stop_reason != "optimal"


def test_a_plant_is_planned_alike_on_any_number_of_workers():
    shop = FlexibleShop.load(plant(30, 2, welders=True))
    one, two = (solve(shop, 30_000, workers=workers) for workers in (1, 2))
    assert one.front.equals(two.front)
    assert one.evaluations <= 30_000
    for point in one.front.index:
        check_schedule(shop, one.schedule(point))
    assert one.front["makespan"].min() < solve(shop, 30_000, algorithm="nsga2").front["makespan"].min()


def test_a_predecessor_is_done_before_its_pin_if_it_can_be():
    operations = "job,machine,duration;A,Saw,4;A,Mill,2;B,Saw,3"
    pin = "job,operation,machine,start;A,2,Mill,{}"
    shop = shop_of("total_flow_time", operations=operations, progress=pin.format(5))
    assert 'The operation "A/1" is not done' in shop.why_infeasible("B A")
    assert points(solve(shop, 2000).front) == [(7 + 7,)]  # B first would give 3 + 7
    hopeless = shop_of("total_flow_time", operations=operations, progress=pin.format(1))
    assert points(solve(hopeless, 2000).front) == [(3 + 7,)]


def test_a_shop_in_which_all_is_done_still_solves():
    shop = shop_of(
        operations="job,machine,duration;A,Saw,4", progress="job,operation,machine,start;A,1,Saw,2"
    )
    result = solve(shop, 200)
    assert points(result.front) == [(6, 6)]
    assert result.schedule(1)["start"].tolist() == [2]


def test_deaps_own_loop_runs_on_it():
    shop, toolbox = FlexibleShop.load("kacem1"), base.Toolbox()
    shop.register(toolbox)
    toolbox.register("select", toolboxes.sel_nsga2)
    random.seed(1)
    population, _ = algorithms.eaMuPlusLambda(
        toolbox.population(n=20), toolbox, 20, 20, 0.6, 0.4, 30, verbose=False
    )
    assert min(each.fitness.values[0] for each in population) <= 16


def test_solutions_as_text():
    tables = frames(
        operations="job,operation,machine,duration;a/b,c,Saw 1|M@2,2;a,b/c,Saw 1,3;a,d,M@2|Saw 1,1"
    )
    shop = FlexibleShop.load(tables)
    for genes in shop.genome:
        assert shop.parse(shop.format(shop.new_individual(genes))) == list(genes)
    assert shop.evaluate(["a", "a/b", "a@Saw 1"]) == {"makespan": 6, "total_flow_time": 11}
    for words, message in [
        (["a", "a"], 'leaves out the operation "a/b/c"'),
        (["a", "a", "a"], "more often than"),
        (["a/d", "a", "a/b"], "which it must follow"),
        (["a@Mill"], "Mill"),
        (["a/d", "a/d"], "twice"),
    ]:
        with pytest.raises(ValueError, match=message):
            shop.parse(words)


def test_the_small_public_cases_by_enumeration_and_by_the_default_solver(shared):
    folder = shared / "inputs" / "flexible-shop"
    for line in (folder / "expected.csv").read_text().splitlines()[1:]:
        name, *objectives, front = line.split(",")
        shop = FlexibleShop.load(folder / name, objectives=objectives)
        expected = [tuple(map(float, point.split(";"))) for point in front.split()]
        assert points(exhaustive_front(shop)) == points(solve(shop).front) == expected, name


@pytest.mark.parametrize("name", ["month", "month-with-welders", "large"])
def test_the_three_plants(shared, name):
    shop = FlexibleShop.load(shared / "data" / "flexible-shop" / "plants" / name)
    result = solve(shop, 200)
    check_schedule(shop, result.schedule(result.pick()))
    assert result.front["total_tardiness"].min() < shop.evaluate()["total_tardiness"] / 10
