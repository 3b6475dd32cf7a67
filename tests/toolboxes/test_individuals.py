import copy
import pickle
import subprocess
import sys

import numpy as np
import pytest
from deap import tools

from shopfront.toolboxes import Individual, fitness_class
from shopfront.toolboxes.fitness import costs
from shopfront.toolboxes.individual import gene_matrix
from tests.toolboxes.toys import rated


@pytest.mark.parametrize("clone", [Individual.copy, copy.copy, copy.deepcopy])
def test_a_clone_shares_neither_genes_nor_fitness(clone):
    original = rated((1, 2), violation=3, genes=[2, 0, 1])
    original.crowding_dist = 0.5
    twin = clone(original)
    assert (twin, twin.fitness.values, twin.fitness.violation, twin.crowding_dist) == (
        [2, 0, 1],
        (1, 2),
        3,
        0.5,
    )
    twin[0] = 9
    del twin.fitness.values
    assert (original, original.fitness.values) == ([2, 0, 1], (1, 2))


def test_slices_behave_as_a_students_operator_expects():
    first, second = rated((0,), genes=range(5)), rated((0,), genes=[4, 3, 2, 1, 0])
    first[:] = first[:2] + [gene for gene in second if gene not in first[:2]]
    assert first == [0, 1, 4, 3, 2]
    assert first != [0, 1, 2, 3, 4]


def test_two_point_crossover_loses_no_gene():
    first, second = tools.cxTwoPoint(rated((0,), genes=[0] * 9), rated((0,), genes=[1] * 9))
    assert 0 < sum(first) == 9 - sum(second)


def test_two_and_three_objectives_unpickle_in_a_fresh_process():
    stored = pickle.dumps([rated((1, 2), genes=[1, 0]), rated((1, 2, 3), violation=4)])
    script = (
        "import pickle, sys\n"
        "for each in pickle.load(sys.stdin.buffer): print(each, each.fitness.values, each.fitness.violation)"
    )
    output = subprocess.run([sys.executable, "-c", script], input=stored, capture_output=True, check=True)
    assert output.stdout.decode().splitlines() == ["[1, 0] (1.0, 2.0) 0.0", "[0] (1.0, 2.0, 3.0) 4"]


def test_equal_weights_give_one_class():
    assert fitness_class([-1, -1]) is fitness_class((-1.0, -1.0)) is not fitness_class([-1, -1, -1])


def test_less_violation_beats_any_values():
    feasible, near, far = rated((9, 9)), rated((1, 1), 0.5), rated((0, 0), 2)
    assert feasible.fitness.dominates(near.fitness)
    assert near.fitness.dominates(far.fitness)
    assert tools.selBest([far, feasible, near], 1)[0] is feasible
    assert (np.diff(costs([feasible, near, far]), axis=0) > 0).all()


def test_the_wrong_number_of_values_is_refused():
    with pytest.raises(ValueError, match="3 values for 2 objectives"):
        rated((1, 2)).fitness.values = (1, 2, 3)


@pytest.mark.parametrize(("genes", "cause"), [([0, 1], "2 genes where 3"), ([0, 1.5, 2], "whole numbers")])
def test_genes_that_do_not_fit_a_matrix_are_refused(genes, cause):
    with pytest.raises(ValueError, match=cause):
        gene_matrix([genes], 3)
