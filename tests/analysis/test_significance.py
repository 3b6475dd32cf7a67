import numpy as np
import pandas as pd
import pytest

from shopfront import analysis
from shopfront.analysis.significance import holm
from tests.analysis.studies import made_up_history


def runs(indicator="hypervolume", instance="x", **samples):
    rows = [(instance, name, run, v) for name, values in samples.items() for run, v in enumerate(values, 1)]
    return pd.DataFrame(rows, columns=["instance", "algorithm", "run", indicator])


def test_holm_steps_down_and_never_falls():
    np.testing.assert_allclose(holm(np.array([0.04, 0.01, 0.03, 0.6])), [0.09, 0.04, 0.09, 0.6])


@pytest.mark.parametrize(("indicator", "winner", "a12"), [("hypervolume", "B", 0), ("epsilon", "A", 1)])
def test_samples_that_do_not_overlap(indicator, winner, a12):
    table = runs(indicator, A=range(5), B=range(5, 10), C=range(10, 15))
    first = analysis.pairwise_tests(table, indicator).iloc[0]
    # Two of the 252 ways to deal ten ranks to two samples of five are this extreme.
    assert (first["p_value"], first["p_holm"]) == pytest.approx((2 / 252, 6 / 252))
    assert (first["winner"], first["a12"], first["effect"]) == (winner, a12, "large")


def test_a_tie_counts_half_in_the_effect_size():
    row = analysis.pairwise_tests(runs(A=[1, 2, 3], B=[2, 2])).iloc[0]
    assert (row["a12"], row["winner"]) == (0.5, "")


def test_an_objective_can_be_tested_and_an_empty_run_is_the_worst():
    data = {"A": [[(value,)] for value in range(5)], "B": [[]] * 5}
    assert analysis.pairwise_tests(data, "f1")["winner"].tolist() == ["A"]


@pytest.mark.filterwarnings("error")
def test_all_tied():
    table = pd.concat([runs(instance=name, A=[1, 1], B=[1, 1], C=[1, 1]) for name in "xy"])
    assert set(analysis.pairwise_tests(table)["p_holm"]) == {1}
    result = analysis.friedman_test(table)
    assert (result.p_value, result.ranks["mean_rank"].tolist()) == (1, [2, 2, 2])


def test_friedman_on_unanimous_instances():
    table = pd.concat(
        [runs(instance=name, A=[1], B=[3], C=[2]) for name in "wxyz"] + [runs(instance="v", A=[9])]
    )
    result = analysis.friedman_test(table)
    assert result.ranks.to_numpy().tolist() == [["B", 1], ["C", 2], ["A", 3]]
    assert result.p_value == pytest.approx(np.exp(-8 / 2))  # a chi-square of 8 with two degrees of freedom
    assert result.critical_difference == pytest.approx(2.3437 * np.sqrt(12 / 24), abs=1e-3)


def test_two_algorithms_get_the_sign_test():
    assert analysis.friedman_test(made_up_history(instances="uvwxyz", runs=1)).p_value == pytest.approx(
        2 / 64
    )
