"""Budgets by size, shared initial solutions, groups and orthogonal arrays."""

import itertools
import math
from collections import Counter

import pandas as pd
import pytest

from shopfront import experiments, problems
from shopfront.experiments.studies.designs import combinations_of
from shopfront.experiments.studies.sizes import sizes_of
from shopfront.experiments.studies.summary import too_few_runs

from .helpers import run, small_study, stamps

TWO_SIZES = [{"problem": "job-shop", "instances": ["ft06", "la01", "la02"]}]


def budgets(**limits):
    study = small_study(problems=TWO_SIZES, **{"evaluations": None, **limits})
    return [series.identity["budget"] for series, _ in study._plan()][:2]


def test_a_budget_is_a_product_of_sizes():
    assert budgets(seconds="0.03 * jobs * machines") == [{"seconds": 1.08}, {"seconds": 1.5}]
    assert budgets(evaluations="1e2*operations / 7") == [{"evaluations": 514}, {"evaluations": 714}]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("print(1)", "is no product"),
        ("jobs ** 2", "is no product"),
        ("jobs + 1", "is no product"),
        ("3 * n", 'no size "n". Its sizes are: jobs'),
        ("jobs / 0", "no finite number"),
        ("0 * jobs", "seconds"),
    ],
)
def test_a_budget_is_never_run_as_code(text, message):
    with pytest.raises(ValueError, match=message):
        budgets(seconds=text)


@pytest.mark.parametrize(
    ("kind", "name", "sizes"), [("flow-shop", "ta001", (20, 5, 100)), ("flexible-shop", "kacem1", (4, 5, 12))]
)
def test_the_sizes_of_each_shop(kind, name, sizes):
    found = sizes_of(problems.PROBLEMS[kind].load(name))
    assert (found["jobs"], found["machines"], found["operations"]) == sizes


def test_all_algorithms_start_from_the_initial_solutions(tmp_path):
    (tmp_path / "ft06.txt").write_text("2 4 6 1 3 5")
    (tmp_path / "study.toml").write_text(
        'runs = 1\nevaluations = 20\ninitial = "{instance}.txt"\n[[problems]]\nproblem = "job-shop"\n'
        'instances = ["ft06"]\n[[algorithms]]\nalgorithm = "nsga2"\npopulation = [4, 8]\n'
    )
    result = run(tmp_path / "study.toml", tmp_path / "out")
    expected = problems.JobShop.load("ft06", representation="job-based").evaluate("2 4 6 1 3 5")["makespan"]
    for algorithm in result.algorithms:
        assert result.result("ft06", algorithm).initial["makespan"].item() == expected
    assert "That takes runs = 4" in too_few_runs(result)
    before = stamps(tmp_path / "out")
    run(tmp_path / "study.toml", tmp_path / "out")
    assert stamps(tmp_path / "out") == before
    (tmp_path / "ft06.txt").write_text("1 2 3 4 5 6")
    with pytest.warns(UserWarning, match=r"changed \(initial\)"):
        run(tmp_path / "study.toml", tmp_path / "out")


def test_constructive_solutions_are_shared_within_a_run(tmp_path):
    result = run(small_study(["nsga2", "spea2"], runs=1, initial="constructive"), tmp_path)
    first, second = (result.result("ft06", name).initial for name in result.algorithms)
    pd.testing.assert_frame_equal(first, second)
    assert first["makespan"].min() < 66  # a random order takes about 85


def test_initial_solutions_are_checked_before_any_run():
    small_study(initial=lambda shop: list(shop.jobs))
    with pytest.raises(ValueError, match='no key "ft06"'):
        small_study(initial={"FT06": "1 2 3 4 5 6"})
    with pytest.raises(ValueError, match="does not fit ft06"):
        small_study(initial="1 2 3")


@pytest.mark.parametrize(
    ("groups", "expected"),
    [
        (None, ["old", "la01", "la02"]),
        ("size", ["6×6", "10×5", "10×5"]),
        (["problem", "due_factor"], ["job-shop, due_factor=1.3", *["job-shop, due_factor=2"] * 2]),
    ],
)
def test_groups(groups, expected):
    entries = [
        {"problem": "job-shop", "instances": ["ft06"], "due_factor": 1.3, "group": "old"},
        {"problem": "job-shop", "instances": ["la01", "la02"], "due_factor": 2},
    ]
    assert list(small_study(problems=entries, groups=groups)._groups.values()) == expected
    with pytest.raises(ValueError, match='no "colour"'):
        small_study(groups="colour")


@pytest.mark.parametrize(
    ("levels", "design", "rows"),
    [
        ((3, 3, 3), "orthogonal", 9),
        ((4, 4, 4, 4), "orthogonal", 16),
        ((3, 3, 3, 3, 3), "orthogonal", 18),
        ((2, 3, 3, 1), "orthogonal", 9),
        ((2, 2, 2, 2), "orthogonal", 8),
        ((5, 4, 3, 5), "orthogonal", 25),
        ((3, 3, 3, 3), "L27", 27),
        ((3, 2), "orthogonal", 6),
    ],
)
def test_any_two_settings_of_an_array_are_independent(levels, design, rows):
    combinations = combinations_of(levels, design)
    assert len(set(combinations)) == len(combinations) == rows
    columns = list(zip(*combinations, strict=True))
    assert [len(set(column)) for column in columns] == list(levels)
    for a, b in itertools.combinations(columns, 2):
        together = Counter(zip(a, b, strict=True))
        assert all(together[x, y] * rows == a.count(x) * b.count(y) for x in set(a) for y in set(b))
    assert rows <= math.prod(levels)


@pytest.mark.parametrize(
    ("levels", "design"), [((7, 7, 7), "orthogonal"), ((4, 4), "L9"), ((2, 2), "taguchi")]
)
def test_a_design_that_does_not_fit(levels, design):
    with pytest.raises(ValueError, match="design"):
        combinations_of(levels, design)


def test_the_tables_of_a_grouped_orthogonal_study(tmp_path):
    entry = {
        "algorithm": "nsga2",
        "design": "orthogonal",
        "population": [4, 8],
        "cxpb": [0, 1],
        "mutpb": [0, 1],
    }
    study = small_study([entry, "spea2"], TWO_SIZES, runs=1, evaluations=40, groups="size", control="spea2")
    assert len(study.algorithms) == 4 + 1
    run(study, tmp_path)
    assert experiments.StudyResult.load(tmp_path).groups["la02"] == "10×5"
    table = pd.read_csv(tmp_path / "tables/comparison.csv")
    assert list(table["group"].unique()) == ["6×6", "10×5"]
    assert set(table.loc[table["mark"].isna(), "algorithm"]) == {"spea2"}
    assert list(pd.read_csv(tmp_path / "tables/main-effects.csv")["parameter"][::2]) == list(entry)[2:]
