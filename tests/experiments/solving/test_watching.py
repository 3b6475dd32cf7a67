import subprocess
import sys

import pandas as pd
import pytest

from shopfront import problems, toolboxes
from shopfront.experiments import Result, solve
from shopfront.experiments.cli import app
from shopfront.experiments.solving import unfinished
from shopfront.experiments.solving.budgets import default_seconds

from ..studies.helpers import wait_until
from ..toolboxes import reals


def test_the_callback_sees_each_generation_beside_the_toolboxs_observer():
    toolbox, observed, seen = reals(), [], []
    toolbox.register("observe", observed.append)
    result = solve(toolbox, generations=3, callback=lambda run: seen.append(run.evaluations) or 7)
    assert seen == result.logbook.select("evaluations")
    assert (len(seen), len(observed)) == (4, 5)


def test_a_loop_with_a_callback_of_its_own_gets_it():
    def loop(population, toolbox, *, budget, halloffame, callback=None):
        callback("mine")
        return toolboxes.ea_nsga2(population, toolbox, budget=budget, halloffame=halloffame)

    seen = []
    solve(reals, loop, generations=1, callback=seen.append)
    assert seen == ["mine"]


def test_the_callback_ends_the_run():
    result = solve(reals, generations=9, callback=lambda run: run.generation == 2)
    assert (result.stop_reason, len(result.logbook)) == ("callback", 3)


@pytest.mark.parametrize(
    ("kind", "name", "seconds"),
    [
        ("job-shop", "ft06", 3),
        ("job-shop", "la30", 3),
        ("flow-shop", "ta051", 5),
        ("flow-shop", "ta111", 50),
        ("setup-coordination", "meloni9", 3),
    ],
)
def test_the_default_time_follows_the_operations(kind, name, seconds):
    assert default_seconds(problems.PROBLEMS[kind].load(name)) == seconds


def test_the_front_is_on_disk_during_a_generation_and_gone_after_a_good_end(tmp_path, monkeypatch):
    monkeypatch.setattr(unfinished, "_INTERVAL", 0.01)
    shop, earlier, kept = (
        problems.FlowShop.load("ta001"),
        tmp_path / "unfinished-front.csv",
        tmp_path / "unfinished-front-2.csv",
    )
    earlier.write_text("from a run that was killed")

    def linger(run):
        keep(run)
        values = [list(each.fitness.values) for each in run.front]
        wait_until(
            lambda: kept.exists() and pd.read_csv(kept).iloc[:, 1:-1].to_numpy().tolist() == values, 20
        )
        with pytest.raises(FileNotFoundError, match="holds no result"):
            Result.load(tmp_path)

    with unfinished.keeping_front(shop, tmp_path) as keep:
        solve(shop, "nsga2", generations=3, seed=1, callback=linger)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["from a run that was killed"]


def test_a_front_that_could_not_be_saved_serves_as_initial(tmp_path):
    shop = problems.FlowShop.load("ta001")
    with pytest.raises(OSError, match="full"), unfinished.keeping_front(shop, tmp_path) as keep:  # noqa: PT012
        lost = solve(shop, "nsga2", generations=3, seed=1, callback=keep)
        raise OSError("The disk is full")
    assert solve(shop, "nsga2", generations=0, initial=tmp_path / "unfinished-front.csv").initial.equals(
        lost.front
    )


def test_the_command_goes_on_from_what_a_kill_has_left(tmp_path):
    hasty = f"import {unfinished.__name__} as u, shopfront.experiments.cli as c; u._INTERVAL = 0.1; c.main()"
    words = ["solve", "flow-shop", "ta001", "--algorithm", "nsga2", "--out", str(tmp_path)]
    with subprocess.Popen([sys.executable, "-c", hasty, *words, "--seconds", "300"]) as command:
        try:
            wait_until((tmp_path / "unfinished-front.csv").exists)
        finally:
            command.kill()
    left = pd.read_csv(tmp_path / "unfinished-front.csv")
    assert not (tmp_path / "run.json").exists()
    app([*words, "--generations", "0", "--initial", str(tmp_path)], standalone_mode=False)
    assert Result.load(tmp_path).initial.to_numpy().tolist() == left.iloc[:, 1:].to_numpy().tolist()
