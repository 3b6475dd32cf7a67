import re

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

from shopfront import analysis
from shopfront.analysis.findings import findings
from shopfront.analysis.study_tables import write_study_tables
from tests.analysis.studies import made_up_history


def opening(data, folder):
    return " ".join(findings(write_study_tables(data, folder)))


def test_the_tables_need_no_figures(tmp_path):
    write_study_tables(made_up_history(), tmp_path)
    assert {path.name for path in tmp_path.iterdir()} == {
        "coverage.csv",
        "indicators.csv",
        "normalisation.csv",
        "tables",
    }
    coverage = pd.read_csv(tmp_path / "coverage.csv")
    assert (list(coverage.columns), len(coverage)) == (["instance", "a", "b", "run", "coverage"], 2 * 2 * 6)


def test_the_opening_follows_the_data(tmp_path):
    data = pd.concat([made_up_history(("A", "B"), ("x", "y")), made_up_history(("B", "A"), ("z",))])
    text = opening(data, tmp_path)
    assert "2 algorithms on 3 instances, with 6 runs each" in text
    assert "On x and y, A wins" in text
    assert "On z, B wins" in text
    assert "A has the best mean rank, 1.33; the ranks do not differ" in text


@pytest.mark.parametrize(
    ("data", "sentence"),
    [
        ({"A": [[(1, 2)]] * 3, "B": [[(1, 2)]] * 3}, "the algorithms tie"),
        (made_up_history(runs=2), "A has the best median hypervolume, but is not significantly ahead of B"),
        ({"A": [(2,)], "B": [(1,)]}, "B has the best f1, but one run each is too few"),
        ({"A": [[(1, 5)], [(3, 2)]]}, "A reached at best f1 1 and f2 2"),
        ({"A": [(1, 1)], "B": []}, "Nothing feasible was found in 1 run of B"),
    ],
)
def test_no_win_is_claimed_without_evidence(data, sentence, tmp_path):
    text = opening(data, tmp_path)
    assert sentence in text
    assert "wins" not in text


def test_a_study_of_every_kind_of_instance(tmp_path):
    labels = ("<b>GA</b> rate=1", "<b>GA</b> rate=2")
    parts = [made_up_history(labels, (f"../{n}",), runs=2, objectives=n) for n in (1, 2, 3)]
    history = pd.concat(
        [*parts, made_up_history(labels, ("nothing",), runs=2, objectives=1).assign(makespan=np.nan)]
    )
    sweeps = pd.DataFrame({"algorithm": labels, "base": "<b>GA</b>", "rate": [1, 2]})
    page = analysis.write_study_report(history, tmp_path, history=history, sweeps=sweeps).read_text()
    names = set(re.findall(r'data-figure="(.*?)"', page))
    assert names >= {
        "coverage",
        "critical-difference",
        "sweep-rate",
        "fronts-1",
        "difference-2",
        "convergence-3",
    }
    assert {path.name for path in (tmp_path / "figures").iterdir()} == {
        f"{n}.{e}" for n in names for e in ("png", "pdf")
    }
    assert "On nothing, no run found a feasible solution" in page
    assert "<b>" not in page
    assert all(link.startswith(("data:", "#")) for link in re.findall(r'(?:src|href)="(.*?)"', page))
    assert not plt.get_fignums()


def test_a_single_run_of_a_single_point(tmp_path):
    page = analysis.write_study_report([(0, 0)], tmp_path).read_text()
    assert "1 algorithm on 1 instance, with 1 run each" in page


def test_a_rewritten_page_removes_only_its_own_old_figures(tmp_path):
    (tmp_path / "mine.png").write_text("the user's")
    for names in (["old", "A b"], ["A b", "a/b"]):
        page = analysis.Page("Title", figures=tmp_path)
        for name in names:
            page.figure(plt.figure(figsize=(1, 1)), name)
        page.write(tmp_path / "page.html")
    assert {path.name for path in tmp_path.glob("*.png")} == {"mine.png", "a-b.png", "a-b-2.png"}
