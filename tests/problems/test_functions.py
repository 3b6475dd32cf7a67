import itertools
import pickle

import numpy as np
import pandas as pd
import pytest

from shopfront.experiments import Study, run_study, solve
from shopfront.problems import exhaustive_front, from_function
from shopfront.toolboxes import ALGORITHMS, IntegerVector, Parts, Permutation

WORK = [4, 2, 7, 3, 5]
GENOME = Parts(order=Permutation(5), speed=IntegerVector([2] * 5))


def duration(work, speed):
    return work / (1 + speed)


def flow_time_and_fast_jobs(genes, work, most):
    time = total = 0.0
    for job in genes[:5]:
        time += duration(work[job], genes[5 + job])
        total += time
    fast = genes[5:].sum()
    genes[:] = 0  # which must harm nobody
    return total, fast


def too_many_fast(genes, work, most):
    return genes[5:].sum() - most


def timetable(genes, work, most):
    times = duration(work[genes[:5]], genes[5:][genes[:5]])
    return {"job": genes[:5] + 1, "machine": "M", "start": times.cumsum() - times, "end": times.cumsum()}


def make(work=WORK):
    return from_function(
        flow_time_and_fast_jobs,
        GENOME,
        objectives="flow_time, fast_jobs",
        data=(work, 3),
        violation=too_many_fast,
        schedule=timetable,
        labels="ABCDE",
    )


@pytest.fixture(scope="module")
def problem():
    return make()


def test_the_compiled_search_finds_the_front_that_plain_python_enumerates(problem):
    best = {}
    for order, speeds in itertools.product(
        itertools.permutations(range(5)), itertools.product((0, 1), repeat=5)
    ):
        total, fast = flow_time_and_fast_jobs(np.array(order + speeds), WORK, 3)
        best[fast] = min(total, best.get(fast, np.inf))
    expected = [[best[fast], fast] for fast in (3, 2, 1, 0)]
    one, two = (solve(problem, evaluations=20_000, seed=1, workers=workers).front for workers in (1, 2))
    assert one.equals(two)
    assert one[["flow_time", "fast_jobs"]].to_numpy().tolist() == expected
    assert exhaustive_front(problem)[["flow_time", "fast_jobs"]].to_numpy().tolist() == expected


@pytest.mark.parametrize("algorithm", sorted(ALGORITHMS.keys() - {"rega"}))
def test_every_algorithm_takes_it(problem, algorithm):
    front = solve(problem, algorithm, evaluations=300, seed=1).front
    assert problem.evaluate(front.at[1, "solution"]) == front.loc[1, ["flow_time", "fast_jobs"]].to_dict()


def test_a_solution_has_labels_a_schedule_and_a_report(problem, tmp_path):
    assert problem.schedule("B D A E C | 2 1 1 1 1")["end"].tolist() == [2, 5, 7, 12, 19]
    assert problem.why_infeasible("A B C D E | 2 2 2 2 1")
    solve(problem, "nsga2", evaluations=200, seed=1).save(tmp_path / "out")
    assert list(pd.read_csv(tmp_path / "out" / "schedules.csv")) == [
        "point",
        "job",
        "machine",
        "start",
        "end",
    ]


def test_copies_and_further_instances_share_the_compiled_function(problem):
    copy, other = pickle.loads(pickle.dumps(problem)), make([1, 2, 3, 4, 5])
    assert copy.code["evaluate"] is other.code["evaluate"] is problem.code["evaluate"]
    assert copy.checksum == problem.checksum != other.checksum


def first_gene(offset):
    def first(genes):
        return genes[0] + offset

    return from_function(first, Permutation(3), objectives="first")


def test_a_study_notices_a_change_in_what_the_function_refers_to(tmp_path):
    def study(offset):
        return Study([first_gene(offset)], ["nsga2"], runs=1, evaluations=50)

    assert run_study(study(10), tmp_path, workers=1, report=False).fronts["first"].tolist() == [10]
    folders = [study(offset)._plan()[0][0].folder for offset in (10, 10, 20)]
    assert folders[0] == folders[1] != folders[2]
    assert first_gene(20).schedule("3 1 2").to_dict("list") == {
        "position": [1, 2, 3],
        "gene": ["3", "1", "2"],
    }


def test_an_index_out_of_bounds_is_reported_at_its_line():
    def cost(genes, table):
        return table[genes[0]]

    problem = from_function(cost, Permutation(4), objectives="cost", data=np.arange(3.0))
    with pytest.raises(IndexError, match="index 3 is out of bounds") as caught:
        problem.evaluate("4 1 2 3")
    assert caught.traceback[-1].name == "cost"


def test_what_numba_cannot_compile_runs_in_python_after_one_warning():
    def disorder(genes):
        series = pd.Series(genes)
        return (series - series.index).abs().sum()

    with pytest.warns(UserWarning, match="disorder cannot be compiled") as warned:
        problem = from_function(disorder, Permutation(5), objectives="disorder")
    [message] = [str(each.message) for each in warned]
    assert f"test_functions.py, line {disorder.__code__.co_firstlineno + 1}: " in message
    assert "Series" in message
    assert solve(problem, evaluations=600, seed=1).front.at[1, "solution"] == "1 2 3 4 5"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"evaluate": lambda genes: (1, 2)}, r"returned \(1, 2\) for the genes \[0 1 2\]"),
        ({"evaluate": lambda genes: None}, "returned None"),
        ({"evaluate": lambda genes: np.nan}, "a finite number for each of cost"),
        ({"evaluate": 7}, "evaluate must be a function"),
        ({"data": (1, 2)}, "the 2 items of data"),
        ({"genome": 3}, "genome must have genes"),
        ({"objectives": 2}, "objectives must be names"),
        ({"objectives": "solution"}, '"solution" is taken'),
        ({"labels": "AAB"}, "labels must be 3 different names"),
    ],
)
def test_a_mistake_is_named_at_once(options, message):
    usual = {"evaluate": lambda genes: genes[0], "genome": Permutation(3), "objectives": "cost"}
    with pytest.raises(ValueError, match=message):
        from_function(**usual | options)
