import itertools

import pytest

from shopfront import experiments, problems
from shopfront.toolboxes import Budget, ea_cps
from tests.toolboxes.algorithms.plain import count_calls, plain_toolbox

ELITE = [[0, 10], [10, 0]]


def next_population(brood, crossovers, size, **reading):
    """Give every couple the same children; genes are objective values, and the front is `ELITE`."""
    toolbox, children = plain_toolbox(objectives=tuple), itertools.cycle(brood)
    toolbox.register("mate", lambda a, b: [toolbox.Individual(next(children)) for _ in range(2)])
    start = [toolbox.Individual(genes) for genes in ELITE + [[50, 50]] * (size - 2)]
    settings = {"crossovers": crossovers, "cxpb": 1, "mutpb": 0, **reading}
    return ea_cps(start, toolbox, budget=Budget(generations=1), **settings)[0]


def test_globally_non_dominated_children_alone_are_inserted():
    # (6, 6) counts although its sibling beats it: the front is that of the generation before.
    population = next_population([[0, 10], [5, 5], [11, 1], [6, 6]], 2, size=6)
    assert population == ELITE + [[5, 5], [6, 6]] * 2


def test_under_strict_dominance_a_repeated_point_of_the_front_is_inserted_too():
    population = next_population([[0, 10], [5, 5], [11, 1], [6, 6]], 2, size=5, strict_dominance=True)
    assert population == [*ELITE, [0, 10], [5, 5], [6, 6]]


def test_else_half_are_inserted_and_the_locally_non_dominated_first():
    population = next_population([[30, 30], [11, 20], [25, 25], [20, 11]], 2, size=6)
    assert sorted(population[2:]) == [[11, 20]] * 2 + [[20, 11]] * 2


def test_the_rest_of_the_half_is_drawn_at_random():
    population = next_population([[30, 30], [11, 11], [25, 25], [20, 20]], 2, size=62)
    assert population[2::2] == [[11, 11]] * 30
    assert {each[0] for each in population[3::2]} == {20, 25, 30}


def test_a_single_crossover_inserts_both_children():
    assert next_population([[30, 30], [5, 5]], 1, size=4) == [*ELITE, [30, 30], [5, 5]]


def test_the_best_under_each_criterion_survives():
    assert next_population([[-1, 99], [30, 30]], 1, size=4)[:2] == [[-1, 99], [10, 0]]


def test_a_couple_has_a_parent_for_each_criterion_and_is_crossed_several_times():
    toolbox = plain_toolbox(objectives=tuple)
    toolbox.register("mate", lambda a, b: (toolbox.Individual([500, 500]), toolbox.Individual([500, 500])))
    calls = count_calls(toolbox, "mate")
    start = [toolbox.Individual([place, 301 - place]) for place in range(302)]
    ea_cps(start, toolbox, budget=Budget(generations=1), crossovers=3, cxpb=1, mutpb=0)
    assert len(calls) == 300
    assert calls[::3] == calls[1::3] == calls[2::3]
    # Linear ranking puts the mean a third of the way from the best.
    assert sum(mother[0] for mother, _ in calls) / 300 == pytest.approx(100, abs=20)
    assert sum(father[1] for _, father in calls) / 300 == pytest.approx(100, abs=20)


@pytest.mark.parametrize(
    ("representation", "mate"),
    [("operation-based", "cx_order"), ("job-based", "cxOrdered"), ("priority-list", "cxOrdered")],
)
def test_mcpc_spends_more_in_a_generation_with_the_operators_of_the_paper(representation, mate):
    shop = problems.JobShop.load("la02", representation=representation)
    many, one = (experiments.solve(shop, name, generations=5, seed=1) for name in ("cps-mcpc", "cps-scpc"))
    assert many.evaluations > 1.5 * one.evaluations
    assert (many.settings["mate"], many.settings["mutate"]) == (mate, "mut_exchange")
