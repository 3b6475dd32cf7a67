import itertools
import json
import random

import numpy as np
import pytest
from deap import algorithms, base, creator, tools

from shopfront import analysis, problems, toolboxes
from shopfront.experiments import Result, solve
from shopfront.experiments.results.storage import save_result

from ..toolboxes import arrays, knapsack, load, numpy_draws, reals, trees, two_bowls


@pytest.mark.parametrize("make", [reals, arrays, numpy_draws])
def test_one_seed_gives_one_true_front_and_changes_nothing(make):
    toolbox = make()
    slots, states = dict(vars(toolbox)), (random.getstate(), np.random.get_state()[1].tolist())
    result = solve(toolbox, evaluations=300, population=20, seed=1)
    assert (vars(toolbox), random.getstate(), np.random.get_state()[1].tolist()) == (slots, *states)
    assert result.front.equals(solve(make, evaluations=300, population=20, seed=1).front)
    assert (result.algorithm, result.evaluations) == ("nsga2", 300)
    for point, f1, f2, solution in result.front.itertuples():
        assert two_bowls(json.loads(solution)) == (f1, f2) == result.individual(point).fitness.values


@pytest.mark.parametrize("algorithm", sorted(set(toolboxes.ALGORITHMS) - {"rega"}))
def test_every_algorithm_takes_a_toolbox(algorithm):
    result = solve(knapsack, algorithm, evaluations=200, seed=1)
    assert all(load(json.loads(text)) == (f1, f2) for _, f1, f2, text in result.front.itertuples())


def test_a_maximised_objective_is_solved_picked_stored_and_read_as_such(tmp_path):
    result = solve(knapsack(names=("value", "weight")), generations=40, mutpb=0.8, seed=1)
    loads = {each for each in map(load, itertools.product((0, 1), repeat=8)) if each[1] <= 25}
    true = {a for a in loads if not any(b != a and b[0] >= a[0] and b[1] <= a[1] for b in loads)}
    assert result.settings["select"] == "sel_nsga2"
    result.save(tmp_path)
    loaded = Result.load(tmp_path)
    assert loaded.front.equals(result.front)
    for each in (result, loaded):
        assert each.maximised == ("value",)
        assert set(map(tuple, analysis.as_fronts(each)[["value", "weight"]].to_numpy())) == true
        assert each.front.at[each.pick(weights={"value": 1}), "value"] == max(true)[0]
    assert "value is maximised" in (tmp_path / "report.html").read_text("utf-8")
    assert {path.suffix for path in tmp_path.iterdir()} == {".csv", ".json", ".html"}
    with pytest.raises(ValueError, match="no schedules"):
        loaded.schedule(1)


def test_trees_are_written_as_expressions():
    toolbox = trees()
    result = solve(toolbox, generations=5, seed=1)
    for _, f1, f2, text in result.front.itertuples():
        tree = creator.Individual.from_string(text, toolbox.evaluate.keywords["primitives"])
        assert toolbox.evaluate(tree) == (f1, f2)


def test_operators_by_name_and_their_arguments():
    settings = {"mate": "cxSimulatedBinary", "mate.eta": 15, "mutate.sigma": 0.5}
    recorded = solve(reals(), generations=1, **settings).settings
    assert recorded.items() >= (settings | {"mutate.indpb": 0.5}).items()


def test_initial_genes_and_results_are_evaluated_once(tmp_path):
    seen = []
    toolbox = reals(evaluate=lambda genes: seen.append(genes) or two_bowls(genes))
    first = solve(toolbox, evaluations=30, population=10, initial=[[0, 0, 0]], seed=1)
    assert (len(seen), first.front.at[1, "f1"]) == (30, 0)
    save_result(first, tmp_path)
    for earlier in (first, Result.load(tmp_path)):
        assert solve(toolbox, evaluations=30, initial=earlier).initial.equals(first.front)


def test_deaps_own_loop_keeps_the_toolboxs_selection():
    books = []

    def simple(population, toolbox, *, budget, halloffame):
        population, logbook = algorithms.eaSimple(
            population, toolbox, 0.5, 0.2, budget.generations, halloffame=halloffame, verbose=False
        )
        books.append(logbook)
        return population, logbook

    result = solve(knapsack, simple, generations=3, seed=1)
    assert (result.settings["select"], result.evaluations) == (
        "selTournament",
        sum(books[0].select("nevals")),
    )
    assert result.logbook[-1]["f1"] == result.front["f1"].max()


def test_a_problems_toolbox_gives_the_problems_front():
    shop, toolbox = problems.FlowShop.load("ta001"), base.Toolbox()
    shop.register(toolbox)
    fronts = [solve(each, "nsga2", evaluations=500, seed=1).front.iloc[:, :-1] for each in (shop, toolbox)]
    assert fronts[0].equals(fronts[1])


def without(slot):
    toolbox = reals()
    toolbox.unregister(slot)
    return toolbox


@pytest.mark.parametrize(
    ("given", "options", "message"),
    [
        (lambda: None, {}, "must return a deap.base.Toolbox"),
        (lambda: without("evaluate"), {}, 'needs the slots "evaluate"'),
        (lambda: without("mate"), {}, 'no slot "mate"'),
        (lambda: knapsack(names=("value", "value")), {}, "a name of its own"),
        (reals, {"mate": "cxBlende"}, 'Did you mean "cxBlend"'),
        (reals, {"mate": tools.cxSimulatedBinary}, "mate.*eta"),
        (reals, {"mutate.sigmar": 1}, "mutate.*sigmar"),
        (reals, {"initial": "0 0 0"}, "list of individuals"),
        (reals, {"algorithm": algorithms.eaSimple}, "takes no budget"),
    ],
)
def test_mistakes_are_named(given, options, message):
    with pytest.raises(ValueError, match=message):
        solve(given, generations=1, **options)
