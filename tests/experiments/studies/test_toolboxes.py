import subprocess
import sys

import pytest

from shopfront import experiments

from ..toolboxes import knapsack, numpy_draws, reals, trees
from .helpers import run, small_study, stamps

SMALL = [{"algorithm": "nsga2", "population": 10}, "mogals"]

SCRIPT = """
import random
from multiprocessing.pool import ThreadPool
from random import gauss

from deap import base, creator, tools

from shopfront import experiments

creator.create("Most", base.Fitness, weights=(1.0,))
creator.create("Point", list, fitness=creator.Most)


def jolt(point):
    return (creator.Point(x + gauss(0, 0.1) for x in point),)


def peak():
    return toolbox


toolbox = base.Toolbox()
toolbox.register("individual", lambda: creator.Point([random.random(), random.random()]))
toolbox.register("evaluate", lambda point: (-sum(x * x for x in point),))
toolbox.register("mate", tools.cxBlend, alpha=0.1)
toolbox.register("mutate", jolt)
toolbox.register("map", ThreadPool(1).map)
study = experiments.Study([toolbox, peak], ["nsga2"], runs=2, generations=2)
one, two = (experiments.run_study(study, f"by-{n}", workers=n, report=False).fronts for n in (1, 2))
assert one.equals(two) and one["f1"].nunique() == 4
"""


def test_workers_give_what_one_process_gives_and_runs_differ(tmp_path):
    # All their classes have one name in `creator`, as in a notebook that has seen several examples.
    problems = [{"problem": make(), "label": make.__name__} for make in (reals, numpy_draws, trees)]
    study = small_study(SMALL, [*problems, knapsack], evaluations=60)
    alone, spread = (run(study, tmp_path / str(workers), workers=workers) for workers in (1, 2))
    assert alone.instances == ("reals", "numpy_draws", "trees", "knapsack")
    assert alone.fronts.equals(spread.fronts)
    for instance in ("reals", "numpy_draws"):
        first, second = (alone.result(instance, "nsga2", number).logbook[0] for number in (1, 2))
        assert first["f1"] != second["f1"]
    assert alone.fronts.attrs["maximise"] == ("f1_maximised",)


def test_a_script_with_lambdas_a_pool_and_classes_of_its_own(tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT)
    subprocess.run([sys.executable, "script.py"], cwd=tmp_path, check=True)


def test_coverage_and_the_report_know_what_is_maximised(tmp_path):
    result = run(small_study(SMALL, [knapsack], evaluations=40), tmp_path, report=True)
    loaded = experiments.StudyResult.load(tmp_path)
    for row in loaded.coverage.itertuples():
        a, b = (loaded.result("knapsack", name, row.run).front for name in (row.a, row.b))
        covered = [((a["f1"] >= f1) & (a["f2"] <= f2)).any() for f1, f2 in b[["f1", "f2"]].to_numpy()]
        assert row.coverage == pytest.approx(sum(covered) / len(b))
    assert len(result.coverage) == 4
    assert "knapsack,f1,maximise" in (tmp_path / "normalisation.csv").read_text()
    assert (tmp_path / "figures" / "coverage.png").exists()


def test_an_equal_toolbox_resumes_and_a_changed_one_runs_anew(tmp_path):
    run(small_study(SMALL[:1], [trees()], evaluations=20), tmp_path)
    before, toolbox = stamps(tmp_path), trees()
    run(small_study(SMALL[:1], [toolbox], evaluations=20), tmp_path)
    assert stamps(tmp_path) == before
    toolbox.evaluate.keywords["primitives"].addPrimitive(max, 2)
    with pytest.warns(UserWarning, match=r"has changed \(code\)"):
        run(small_study(SMALL[:1], [toolbox], evaluations=20), tmp_path)
    assert len(stamps(tmp_path)) == 4
