import random

import pandas as pd
import pytest

from shopfront import experiments
from shopfront.problems import FuzzyFlowShop, Trapezoid

OBJECTIVES = ("fuzzy_makespan", "fuzzy_flow_time", "makespan_spread")


@pytest.mark.parametrize("ranking", ["gyration", "expected", "centroid"])
@pytest.mark.parametrize("seed", range(4))
def test_it_agrees_with_plain_python(ranking, seed):
    rng = random.Random(seed)
    times = [[sorted(rng.uniform(1, 30) for _ in range(4)) for _ in range(3)] for _ in range(5)]
    terms = [(rng.randrange(40), rng.randrange(1, 4)) for _ in times]
    rows = [(f"J{j}", f"M{m}", *times[j][m], *terms[j]) for j in range(5) for m in range(3)]
    table = pd.DataFrame(rows, columns=["job", "machine", *"abcd", "release", "weight"])
    shop = FuzzyFlowShop.load(table, objectives=OBJECTIVES, ranking=ranking, maximum="ranking")

    order, free, flow = rng.sample(range(5), 5), [Trapezoid.crisp(0)] * 3, Trapezoid.crisp(0)
    for job in order:
        release, weight = terms[job]
        time = Trapezoid.crisp(release)
        for machine, corners in enumerate(times[job]):
            time = free[machine] = max(time, free[machine], key=lambda t: t.rank(ranking)) + Trapezoid(
                *corners
            )
        flow += Trapezoid(*(weight * (corner - release) for corner in time.corners))

    solution = " ".join(f"J{job}" for job in order)
    expected = time.rank(ranking), flow.rank(ranking), time.d - time.a
    assert tuple(shop.evaluate(solution).values()) == pytest.approx(expected)
    assert shop.makespan(solution).corners == pytest.approx(time.corners)


def test_the_two_maxima_differ_on_a_printed_sequence():
    shops = [FuzzyFlowShop.load("rega10", maximum=maximum) for maximum in ("corners", "ranking")]
    found = [shop.makespan("4 1 6 9 7 2 5 3 8 10").corners for shop in shops]
    assert found == [(146, 187, 187, 232), (144, 185, 185, 232)]
    assert shops[0].checksum != shops[1].checksum


def test_a_stored_result_keeps_its_maximum(tmp_path):
    shop = FuzzyFlowShop.load("rega10", maximum="ranking")
    experiments.solve(shop, evaluations=500, seed=1, workers=1).save(tmp_path / "run")
    result = experiments.Result.load(tmp_path / "run")
    value, solution = result.front.iloc[0]
    assert result.problem.maximum == "ranking"
    assert value == pytest.approx(shop.makespan(solution).rank())


def test_an_unknown_maximum_is_refused():
    with pytest.raises(ValueError, match='Did you mean "ranking"'):
        FuzzyFlowShop.load("rega10", maximum="rank")
