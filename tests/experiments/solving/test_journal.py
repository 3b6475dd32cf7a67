import json
import multiprocessing
import os
import random
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from deap import algorithms, tools

from shopfront import problems, toolboxes
from shopfront.experiments import journaled, solve

from ..toolboxes import knapsack, reals, trees, two_bowls

CALLS = []
RUN = {"evaluations": 120, "population": 10, "seed": 3, "progress": False}
pytestmark = pytest.mark.filterwarnings("ignore:Variables that the evaluator")


def counted(genes):
    CALLS.append(1)
    return two_bowls(genes)


def noisy(genes):
    CALLS.append(1)
    return tuple(value + random.gauss(0, 0.1) + np.random.normal() for value in two_bowls(genes))


def repairing(genes):
    CALLS.append(1)
    genes[0] = abs(genes[0])
    return two_bowls(genes)


def sampling(population, toolbox, *, budget, halloffame=None):
    run = toolboxes.Run(toolbox, budget, halloffame=halloffame)
    while run.next_generation(run.evaluate(population)):
        population = toolbox.population(n=7)
    return population, run.logbook


def course(result):
    """All but the seconds."""
    rows = [
        {key: np.array(each).tolist() for key, each in row.items() if key != "seconds"}
        for row in result.logbook
    ]
    return result.front.to_dict("list"), rows


def cut(path, evaluations, tail=b""):
    path.write_bytes(b"".join(path.read_bytes().splitlines(keepends=True)[: evaluations + 1]) + tail)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "run.journal"


@pytest.mark.parametrize("algorithm", ["nsga2", "memetic", "mefi", sampling])
@pytest.mark.parametrize("evaluate", [counted, noisy, repairing])
def test_a_torn_journal_resumes_as_an_unbroken_run(path, evaluate, algorithm):
    toolbox = reals(evaluate=evaluate)
    unbroken = course(solve(toolbox, algorithm, **RUN))
    assert course(solve(toolbox, algorithm, journal=path, **RUN)) == unbroken
    cut(path, 47, b'{"n": 48, "genes": "0a')
    for calls in (120 - 47, 0):
        CALLS.clear()
        assert course(solve(toolbox, algorithm, journal=path, **RUN | {"seed": None})) == unbroken
        assert len(CALLS) == calls


@pytest.mark.parametrize("make", [knapsack, trees])
def test_violations_and_trees_are_replayed(path, make):
    first = solve(make, journal=path, **RUN)
    written = path.read_bytes()
    assert course(solve(make, journal=path, **RUN)) == course(first) == course(solve(make, **RUN))
    assert path.read_bytes() == written


@pytest.mark.parametrize("algorithm", ["memetic", "nsga2"])
def test_our_problems_keep_their_local_search(path, algorithm):
    shop, run = problems.FlowShop.load("ta001"), {"evaluations": 3000, "seed": 1}
    unbroken = course(solve(shop, algorithm, **run))
    assert course(solve(shop, algorithm, journal=path, **run)) == unbroken
    cut(path, 20)
    assert course(solve(shop, algorithm, journal=path, workers=1, **run)) == unbroken
    with pytest.raises(ValueError, match="another problem"):
        solve(problems.FlowShop.load("ta002"), algorithm, journal=path, **run)


def test_a_larger_budget_goes_on_and_a_damaged_line_is_made_anew(path):
    toolbox = reals(evaluate=counted)
    solve(toolbox, journal=path, **RUN | {"evaluations": 55})
    path.write_bytes(path.read_bytes().replace(b'{"n": 9,', b"\0\0\0"))
    CALLS.clear()
    resumed = solve(toolbox, journal=path, **RUN)
    assert len(CALLS) == 120 - 54
    assert course(resumed) == course(solve(toolbox, **RUN))


def test_a_turn_taken_after_ctrl_c_is_no_obstacle(path):
    def hasty(population, toolbox, *, budget, halloffame=None):
        run = toolboxes.Run(toolbox, budget, halloffame=halloffame)
        while run.next_generation(run.evaluate(population)):
            run.stop_reason = stops.pop() if stops else None
            run.evaluate(toolbox.population(n=5)[2 if run.exhausted else 0 :])
        return population, run.logbook

    stops = ["interrupted"]
    solve(reals(), hasty, journal=path, **RUN)
    assert course(solve(reals(), hasty, journal=path, **RUN)) == course(solve(reals(), hasty, **RUN))


