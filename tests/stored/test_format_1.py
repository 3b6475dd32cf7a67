"""What release 0.1.0 wrote must open in every later one. Never write format-1/ anew: mend the reader.

The same holds for flexible-shop/, a replanning run from the first release that has that problem.
"""

import csv
import json
import shutil
from pathlib import Path

import pandas as pd
import pytest

from shopfront import analysis
from shopfront.experiments import Result, StudyResult, run_study
from shopfront.experiments.cli import app

STORED = Path(__file__).with_name("format-1")
BALANCED = {
    "job-shop-waiting": 10,
    "job-shop-calendar": 3,
    "flow-shop": 1,
    "fuzzy-flow-shop": 2,
    "setup-coordination": 2,
    "process-sequencing": 3,
    "flexible-shop": 2,
    "people": 1,
}
LABELS = ("nsga2 (population=10)", "nsga2 (population=20)")


@pytest.fixture(params=BALANCED)
def folder(request, tmp_path):
    home = STORED if (STORED / request.param).exists() else STORED.parent
    return shutil.copytree(home / request.param, tmp_path / request.param)


@pytest.fixture
def study(tmp_path):
    return shutil.copytree(STORED / "study", tmp_path / "study")


def shopfront(*words):
    app([str(word) for word in words], standalone_mode=False)


def assert_as_stored(table, path):
    """Compare cell by cell, without the product's reader. A later release may add columns."""
    header, *rows = csv.reader(path.read_text("utf-8").splitlines())
    for name, cells in zip(header, zip(*rows, strict=True), strict=True):
        if table[name].dtype.kind in "iuf":
            numbers = [float(cell or "nan") for cell in cells]
            assert list(table[name]) == pytest.approx(numbers, rel=1e-11, nan_ok=True), name
        else:
            assert list(map(str, table[name])) == list(cells), name


def test_front_and_logbook(folder):
    result = Result.load(folder)
    assert_as_stored(result.front.reset_index(), folder / "front.csv")
    assert_as_stored(pd.DataFrame(list(result.logbook)), folder / "logbook.csv")
    logged = analysis.as_fronts(result)[list(result.objectives)].to_numpy().tolist()
    assert sorted(logged) == sorted(result.front[list(result.objectives)].to_numpy().tolist())


def test_settings(folder):
    result, run = Result.load(folder), json.loads((folder / "run.json").read_text("utf-8"))
    for name in ("instance", "algorithm", "settings", "seed", "evaluations", "seconds", "stop_reason"):
        assert getattr(result, name) == run[name]
    assert {name: getattr(result.budget, name) for name in run["budget"]} == run["budget"]
    assert result.initial.to_dict("records") == run["initial"]
    assert result.feasible
    for name, key in (("kind", "problem"), ("checksum", "checksum"), ("options", "options")):
        assert getattr(result.problem, name) == run[key]


def test_solutions_give_the_stored_schedules_and_values(folder):
    result = Result.load(folder)
    schedules = pd.concat(result.schedule(point).assign(point=point) for point in result.front.index)
    assert_as_stored(schedules, folder / "schedules.csv")
    for row in result.front.to_dict("records"):
        assert result.problem.evaluate(row.pop("solution")) == pytest.approx(row, rel=1e-11)


def test_pick(folder, tmp_path):
    result = Result.load(folder)
    assert result.pick() == BALANCED[folder.name]
    for name in result.objectives:
        assert result.front.at[result.pick(weights={name: 1}), name] == result.front[name].min()
    shopfront("pick", folder, "--out", tmp_path / "chosen.csv")
    assert len(pd.read_csv(tmp_path / "chosen.csv")) == len(result.schedule(result.pick()))


def test_the_report_is_rebuilt(folder):
    shopfront("report", folder)
    assert Result.load(folder).instance in (folder / "report.html").read_text("utf-8")


def test_waiting_dates_and_a_plan_are_among_them():
    waiting, dated = (Result.load(STORED / name) for name in ("job-shop-waiting", "job-shop-calendar"))
    assert waiting.front.at[10, "solution"].endswith("6@67")
    assert waiting.schedule(10).query("job == '6'")["start"].max() == 67
    assert dated.schedule(1)["start_date"].min() == pd.Timestamp("2026-03-02 06:00")
    assert list(dated.initial["makespan"]) == [980]


def test_the_study_opens_whole(study):
    result = StudyResult.load(study)
    assert (result.instances, result.algorithms) == (("ft06",), LABELS)
    assert result.missing.empty
    for name in ("runs", "fronts", "coverage", "indicators"):
        assert_as_stored(getattr(result, name), study / f"{name}.csv")
    assert list(result.settings["population"]) == list(result.sweeps["population"]) == [10, 20]
    for source in (result.logbooks, result.history):
        assert_as_stored(analysis.indicator_table(source), study / "indicators.csv")
    run = result.result("ft06", LABELS[1], run=2)
    assert run.schedule(1)["end"].max() == run.front.at[1, "makespan"]


def test_the_studys_report_is_rebuilt(study):
    (study / "coverage.csv").unlink()
    shopfront("report", study)
    assert_as_stored(pd.read_csv(study / "coverage.csv"), STORED / "study" / "coverage.csv")
    assert LABELS[0] in (study / "report.html").read_text("utf-8")
    assert (study / "figures" / "coverage.pdf").exists()


def test_running_the_study_again_keeps_its_runs(study):
    again = run_study(STORED / "study.toml", study, workers=1, report=False, progress=False)
    assert_as_stored(again.runs, STORED / "study" / "runs.csv")  # a repeated run would differ in `seconds`
