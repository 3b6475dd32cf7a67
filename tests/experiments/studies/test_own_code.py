import subprocess
import sys
import threading

import numpy as np
import pandas as pd
import pytest

from shopfront import problems, toolboxes
from shopfront.experiments.solving.fingerprint import Fingerprint, digest
from tests.experiments.studies.helpers import run, small_study

CODE = """
import functools
WEIGHT = 2
def helper(x):
    return x if x < 3 else helper(x - 1)
class Cost:
    scale = 1
    def __call__(self, x):
        return self.scale * sum(WEIGHT * helper(each) for each in x if each in {"a", "b"})
def make(offset):
    def objective(x, power=1):
        return Cost()(x) ** power + offset
    return objective
subject = functools.partial(make(10), power=7)
"""

SCRIPT = """
import os, random, sys
from shopfront import experiments, problems, toolboxes

def last_start(schedule):
    return schedule["start"].max()

def sampling(population, toolbox, *, budget, halloffame=None):
    run = toolboxes.Run(toolbox, budget, None, halloffame)
    while run.next_generation(run.evaluate(toolbox.population(n=5))):
        pass
    return population, run.logbook

def crashing(population, toolbox, *, budget, halloffame=None):
    if budget.evaluations > 1:
        os._exit(3)
    return sampling(population, toolbox, budget=budget, halloffame=halloffame)

shop = problems.JobShop.load("ft06", objectives=["total_flow_time", last_start])
def study(*loops):
    return experiments.Study([shop], [*loops, "nsga2"], runs=1, evaluations=20)

here = experiments.run_study(study(sampling), "here", workers=1, report=False)
try:
    experiments.run_study(study(crashing, sampling), "apart", workers=2, report=False)
except RuntimeError as error:
    print(error)
assert experiments.StudyResult.load("apart").fronts.equals(here.fronts)
"""


def fingerprint(code):
    namespace = {"__name__": "__main__"}
    exec(code, namespace)
    return digest(Fingerprint().of(namespace["subject"]))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("WEIGHT = 2", "WEIGHT = 3"),
        ("x - 1", "x - 2"),
        ("scale = 1", "scale = 2"),
        ("(10)", "(9)"),
        ("7", "8"),
    ],
)
def test_a_change_anywhere_in_the_users_code_changes_the_fingerprint(old, new):
    assert fingerprint(CODE.replace(old, new)) != fingerprint(CODE)


def test_comments_and_unused_code_do_not():
    assert fingerprint("# A remark.\nscale = 'only a namesake of an attribute'\n" + CODE) == fingerprint(CODE)


class Line(problems.Problem):
    """Three things in a row, which cost their place times their weight."""

    def __init__(self, weights, *, possible=True):
        super().__init__(toolboxes.Permutation(3), built_in=["cost"], name="possible" if possible else "not")
        self._weights, self._possible = np.array(weights), possible

    def measure(self, genes):
        return (self._weights[genes] @ np.arange(3.0))[:, None]

    def violation(self, genes):
        return np.full(len(genes), float(not self._possible))

    def decode(self, individual):
        return pd.DataFrame({"thing": list(individual)})


def test_a_problem_of_ones_own_and_a_change_in_its_private_data(tmp_path):
    assert set(run(small_study(problems=[Line([1, 2, 3])]), tmp_path).fronts["cost"]) == {2 + 2 * 1}
    with pytest.warns(UserWarning, match=r"changed \(code\)"):
        assert set(run(small_study(problems=[Line([1, 5, 9])]), tmp_path).fronts["cost"]) == {5 + 2 * 1}


class Counting(Line):
    calls = 0

    def measure(self, genes):
        self.calls += 1
        return super().measure(genes)


def test_what_a_problem_notes_down_while_it_runs_is_no_change(tmp_path):
    study = small_study(problems=[Counting([1, 2, 3])])
    assert run(study, tmp_path).runs.equals(run(study, tmp_path).runs)


def test_an_infeasible_run_has_a_row_without_values(tmp_path):
    result = run(small_study(problems=[Line([1, 2, 3], possible=False), Line([1, 2, 3])]), tmp_path)
    assert result.fronts["cost"].isna().tolist() == [True, True, False, False]
    assert result.indicators["found_points"].tolist() == [0, 0, 1, 1]
    assert not result.result("not", "nsga2").feasible


def test_what_cannot_be_pickled_is_refused_with_a_way_out(tmp_path):
    line = Line([1, 2, 3])
    line._lock = threading.Lock()
    with pytest.raises(ValueError, match=r"cannot be sent to a worker.*workers=1"):
        run(small_study(problems=[line]), tmp_path, workers=2)
    assert len(run(small_study(problems=[line]), tmp_path).runs) == 2


def test_code_in_an_unguarded_script_runs_in_workers_and_a_crash_costs_only_its_run(tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT)
    ended = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True)
    assert ended.returncode == 0, ended.stderr
    assert "1 run failed; 2 are stored" in ended.stdout
    assert "crashing on ft06, run 1" in ended.stdout
