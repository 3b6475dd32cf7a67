import pytest
from deap import tools

from shopfront import experiments, problems
from shopfront.toolboxes import Budget, ParetoArchive, ea_mefi
from tests.toolboxes.algorithms.plain import count_calls, plain_toolbox


@pytest.mark.parametrize(
    ("algorithm", "settings", "size"),
    [
        ("mefi", {}, 115),
        ("moga", {}, 100),
        ("mefi", {"inheritance": False}, 100),
        ("mefi", {"inheritance_rate": 0.8}, 205),
    ],
)
def test_the_population_follows_equation_14(algorithm, settings, size):
    result = experiments.solve(problems.ProcessSequencing.load("m3o10"), algorithm, generations=0, **settings)
    assert result.evaluations == size
    assert (result.settings["mate"], result.settings["mutate.indpb"]) == ("cxOnePoint", 0.05)


@pytest.mark.parametrize("local_search", [False, True])
@pytest.mark.parametrize("inheritance", [False, True])
def test_each_switch_has_its_own_effect_on_the_evaluations(local_search, inheritance):
    toolbox = plain_toolbox("real", (-1.0, -1.0, -1.0))
    switches = {"local_search": local_search, "inheritance": inheritance}
    ea_mefi(toolbox.population(n=40), toolbox, budget=Budget(generations=5), **switches)
    sizes = [len(batch) for batch in toolbox.batches[1:]]
    assert [size for size in sizes if size > 3] == [20 if inheritance else 40] * 5
    assert any(size <= 3 for size in sizes) == local_search


def test_the_mean_of_the_parents_guides_selection_and_nothing_else():
    toolbox, front, pools = plain_toolbox("real"), ParetoArchive(), []
    toolbox.register("select_parents", lambda pool, k: pools.append(pool) or tools.selRandom(pool, k))
    population, _ = ea_mefi(
        toolbox.population(n=20), toolbox, budget=Budget(generations=2), local_search=False, halloffame=front
    )
    first = [each.fitness.values for each in pools[0]]
    means = {((a[0] + b[0]) / 2, (a[1] + b[1]) / 2) for a in first for b in first}
    heirs = [each.fitness.values for each in pools[1][10:]]
    assert len(heirs) == 10
    assert set(heirs) <= means
    assert not set(heirs) <= set(first)
    assert all(each.fitness.values == toolbox.evaluate(each) for each in [*population, *front])


@pytest.mark.parametrize(("mutate_heirs", "mutants"), [(True, 20), (False, 10)])
def test_the_heirs_can_be_spared_the_mutation(mutate_heirs, mutants):
    toolbox, settings = plain_toolbox("real"), {"local_search": False, "mutate_heirs": mutate_heirs}
    calls = count_calls(toolbox, "mutate")
    ea_mefi(toolbox.population(n=20), toolbox, budget=Budget(generations=1), **settings)
    assert (len(calls), len(toolbox.batches[1])) == (mutants, 10)


def test_a_quarter_of_the_parents_come_from_the_elite_set_of_limited_size():
    def by_tournament(**parameters):
        toolbox, asked = plain_toolbox("real", objectives=lambda genes: (genes[0], -genes[0])), []
        toolbox.register("select_parents", lambda pool, k: asked.append(k) or tools.selRandom(pool, k))
        ea_mefi(toolbox.population(n=20), toolbox, budget=Budget(generations=1), **parameters)
        return asked

    assert by_tournament() == [15]
    assert by_tournament(elite_size=2) == [18]


def search_once(trial):
    """Run the local search on two species; each perturbation returns a solution with the values `trial`."""
    # The genes begin with the objectives. The second has the larger scale, which must not decide a species.
    rows = [[0, 900, 5, 5], [1, 400, 5, 6], [9, 0, 7, 7], [8, 500, 8, 7]]
    toolbox, calls, pools = plain_toolbox("real", objectives=tuple), [], []

    def perturb(individual, loci, indpb):
        calls.append((individual[0], loci, indpb))
        individual[:2] = trial(*individual[:2])
        return (individual,)

    toolbox.register("perturb", perturb)
    toolbox.register("select_parents", lambda pool, k: pools.append(pool) or tools.selRandom(pool, k))
    parents = count_calls(toolbox, "mutate")
    population = [toolbox.Individual(row) for row in rows]
    ea_mefi(population, toolbox, budget=Budget(generations=1), cxpb=0, elite_rate=1, elite_size=9)
    return calls, [each.fitness.values for each in pools[0]], [call[0] for call in parents]


def test_a_dominated_trial_is_repeated_max_ls_times_on_the_loci_where_the_species_differs():
    calls, pool, _ = search_once(lambda a, b: (a + 1, b + 1))
    assert calls == [(0, [0, 1, 3], 0.05), (9, [0, 1, 2], 0.05)] * 3
    assert pool == [(0, 900), (1, 400), (9, 0), (8, 500)]


def test_a_dominating_trial_replaces_its_pioneer_and_ends_the_search():
    calls, pool, _ = search_once(lambda a, b: (a - 1, b))
    assert len(calls) == 2
    assert pool == [(-1, 900), (1, 400), (8, 0), (8, 500)]


def test_an_incomparable_trial_joins_the_elite_and_leaves_its_pioneer():
    calls, pool, parents = search_once(lambda a, b: (a + 0.5, b - 1))
    assert len(calls) == 2
    assert pool[0] == (0, 900)
    assert [0.5, 899, 5, 5] in parents or [9.5, -1, 7, 7] in parents
