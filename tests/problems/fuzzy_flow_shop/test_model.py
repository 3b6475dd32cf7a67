import itertools
import json
import random

import numpy as np
import pandas as pd
import pytest

from shopfront.problems import FlowShop, FuzzyFlowShop, Trapezoid, exhaustive_front

ALL = "fuzzy_makespan,fuzzy_flow_time,makespan_spread"


def test_rega6_has_one_optimum_and_it_is_not_the_printed_one():
    shop = FuzzyFlowShop.load("rega6", ranking="expected")
    makespans = {order: shop.evaluate(order)["fuzzy_makespan"] for order in itertools.permutations("123456")}
    assert {" ".join(order): value for order, value in makespans.items() if value <= 425} == {
        "1 3 5 4 6 2": 425
    }
    assert shop.makespan("3 5 4 6 2 1") == Trapezoid.crisp(500)
    assert exhaustive_front(FuzzyFlowShop.load("rega6")).solution.tolist() == ["1 3 5 4 6 2"]


def test_rega10_has_28_optimal_sequences():
    shop = FuzzyFlowShop.load("rega10")
    tails = np.array(list(itertools.permutations(range(8))), np.int32)
    optimal = []
    for head in itertools.permutations(range(10), 2):
        orders = np.column_stack((np.tile(head, (len(tails), 1)), np.setdiff1d(range(10), head)[tails]))
        ranks = shop.measure(orders.astype(np.int32))[:, 0]
        optimal += (orders[ranks < 76.9573] + 1).tolist()
    assert len(optimal) == 28
    assert [1, 4, 6, 9, 5, 2, 7, 3, 8, 10] in optimal
    assert {shop.makespan(order) for order in optimal} == {Trapezoid(145, 186, 186, 232)}
    assert shop.evaluate(optimal[0])["fuzzy_makespan"] == pytest.approx(76.9572, abs=5e-5)


def test_four_of_the_six_printed_sequences_miss_the_optimum():
    shop = FuzzyFlowShop.load("rega10")
    heads = ["4 1 6 9 7 2 5 3", "4 6 1 9 7 2 5 3", "4 9 6 1 7 2 5 3", "6 4 9 5 3 1 7 2", "1 4 6 9 7 2 5 3"]
    makespans = [shop.describe(f"{head} 8 10")["makespan"] for head in (*heads, "1 4 6 9 5 2 7 3")]
    assert makespans[0] == [146, 187, 187, 232]
    assert [row for row, each in enumerate(makespans, 1) if each != [145, 186, 186, 232]] == [1, 2, 3, 5]


@pytest.mark.kernels
@pytest.mark.parametrize("ranking", ["gyration", "expected", "centroid"])
@pytest.mark.parametrize(("jobs", "machines"), [(1, 1), (1, 3), (4, 1), (6, 4)])
def test_the_evaluator_and_the_schedule_match_plain_fuzzy_arithmetic(jobs, machines, ranking):
    times = {
        pair: Trapezoid(*sorted(random.choices([0, 0.1, 2, 3.7, 9], k=4)), random.choice([1, 1, 0.9, 0.6]))
        for pair in itertools.product(range(jobs), range(machines))
    }
    release, weight = random.choices([0, 4.5], k=jobs), random.choices([1, 2], k=jobs)
    rows = [(j, m, *time.corners, time.w, release[j], weight[j]) for (j, m), time in times.items()]
    table = pd.DataFrame(rows, columns=["job", "machine", *"abcdw", "release", "weight"])
    shop = FuzzyFlowShop.load(table, objectives=ALL, ranking=ranking)
    order = random.sample(range(jobs), jobs)

    free, ends, flows = [0] * machines, {}, []
    for job in order:
        time = Trapezoid.crisp(release[job])
        for machine in range(machines):
            time = free[machine] = ends[job, machine] = time.maximum(free[machine]) + times[job, machine]
        flows += [time + -release[job]] * weight[job]
    expected = [time.rank(ranking), sum(flows).rank(ranking), time.d - time.a]
    assert list(shop.evaluate(order).values()) == pytest.approx(expected)
    written = shop.schedule(order)[["end_a", "end_b", "end_c", "end_d", "height"]]
    np.testing.assert_allclose(written, [(*ends[pair].corners, ends[pair].w) for pair in times])

    twin = FuzzyFlowShop.from_state(json.loads(json.dumps(shop.state())), objectives=ALL)
    assert twin.evaluate(order) == shop.evaluate(order)


def test_a_crisp_shop_keeps_its_values():
    fuzzy = FuzzyFlowShop.load("ta001", objectives=ALL, ranking="centroid")
    assert list(fuzzy.evaluate().values()) == [*FlowShop.load("ta001").evaluate().values(), 0]


def test_an_unknown_ranking_is_refused():
    with pytest.raises(ValueError, match='Did you mean "centroid"'):
        FuzzyFlowShop.load("rega10", ranking="centriod")
