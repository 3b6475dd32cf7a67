import json
import math
import pickle
import random

import pytest
from deap import algorithms, base, tools

from shopfront.problems import FlowShop, JobShop
from shopfront.toolboxes import Budget, ParetoArchive, ea_nsga2


def toolbox_of(problem):
    toolbox = base.Toolbox()
    problem.register(toolbox)
    return toolbox


@pytest.mark.parametrize("shop", [JobShop.load("ft06"), FlowShop.load("ta001")], ids=repr)
def test_deaps_own_loop_runs_and_improves(shop):
    toolbox, front = toolbox_of(shop), ParetoArchive()
    toolbox.register("select", tools.selNSGA2)
    first = toolbox.population(n=12)
    algorithms.eaMuPlusLambda(first[:], toolbox, 12, 12, 0.6, 0.4, 15, halloffame=front, verbose=False)
    assert front[0].fitness.values[0] < min(each.fitness.values[0] for each in first)
    assert front[0].fitness.values == tuple(shop.evaluate(shop.format(front[0])).values())
    assert pickle.loads(pickle.dumps(toolbox.evaluate))(front[0]) == front[0].fitness.values


def test_a_replaced_evaluator_or_map_is_the_one_that_is_used():
    toolbox, mapped = toolbox_of(FlowShop.load("ta001")), []
    toolbox.register("map", lambda function, items: mapped.extend(items) or map(function, items))
    ea_nsga2(toolbox.population(n=4), toolbox, budget=Budget(evaluations=20))
    assert len(mapped) == 20
    toolbox.register("map", map)
    toolbox.register("evaluate", lambda order: (order[0], order[1]))
    population, _ = ea_nsga2(toolbox.population(n=4), toolbox, budget=Budget(evaluations=20))
    assert all(each.fitness.values == tuple(each[:2]) for each in population)


def test_an_unsuitable_operator_is_refused_at_the_start_and_a_corrupting_one_before_the_decoder():
    toolbox = toolbox_of(JobShop.load("ft06"))
    toolbox.register("mate", tools.cxOrdered)
    with pytest.raises(ValueError, match="cxOrdered cannot serve"):
        ea_nsga2(toolbox.population(n=4), toolbox, budget=Budget(generations=0))
    toolbox.register("mate", lambda one, other: tools.cxOnePoint(one, other))
    with pytest.raises(ValueError, match="no valid permutation with repetition"):
        ea_nsga2(toolbox.population(n=10), toolbox, budget=Budget(generations=5))


def test_an_objective_may_be_a_function_of_the_schedule():
    def last_start(schedule):
        return schedule["start"].max()

    shop = FlowShop.from_arrays([[1, 2], [3, 4]], objectives=["makespan", last_start, lambda s: len(s)])
    assert shop.evaluate("2 1") == {"makespan": 9, "last_start": 7, "objective_3": 4}


@pytest.mark.parametrize("value", [math.nan, math.inf, None, "3"])
def test_an_objective_that_returns_no_number_is_named(value):
    with pytest.raises(ValueError, match='objective "cost" returned'):
        FlowShop.load("ta001", objectives={"cost": lambda schedule: value}).evaluate()


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"objectives": "makespam"}, 'Did you mean "makespan"'),
        ({"objectives": "makespan,makespan"}, "given twice"),
        ({"objectives": []}, "at least one"),
        ({"objectives": {"solution": len}}, "is taken"),
        ({"objectives": "total_tardiness"}, "needs due dates"),
        ({"due_dat": 3}, 'Did you mean "due_date"'),
        ({"due_date": "soon"}, "due_date must be a number"),
        ({"due_date": 3, "due_factor": 2}, "not both"),
    ],
)
def test_bad_options_are_named(options, cause):
    with pytest.raises(ValueError, match=cause):
        FlowShop.load("rega6", **options)


@pytest.mark.parametrize(
    ("solution", "cause"),
    [
        ("1 2 3 4 5 5", 'job "5" occurs 2 times, not once; job "6" is missing'),
        ("0 1 2 3 4 5", 'Unknown job "0"'),
        ("", "is missing"),
        ("1 2 3 4 5 '6", "cannot be split"),
        ("1 2 3 4 5 6@-1", "a time of at least 0"),
    ],
)
def test_a_bad_solution_is_named(solution, cause):
    with pytest.raises(ValueError, match=cause):
        FlowShop.load("rega6").evaluate(solution)


def test_awkward_labels_and_waiting_survive_as_text():
    labels = ["007", "a b", "it's", "x", "x@5", "back\\slash"]
    shop = JobShop.from_arrays([[1, 2]] * 6, [[1, 1]] * 6, jobs=labels)
    for _ in range(20):
        individual = shop.new_individual(shop.genome.random())
        individual.holds = [random.choice([0, 5, 20.5]) for _ in labels]
        again = shop.parse(shop.format(individual))
        assert (again, list(getattr(again, "holds", [0] * 6))) == (individual, individual.holds)


def test_only_a_last_operation_waits():
    shop = JobShop.from_arrays([[1, 2]], [[1, 1]])
    assert shop.schedule("1 1@7")["start"].tolist() == [0, 7]
    with pytest.raises(ValueError, match="only the last operation"):
        shop.evaluate("1@7 1")


def test_the_state_rebuilds_the_shop_and_the_checksum_follows_it():
    shop = JobShop.load("ft06", representation="job-based")
    again = JobShop.from_state(json.loads(json.dumps(shop.state())), objectives=shop.objectives)
    assert (again.checksum, again.evaluate()) == (shop.checksum, shop.evaluate())
    assert len({shop.checksum, JobShop.load("ft06").checksum, JobShop.load("ft06", due_date=9).checksum}) == 3


def test_a_generation_is_measured_in_one_call(monkeypatch):
    shop, toolbox, sizes = JobShop.load("ft06"), base.Toolbox(), []
    measure = shop._measure
    monkeypatch.setattr(
        shop, "_measure", lambda genes, each: sizes.append(len(genes)) or measure(genes, each)
    )
    shop.register(toolbox)
    ea_nsga2(toolbox.population(n=9), toolbox, budget=Budget(generations=0))
    assert sizes == [9]
