import numpy as np
import pandas as pd
import pytest
from pymoo.indicators.hv import HV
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
