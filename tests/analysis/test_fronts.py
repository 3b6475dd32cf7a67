import subprocess
import sys
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from shopfront import analysis
from tests.analysis.studies import logbook_of, made_up_history

LOGBOOK = logbook_of([(5, 5), (9, 2)], [], [(4, 4)], [(1, 8)])


def points(fronts, columns=("cost", "time")):
    return sorted(fronts[list(columns)].dropna().itertuples(index=False, name=None))


def test_importing_the_package_loads_no_heavy_library():
    code = "import sys, shopfront.analysis; print({'matplotlib', 'seaborn', 'scipy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


@pytest.mark.parametrize(
    ("evaluations", "expected"),
    [(99, []), (100, [(5, 5), (9, 2)]), (300, [(4, 4), (9, 2)]), (None, [(1, 8), (4, 4), (9, 2)])],
)
def test_a_front_can_be_taken_at_any_number_of_evaluations(evaluations, expected):
    assert points(analysis.as_fronts(LOGBOOK, evaluations=evaluations)) == expected
    assert points(analysis.as_fronts(analysis.as_history(LOGBOOK), evaluations=evaluations)) == expected


def test_dictionaries_and_lists_give_the_labels():
    fronts = analysis.as_fronts({"la01": {"A": [LOGBOOK, SimpleNamespace(logbook=LOGBOOK)], "B": LOGBOOK}})
    assert list(fronts.columns) == ["instance", "algorithm", "run", "cost", "time"]
    runs = fronts.iloc[:, :3].drop_duplicates().to_numpy().tolist()
    assert runs == [["la01", "A", 1], ["la01", "A", 2], ["la01", "B", 1]]


def test_a_run_that_found_nothing_keeps_a_row():
    fronts = analysis.as_fronts(
        {"A": [LOGBOOK, logbook_of([], []), [], pd.DataFrame(columns=["cost", "time"])]}
    )
    assert fronts.groupby("run")["cost"].count().to_dict() == {1: 3, 2: 0, 3: 0, 4: 0}
    pd.testing.assert_frame_equal(analysis.as_fronts(fronts), fronts)


def test_a_logbook_knows_what_is_maximised():
    fronts = analysis.as_fronts(logbook_of([(1, 1)], [(1, 3), (2, 4)], weights=(-1, 2)))
    assert points(fronts) == [(1, 3), (2, 4)]
    assert points(analysis.merge_runs(fronts[fronts["run"] == 1])) == [(1, 3), (2, 4)]


def test_an_array_takes_the_names_of_the_logbooks_beside_it():
    fronts = analysis.as_fronts({"A": LOGBOOK, "B": np.array([[2, 2], [2, 2], [3, 3]])})
    assert points(fronts[fronts["algorithm"] == "B"]) == [(2, 2)]


def test_a_projection_drops_what_becomes_dominated():
    assert points(analysis.as_fronts(LOGBOOK, objectives=["time"]), ["time"]) == [(2,)]


def test_instances_may_have_different_objectives():
    other = logbook_of([(7,)], [(6,)], objectives=("delay",), weights=(-1,))
    table = analysis.normalisation_table({"x": {"A": LOGBOOK}, "y": {"A": other}})
    assert table[["instance", "objective"]].to_numpy().tolist() == [
        ["x", "cost"],
        ["x", "time"],
        ["y", "delay"],
    ]


def test_a_written_table_reads_back_with_its_labels(tmp_path):
    fronts = analysis.as_fronts(made_up_history(("NA", "=1+1"), ("001",), runs=2).assign(solution="2 1"))
    fronts["makespan"] /= 7
    path = analysis.write_table(fronts, tmp_path / "fronts.csv")
    pd.testing.assert_frame_equal(analysis.as_fronts(path), fronts, check_exact=True)


def test_a_file_of_another_tool_joins_in_a_list(tmp_path):
    path = tmp_path / "theirs.csv"
    path.write_text("\ufeffRun;time;cost\n1.0;1;3\n2.0;2;2\n", encoding="utf-8")
    fronts = analysis.as_fronts([{"la01": {"ours": LOGBOOK}}, path])
    assert fronts.tail(2).to_numpy().tolist() == [["la01", "theirs", 1, 3, 1], ["la01", "theirs", 2, 2, 2]]


def test_the_place_in_a_list_of_algorithms_is_no_run_number(tmp_path):
    (tmp_path / "theirs.csv").write_text("cost,time\n1,3\n")
    fronts = analysis.as_fronts([{"A": LOGBOOK}, {"B": LOGBOOK}, tmp_path / "theirs.csv"])
    assert set(fronts["run"]) == {1}


def test_published_fronts(shared):
    table = analysis.indicator_table(shared / "data/fronts/tpls50x20_1_MWT.csv")
    assert table.groupby("algorithm").size().tolist() == [15] * 7
    assert table["found_points"].sum() == 1511


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,b\n1,2\n3,2h\n", 'row 3, column "b": "2h" is not a finite number'),
        ("a,b\n1,2\n3,\n", 'has no "b"'),
        ("algorithm,a\nx,1\n,2\n", 'row 3, column "algorithm"'),
        ("", "Save the fronts as CSV"),
    ],
)
def test_a_faulty_file_is_explained(tmp_path, text, message):
    (tmp_path / "fronts.csv").write_text(text)
    with pytest.raises(ValueError, match=message):
        analysis.as_fronts(tmp_path / "fronts.csv")


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        ({"A": LOGBOOK, "B": [(1, 2)]}, {"evaluations": 100}, '"B" do not say when'),
        (LOGBOOK, {"maximise": ["profit"]}, "Choose from: cost, time"),
        ([(1, 2), (3,)], {}, "differ in length"),
        ([(1, np.inf)], {}, "infinite"),
        ([1, 2], {}, "is no front"),
        ({}, {}, "no objective values"),
        ({"A": made_up_history()}, {}, "several algorithms"),
    ],
)
def test_mistakes_are_explained(data, options, message):
    with pytest.raises(ValueError, match=message):
        analysis.as_fronts(data, **options)


def test_results_name_their_instance_unless_a_dictionary_does():
    la01, la02 = (SimpleNamespace(logbook=LOGBOOK, instance=name) for name in ("la01", "la02"))
    assert list(analysis.pairwise_tests({"A": [la01], "B": [la01]})["instance"]) == ["la01"]
    assert list(analysis.as_fronts({"A": [la01, la02]})["instance"].unique()) == ["la01", "la02"]
    assert set(analysis.as_fronts({"A": la01, "B": [(1, 1)]})["instance"]) == {"la01"}
    assert set(analysis.as_fronts({"mine": {"A": la01}})["instance"]) == {"mine"}


def test_a_result_is_the_reference_of_the_instance_that_it_is_given_for():
    best = SimpleNamespace(logbook=logbook_of([(0, 0)]), instance="la01")
    table = analysis.indicator_table({"mine": {"A": LOGBOOK}}, reference={"mine": best})
    assert list(table["true_points"]) == [0]
