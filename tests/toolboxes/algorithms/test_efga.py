import itertools

import pytest

from shopfront import experiments, problems
from shopfront.toolboxes import Budget, ea_efga
from tests.toolboxes.algorithms.plain import count_calls, plain_toolbox

FAR = [900, 900, 0]


def scripted(rows, children, generations, **parameters):
    """Return each generation's parents. Genes begin with the values; `children(generation)` is the mutant."""
    toolbox, parents = plain_toolbox(objectives=tuple), []
    toolbox.register("observe", lambda run: parents.append(set()))

    def mutate(genes):
        parents[-1].add(tuple(genes[:2]))
        return (toolbox.Individual(children(len(parents) - 1)),)

    toolbox.register("mutate", mutate)
    start = [toolbox.Individual(row) for row in rows + [FAR] * 60]
    ea_efga(start, toolbox, budget=Budget(generations=generations), cxpb=0, searches=0, **parameters)
    return parents[1:-1]


def test_the_pool_takes_whole_values_within_dist_of_the_front():
    rows = [[0, 5, 0], [5, 0, 0], [2, 7, 0], [3, 8, 0], [8, 1, 0]]
    assert scripted(rows, lambda _: FAR, 1, dist_max=2) == [{(0, 5), (5, 0), (2, 7)}]


def test_on_real_values_dist_is_relative_to_the_range_of_the_front():
    rows = [[0, 0.5, 0], [0.5, 0, 0], [0.04, 0.54, 0], [0.06, 0.5, 0]]  # two units are 0.05
    assert scripted(rows, lambda _: FAR, 1, dist_max=2) == [{(0, 0.5), (0.5, 0), (0.04, 0.54)}]


def test_the_band_narrows_to_zero_and_opens_again():
    # Generation g offers a point one unit behind, which `dist` 2, 1, 0, 2, 1, 0 admits or not from Pop(0) on.
    rows = [[g, 10 - g, 0] for g in range(0, 11, 2)] + [[12, -2, 0]]
    parents = scripted(rows, lambda g: [2 * g + 1, 11 - 2 * g, 0], 6, dist_max=2, dist_period=1)
    assert [g for g in range(1, 6) if any((2 * g + 1, 11 - 2 * g) in each for each in parents)] == [1, 3, 4]


def test_the_pool_is_reset_to_the_front():
    parents = scripted([[0, 0, 0], [1, 1, 0]], lambda _: FAR, 3, dist_max=2, pool_period=2)
    assert parents == [{(0, 0), (1, 1)}, {(0, 0), (1, 1)}, {(0, 0)}]


def test_crossover_and_mutation_together_make_the_population():
    toolbox = plain_toolbox()
    crossings, mutations = count_calls(toolbox, "mate"), count_calls(toolbox, "mutate")
    ea_efga(toolbox.population(n=21), toolbox, budget=Budget(generations=1), cxpb=0.4, searches=0)
    assert (len(crossings), len(mutations)) == (4, 13)


@pytest.mark.parametrize(("every_tie", "searches"), [(False, 1), (True, 4)])
def test_every_tie_in_the_pool_can_start_a_search(every_tie, searches):
    # Two tie on the front and two behind it. Then come a copy, a value of its own, and two outside the band.
    children = [[0, 0, 1], [0, 0, 2], [1, 1, 1], [1, 1, 2], [0, 0, 0], [0, 1, 0], [9, 9, 1], [9, 9, 2]]
    toolbox, mutants = plain_toolbox(objectives=tuple), itertools.chain(children, itertools.repeat(FAR))
    toolbox.register("mutate", lambda _: (toolbox.Individual(next(mutants)),))
    toolbox.register("extend", lambda *_: toolbox.Individual([9, 9, 9]))
    start = [toolbox.Individual(row) for row in [[0, 0, 0], [1, 1, 0]] + [FAR] * 6]
    ea_efga(start, toolbox, budget=Budget(generations=1), cxpb=0, micro_evaluations=1, every_tie=every_tie)
    assert toolbox.batches[2:].count([FAR]) == searches


def search_on(objectives, mutants, extend=True):
    """Run a generation from copies of 0 to 7, and return the sizes of the batches and the cores."""
    toolbox, cores = plain_toolbox(objectives=objectives), []
    toolbox.register("mutate", lambda _: (toolbox.Individual(next(mutants)),))
    if extend:
        toolbox.register("extend", lambda core, _: cores.append(core) or toolbox.individual())
    start = [toolbox.Individual(range(8)) for _ in range(10)]
    ea_efga(start, toolbox, budget=Budget(generations=1), cxpb=0, micro_population=4, micro_evaluations=10)
    return toolbox.batches[2:], cores


TWIN = [7, 2, 3, 4, 5, 0, 1, 6]


@pytest.mark.parametrize("objectives", [lambda genes: (1, 1), lambda genes: (1.5 + genes[0] * 1e-6, 1)])
def test_a_lasting_tie_starts_the_micro_ga_and_then_extends_the_longest_common_run(objectives):
    batches, cores = search_on(objectives, itertools.repeat(TWIN))
    assert [len(batch) for batch in batches] == [4, 4, 2, 1]
    assert cores == [[2, 3, 4, 5]]


def test_a_tie_that_the_micro_ga_beats_needs_no_second_stage():
    better = [1, 0, 2, 3, 4, 5, 6, 7]
    mutants = itertools.chain([TWIN] * 10, itertools.repeat(better))
    batches, cores = search_on(lambda genes: (0, 0) if genes == better else (1, 1), mutants)
    assert ([len(batch) for batch in batches], cores) == ([4, 4, 2], [])


def test_neither_a_copy_nor_a_worse_solution_is_a_tie():
    assert search_on(lambda genes: (1, 1), itertools.repeat(range(8))) == ([], [])
    assert search_on(lambda genes: (1000 + genes[0] // 7, 1), itertools.repeat(TWIN)) == ([], [])


def test_without_the_slot_the_second_stage_varies_the_genes_around_the_run():
    mutants = itertools.chain([TWIN] * 20, itertools.repeat([6, 2, 3, 4, 5, 1, 0, 7]))
    batches, _ = search_on(lambda genes: (1, 1), mutants, extend=False)
    assert batches[3][0] == [6, 2, 3, 4, 5, 1, 0, 7]


@pytest.mark.parametrize("seed", range(10))
def test_it_finds_the_whole_front_of_meloni9(seed):
    result = experiments.solve(
        problems.SetupCoordination.load("meloni9"), "efga", evaluations=10_000, seed=seed
    )
    assert result.front.iloc[:, :2].to_numpy().tolist() == [[3, 5], [4, 4]]
