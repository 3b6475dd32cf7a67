import math
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from deap.benchmarks.tools import diversity
from pymoo.indicators.gd import GD
from pymoo.indicators.hv import HV
from pymoo.indicators.igd import IGD
from pymoo.indicators.igd_plus import IGDPlus
from pymoo.indicators.spacing import SpacingIndicator

from shopfront import analysis
from tests.analysis.studies import logbook_of, made_up_history

# Scaled, A is (0, 1), (.5, .5), (1, 0) and B is (.5, 1), (1, 0).
RUNS = {"A": [(0, 30), (5, 20), (10, 10)], "B": [(5, 30), (10, 10)]}


def test_values_worked_by_hand():
    expected = [[3, 3, 0, 0.46, 0, 0], [2, 1, 0, 0.16, 1 / 3, 0.5]]
    np.testing.assert_allclose(analysis.indicator_table(RUNS).iloc[:, 3:], expected, atol=1e-12)


def test_spacing_takes_city_block_distances_and_divides_by_one_less():
    # The distances are 2, 2 and 5, about their mean of 3.
    assert analysis.spacing([(0, 4), (1, 3), (3, 0)]) == pytest.approx(np.sqrt((1 + 1 + 4) / 2))
    assert np.isnan(analysis.spacing([(1, 1)]))


def test_maximising_the_negative_changes_only_the_recorded_scale():
    mirrored = analysis.as_fronts(
        {name: np.array(front) * [1, -1] for name, front in RUNS.items()}, maximise=["f2"]
    )
    pd.testing.assert_frame_equal(analysis.indicator_table(mirrored), analysis.indicator_table(RUNS))
    scale = analysis.normalisation_table(mirrored).iloc[:, 2:].to_numpy().tolist()
    assert scale == [["minimise", 0, 10, 11], ["maximise", -10, -30, -32]]
    assert analysis.indicator_table(mirrored, reference=[(0, -30), (5, -20)])["true_points"].tolist() == [
        2,
        0,
    ]


def test_a_recorded_scale_measures_part_of_a_study_alike(tmp_path):
    scale = pd.read_csv(analysis.write_table(analysis.normalisation_table(RUNS), tmp_path / "scale.csv"))
    alone = analysis.indicator_table({"B": RUNS["B"]}, normalisation=scale)
    assert alone["hypervolume"].item() == pytest.approx(0.16)


def test_a_true_front_by_instance():
    data = {"x": RUNS, "y": RUNS}
    table = analysis.indicator_table(data, reference={"x": [(0, 30), (4, 20), (9, 10)]})
    assert table["true_points"].tolist() == [1, 0, 3, 1]
    with pytest.raises(ValueError, match="same objectives"):
        analysis.indicator_table(data, reference=pd.DataFrame({"other": [1]}))


def test_one_point_of_zeros_and_an_empty_front():
    table = analysis.indicator_table({"A": [[(0, 0)], []]}).iloc[:, 3:]
    np.testing.assert_allclose(table, [[1, 1, np.nan, 1.21, 0, 0], [0, 0, np.nan, 0, np.inf, np.inf]])


def test_one_objective():
    data = {"A": [[(10,)], [(12,)]], "B": [[(20,)]]}
    table = analysis.indicator_table(data)[["hypervolume", "igd_plus", "epsilon"]]
    np.testing.assert_allclose(table, [[1.1, 0, 0], [0.9, 0.2, 0.2], [0.1, 1, 1]])
    assert analysis.summary_table(data, "f1")["mean"].tolist() == [11, 20]


@pytest.mark.parametrize("objectives", [2, 3, 4, 6])
def test_against_pymoo(objectives):
    fronts = analysis.as_fronts(made_up_history(instances=("x",), runs=2, objectives=objectives, gap=0.05))
    values = fronts.iloc[:, 3:]
    scaled = (values - values.min()) / (values.max() - values.min())
    best = np.array([p for p in np.unique(scaled, axis=0) if (scaled <= p).all(axis=1).sum() == 1])
    for row in analysis.indicator_table(fronts).itertuples():
        own = (fronts["algorithm"] == row.algorithm) & (fronts["run"] == row.run)
        front, n = scaled[own].to_numpy(), own.sum()
        volume = HV(ref_point=np.full(objectives, 1.1))(front)
        assert row.hypervolume == pytest.approx(volume, rel=0.01 if objectives > 5 else 1e-9)
        assert row.igd_plus == pytest.approx(IGDPlus(best)(front))
        assert row.epsilon == pytest.approx(max(min(max(p - q) for p in front) for q in best))
        assert row.spacing == pytest.approx(SpacingIndicator()(values[own].to_numpy()) * np.sqrt(n / (n - 1)))


def test_convergence_rises_to_the_final_value():
    history = made_up_history()
    curves = analysis.convergence_table(history).groupby(["instance", "algorithm", "run"], sort=False)
    assert curves["hypervolume"].is_monotonic_increasing.all()
    np.testing.assert_allclose(curves["hypervolume"].last(), analysis.indicator_table(history)["hypervolume"])


def test_convergence_of_a_maximised_objective_lasts_to_the_end_of_the_run():
    logbook = logbook_of([], [(1, 1)], [(2, 5)], [], weights=(-1, 1))
    table = analysis.convergence_table(logbook, "time", steps=3)
    assert table.iloc[:, 3:].to_numpy().tolist() == [[200, 1], [300, 5], [400, 5]]


