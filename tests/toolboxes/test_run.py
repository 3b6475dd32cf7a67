import dataclasses
import itertools
import math
import time

import numba
import numpy as np
import pytest
from deap import tools

from shopfront.toolboxes import Budget, ParetoArchive, Run, ea_nsga2
from shopfront.toolboxes.jit import clock
from tests.toolboxes.toys import displacement, non_dominated, plain_toolbox


def evolve(toolbox, budget, size=10, **options):
    return ea_nsga2(toolbox.population(n=size), toolbox, budget=budget, **options)


@pytest.mark.parametrize("size", [2, 3, 7, 100])
@pytest.mark.parametrize("evaluations", [1, 5, 101])
def test_the_count_is_true_and_meets_the_budget(size, evaluations):
    calls = []
    toolbox = plain_toolbox(lambda order: calls.append(1) or displacement(order))
    population, logbook = evolve(toolbox, Budget(evaluations=evaluations), size)
    assert len(calls) == logbook[-1]["evaluations"] == evaluations
    assert len(population) == min(size, evaluations)


def test_one_budget_serves_many_runs():
    budget = Budget(generations=3)
    assert [evolve(plain_toolbox(), budget)[1].select("gen") for _ in range(2)] == [[0, 1, 2, 3]] * 2
    with pytest.raises(dataclasses.FrozenInstanceError):
        budget.generations = 4


def test_stagnation_counts_generations_that_add_nothing():
    logbook = evolve(plain_toolbox(), Budget(stagnation=5))[1]
    assert ["new_points" in record for record in logbook[-6:]] == [True] + [False] * 5


def test_a_time_limit_stops_a_slow_evaluator_within_a_generation(monkeypatch):
    now = itertools.count()
    monkeypatch.setattr("shopfront.toolboxes.run.clock", lambda: next(now))
    population, logbook = evolve(plain_toolbox(), Budget(seconds=4), size=50)
    assert len(population) == logbook[-1]["evaluations"] == 4


def test_the_clock_stands_still_while_a_kernel_compiles(monkeypatch):
    readings = []

    @numba.extending.overload(displacement)
    def _while_compiling(order):
        readings.append(clock())
        time.sleep(0.002)
        readings.append(clock())
        return lambda order: 0

    numba.njit(lambda: displacement(1))()
    assert len(set(readings)) == 1 < len(readings)


def test_a_loop_that_makes_nothing_new_ends():
    toolbox, runs = plain_toolbox(), []
    toolbox.register("observe", runs.append)
    evolve(toolbox, Budget(evaluations=100), size=2, cxpb=0, mutpb=0)
    assert (runs[-1].stop_reason, runs[-1].evaluations) == ("stalled", 2)


def test_the_logbook_gives_back_the_front_of_all_that_was_evaluated():
    seen, archive, best = [], ParetoArchive(), tools.HallOfFame(1)
    toolbox = plain_toolbox(lambda order: seen.append(displacement(order)) or seen[-1])
    stats = tools.Statistics(len)
    stats.register("genes", max)
    logbook = evolve(toolbox, Budget(generations=20), stats=stats, halloffame=archive)[1]
    front = non_dominated(np.array(seen) * (1, -1))
    entered = np.concatenate([record["new_points"] for record in logbook if "new_points" in record])
    assert (
        non_dominated(entered * (1, -1)) == front == {(a, -b) for a, b in (x.fitness.values for x in archive)}
    )
    last = logbook[-1]
    assert (last["f1"], last["f2"]) == (min(seen)[0], max(b for _, b in seen))
    assert (last["front_size"], last["genes"]) == (len(front), 8)
    evolve(toolbox, Budget(generations=1), halloffame=best)
    assert len(best) == 1


@pytest.mark.parametrize(
    ("values", "cause"), [((math.nan, 1), "finite"), (3, "tuple of 2"), ((1,), "tuple of 2")]
)
def test_a_bad_evaluator_is_named(values, cause):
    with pytest.raises(ValueError, match=f"toolbox.evaluate returned.*{cause}"):
        evolve(plain_toolbox(lambda order: values), Budget(generations=1))


@pytest.mark.parametrize(
    "limits", [{}, {"evaluations": 0}, {"evaluations": 1.5}, {"generations": -1}, {"seconds": math.nan}]
)
def test_a_bad_budget_is_refused(limits):
    with pytest.raises(ValueError, match=next(iter(limits), "needs a limit")):
        Budget(**limits)


def test_progress_follows_the_nearest_limit():
    toolbox = plain_toolbox()
    run = Run(toolbox, Budget(evaluations=40, generations=100))
    run.evaluate(toolbox.population(n=10))
    assert run.progress == 0.25
