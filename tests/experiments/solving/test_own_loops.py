import random

import pytest
from deap import algorithms, base

from shopfront import toolboxes
from shopfront.experiments import Study, run_study, solve, teaching
from shopfront.problems import FlexibleShop, FlowShop


def own_nsga2(population, toolbox, *, budget, halloffame=None):
    run, size = toolboxes.Run(toolbox, budget, halloffame=halloffame), len(population)
    population = run.evaluate(population)
    while run.next_generation(population):
        parents = toolboxes.sel_crowded_tournament(population, size)
        offspring = run.evaluate(toolboxes.vary(parents, toolbox, 0.9, 0.3))
        population = toolboxes.sel_nsga2(population + offspring, size)
    return population, run.logbook


def test_public_parts_make_our_nsga2():
    shop = FlowShop.load("ta001")
    own, ours = (solve(shop, each, evaluations=2000, seed=1) for each in (own_nsga2, "nsga2"))
    assert own.front.equals(ours.front)
    assert own.evaluations == 2000


def test_a_loop_reaches_its_problem_and_its_local_search():
    def restarts(population, toolbox, *, budget, halloffame=None):
        assert toolbox.problem is shop
        run = toolboxes.Run(toolbox, budget, halloffame=halloffame)
        pool, population = toolboxes.SearchPool(run, toolbox, rounds=2), run.evaluate(population)
        while run.next_generation(population):
            directions = pool.directions(2)
            population = pool.improve(toolbox.population(n=len(directions)), directions) or population
        return population, run.logbook

    shop = FlowShop.load("ta001", objectives="makespan")
    result = solve(shop, restarts, evaluations=50_000, seed=1)
    assert result.evaluations == 50_000
    assert result.front.at[1, "makespan"] <= 1.02 * shop.best_known["makespan"]


def ten_generations(population, toolbox, *, budget, halloffame=None):
    return algorithms.eaMuPlusLambda(
        population, toolbox, 9, 9, 0.5, 0.5, 10, halloffame=halloffame, verbose=False
    )


def beside_the_run(population, toolbox, *, budget, halloffame=None):
    for each in population * 6:
        toolbox.evaluate(each)
    return own_nsga2(population, toolbox, budget=budget, halloffame=halloffame)


@pytest.mark.parametrize(("loop", "spent"), [(ten_generations, 100), (beside_the_run, 110)])
def test_a_loop_that_overspends_is_reported_by_solve_and_once_by_a_study(loop, spent, tmp_path):
    shop, message = FlowShop.load("ta001"), f"{loop.__name__}.* spent {spent} evaluations on a budget of 50"
    with pytest.warns(UserWarning, match=message):
        assert solve(shop, loop, evaluations=50, population=10).evaluations == spent
    study = Study([shop], [{"algorithm": loop, "population": 10}], runs=2, evaluations=50)
    with pytest.warns(UserWarning, match=message) as warned:
        run_study(study, tmp_path, workers=1, report=False)
    assert len(warned) == 1


def head_of(one, other):
    head = list(one[: random.randrange(len(one))])
    return head + [gene for gene in other if gene not in head]


def cx_new_lists(one, other):
    return head_of(one, other), head_of(other, one)


def cx_same_type(one, other):
    return type(one)(head_of(one, other)), type(other)(head_of(other, one))


def cx_exchanged(one, other):
    other[:], child = head_of(other, one), head_of(one, other)
    return other, child


def mut_by_sorting(individual):
    place, moved = {gene: k for k, gene in enumerate(individual)}, random.choice(individual)
    individual.sort(key=lambda gene: -1 if gene == moved else place[gene])
    return (individual,)


def mut_first_machine(individual, genome):
    individual[genome.slices["machines"].start] = 0
    return (individual,)


@pytest.mark.parametrize(
    "operator", [cx_new_lists, cx_same_type, cx_exchanged, mut_by_sorting, mut_first_machine]
)
def test_an_operator_that_the_checker_passes_runs_in_solve(operator):
    shop = FlexibleShop.load("kacem1") if operator is mut_first_machine else FlowShop.load("ta001")
    slot = "mate" if operator.__name__.startswith("cx") else "mutate"
    assert teaching.check_operator(operator, problem=shop).passed
    result = solve(shop, "nsga2", evaluations=300, seed=1, **{slot: operator})
    assert result.settings[slot] == operator.__name__
    for _, point in result.front.iterrows():
        assert shop.evaluate(point["solution"]) == point[list(shop.objectives)].to_dict()


def test_an_operator_on_one_part_leaves_the_others_their_batch_form(monkeypatch):
    def slowest(genes, up):
        return (list(up),)

    shop, toolbox = FlexibleShop.load("kacem1"), base.Toolbox()
    shop.register(toolbox)
    toolboxes.register_operator(toolbox, "mutate", "mut_parts", machines=slowest)
    monkeypatch.setattr("shopfront.toolboxes.operators.generation.varAnd", None)
    parents, machines = toolbox.population(n=20), shop.genome.slices["machines"]
    children = toolboxes.vary(parents, toolbox, 0.0, 1.0)
    shop.gene_matrix(children)
    assert all(child[machines] == [4] * 12 for child in children)
    assert any(child[:12] != parent[:12] for child, parent in zip(children, parents, strict=True))


@pytest.mark.parametrize("algorithm", ["moead", "rega"])
def test_a_loop_that_steers_by_its_progress_goes_on_from_its_journal(algorithm, tmp_path, monkeypatch):
    shop = FlowShop.load("ta001", objectives="makespan" if algorithm == "rega" else None)
    same = {"seed": 2, "population": 20, "journal": tmp_path / "journal"}
    solve(shop, algorithm, evaluations=200, **same)
    evaluate, calls = shop.evaluate_all, []
    monkeypatch.setattr(shop, "evaluate_all", lambda each: calls.append(1) or evaluate(each))
    resumed = solve(shop, algorithm, evaluations=500, **same)
    assert solve(shop, algorithm, evaluations=500, **same).front.equals(resumed.front)
    assert len(calls) == 300
