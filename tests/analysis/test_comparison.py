import itertools
import pickle

import numpy as np
import pandas as pd
import pytest

from shopfront import analysis
from tests.analysis.studies import made_up_history
from tests.analysis.test_significance import runs

STEPS = np.arange(5) / 100
TABLE = pd.concat(
    [
        runs(instance="x_1", ours=0.8 + STEPS, worse=0.5 + STEPS, mixed=0.805 + STEPS),
        runs(instance="<y>", ours=0.6 + STEPS, worse=0.1 + STEPS, mixed=0.9 + STEPS),
    ]
)


@pytest.fixture(scope="module")
def table():
    return analysis.comparison_table(TABLE, "hypervolume", control="ours")


def test_in_markdown(table):
    assert table.to_markdown().splitlines() == [
        "| instance | ours | worse | mixed |",
        "| --- | ---: | ---: | ---: |",
        "| x_1 | 0.8200 ± 0.0158 | 0.5200 ± 0.0158 − | **0.8250 ± 0.0158** = |",
        r"| \<y\> | 0.6200 ± 0.0158 | 0.1200 ± 0.0158 − | **0.9200 ± 0.0158** + |",
        "| wins/ties/losses |  | 0/0/2 | 1/1/0 |",
        "| mean rank | 2.00 | 3.00 | **1.00** |",
        "| signed-rank p |  | 1.000 = | 1.000 = |",
    ]


def test_in_latex_and_in_a_notebook(table):
    latex, page = analysis.to_latex(table), table._repr_html_()
    assert (
        r"x\_1 & 0.8200 $\pm$ 0.0158 & 0.5200 $\pm$ 0.0158 $-$ & \textbf{0.8250 $\pm$ 0.0158} = \\" in latex
    )
    assert "\\midrule\nwins/ties/losses" in latex
    assert latex.isascii()
    assert "<td><b>0.9200 ± 0.0158</b> +</td>" in page
    assert "&lt;y&gt;" in page


def test_it_stays_a_dataframe_and_keeps_its_numbers(table, tmp_path):
    assert "**0.9200 ± 0.0158** +" in pickle.loads(pickle.dumps(table))[["mixed"]].T.to_markdown()
    details = pd.read_csv(analysis.write_table(table, tmp_path / "table.csv"))
    assert details["mean"].tolist() == pytest.approx([0.82, 0.52, 0.825, 0.62, 0.12, 0.92])
    assert details["p_holm"][1] == pytest.approx(2 * 2 / 252)


def test_less_is_better_and_no_control():
    table = analysis.comparison_table(TABLE.rename(columns={"hypervolume": "igd"}), "igd")
    assert table.details.query("best")["algorithm"].tolist() == ["worse", "worse"]
    assert table.loc["wins/ties/losses"].tolist() == ["1/1/2", "4/0/0", "0/1/3"]
    assert set(table.details["mark"]) == {""}


def test_runs_that_found_nothing_and_algorithms_that_did_not_run():
    data = {"x": {"A": [[(3,)]], "B": [[]]}, "y": {"A": [[(2,)]]}}
    with pytest.warns(UserWarning, match="at least 4 runs"):
        table = analysis.comparison_table(data, "f1", control="A")
    assert table[:2].to_numpy().tolist() == [["3.000", "∞ ="], ["2.000", ""]]
    assert "at least 4 runs" in table.caption
    with pytest.warns(UserWarning, match="lacks|too few") as said:
        analysis.comparison_table(data, "f1", groups={"x": "all", "y": "all"})
    assert 'B" lacks some instances' in str(said[0].message)


def test_coverage_both_ways_round():
    front = np.array([[1, 4], [4, 1]])
    data = {"A": [front] * 7, "B": [front + np.array([[0], [1]])] * 7, "C": [front - 1] * 7}
    assert analysis.comparison_table(data, "coverage", control="A").iloc[0].to_dict() == {
        "C(A, B)": "1.000 ± 0.000",
        "C(B, A)": "0.500 ± 0.000 −",
        "C(A, C)": "0.000 ± 0.000",
        "C(C, A)": "1.000 ± 0.000 +",
    }


def test_every_table_takes_groups():
    history, groups = made_up_history(instances="xyz", runs=6), {"z": "large", "x": (2, 5), "y": (2, 5)}
    for make in ("indicator", "coverage", "normalisation", "convergence"):
        table = getattr(analysis, f"{make}_table")(history, groups=groups)
        assert set(zip(table["instance"], table["group"], strict=True)) == {
            ("x", "2×5"),
            ("y", "2×5"),
            ("z", "large"),
        }
    assert analysis.summary_table(history, groups=groups)["runs"].tolist() == [6, 6, 12, 12]
    assert list(analysis.comparison_table(history, groups=groups).index[:2]) == ["large", "2×5"]
    assert analysis.friedman_test(history, groups=groups).instances == 2
    for plot in (analysis.plot_indicator, analysis.plot_coverage):
        assert [each.get_text() for each in plot(history, groups=groups).get_xticklabels()] == [
            "large",
            "2×5",
        ]
    with pytest.raises(ValueError, match='no key "y"'):
        analysis.summary_table(history, groups={"x": 1, "z": 1})


@pytest.mark.parametrize(("groups", "boxes"), [(None, 12), ({f"i{n}": n // 10 for n in range(90)}, 9 * 12)])
def test_the_coverage_of_90_instances_and_four_algorithms_is_readable(groups, boxes):
    rows = [(f"i{n}", a, b, 1, n / 90) for n in range(90) for a, b in itertools.permutations("ABCD", 2)]
    ax = analysis.plot_coverage(
        pd.DataFrame(rows, columns=["instance", "a", "b", "run", "coverage"]), groups=groups
    )
    ax.figure.canvas.draw()
    extents = [box.get_window_extent() for box in ax.patches]
    assert len(extents) == boxes
    assert min(each.width for each in extents) / ax.figure.dpi > 0.12
    assert not any(a.overlaps(b) for a, b in itertools.combinations(extents, 2))


def test_main_effects_worked_by_hand():
    # An L4 array, and a response of 10 + 4 (size = 50) - 2 (kind = b) + 1 (rate = 0.9).
    sweeps = pd.DataFrame(
        {"algorithm": list("pqrs"), "base": "GA", "size": [50, 50, 20, 20], "kind": list("abab")}
    ).assign(rate=[0.1, 0.9, 0.9, 0.1])
    data = runs("igd", p=[14], q=[13], r=[11], s=[8])
    table = analysis.main_effects_table(data, sweeps, "igd")
    best = table[table["best"]][["parameter", "level", "mean", "delta", "rank"]]
    assert best.to_numpy().tolist() == [
        ["size", 20, 9.5, 4, 1],
        ["kind", "b", 10.5, 2, 2],
        ["rate", 0.1, 11, 1, 3],
    ]
    assert table["signal_to_noise"][0] == pytest.approx(-10 * np.log10(11 * 8))
    ax = analysis.plot_main_effects(data, sweeps, "igd")
    assert ax.collections[0].get_offsets()[:, 1].tolist() == [9.5, 10.5, 11]
    with pytest.raises(ValueError, match='"s" has no runs'):
        analysis.main_effects_table(data[:3], sweeps, "igd")
