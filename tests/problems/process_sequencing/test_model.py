import json
import math
import random
import statistics

import pytest

from shopfront.experiments import solve
from shopfront.problems import ProcessSequencing
from tests.problems.process_sequencing.instances import random_tables


@pytest.mark.parametrize(("parts", "machines"), [(1, 1), (3, 1), (1, 3), (4, 3), (6, 4), (9, 5)])
@pytest.mark.parametrize("capacity", [40, 900])
def test_the_evaluator_matches_the_papers_equations(parts, machines, capacity):
    tables = random_tables(parts, machines, capacity=capacity)
    plant = ProcessSequencing.load(tables, agv_capacity=4)
    volume, limit = dict(tables["parts"].to_numpy()), dict(tables["machines"].to_numpy())
    trip = {(a, b): time for a, b, time in tables["transport"].to_numpy()}
    options = [rows.to_numpy().tolist() for _, rows in tables["operations"].groupby(["part", "operation"])]
    twin = ProcessSequencing.from_state(json.loads(json.dumps(plant.state())))
    assert plant.format(plant.parse()).split() == [rows[0][2] for rows in options]
    for _ in range(10):
        plan = [random.choice(rows) for rows in options]
        loads, flow, linked = dict.fromkeys(limit, 0), 0, True
        for k, (part, step, machine, time) in enumerate(plan):
            loads[machine] += volume[part] * time
            travel = trip[plan[k - 1][2], machine] if step > 1 and plan[k - 1][2] != machine else 0
            flow += volume[part] * time + math.ceil(volume[part] / 4) * (travel if travel >= 0 else 1e7)
            linked &= travel >= 0
        ratios = [loads[name] / limit[name] + (loads[name] > limit[name]) for name in limit]

        solution = [row[2] for row in plan]
        expected = [flow, statistics.pvariance(ratios) * machines, max(ratios)]
        assert list(plant.evaluate(solution).values()) == pytest.approx(expected)
        assert twin.evaluate(solution) == plant.evaluate(solution)
        assert plant.schedule(solution)[["workload", "transport"]].sum(axis=None) == pytest.approx(flow)
        feasible = linked and max(ratios) <= 1
        assert (plant.why_infeasible(solution) is None) == feasible
        assert (plant.violation(plant.gene_matrix([plant.parse(solution)]))[0] == 0) == feasible


@pytest.mark.parametrize("name", ["m3o10", "m4o20", "m5o100", "m5o200", "m10o100", "m10o200", "m3o40s7"])
def test_generated_instances_have_gaps_feasible_plans_and_conflicts(name):
    plant = ProcessSequencing.load(name)
    assert name.startswith(f"m{len(plant.labels)}o{plant.genome.size}")
    assert (plant.data.transport < 0).any()
    result = solve(plant, evaluations=5000, seed=1, workers=1)
    assert result.feasible
    assert len(result.front) > 2


def test_the_generator_depends_on_its_seed_alone():
    named = ProcessSequencing.load("m4o20").checksum
    random.seed(5)
    assert (
        ProcessSequencing.generate(4, 20).checksum
        == named
        != ProcessSequencing.generate(4, 20, seed=1).checksum
    )
    assert ProcessSequencing.load("m1o1").why_infeasible(None) is None


@pytest.mark.parametrize(("name", "message"), [("m0o5", "at least 1"), ("m9999o99999999", "too many")])
def test_a_size_out_of_range_is_refused(name, message):
    with pytest.raises(ValueError, match=message):
        ProcessSequencing.load(name)
