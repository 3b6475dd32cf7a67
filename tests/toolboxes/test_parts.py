import itertools
import random
from functools import partial

import numpy as np
import pandas as pd
import pytest
from deap import algorithms, base, tools

from shopfront import toolboxes
from shopfront.problems import Problem, exhaustive_front
from shopfront.toolboxes import Budget, IntegerVector, Parts, Permutation, Repetition, register_operator
from shopfront.toolboxes.operators.catalogue import operator_settings


class Crew(Problem):
    """Five tasks of three jobs in one queue, each done by a slow, cheap worker or a quick, dear one."""

    def __init__(self):
        genome = Parts(order=Repetition([2, 1, 2]), workers=IntegerVector([2, 3, 1, 2, 2]))
        super().__init__(genome, built_in=["waiting", "wages"], labels=["A", "|", "C"])

    def measure(self, genes):
        order, workers = genes[:, :5], genes[:, 5:]
        ends = ((order + 1) * (3 - workers)).cumsum(axis=1)
        return np.column_stack([ends.sum(axis=1), (workers**2).sum(axis=1)])

    def decode(self, individual):
        return pd.DataFrame({"job": individual[:5], "worker": individual[5:]})


@pytest.fixture
def toolbox():
    random.seed(1)
    toolbox = base.Toolbox()
    Crew().register(toolbox)
    return toolbox


def test_the_chromosomes_are_all_combinations_of_the_parts_in_order():
    genome = Crew().genome
    expected = [a + b for a, b in itertools.product(*genome.parts.values())]
    assert list(genome) == expected == sorted(expected)
    assert genome.count() == len(expected) == 30 * 24
    assert genome.slices == {"order": slice(0, 5), "workers": slice(5, 10)}
    assert tuple(genome.random()) in expected
    assert len(next(iter(Parts(a=Permutation(99), b=Permutation(99))))) == 198


@pytest.mark.parametrize("genes", [[0, 0, 0, 2, 2, 0, 0, 0, 0, 0], [0, 0, 1, 2, 2, 0, 0, 1, 0, 0]])
def test_a_fault_in_any_part_is_refused(genes):
    with pytest.raises(ValueError, match="no valid genome of parts"):
        Crew().evaluate_all(np.array([genes]))


@pytest.mark.parametrize("parts", [{}, {"a": [1]}, {"a": Permutation(0)}, {"genome": Permutation(2)}])
def test_what_is_no_part_is_refused(parts):
    with pytest.raises(ValueError, match="part"):
        Parts(**parts)


def test_a_solution_is_written_and_read_part_by_part():
    crew = Crew()
    assert crew.parse("C | A A C | 2 3 1 1 2") == [2, 1, 0, 0, 2, 1, 2, 0, 0, 1]
    assert all(crew.parse(crew.format(genes)) == list(genes) for genes in crew.genome)
    with pytest.raises(ValueError, match=r"5 for order \| 5 for workers"):
        crew.parse("C | A A C")


def test_an_operator_goes_to_the_parts_that_it_serves(toolbox):
    register_operator(toolbox, "mate", "cx_uniform_order", indpb=0.2)
    assert operator_settings("mate", toolbox.mate) == {
        "mate": toolboxes.cx_parts,
        "mate.order": toolboxes.cx_uniform_order,
        "mate.order.indpb": 0.2,
        "mate.workers": tools.cxUniform,
        "mate.workers.indpb": 0.5,
    }
    with pytest.raises(ValueError, match="cx_cycle cannot serve"):
        register_operator(toolbox, "mate", "cx_cycle")
    with pytest.raises(ValueError, match='Did you mean "workers"'):
        register_operator(toolbox, "mate", "cx_parts", worker="cxOnePoint")


def test_users_compose_their_own(toolbox):
    def backwards(genes):
        return (genes[::-1],)

    register_operator(
        toolbox, "mutate", "mut_parts", order=backwards, workers="mut_uniform", **{"workers.indpb": 0}
    )
    assert toolbox.mutate(toolbox.Individual([0, 0, 1, 2, 2, 1, 2, 0, 0, 1])) == (
        [2, 2, 1, 0, 0, 1, 2, 0, 0, 1],
    )
    toolbox.register("mate", toolboxes.cx_parts, genome=toolbox.genome, order=partial(tools.cxOnePoint))
    with pytest.raises(ValueError, match="cxOnePoint cannot serve"):
        toolboxes.ea_nsga2(toolbox.population(n=4), toolbox, budget=Budget(generations=1))


def test_deaps_loop_finds_most_of_the_front_of_the_enumeration(toolbox):
    toolbox.register("select", tools.selNSGA2)
    archive = toolboxes.ParetoArchive()
    algorithms.eaMuPlusLambda(
        toolbox.population(n=30), toolbox, 30, 30, 0.5, 0.5, 40, halloffame=archive, verbose=False
    )
    crew = Crew()
    points = set(map(tuple, crew.measure(np.array(list(crew.genome))).tolist()))
    front = {a for a in points if not any(a != b and b[0] <= a[0] and b[1] <= a[1] for b in points)}
    assert set(exhaustive_front(crew)[["waiting", "wages"]].itertuples(index=False, name=None)) == front
    assert len({each.fitness.values for each in archive} & front) >= 0.75 * len(front)
