"""Every algorithm on every problem, and on plain DEAP toolboxes."""

from functools import partial

import numpy as np
import pytest
from deap import tools

from shopfront import experiments, problems
from shopfront.experiments.solving.configuration import configure
from shopfront.toolboxes import ALGORITHMS, Budget, Infeasible, ParetoArchive
from tests.toolboxes.algorithms.plain import plain_toolbox, three_sums

pytestmark = pytest.mark.filterwarnings("ignore:REGA ranks")
every_algorithm = pytest.mark.parametrize("algorithm", ALGORITHMS)


def on_problem(load):
    return lambda algorithm: configure(load(), algorithm, {}).toolbox


def on_plain(*arguments):
    return lambda algorithm: plain_toolbox(*arguments)


PROBLEMS = {
    "job-shop": partial(problems.JobShop.load, "ft06"),
    "job-based": partial(problems.JobShop.load, "ft06", representation="job-based"),
    "priority-list": partial(problems.JobShop.load, "ft06", representation="priority-list"),
    "flow-shop": partial(problems.FlowShop.load, "ta001"),
    "one-job": partial(problems.FlowShop.from_arrays, [[3, 4]]),
    "flexible-shop": partial(problems.FlexibleShop.load, "kacem1"),
    "fuzzy-flow-shop": partial(problems.FuzzyFlowShop.load, "rega10"),
    "setup-coordination": partial(problems.SetupCoordination.load, "meloni9"),
    "process-sequencing": partial(problems.ProcessSequencing.load, "m4o20"),
}
TOOLBOXES = {
    **{name: on_problem(load) for name, load in PROBLEMS.items()},
    "plain-order": on_plain("order", (-1.0, 1.0)),
    "plain-bits": on_plain("bits", (1.0,)),
    "plain-real": on_plain("real", (2.0, -0.5, -1.0)),
}


def run(algorithm, toolbox, population, budget, **more):
    entry = ALGORITHMS[algorithm]
    return entry.loop(population, toolbox, budget=budget, **entry.presets, **more)


def test_no_problem_is_left_out():
    assert set(problems.PROBLEMS) <= set(PROBLEMS)


@every_algorithm
@pytest.mark.parametrize("name", TOOLBOXES)
@pytest.mark.parametrize(("size", "evaluations"), [(2, 41), (13, 307), (13, 5)])
def test_a_loop_keeps_its_budget_and_returns_only_true_values(algorithm, name, size, evaluations):
    toolbox = TOOLBOXES[name](algorithm)
    start, front = toolbox.population(n=size), ParetoArchive()
    genes = [list(each) for each in start]
    stats = tools.Statistics()
    stats.register("size", len)

    population, logbook = run(
        algorithm, toolbox, start, Budget(evaluations=evaluations), halloffame=front, stats=stats
    )

    assert logbook[-1]["evaluations"] <= evaluations
    if name.startswith("plain"):
        assert len(toolbox.seen) == logbook[-1]["evaluations"] == evaluations
    if algorithm != "memetic":  # which drops duplicates
        assert len(population) == logbook[-1]["size"] == min(size, evaluations)
    assert [list(each) for each in start] == genes
    for each in [*population, *front]:
        assert each.fitness.values == pytest.approx(toolbox.evaluate(each))
        assert name != "plain-order" or sorted(each) == sorted(genes[0])
    for known in start[:evaluations]:
        assert any(each.fitness == known.fitness or each.fitness.dominates(known.fitness) for each in front)


@every_algorithm
@pytest.mark.parametrize("name", PROBLEMS)
def test_solve_repeats_itself_and_covers_its_seeds(algorithm, name):
    problem = PROBLEMS[name]()
    first, again = (experiments.solve(problem, algorithm, evaluations=400, seed=1) for _ in range(2))
    assert first.front.equals(again.front)

    seeds = first.front.head(20)
    later = experiments.solve(problem, algorithm, evaluations=60, seed=2, initial=seeds["solution"])
    found = later.front[list(problem.objectives)].to_numpy()
    assert all((found <= row).all(axis=1).any() for row in seeds[list(problem.objectives)].to_numpy())


@every_algorithm
@pytest.mark.parametrize("sign", [-1.0, 1.0])
def test_the_population_moves_the_way_the_weights_point(algorithm, sign):
    toolbox = plain_toolbox("real", (sign,), lambda genes: (sum(genes),))
    population, _ = run(algorithm, toolbox, toolbox.population(n=20), Budget(evaluations=1200))
    assert sign * (np.mean([sum(each) for each in population]) - 4) > 1.5  # random genes sum to 4


@every_algorithm
def test_less_violation_leads_the_way_even_if_nothing_is_feasible(algorithm):
    toolbox, front = TOOLBOXES["flow-shop"](algorithm), ParetoArchive()
    toolbox.unregister("improve")  # it knows nothing of this evaluator
    toolbox.unregister("construct")

    def evaluate(order):
        misplaced = sum(abs(place - job) for place, job in enumerate(order))
        return Infeasible((-misplaced, -misplaced), 1 + misplaced)

    toolbox.register("evaluate", evaluate)
    run(algorithm, toolbox, toolbox.population(n=20), Budget(evaluations=1500), halloffame=front)
    assert not front.feasible
    assert front[0].fitness.violation < 70  # random orders have 134, give or take 20


@every_algorithm
def test_a_time_limit_ends_a_generation_of_slow_evaluations(algorithm, monkeypatch):
    calls = []
    monkeypatch.setattr("shopfront.toolboxes.run.clock", lambda: float(len(calls)))  # a second each
    toolbox = plain_toolbox()
    toolbox.register("map", map)
    toolbox.register("evaluate", lambda genes: calls.append(1) or three_sums(genes)[:2])
    run(algorithm, toolbox, toolbox.population(n=20), Budget(seconds=55.5))
    assert 56 <= len(calls) <= 57


@pytest.mark.parametrize(
    ("algorithm", "parameter"), [(name, each) for name in ALGORITHMS for each in ALGORITHMS[name].parameters]
)
@pytest.mark.parametrize("value", [-1, "many", float("nan")])
def test_a_bad_parameter_is_refused_by_name(algorithm, parameter, value):
    with pytest.raises(ValueError, match=parameter):
        experiments.solve(PROBLEMS["one-job"](), algorithm, evaluations=1, **{parameter: value})


@every_algorithm
def test_an_empty_population_is_refused(algorithm):
    with pytest.raises(ValueError, match="population is empty"):
        run(algorithm, plain_toolbox(), [], Budget(evaluations=10))
