import numpy as np
import pandas as pd
import pytest
from scipy import stats

from shopfront import analysis
from shopfront.analysis.rank_tests import holm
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


def p_value(table, **options):
    return analysis.pairwise_tests(table, **options)["p_value"].item()


def test_tied_runs_get_the_exact_p_value():
    with pytest.warns(UserWarning, match="at least 4 runs"):
        assert p_value(runs(A=[1] * 3, B=[2] * 3)) == pytest.approx(2 / 20)
    # With two values it is Fisher's exact test.
    expected = stats.fisher_exact([[4, 6], [0, 10]]).pvalue
    assert p_value(runs(A=[1] * 4 + [2] * 6, B=[2] * 10)) == pytest.approx(expected)


@pytest.mark.parametrize(("sizes", "values"), [((5, 7), 4), ((6, 4), 999), ((12, 15), 10**6), ((40, 40), 9)])
def test_the_rank_sum_test_against_scipy(sizes, values):
    rng = np.random.default_rng(values)
    a, b = (rng.integers(values, size=size) for size in sizes)
    method = stats.PermutationMethod() if sum(sizes) < 13 else "asymptotic"
    assert p_value(runs(A=a, B=b)) == pytest.approx(stats.mannwhitneyu(a, b, method=method).pvalue)


@pytest.mark.parametrize(("instances", "values"), [(9, 5), (20, 10**6), (80, 10)])
def test_the_signed_rank_test_against_scipy(instances, values):
    a, b = np.random.default_rng(values).integers(values, size=(2, instances))
    table = pd.concat(runs(instance=f"i{n}", A=[a[n]], B=[b[n]]) for n in range(instances))
    expected = stats.wilcoxon(a, b, method=stats.PermutationMethod() if instances < 10 else "auto").pvalue
    assert analysis.signed_rank_tests(table)["p_value"].item() == pytest.approx(expected)


def test_in_a_group_runs_are_ranked_within_their_instance():
    table = pd.concat(runs(instance=str(n), A=[n + 3, n + 4], B=[n + 1, n + 2]) for n in (0, 100, 200))
    tests = analysis.pairwise_tests(table, groups=dict.fromkeys((0, 100, 200), "all"))
    assert tests[["group", "winner"]].to_numpy().tolist() == [["all", "A"]]
    assert tests["p_value"].item() == pytest.approx(2 / 6**3)


@pytest.mark.filterwarnings("error")
def test_too_few_runs_are_told_and_a_control_needs_fewer():
    def study(count):
        return runs(**{name: 10 * place + np.arange(count) for place, name in enumerate("ABCDEFG")})

    # 21 pairs: 21 * 2/252 is above 0.05, and 21 * 2/924 below it.
    with pytest.warns(UserWarning, match="at least 6 runs"):
        assert set(analysis.pairwise_tests(study(5))["winner"]) == {""}
    assert "" not in set(analysis.pairwise_tests(study(6))["winner"])
    against = analysis.pairwise_tests(study(5), control="G")
    assert against["p_holm"].tolist() == pytest.approx([6 * 2 / 252] * 6)
    with pytest.warns(UserWarning, match="at least 9 instances"):  # 6 * 2/2**8 is above 0.04
        analysis.signed_rank_tests(study(1), control="G", alpha=0.04)
