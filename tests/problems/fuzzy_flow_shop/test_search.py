import numpy as np
import pandas as pd
import pytest

from shopfront.experiments import solve
from shopfront.problems import FuzzyFlowShop, exhaustive_front
from tests.problems.searching import points


@pytest.mark.parametrize("ranking", ["gyration", "expected", "centroid"])
@pytest.mark.parametrize("objectives", ["fuzzy_makespan", "fuzzy_makespan,fuzzy_flow_time,makespan_spread"])
def test_it_finds_the_true_front_of_small_shops(objectives, ranking):
    for jobs in range(1, 7):
        corners = np.sort(np.random.default_rng(jobs).integers(0, 40, (jobs * 3, 4)), axis=1) / 2
        job, machine = np.indices((jobs, 3)).reshape(2, -1) + 1
        table = pd.DataFrame(corners, columns=list("abcd")).assign(job=job, machine=machine)
        shop = FuzzyFlowShop.load(table, objectives=objectives, ranking=ranking)
        assert points(solve(shop, evaluations=50_000, seed=jobs).front) == points(exhaustive_front(shop))


def test_it_reaches_the_optimum_of_rega10():
    front = solve(FuzzyFlowShop.load("rega10"), evaluations=20_000, seed=1).front
    assert front.at[1, "fuzzy_makespan"] == pytest.approx(76.9572, abs=1e-4)