@pytest.mark.parametrize("objectives", [2, 3, 5])
def test_the_distances_against_pymoo(objectives):
    rng = np.random.default_rng(objectives)
    front, true = rng.dirichlet(np.ones(objectives), 15), rng.dirichlet(np.ones(objectives), 40)
    front, true = 0.1 + 0.8 * front, np.vstack([true, np.eye(objectives)])  # so the scale is 0 to 1
    row = analysis.indicator_table(front, indicators=["gd", "igd"], reference=true).iloc[0]
    assert (row["gd"], row["igd"]) == pytest.approx((GD(true)(front), IGD(true)(front)))


def spread(front, true):
    return analysis.indicator_table(front, indicators=["spread"], reference=true)["spread"].item()


def test_debs_spread_worked_by_hand():
    line = [(step, 10 - step) for step in range(11)]
    assert spread(line[::2], line) == pytest.approx(0)
    # In steps along the line: 1 and 2 to the extremes, and gaps of 1, 1 and 5 about their mean of 7/3.
    assert spread([line[step] for step in (1, 2, 3, 8)], line) == pytest.approx((3 + 16 / 3) / (3 + 7))
    assert spread(line[:1], line) == 1


def test_the_spread_of_two_objectives_is_deaps_diversity():
    steps = np.sort(np.random.default_rng(5).random(9))
    front, first, last = np.column_stack((steps, (1 - steps) ** 2)), (0.0, 1.0), (1.0, 0.0)
    individuals = [SimpleNamespace(fitness=SimpleNamespace(values=point)) for point in front]
    assert spread(front, [first, (0.5, 0.25), last]) == pytest.approx(diversity(individuals, first, last))


def test_the_generalised_spread_follows_its_formula():
    front, true = np.random.default_rng(3).dirichlet([1, 1, 1], 12), np.eye(3)
    nearest = [min(math.dist(p, q) for q in front if (p != q).any()) for p in front]
    ends, mean = sum(min(math.dist(end, p) for p in front) for end in true), np.mean(nearest)
    assert spread(front, true) == pytest.approx(
        (ends + sum(abs(d - mean) for d in nearest)) / (ends + 12 * mean)
    )


def test_a_reference_is_found_under_the_keys_of_the_data_or_refused():
    true = [(0, 30), (4, 20), (9, 10)]
    assert analysis.indicator_table({7: RUNS}, reference={7: true, 8: true})["true_points"].tolist() == [1, 0]
    for reference in ({"X": true}, pd.DataFrame(true).assign(instance="X")):
        with pytest.raises(ValueError, match='for "X", which is no instance of the data, and none for "x"'):
            analysis.indicator_table({"x": RUNS}, reference=reference)


def test_an_indicator_of_ones_own_keeps_its_sense():
    def width(front, reference):
        return np.ptp(front[:, 0]) / np.ptp(reference[:, 0])

    own = analysis.Indicator("width", width, sense="maximise")
    table = analysis.indicator_table(RUNS, indicators=[own, "f1"])
    assert table.iloc[:, 3:].to_dict("list") == {"width": [1, 0.5], "f1": [0, 5]}
    for data, indicator in ((table, "width"), (RUNS, own)):
        assert analysis.friedman_test(data, indicator).ranks["algorithm"].tolist() == ["A", "B"]
    with pytest.raises(ValueError, match="whether less or more"):
        analysis.indicator_table(RUNS, indicators=[width])
    with pytest.raises(ValueError, match='no column "igd"'):
        analysis.summary_table(table, "igd")


def test_an_own_function_gets_the_units_or_the_scale():
    fronts = analysis.as_fronts([(1, 10), (3, 30)], maximise=["f2"])
    chosen = [analysis.Indicator(str(n), np.sum, sense="minimise", normalised=n) for n in (False, True)]
    assert analysis.indicator_table(fronts, indicators=chosen).iloc[0, 3:].tolist() == [44, 2]


def test_an_added_column_is_not_minimised_in_silence():
    def best(indicator):
        return analysis.friedman_test(table, indicator).ranks["algorithm"][0]

    table = analysis.indicator_table(RUNS).eval("copy = hypervolume").eval("twice = 2 * hypervolume")
    assert best("copy") == best(analysis.Indicator("twice", sense="maximise")) == "A"
    with pytest.warns(UserWarning, match="whether less or more"):
        assert best("twice") == "B"


def test_an_objective_called_like_a_newer_indicator_is_still_the_objective():
    fronts = analysis.as_fronts(RUNS, objectives=["cost", "spread"])
    assert analysis.summary_table(fronts, "spread")["mean"].tolist() == [10, 10]


def test_the_relative_deviation_from_the_best_found_or_known():
    data = {"x": {"A": [[(100, 5)], [(110, 4)], []]}}

    def deviations(indicator, **options):
        return analysis.indicator_table(analysis.as_fronts(data, **options), indicators=[indicator]).iloc[
            :, 3
        ]

    assert deviations("f1_deviation").tolist() == [0, 10, np.inf]
    assert deviations(analysis.relative_deviation("f1", {"x": 80, "y": 1})).tolist() == [25, 37.5, np.inf]
    assert deviations(analysis.relative_deviation("f2", 4), maximise=["f2"]).tolist() == [-25, 0, np.inf]
    with pytest.raises(ValueError, match='no value for "x"'):
        deviations(analysis.relative_deviation("f1", {"X": 80}))
