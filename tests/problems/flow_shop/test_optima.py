"""The least makespans of small shops, beside those that PyJobShop proves with CP-SAT."""

from itertools import pairwise, permutations, product

import numpy as np
import pytest

from shopfront.problems import FlowShop, exhaustive_front
from tests.problems.flow_shop.variants import COMBINATIONS, name_of

pyjobshop = pytest.importorskip("pyjobshop")
JOBS, MACHINES = range(4), range(3)


def proven_makespan(durations, setups, release, factories, no_wait=False, blocking=False):
    model = pyjobshop.Model()
    lines = [[model.add_machine() for _ in MACHINES] for _ in range(factories)]
    jobs = [model.add_job(release_date=date) for date in release]
    tasks = [[model.add_task(job, allow_idle=blocking) for _ in MACHINES] for job in jobs]
    for job, line in product(JOBS, lines):
        modes = [model.add_mode(tasks[job][k], line[k], durations[job][k]) for k in MACHINES]
        for mode, following in pairwise(modes):
            model.add_mode_dependency(mode, [following])
    for before, after in (pair for route in tasks for pair in pairwise(route)):
        (model.add_end_at_start if no_wait or blocking else model.add_end_before_start)(before, after)
    for (before, after), k, line in product(permutations(JOBS, 2), MACHINES, lines):
        model.add_setup_time(line[k], tasks[before][k], tasks[after][k], setups[k][before][after])
    for machine, following in (pair for line in lines for pair in pairwise(line)):
        model.add_same_sequence(machine, following)
    result = model.solve(display=False, num_workers=1)
    assert result.status == pyjobshop.SolveStatus.OPTIMAL
    return result.objective


@pytest.mark.parametrize("rules", COMBINATIONS, ids=name_of)
def test_the_least_makespan_is_the_proven_one(rules):
    draw, rules = np.random.default_rng(4), rules | {"factories": min(rules["factories"], 2)}
    durations, release = draw.integers(1, 20, (4, 3)).tolist(), draw.integers(0, 9, 4).tolist()
    setups = (draw.integers(0, 15, (3, 4, 4)) * rules.pop("setups")).tolist()
    shop = FlowShop.from_arrays(durations, release=release, setups=setups, objectives="makespan", **rules)
    assert exhaustive_front(shop)["makespan"].item() == proven_makespan(durations, setups, release, **rules)
