import math

import pandas as pd
import pytest

from shopfront.experiments.papers.reproduction import Reproduction, duel
from shopfront.experiments.papers.verdicts import exactly, mean


def coverage_of(covers, covered, instance="x"):
    rows = [(instance, "A", "B", run, share) for run, share in enumerate(covers)]
    rows += [(instance, "B", "A", run, share) for run, share in enumerate(covered)]
    return pd.DataFrame(rows, columns=["instance", "a", "b", "run", "coverage"])


def test_five_wins_in_five_runs_are_significant_one_way():
    table = pd.concat([coverage_of([0.5, 0.6, 0.7, 0.8, 0.9], [0.1] * 5), coverage_of([0], [1], "y")])
    assert duel(table, "A", "B", "x") == pytest.approx((0.7, 0.1, 1 / 2**5))
    assert duel(table, "A", "B", "x").significant
    assert not duel(table, "B", "A", "x").significant
    assert not duel(table, "A", "B").significant


def test_ties_and_runs_without_a_front_show_no_lead():
    assert duel(coverage_of([1, math.nan], [1, math.nan]), "A", "B") == (1, 1, 1)


def test_a_full_run_has_five_verdicts_and_is_not_called_reduced(tmp_path):
    paper = Reproduction("own", "A paper", tmp_path, quick=False, workers=1)
    for holds in (True, False, None):
        paper.claim("<b>", printed=1, measured=2, holds=holds, why="because")
    paper.judge("c", printed=1, findings={"this": exactly(True, 1), "that": exactly(False, 2)}, why="because")
    paper.judge("d", printed=1, findings=mean([-1, 2]).above(0), why="because")
    paper.write("The protocol.")
    claims = pd.read_csv(tmp_path / "claims.csv")
    assert claims["verdict"].tolist() == [
        "holds",
        "does not hold",
        "cannot be compared",
        "depends on the reading",
        "inconclusive",
    ]
    assert claims["measured"][3] == "With this: 1 (holds). With that: 2 (does not hold)."
    assert pd.read_csv(tmp_path / "readings.csv")["reading"].tolist()[3:5] == ["this", "that"]
    assert not claims["reduced"].any()
    assert "reduced" not in (tmp_path / "report.html").read_text().partition("<body>")[2]


def test_a_kept_table_is_computed_once_and_for_one_set_of_seeds(tmp_path):
    for value in (1, 2):
        paper = Reproduction("own", "A paper", tmp_path, quick=False, workers=1)
        assert paper.keep("table", lambda value=value: pd.DataFrame({"x": [value]}))["x"].tolist() == [1]
        paper.claim("a", printed=1, measured=1, holds=True, why="because")
        paper.write("The protocol.")
    with pytest.raises(FileExistsError):
        Reproduction("own", "A paper", tmp_path, quick=False, workers=1, seed=2)


def test_the_folder_of_another_result_is_refused(tmp_path):
    (tmp_path / "report.html").write_text("mine")
    with pytest.raises(FileExistsError, match="already exists"):
        Reproduction("own", "A paper", tmp_path, quick=True, workers=1)
