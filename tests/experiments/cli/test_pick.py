import gc
from pathlib import Path

import pandas as pd
import pytest

from shopfront.problems import FlowShop
from tests.experiments.samples import quickly


@pytest.fixture
def result(tmp_path):
    result = quickly(FlowShop.load("ta021"), evaluations=5000)
    result.save(tmp_path / "run")
    return result


def test_the_balanced_point_is_exported_once(shopfront, result):
    assert "the balanced one" in shopfront("pick run").out
    files = {file.name for file in Path(f"run/point-{result.pick()}").iterdir()}
    assert files == {"schedule.csv", "schedule.png", "schedule.xlsx"}
    assert shopfront("pick run").status == 2


def test_wishes(shopfront, result):
    last = len(result.front)
    assert last > 2
    wishes = {
        "--weights makespan=0,total_flow_time=1": last,
        f"--at-most makespan={result.front.at[2, 'makespan']}": 2,
        "--point 1": 1,
    }
    for wish, point in wishes.items():
        assert f"point {point} of" in shopfront(f"pick run {wish} --out {point}.csv").out
        assert list(pd.read_csv(f"{point}.csv")["start"]) == list(result.schedule(point)["start"])


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("run --at-most makespan=1", "No point has makespan at most 1"),
        ("run --at-most 700", "NAME=NUMBER"),
        ("run --weights makespan=much", "NAME=NUMBER"),
        ("run --weights cost=1", '"cost"'),
        ("run --point 999", "no point 999"),
        ("run --point 1 --weights makespan=1", "not both"),
        ("run --out plan.xls", ".xlsx"),
        ("elsewhere", "holds no result"),
    ],
)
def test_mistakes(shopfront, result, line, message):
    run = shopfront(f"pick {line}")
    assert (run.status, run.out) == (2, "")
    assert message in run.err


@pytest.mark.filterwarnings("error::pytest.PytestUnraisableExceptionWarning")
@pytest.mark.parametrize(
    ("line", "size", "file"),
    [
        ("pick run --out out", 10, "schedule.csv"),
        ("pick run --out out", 20_000, "schedule.xlsx"),
        ("template out/shop.xlsx", 10, "shop.xlsx"),
        ("solve flow-shop ta021 --algorithm nsga2 --evaluations 100 --out out", 5_000, "schedules.csv"),
    ],
)
def test_a_full_disk_names_the_file_and_leaves_nothing(shopfront, result, line, size, file):
    """A limit on the size of files makes writing fail as a full disk does."""
    resource = pytest.importorskip("resource")
    usual = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, usual[1]))
    try:
        run = shopfront(line)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, usual)
    gc.collect()
    assert (run.status, run.err) == (2, f"{Path('out', file)}: File too large.\n")
    assert not list(Path().rglob(".partial*"))
    assert {each.name for each in Path().glob("out/*")} <= {"unfinished-front.csv"}
