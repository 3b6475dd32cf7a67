import json
import random
import shutil
import signal

import pandas as pd
import psutil
import pytest
from pandas.testing import assert_frame_equal

from shopfront import analysis, experiments, problems, toolboxes
from shopfront.experiments.studies import running
from shopfront.experiments.studies.folder import locked
from tests.experiments.studies.helpers import ORDERS, run, small_study, stamps

A = {"algorithm": "nsga2", "label": "A", "population": 10}
B = {"algorithm": "nsga2", "label": "B", "population": 30}


@pytest.fixture(scope="module")
def done(tmp_path_factory):
    return run(small_study([A, B]), tmp_path_factory.mktemp("done"))


@pytest.fixture
def copy(done, tmp_path):
    return shutil.copytree(done.folder, tmp_path / "copy")


def test_each_run_is_what_solve_gives_for_its_seed(done):
    shop = problems.JobShop.load("ft06")
    assert len(done.runs) == 4
    for row in done.runs.itertuples():
        size = {"A": 10, "B": 30}[row.algorithm]
        alone = experiments.solve(shop, "nsga2", evaluations=150, seed=row.seed, population=size)
        assert_frame_equal(done.result("ft06", row.algorithm, row.run).front, alone.front)
        rows = done.fronts[(done.fronts["algorithm"] == row.algorithm) & (done.fronts["run"] == row.run)]
        assert rows[list(alone.front)].to_numpy().tolist() == alone.front.to_numpy().tolist()


def test_the_coverage_file_follows_from_the_fronts_file(done):
    fronts, coverage = (pd.read_csv(done.folder / f"{name}.csv") for name in ("fronts", "coverage"))
    objectives = ["makespan", "mean_absolute_deviation"]
    assert list(fronts) == ["instance", "algorithm", "run", *objectives, "solution"]
    assert list(coverage) == ["instance", "a", "b", "run", "coverage"]
    points = {key: rows[objectives].to_numpy() for key, rows in fronts.groupby(["algorithm", "run"])}
    assert len(coverage) == 4
    for _, a, b, number, share in coverage.itertuples(index=False):
        covered = [any(all(p <= q) for p in points[a, number]) for q in points[b, number]]
        assert share == pytest.approx(sum(covered) / len(covered))


def test_the_history_is_that_of_the_logbooks(done):
    assert_frame_equal(done.history, analysis.as_history(done.logbooks), check_dtype=False)


def test_a_seed_depends_on_the_study_the_instance_and_the_run_alone(done, tmp_path):
    seeds = done.runs.groupby("run")["seed"].unique()
    assert [len(each) for each in seeds] == [1, 1]
    entry = {"problem": "job-shop", "instances": ["la01", "ft06"], "label": "x"}
    other = run(small_study(problems=[entry], runs=3, evaluations=20), tmp_path / "other").runs
    assert list(other["seed"][3:5]) == [seeds[1][0], seeds[2][0]]
    reseeded = run(small_study(seed=2, evaluations=20), tmp_path / "reseeded").runs
    assert len({*other["seed"], *reseeded["seed"]}) == 8


def test_more_runs_and_algorithms_add_only_what_is_missing(copy, tmp_path):
    before, larger = stamps(copy), small_study(["nsga2", A, B], runs=3)
    grown = run(larger, copy)
    assert len(stamps(copy)) == 9
    assert before.items() <= stamps(copy).items()
    assert_frame_equal(grown.fronts, run(larger, tmp_path / "fresh").fronts)


def test_entries_may_be_removed_reordered_and_relabelled(copy, done):
    before = stamps(copy)
    assert run(small_study([B, A | {"label": "C"}]), copy).algorithms == ("B", "C")
    run(small_study([B], runs=1), copy)
    assert set(pd.read_csv(copy / "fronts.csv")[["algorithm", "run"]].itertuples(index=False)) == {("B", 1)}
    assert_frame_equal(run(small_study([A, B]), copy).fronts, done.fronts)
    assert stamps(copy) == before


@pytest.mark.parametrize(
    ("changed", "named"),
    [
        ({"algorithms": [A | {"cxpb": 0.1}, B]}, "cxpb"),
        ({"evaluations": 90}, "evaluations"),
        ({"seed": 2}, "seed"),
        ({"problems": [{"problem": "job-shop", "instances": ["ft06"], "due_date": 50}]}, "instance"),
        (
            {"problems": [{"problem": "job-shop", "instances": ["ft06"], "objectives": "makespan"}]},
            "objectives",
        ),
    ],
)
def test_a_change_is_noticed_and_never_mixed_with_old_runs(copy, tmp_path, changed, named):
    before, study = stamps(copy), small_study(**{"algorithms": [A, B], **changed})
    with pytest.warns(UserWarning, match=rf"has changed \({named}\) for A on ft06"):
        result = run(study, copy)
    assert_frame_equal(result.fronts, run(study, tmp_path / "fresh").fronts)
    assert before.items() <= stamps(copy).items()


