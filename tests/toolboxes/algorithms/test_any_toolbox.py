"""What users of DEAP bring along: their individuals, fitnesses, penalties, pools and statistics."""

import copy
import pickle
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from deap import base, tools

from shopfront import analysis, problems
from shopfront.toolboxes import Budget, Infeasible, ParetoArchive, ea_nsga2
from tests.toolboxes.algorithms.kinds import KINDS, toolbox_of
from tests.toolboxes.algorithms.plain import plain_toolbox
from tests.toolboxes.algorithms.test_every_algorithm import every_algorithm, run
from tests.toolboxes.toys import rated

pytestmark = pytest.mark.filterwarnings("ignore:REGA ranks", "error::RuntimeWarning")


def front_of(algorithm, toolbox, evaluations=500):
    front = ParetoArchive()
    _, logbook = run(
        algorithm, toolbox, toolbox.population(n=12), Budget(evaluations=evaluations), halloffame=front
    )
    return front, logbook


@every_algorithm
@pytest.mark.parametrize("kind", KINDS)
def test_every_loop_runs_on_every_kind_of_individual(algorithm, kind):
    toolbox, draw = toolbox_of(kind)
    start, front = [draw() for _ in range(9)], ParetoArchive()
    population, logbook = run(algorithm, toolbox, start, Budget(evaluations=120), halloffame=front)
    assert logbook[-1]["evaluations"] == 120
    for each in [*start, *population, *front]:
        assert type(each) is type(start[0])
        assert each.fitness.values == tuple(map(float, toolbox.evaluate(each)))


@every_algorithm
def test_a_constraint_holds_on_a_creator_fitness(algorithm):
    def evaluate(bits):
        return Infeasible([sum(bits)], sum(bits) - 5) if sum(bits) > 5 else (sum(bits),)

    toolbox = plain_toolbox("bits", (1.0,))
    toolbox.register("evaluate", evaluate)
    front, logbook = front_of(algorithm, toolbox)
    assert (sum(front[0]), logbook[-1]["f1"], front.feasible) == (5, 5, True)


def test_a_violation_on_a_creator_fitness_survives_copies_and_guides_deaps_selection():
    toolbox = plain_toolbox("bits", (1.0,))
    toolbox.register("evaluate", lambda bits: Infeasible([sum(bits)], 1 + sum(bits)))
    toolbox.register("select", tools.selNSGA2)
    population, _ = ea_nsga2(toolbox.population(n=12), toolbox, budget=Budget(generations=30))
    for each in (population[0], copy.deepcopy(population[0]), pickle.loads(pickle.dumps(population[0]))):
        assert (sum(each), each.fitness.violation) == (0, 1)
    assert isinstance(population[0].fitness, type(toolbox.individual().fitness))


def test_fitnesses_that_differ_in_violation_are_not_equal():
    group = [rated((3, 4), violation=2), rated((3, 4)), rated((5, 6))]
    assert group[0].fitness != group[1].fitness == rated((3, 4)).fitness
    assert [each.fitness.values for each in tools.selNSGA2(group, 2)] == [(3, 4), (5, 6)]


@every_algorithm
@pytest.mark.parametrize("weights", [(-1.0,), (-3.0, -1.0)])
def test_the_largest_float_serves_as_a_penalty(algorithm, weights):
    toolbox = plain_toolbox(
        "bits", weights, lambda b: (sys.float_info.max if sum(b) > 5 else 8 - sum(b), b[0])
    )
    assert front_of(algorithm, toolbox)[1][-1]["f1"] == 3


@every_algorithm
def test_an_objective_of_weight_zero_is_carried_along(algorithm):
    front, logbook = front_of(
        algorithm, plain_toolbox("bits", (1.0, 0.0), lambda b: (sum(b), 7 + sum(b))), 900
    )
    assert [each.fitness.values for each in front] == [(8, 15)]
    assert logbook[-1]["f2"] == 15


@every_algorithm
def test_children_get_their_own_copy_of_their_parents_attributes(algorithm):
    def mutate(individual):
        individual.history.append("mutated")
        return tools.mutShuffleIndexes(individual, 0.1)

    toolbox = base.Toolbox()
    problems.FlowShop.load("ta001").register(toolbox)
    for slot in ("individual", "improve", "construct"):  # they make individuals from nothing
        toolbox.unregister(slot)
    toolbox.register("mate", tools.cxOrdered)
    toolbox.register("mutate", mutate)
    start = toolbox.population(n=10)
    for each in start:
        each.history = []
    population, _ = run(algorithm, toolbox, start, Budget(evaluations=300))
    assert all(hasattr(each, "history") for each in population)
    assert not any(each.history for each in start)


@pytest.mark.parametrize("algorithm", ["nsga2", "mefi", "rega"])
@pytest.mark.parametrize("size", [2, 7, 12])
def test_deaps_crowded_tournament_serves_a_population_of_any_size(algorithm, size):
    toolbox = plain_toolbox()
    toolbox.register("select_parents", tools.selTournamentDCD)
    population, _ = run(algorithm, toolbox, toolbox.population(n=size), Budget(generations=3))
    assert len(population) == size


def test_what_a_pool_has_evaluated_is_kept_when_the_time_is_up(monkeypatch):
    calls = []
    monkeypatch.setattr("shopfront.toolboxes.run.clock", lambda: float(len(calls)))  # a second each
    toolbox = plain_toolbox(objectives=lambda genes: calls.append(1) or genes)
    with ThreadPoolExecutor(2) as pool:
        toolbox.register("map", pool.map)
        population, logbook = ea_nsga2(toolbox.population(n=30), toolbox, budget=Budget(seconds=4))
    assert len(population) == logbook[-1]["evaluations"] == len(calls) == 30


def test_chapters_print_a_line_a_generation_and_the_objectives_keep_their_names():
    toolbox, chapters = plain_toolbox(), tools.MultiStatistics(length=tools.Statistics(len))
    chapters.register("most", max)
    for stats in (chapters, analysis.FrontStatistics(chapters, objectives=["cost", "noise"])):
        _, logbook = ea_nsga2(toolbox.population(n=30), toolbox, budget=Budget(generations=4), stats=stats)
        assert len(str(logbook).splitlines()) == 3 + 5
    assert logbook.header == ["gen", "evaluations", "seconds", "front_size", "cost", "noise", "length"]
    assert list(analysis.as_fronts(logbook).columns[-2:]) == ["cost", "noise"]