@pytest.mark.parametrize(
    ("toolbox", "other", "message"),
    [
        (reals, {"seed": 4}, "seed was 3, not 4"),
        (reals, {"cxpb": 0.5}, "cxpb was 0.9, not 0.5"),
        (reals, {"mutate.sigma": 1}, "mutate.sigma was 0.2"),
        (reals, {"algorithm": "mogals"}, "algorithm was nsga2"),
        (reals, {"initial": [[0, 0, 0]]}, "evaluation 1 is of other genes"),
        (reals, {"algorithm": "memetic", "seconds": 1}, "by the clock"),
        (lambda: reals(evaluate=counted), {}, "another problem or evaluator"),
    ],
)
def test_a_journal_of_other_settings_is_refused_and_kept(path, toolbox, other, message):
    solve(reals, journal=path, **RUN)
    written = path.read_bytes()
    with pytest.raises(ValueError, match=message):
        solve(toolbox, journal=path, **RUN | other)
    assert path.read_bytes() == written


def test_other_data_is_refused_and_another_variable_is_pointed_out(path):
    def scaled(factor):
        return reals(evaluate=lambda genes: tuple(np.multiply(two_bowls(genes), factor)))

    solve(scaled(np.ones(2)), journal=path, **RUN)
    with pytest.raises(ValueError, match="another problem"):
        solve(scaled(np.zeros(2)), journal=path, **RUN)
    path.unlink()
    solve(scaled(1), journal=path, **RUN)
    with pytest.warns(UserWarning, match="Variables"):
        solve(scaled(2), journal=path, **RUN)


@pytest.mark.parametrize("content", ["job,machine\n", "notes", '{"format": 1}\n'])
def test_another_file_is_left_alone(path, content):
    path.write_text(content)
    with pytest.raises(ValueError, match="is no journal"):
        solve(reals, journal=path, **RUN)
    assert path.read_text() == content


def deaps_run(toolbox, path, seed=1, cxpb=0.6):
    toolbox.register("select", tools.selNSGA2)
    random.seed(seed)
    with journaled(toolbox, path):
        start = [toolbox.individual() for _ in range(12)]
        population, logbook = algorithms.eaMuPlusLambda(start, toolbox, 12, 12, cxpb, 0.3, 8, verbose=False)
    return [(list(each), each.fitness.values) for each in population], list(logbook)


def test_deaps_own_loop_with_threads_and_other_settings(path):
    toolbox = reals(evaluate=counted)
    unbroken = deaps_run(toolbox, path)
    cut(path, 30)
    CALLS.clear()
    with ThreadPoolExecutor(2) as pool:
        toolbox.register("map", pool.map)
        assert deaps_run(toolbox, path) == unbroken
        assert (toolbox.evaluate.func, toolbox.map.func) == (counted, pool.map)
    assert len(CALLS) == sum(row["nevals"] for row in unbroken[1]) - 30
    for other in ({"seed": 2}, {"cxpb": 0.2}):
        with pytest.raises(ValueError, match="journal of another run"):
            deaps_run(reals(evaluate=counted), path, **other)


def fatal(genes):
    """Note each call in a file, and kill the run and its pool at the call that the environment names."""
    with Path(os.environ["CALLS"]).open("ab") as file:
        file.write(b".")
        file.flush()
        if file.tell() == int(os.environ["FATAL_CALL"]):
            os.killpg(0, signal.SIGKILL)
    return two_bowls(genes)


def in_a_pool(path):
    toolbox = reals(evaluate=fatal)
    with multiprocessing.get_context("fork").Pool(2) as pool:
        toolbox.register("map", pool.map)
        return course(solve(toolbox, journal=path, **RUN))


def with_deap(path):
    return deaps_run(reals(evaluate=fatal), path)


def with_own_loop(path):
    return course(solve(reals(evaluate=fatal), sampling, journal=path, **RUN))


@pytest.mark.skipif(os.name != "posix", reason="kill -9 is POSIX")
@pytest.mark.filterwarnings("ignore:This process .* is multi-threaded")
@pytest.mark.parametrize(("run", "most_lost"), [(in_a_pool, 10), (with_deap, 1), (with_own_loop, 1)])
def test_after_kill_9(tmp_path, path, monkeypatch, run, most_lost):
    calls = tmp_path / "calls"
    monkeypatch.setenv("CALLS", str(calls))
    monkeypatch.setenv("FATAL_CALL", "57")
    command = [sys.executable, "-c", f"from {__name__} import *; {run.__name__}({str(path)!r})"]
    assert subprocess.run(command, cwd=Path(__file__).parents[3], start_new_session=True).returncode == -9
    kept = len([json.loads(line) for line in path.read_text().splitlines()]) - 1
    assert 57 - most_lost <= kept < 60

    monkeypatch.setenv("FATAL_CALL", "0")
    calls.unlink()
    unbroken, needed = run(tmp_path / "other.journal"), calls.stat().st_size
    assert run(path) == unbroken
    assert calls.stat().st_size == 2 * needed - kept