def test_an_edited_instance_file_is_noticed(tmp_path):
    def best(text):
        (tmp_path / "orders.csv").write_text(text)
        entry = {"problem": "job-shop", "instances": [tmp_path / "orders.csv"]}
        return run(small_study(problems=[entry]), tmp_path / "out").fronts["makespan"].min()

    assert best(ORDERS) == 11
    with pytest.warns(UserWarning, match=r"changed \(instance\)"):
        assert best(ORDERS.replace("5", "9")) == 15


@pytest.mark.parametrize("name", ["run.json", "front.csv", "history.csv", "logbook.csv"])
def test_a_damaged_run_is_done_again(copy, done, name):
    path = copy / done.runs["folder"][1] / name
    path.write_bytes(path.read_bytes()[:-7])
    (copy / ".partial-run").mkdir()
    (copy / ".partial-run" / "front.csv").write_text("left by a command that was killed")
    assert experiments.StudyResult.load(copy).missing.to_numpy().tolist() == [["ft06", "A", 2]]
    assert_frame_equal(run(small_study([A, B]), copy).history, done.history)


def test_failing_runs_are_reported_and_the_others_kept(done, tmp_path):
    def moody(population, toolbox, *, budget, halloffame=None):
        if random.random() < 0.5:
            raise KeyError("no luck")
        return toolboxes.ea_nsga2(population, toolbox, budget=budget, halloffame=halloffame)

    with pytest.raises(RuntimeError, match=r"moody on ft06, run \d \(seed \d+\): KeyError: 'no luck'"):
        run(small_study([moody, A], runs=8), tmp_path)
    result = experiments.StudyResult.load(tmp_path)
    assert 0 < len(result.missing) < 8
    assert set(result.missing["algorithm"]) == {"moody"}
    assert len(pd.read_csv(tmp_path / "indicators.csv")) == 16 - len(result.missing)
    assert (tmp_path / "failures.txt").read_text().count("Traceback") == len(result.missing)
    run(small_study([A]), tmp_path)
    assert not (tmp_path / "failures.txt").exists()


def test_an_interrupted_run_is_not_stored_and_leaves_no_stale_tables(copy):
    def interrupted(population, toolbox, *, budget, halloffame=None):
        book = toolboxes.Run(toolbox, budget, None, halloffame)
        while book.next_generation(book.evaluate(population)):
            signal.raise_signal(signal.SIGINT)
        return population, book.logbook

    before, handler = stamps(copy), signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        run(small_study([A, B, interrupted]), copy)
    signal.signal(signal.SIGINT, handler)
    assert stamps(copy) == before
    assert not (copy / "fronts.csv").exists()


def test_labels_stay_text_and_never_become_paths(tmp_path):
    labels = ["../../up", "=1+1", 'a,"b"\n', "NA", "Zoë/雪" * 80]
    result = run(small_study([A | {"label": label} for label in labels]), tmp_path / "out")
    assert list(analysis.as_fronts(result.folder / "fronts.csv")["algorithm"].unique())[:3] == labels[:3]
    assert list(result.fronts["algorithm"].unique()) == labels
    assert [each.name for each in tmp_path.iterdir()] == ["out"]
    assert len(stamps(result.folder)) == 2  # the same settings under five labels


def test_a_folder_in_use_is_refused(copy):
    with locked(copy), pytest.raises(BlockingIOError, match="in use by another command"):
        run(small_study([A], runs=3), copy)
    assert experiments.StudyResult.load(copy).algorithms == ("A", "B")


def test_files_that_are_not_a_studys_are_not_replaced(tmp_path):
    (tmp_path / "fronts.csv").write_text("mine")
    with pytest.raises(FileExistsError, match=r"fronts\.csv"):
        run(small_study(), tmp_path)
    assert (tmp_path / "fronts.csv").read_text() == "mine"


@pytest.mark.parametrize(("content", "message"), [({"format": 2}, "later release"), ([1], "damaged")])
def test_a_manifest_that_cannot_be_read_is_left_alone(copy, content, message):
    (copy / "study.json").write_text(json.dumps(content))
    with pytest.raises(ValueError, match=message):
        run(small_study([A, B]), copy)
    assert json.loads((copy / "study.json").read_text()) == content


def test_a_large_study_ends_its_workers_before_the_tables(tmp_path, monkeypatch):
    def children():
        return {child.pid for child in psutil.Process().children() if "LokyProcess" in str(child.cmdline())}

    before, at_work = children(), []
    monkeypatch.setattr(running, "write_summary", lambda *_, **__: at_work.append(len(children() - before)))
    for many in (2, 1):
        monkeypatch.setattr(running, "_MANY_RUNS", many)
        run(small_study(), tmp_path / str(many), workers=2)
    assert at_work[0] > at_work[1] == 0


def test_asking_for_a_run_that_is_not_there(done):
    with pytest.raises(ValueError, match="has no run 3"):
        done.result("ft06", "A", 3)
    with pytest.raises(ValueError, match='Did you mean "ft06"'):
        done.result("ft6", "A")
