import warnings
from itertools import pairwise

import pytest
from deap import tools

from shopfront import experiments, problems
from shopfront.toolboxes import Budget, ea_rega
from tests.toolboxes.algorithms.plain import count_calls, plain_toolbox


def made_in_each_generation(slot, budget):
    toolbox, totals = plain_toolbox(weights=(-1.0,)), []
    population = toolbox.population(n=20)
    calls = count_calls(toolbox, slot)
    toolbox.register("observe", lambda run: totals.append(len(calls)))
    ea_rega(population, toolbox, budget=budget)
    return [after - before for before, after in pairwise(totals[1:])]


@pytest.mark.parametrize(
    ("slot", "expected"),
    [
        ("mate", [5] * 10),
        ("mutate", [9, 8, 7, 6, 5, 4, 3, 2, 1, 0]),  # 20 (0.5 - 0.5 t/T)
        ("individual", [11, 10, 8, 7, 5, 4, 3, 1, 0, 0]),  # 20 (0.6 - 0.7 t/T), rounded up
    ],
)
def test_the_rates_fall_from_their_first_values_and_stop_at_zero(slot, expected):
    assert made_in_each_generation(slot, Budget(generations=10)) == expected


def test_the_rates_follow_a_budget_in_evaluations():
    immigrants = made_in_each_generation("individual", Budget(evaluations=1000))
    assert immigrants == sorted(immigrants, reverse=True)
    assert (immigrants[0], immigrants[-1]) == (12, 0)


def test_the_best_survives_even_a_selection_that_wants_the_worst():
    toolbox, stats = plain_toolbox(weights=(-1.0,)), tools.Statistics(lambda each: each.fitness.values[0])
    toolbox.register("select_parents", lambda pool, k: tools.selWorst(pool, 1) * k)
    stats.register("least", min)
    _, logbook = ea_rega(toolbox.population(n=10), toolbox, budget=Budget(generations=20), stats=stats)
    assert logbook.select("least") == logbook.select("f1")


def test_the_elite_holds_no_fitness_twice():
    toolbox = plain_toolbox(weights=(-1.0,))
    population, _ = ea_rega(toolbox.population(n=20), toolbox, budget=Budget(generations=30), elite_rate=0.25)
    assert len({each.fitness.values for each in population[:5]}) == 5


def test_with_repeats_kept_copies_of_the_best_fill_the_elite():
    toolbox, settings = plain_toolbox(weights=(-1.0,)), {"elite_rate": 0.25, "keep_repeats": True}
    population, _ = ea_rega(toolbox.population(n=20), toolbox, budget=Budget(generations=60), **settings)
    assert len({each.fitness.values for each in population[:5]}) == 1


def test_immigrants_come_without_a_slot_that_draws_them():
    toolbox = plain_toolbox(weights=(-1.0,))
    twins = [toolbox.Individual(range(8)) for _ in range(10)]
    toolbox.unregister("individual")
    ea_rega(twins, toolbox, budget=Budget(generations=1), cxpb=0, mutpb=0, random_decay=0)
    assert len({tuple(genes) for genes in toolbox.batches[1]}) == 6


def test_it_says_so_when_it_is_given_more_than_one_objective():
    with pytest.warns(UserWarning, match=r"one objective, the first \(makespan\)"):
        experiments.solve(problems.FlowShop.load("ta001"), "rega", generations=1)
    with warnings.catch_warnings(action="error"):
        experiments.solve(problems.FlowShop.load("ta001", objectives=["makespan"]), "rega", generations=1)


def test_it_reaches_the_optimum_of_rega10_nine_times_in_ten():
    shop = problems.FuzzyFlowShop.load("rega10")
    best = [
        experiments.solve(shop, "rega", generations=200, seed=seed).front.iloc[0, 0] for seed in range(10)
    ]
    assert sum(round(each, 4) == 76.9572 for each in best) >= 9
