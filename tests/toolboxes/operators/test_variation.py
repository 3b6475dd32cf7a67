import array
import itertools
import random
from collections import Counter

import numpy as np
import pytest
from deap import base, tools

from shopfront import toolboxes
from shopfront.toolboxes import OPERATORS, IntegerVector, Parts, Permutation, Repetition, register_operator
from shopfront.toolboxes.operators.crossover import swap_segment, two_places
from tests.toolboxes.toys import rated

GENOMES = [Permutation(1), Permutation(2), Permutation(9), Repetition([3]), Repetition([3, 1, 4])]
GENOMES += [
    IntegerVector([2]),
    IntegerVector([1, 4, 2, 3]),
    Parts(a=Repetition([2, 2]), b=IntegerVector([3])),
]
VARIATIONS = [name for name, operator in OPERATORS.items() if operator.slot in ("mate", "mutate")]


@pytest.mark.parametrize("name", VARIATIONS)
def test_an_operator_keeps_chromosomes_valid_or_is_refused(name):
    slot, changed = OPERATORS[name].slot, False
    for genome in GENOMES:
        toolbox = base.Toolbox()
        toolbox.genome = genome
        kinds = {each.representation for each in [genome, *getattr(genome, "parts", {}).values()]}
        if kinds.isdisjoint(OPERATORS[name].representations):
            with pytest.raises(ValueError, match=f"{name} cannot serve"):
                register_operator(toolbox, slot, name)
            continue
        register_operator(toolbox, slot, name)
        for _ in range(100):
            parents = [genome.random().tolist() for _ in range(2 if slot == "mate" else 1)]
            children = getattr(toolbox, slot)(*(rated((0,), genes=genes) for genes in parents))
            genome.check(np.array(children, np.int32))
            changed |= list(children) != parents
    assert changed


@pytest.mark.parametrize("container", [list, np.array, lambda genes: array.array("i", genes)])
def test_order_crossover_is_deaps_at_the_same_cuts(container, monkeypatch):
    for seed in range(200):
        random.seed(seed)
        first, second = random.sample(range(8), 8), random.sample(range(8), 8)
        state = random.getstate()
        ours = toolboxes.cx_order(container(first), container(second))
        random.setstate(state)
        with monkeypatch.context() as patch:
            patch.setattr(random, "sample", lambda *_: two_places(8))
            assert tuple(map(list, ours)) == tools.cxOrdered(first, second)


def test_the_modified_order_crossover_of_esquivel_et_al():
    first = np.array([3, 2, 2, 1, 1, 2, 3, 1, 3], np.int32)
    second = np.array([1, 2, 3, 2, 1, 3, 3, 1, 2], np.int32)
    swap_segment(first, second, 3, 6)
    assert second.tolist() == [2, 3, 3, 1, 1, 2, 3, 1, 2]


def test_order_crossover_refuses_parents_with_different_genes():
    with pytest.raises(ValueError, match="same genes"):
        swap_segment(np.array([0, 1, 2], np.int32), np.array([0, 1, 7], np.int32), 0, 1)


def test_every_pair_of_places_is_as_likely():
    drawn = Counter(two_places(4) for _ in range(6000))
    assert set(drawn) == set(itertools.combinations(range(4), 2))
    assert all(880 < count < 1120 for count in drawn.values())


def test_inversion_makes_the_mutants_of_deaps_and_no_copy():
    ours = {tuple(toolboxes.mut_inversion(list(range(5)))[0]) for _ in range(500)}
    deaps = {tuple(tools.mutInversion(list(range(6)))[0][:5]) for _ in range(2000)}  # it never moves the last
    assert ours == deaps - {(0, 1, 2, 3, 4)}


def test_cycle_crossover_by_hand():
    children = toolboxes.cx_cycle([0, 1, 2, 3, 4, 5], [1, 0, 2, 5, 3, 4])
    assert children == ([0, 1, 2, 5, 3, 4], [1, 0, 2, 3, 4, 5])


def test_relinking_keeps_the_orders_that_the_parents_share():
    def pairs(order):
        return set(itertools.combinations(order, 2))

    for _ in range(100):
        first, second = random.sample(range(9), 9), random.sample(range(9), 9)
        for child in toolboxes.cx_relink(first[:], second[:]):
            assert pairs(first) & pairs(second) <= pairs(child)


def test_exchange_always_changes_repeated_genes():
    mutants = {tuple(toolboxes.mut_exchange([0, 0, 0, 1])[0]) for _ in range(200)}
    assert mutants == {(1, 0, 0, 0), (0, 1, 0, 0), (0, 0, 1, 0)}


def test_an_unknown_operator_or_argument_suggests_the_nearest():
    toolbox = base.Toolbox()
    toolbox.genome = Permutation(4)
    with pytest.raises(ValueError, match='Did you mean "cxPartialyMatched"'):
        register_operator(toolbox, "mate", "cxPartiallyMatched")
    with pytest.raises(ValueError, match='Did you mean "indpb"'):
        register_operator(toolbox, "mutate", "mutShuffleIndexes", indp=0.1)
