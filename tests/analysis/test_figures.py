import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_hex

from shopfront import analysis
from shopfront.analysis.figures.attainment_difference import attained_share
from shopfront.analysis.figures.critical_difference import cliques
from shopfront.analysis.figures.surfaces import attainment_surface
from tests.analysis.studies import logbook_of, made_up_history

NAMES = (r"$\nonsense{$", "_hidden")
SWEEPS = pd.DataFrame({"algorithm": NAMES, "base": NAMES[0], "rate": [0.1, 0.5]})
STUDY_PLOTS = {"plot_coverage", "plot_coverage_matrix", "plot_indicator", "plot_critical_difference"}
INSTANCE_PLOTS = {"plot_fronts", "plot_parallel_coordinates", "plot_convergence", "plot_sweep"}
INSTANCE_PLOTS |= {"plot_attainment", "plot_attainment_difference"}


def legend_colours(ax):
    legend = ax.get_legend()
    return {
        t.get_text(): to_hex(h.get_color()) for t, h in zip(legend.texts, legend.legend_handles, strict=True)
    }


@pytest.mark.parametrize("name", sorted(STUDY_PLOTS | INSTANCE_PLOTS))
def test_a_plot_draws_plain_text_on_the_given_axes_and_changes_no_setting(name):
    data = made_up_history(NAMES, (NAMES[0], "two"), runs=3).rename(columns={"makespan": NAMES[0]})
    figure, ax = plt.subplots()
    settings = dict(plt.rcParams)
    arguments = [SWEEPS] if name == "plot_sweep" else []
    options = {"instance": NAMES[0]} if name in INSTANCE_PLOTS else {}
    assert getattr(analysis, name)(data, *arguments, ax=ax, **options) is ax
    figure.draw_without_rendering()  # fails on any label that is read as mathematics
    assert ax.has_data()
    assert plt.get_fignums() == [figure.number]
    assert dict(plt.rcParams) == settings


def test_from_logbooks_to_box_plots():
    logbooks = {"A": [logbook_of([(2, 2)], [])] * 3, "B": [logbook_of([(3, 3)], [(1, 1)])] * 3}
    ax = analysis.plot_coverage(logbooks, evaluations=100)
    assert [label.get_text() for label in ax.get_xticklabels()] == ["C(A, B)", "C(B, A)"]
    assert [set(box.get_path().vertices[:, 1]) for box in ax.patches] == [{1}, {0}]


def test_the_matrix_has_the_covering_algorithm_in_the_row():
    ax = analysis.plot_coverage_matrix({"A": [(1, 1)], "B": [(2, 2)]}, kind="mean")
    assert ax.collections[0].get_array().tolist() == [[None, 1], [0, None]]


def test_an_algorithm_keeps_its_colour_in_a_part_of_the_study():
    history = analysis.as_history(made_up_history(("A", "B", "C"), ("x",), runs=2))
    whole = legend_colours(analysis.plot_fronts(history))
    part = legend_colours(analysis.plot_convergence(history[history["algorithm"] != "A"]))
    assert len(set(whole.values())) == 3
    assert part == {"B": whole["B"], "C": whole["C"]}
    assert legend_colours(analysis.plot_fronts(history, palette={"B": "#123456"})) == whole | {"B": "#123456"}


@pytest.mark.parametrize(("objectives", "kind"), [(1, "rectilinear"), (3, "3d"), (5, "rectilinear")])
def test_fronts_of_any_number_of_objectives(objectives, kind):
    ax = analysis.plot_fronts(made_up_history(instances=("x",), runs=2, objectives=objectives))
    assert (ax.name, ax.has_data()) == (kind, True)


def test_a_maximised_objective_is_drawn_in_its_own_units():
    ax = analysis.plot_fronts(logbook_of([(1, 5), (2, 7)], weights=(-1, 1)))
    assert ax.lines[0].get_xydata().tolist() == [[1, 5], [2, 7]]


def test_attainment_against_counting():
    rng = np.random.default_rng(3)
    grid = np.arange(12.0)
    for count in range(1, 12):
        fronts = []
        for size in rng.integers(0, 5, count):
            x, y = (np.sort(rng.choice(grid, size, replace=False)) for _ in "xy")
            fronts.append(np.column_stack([x, y[::-1]]))

        def reached(front):
            return np.array([[(front <= (x, y)).all(axis=1).any() for y in grid] for x in grid])

        counts = sum(reached(front) for front in fronts)
        np.testing.assert_allclose(attained_share(fronts, grid, grid), counts / count)
        for percentile in (0, 30, 50, 100):
            expected = (counts > 0) & (100 * counts >= percentile * count)
            np.testing.assert_equal(reached(attainment_surface(fronts, percentile)), expected)


def test_a_sweep_draws_the_median_at_each_value():
    data = {"r=1": [[(5,)], [(7,)], [(30,)]], "r=4": [[(2,)]], "other": [[(0,)]]}
    sweeps = pd.DataFrame({"algorithm": ["r=4", "r=1"], "base": "GA", "r": [4, 1]})
    assert analysis.plot_sweep(data, sweeps, indicator="f1").lines[0].get_xydata().tolist() == [
        [1, 7],
        [4, 2],
    ]


def test_only_the_largest_groups_of_ranks_get_a_bar():
    assert cliques([1, 1.5, 2, 2.6, 5], 1.2) == [(1, 2), (1.5, 2.6)]


@pytest.mark.parametrize(
    ("name", "data", "message"),
    [
        ("plot_fronts", made_up_history(), "Choose the instance from: one, two"),
        ("plot_coverage", {"A": [(1, 1)]}, "two algorithms"),
        ("plot_attainment", {"A": [(1, 1, 1)]}, "two objectives"),
        ("plot_convergence", {"A": [(1, 1)]}, "do not say when"),
    ],
)
def test_mistakes_are_explained(name, data, message):
    with pytest.raises(ValueError, match=message):
        getattr(analysis, name)(data)
