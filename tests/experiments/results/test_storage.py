import json
import shutil

import pandas as pd
import pytest

from shopfront.experiments import Result
from shopfront.experiments.results.storage import save_result
from shopfront.problems import FlexibleShop, FlowShop, JobShop, check_schedule
from tests.experiments.samples import ORDERS, Queue, awkward_shop, orders, quickly


@pytest.fixture(scope="module")
def result():
    return quickly(awkward_shop())


def test_files_and_columns(result, tmp_path):
    result.save(tmp_path)
    heads = {file.name: file.read_text("utf-8").partition("\n")[0] for file in tmp_path.iterdir()}
    names = "makespan,total_tardiness,total_flow_time"
    assert heads["front.csv"] == f"point,{names},solution"
    assert heads["schedules.csv"] == "point,job,operation,machine,start,end"
    assert heads["logbook.csv"] == f"gen,evaluations,seconds,front_size,{names}"
    assert heads["report.html"] == "<!DOCTYPE html>"
    run = json.loads((tmp_path / "run.json").read_text())
    assert (run["format"], run["seed"], run["evaluations"], run["stop_reason"]) == (1, 1, 1500, "evaluations")
    assert run["checksum"] == result.problem.checksum
    assert {"versions", "settings", "seconds"} <= set(run)


def test_stored_schedules_keep_labels_and_are_valid(result, tmp_path):
    result.save(tmp_path)
    stored = pd.read_csv(
        tmp_path / "schedules.csv",
        keep_default_na=False,
        converters={"job": str, "start": float, "end": float},
    )
    assert list(stored["point"].unique()) == list(result.front.index)
    for point, schedule in stored.groupby("point"):
        assert schedule.drop(columns="point").to_dict("list") == result.schedule(point).to_dict("list")
        check_schedule(result.problem, schedule)
        assert schedule["end"].max() == pytest.approx(result.front.at[point, "makespan"])


@pytest.mark.parametrize("derived", [True, False])
def test_a_result_reopens_without_its_source(tmp_path, derived):
    source = shutil.copy(ORDERS, tmp_path / "orders.csv")
    shop = JobShop.load(source)
    result = quickly(shop, initial=shop.jobs)
    (Result.save if derived else save_result)(result, tmp_path / "run")
    source.unlink()
    loaded = Result.load(tmp_path / "run")
    assert (tmp_path / "run" / "report.html").exists() == derived
    assert loaded.front.equals(result.front)
    assert loaded.initial.equals(result.initial)
    assert loaded.schedule(1).equals(result.schedule(1))
    assert loaded.logbook.select("makespan") == result.logbook.select("makespan")
    assert (loaded.settings, loaded.budget, loaded.seed) == (result.settings, result.budget, result.seed)


def test_dates_follow_the_other_columns(tmp_path):
    result = quickly(orders(start="2026-03-02 06:00", time_unit="minutes"))
    result.save(tmp_path)
    stored = pd.read_csv(tmp_path / "schedules.csv", parse_dates=["start_date", "end_date"])
    assert list(stored)[-3:] == ["end", "start_date", "end_date"]
    for table in (stored, Result.load(tmp_path).schedule(1)):
        for name in ("start", "end"):
            expected = pd.Timestamp("2026-03-02 06:00") + pd.to_timedelta(table[name], "min")
            assert list(table[f"{name}_date"]) == list(expected)


def test_a_problem_of_the_users(tmp_path):
    result = quickly(Queue())
    result.save(tmp_path / "a")
    Result.load(tmp_path / "a").save(tmp_path / "b")
    schedule = Result.load(tmp_path / "b").schedule(2)
    assert list(schedule["ticket"]) == list(result.schedule(2)["ticket"])
    assert schedule["wait"].equals(result.schedule(2)["wait"])


def test_a_subclass_keeps_its_own_decoding(tmp_path):
    class Crewed(FlowShop):
        def decode(self, individual):
            return super().decode(individual).assign(crew="night")

    quickly(Crewed.load("ta001")).save(tmp_path)
    assert set(Result.load(tmp_path).schedule(1)["crew"]) == {"night"}


def test_an_own_objective_stays_a_column(tmp_path):
    shop = orders(objectives={"makespan": "makespan", "starts": lambda schedule: schedule["start"].sum()})
    quickly(shop, evaluations=120).save(tmp_path)
    loaded = Result.load(tmp_path)
    assert loaded.schedule(1)["start"].sum() == loaded.front.at[1, "starts"]


def test_an_earlier_result_is_never_replaced(result, tmp_path):
    result.save(tmp_path)
    before = {file: file.read_bytes() for file in tmp_path.iterdir()}
    with pytest.raises(FileExistsError, match="already exists"):
        quickly(orders()).save(tmp_path)
    assert {file: file.read_bytes() for file in tmp_path.iterdir()} == before


@pytest.mark.parametrize(
    ("name", "spoil", "message"),
    [
        ("run.json", lambda text: text[:50], "damaged"),
        ("run.json", lambda text: text.replace('"format": 1', '"format": 2'), "later release"),
        ("front.csv", lambda text: text.partition("\n")[0], "front.csv has 0 points"),
        ("instance.json", lambda text: "{}", "damaged"),
    ],
)
def test_damage_is_named(result, tmp_path, name, spoil, message):
    save_result(result, tmp_path)
    (tmp_path / name).write_text(spoil((tmp_path / name).read_text("utf-8")), "utf-8")
    with pytest.raises(ValueError, match=message):
        Result.load(tmp_path)


@pytest.mark.parametrize(("duration", "release"), [(150_000, None), (1, "9999-12-01")])
def test_a_plan_of_centuries_has_a_small_report_and_exports(tmp_path, duration, release):
    operations = {
        "job": ["a", "b"],
        "machine": ["M1", "M2"],
        "duration": duration,
        "release": [release, None],
    }
    shifts = {"days": "Mon-Fri", "from": ["06:00", "12:30"], "to": ["12:00", "15:00"]}
    tables = {"operations": pd.DataFrame(operations), "shifts": pd.DataFrame(shifts)}
    result = quickly(FlexibleShop.load(tables, start="2027-01-04", time_unit="days"), evaluations=10)
    result.save(tmp_path)
    assert (tmp_path / "report.html").stat().st_size < 200_000
    assert len(result.export(1, tmp_path)) == 3
    loads = result.problem.loads(result.schedule(1))
    assert list(loads["run"]) == pytest.approx([duration] * 2)
