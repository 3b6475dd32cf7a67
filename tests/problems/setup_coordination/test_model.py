import itertools
import json
import random

import numpy as np
import pytest
from deap.base import Toolbox

from shopfront.experiments import solve
from shopfront.problems import SetupCoordination, exhaustive_front
from shopfront.toolboxes import ALGORITHMS
from tests.problems.searching import points
from tests.problems.setup_coordination.instances import random_tables


def test_meloni9_has_two_points_with_two_sequences_each():
    line = SetupCoordination.load("meloni9")
    assert points(exhaustive_front(line)) == [(3, 5), (4, 4)]
    values = line.measure(np.array(list(itertools.permutations(range(9))), np.int32))[:, :2]
    assert [(values == point).all(axis=1).sum() for point in ((3, 5), (4, 4))] == [2, 2]


def test_meloni26_has_twelve_points():
    # No two batches are alike, so each of the 25 steps costs at least 1; 10 shapes take 9 changeovers, and
    # 6 colours 5. So (9, 16) to (20, 5) are the front, if sequences reach them: the search supplies those.
    line = SetupCoordination.load("meloni26")
    batches = line.schedule().set_index("batch")[["shape", "color"]]
    assert (len(batches.drop_duplicates()), *batches.nunique()) == (26, 10, 6)
    front = solve(line, evaluations=1_500_000, seed=1, workers=1).front
    ordered = [batches.loc[solution.split()].to_numpy() for solution in front.solution]
    assert [tuple((each[1:] != each[:-1]).sum(axis=0)) for each in ordered] == [
        (k, 25 - k) for k in range(9, 21)
    ]


@pytest.mark.parametrize(("batches", "attributes"), [(1, 1), (2, 2), (7, 1), (12, 3)])
@pytest.mark.parametrize("costs", [False, True])
def test_the_evaluator_matches_plain_python(batches, attributes, costs):
    tables = random_tables(batches, attributes=attributes, costs=costs)
    line = SetupCoordination.load(tables, objectives=SetupCoordination.load(tables).built_in)
    cost = {tuple(row[:3]): row[3] for row in tables["changeovers"].to_numpy()} if costs else {}
    rows = random.sample(tables["batches"].to_dict("records"), batches)
    paid, runs = [], []
    for name in line.data.attributes:
        steps = itertools.pairwise(row[name] for row in rows)
        paid.append(sum(cost.get((name, old, new), old != new) for old, new in steps))
        groups = itertools.groupby(rows, lambda row, name=name: row[name])
        runs += [sum(row["quantity"] for row in run) for _, run in groups][1:-1]

    order = [row["batch"] for row in rows]
    expected = [*paid, sum(paid), max(paid), 1 / min(runs, default=np.inf)]
    assert list(line.evaluate(order).values()) == pytest.approx(expected)
    assert line.schedule(order).filter(like="_changeover").sum().tolist() == pytest.approx(paid)
    twin = SetupCoordination.from_state(json.loads(json.dumps(line.state())), objectives=line.objectives)
    assert (twin.evaluate(order), twin.checksum) == (line.evaluate(order), line.checksum)


def test_a_written_order_is_taken_as_it_stands():
    tables = random_tables(2, precedences=1)
    line, (before, after) = SetupCoordination.load(tables), tables["precedences"].iloc[0]
    wrong = line.parse([after, before])
    assert f'batch "{before}" must come before batch "{after}"' in line.why_infeasible(wrong)
    assert line.schedule(wrong).batch.tolist() == line.format(wrong).split() == [after, before]
    assert line.why_infeasible([before, after]) is None


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_fronts_are_feasible_among_many_precedences(algorithm):
    tables = random_tables(40, precedences=150)
    line = SetupCoordination.load(tables, objectives="total_changeovers" if algorithm == "rega" else None)
    result = solve(line, algorithm, evaluations=1500, seed=1, initial=[line.labels])
    assert result.feasible
    for _, row in result.front.iterrows():
        order = row.solution.split()
        assert all(order.index(a) < order.index(b) for a, b in tables["precedences"].to_numpy())
        assert line.evaluate(order) == row.drop("solution").to_dict()


@pytest.mark.parametrize(("objective", "fewest"), [(0, 9), (1, 5)])
def test_extend_keeps_the_core_and_serves_its_objective(objective, fewest):
    toolbox = Toolbox()
    SetupCoordination.load("meloni26").register(toolbox)
    core = [[8, 9, 10], [2, 3, 6]][objective]  # of one shape, or of one colour
    child = toolbox.extend(core, objective)
    assert child[child.index(core[0]) :][:3] == core
    assert not child.fitness.valid
    assert toolbox.evaluate(child)[objective] == fewest


def test_extend_keeps_to_precedences_and_refuses_a_bad_core():
    toolbox, line = Toolbox(), SetupCoordination.load(random_tables(15, precedences=30))
    line.register(toolbox)
    for size in range(16):
        child = toolbox.extend(toolbox.individual()[:size], size % 2)
        assert not line.violation(np.array([child], np.int32)).any()
    with pytest.raises(ValueError, match="genes"):
        toolbox.extend([1, 1], 0)
