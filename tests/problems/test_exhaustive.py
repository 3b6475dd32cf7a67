import pandas as pd
import pytest

from shopfront.problems import (
    FlowShop,
    JobShop,
    ProcessSequencing,
    SetupCoordination,
    exhaustive,
    exhaustive_front,
)
from tests.problems.searching import points

TIMES = [[3, 7, 2], [8, 1, 4], [2, 2, 9], [6, 5, 1], [4, 9, 3]]
ROUTES = {"job": list("AABBCC"), "machine": list("xyyxxy"), "duration": [3, 2, 4, 1, 2, 6]}


def first_end(schedule):
    return schedule[schedule.job == "2"].end.max()


@pytest.mark.parametrize(
    "make",
    [
        lambda: FlowShop.from_arrays(TIMES),
        lambda: FlowShop.from_arrays(TIMES, objectives="makespan"),
        lambda: FlowShop.from_arrays(TIMES[:4], objectives=["makespan", first_end]),
        lambda: FlowShop.from_arrays(TIMES[:1]),
        lambda: JobShop.load(pd.DataFrame(ROUTES), representation="operation-based"),
        lambda: ProcessSequencing.load("m3o6"),
    ],
)
def test_the_front_is_that_of_a_plain_enumeration(make, monkeypatch):
    monkeypatch.setattr(exhaustive, "_GENES_AT_ONCE", 50)  # so that batches have seams
    problem = make()
    individuals = [problem.new_individual(genes) for genes in problem.genome]
    found = {
        tuple(problem.evaluate(each).values()) for each in individuals if not problem.why_infeasible(each)
    }
    best = [p for p in found if not any(q != p and all(map(float.__le__, q, p)) for q in found)]

    front = exhaustive_front(problem)
    assert [pytest.approx(point, abs=1e-8) for point in sorted(best)] == points(front)
    assert list(front.index) == list(range(1, len(best) + 1))
    for _, row in front.iterrows():
        assert problem.evaluate(row.solution) == row.drop("solution").to_dict()


def test_a_space_that_is_too_large_is_refused():
    with pytest.raises(ValueError, match=r"meloni26 has about 10\^27 solutions"):
        exhaustive_front(SetupCoordination.load("meloni26"))
    with pytest.raises(ValueError, match=r"120 solutions.*limit=119"):
        exhaustive_front(FlowShop.from_arrays(TIMES), limit=119)
