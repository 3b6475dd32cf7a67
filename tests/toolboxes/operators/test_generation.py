"""Each operator's form for a whole generation, against its plain form."""

import random
from collections import Counter
from functools import wraps

import pytest
from deap import algorithms, base, tools

from shopfront import toolboxes
from shopfront.toolboxes import OPERATORS, IntegerVector, Parts, Permutation, Repetition, register_operator
from shopfront.toolboxes.operators.generation import batch_form, vary
from tests.toolboxes.toys import rated

COUPLES = [
    (Permutation(5), [0, 1, 2, 3, 4], [1, 0, 4, 2, 3]),
    (Repetition([2, 1, 2]), [0, 2, 1, 0, 2], [2, 2, 0, 0, 1]),
    (IntegerVector([2, 3, 1, 2]), [0, 1, 0, 1], [1, 2, 0, 0]),
    (Parts(a=Permutation(3), b=IntegerVector([2, 2])), [0, 1, 2, 0, 1], [2, 0, 1, 1, 0]),
]
OURS = [name for name in OPERATORS if name.startswith(("cx_", "mut_"))]
CASES = [
    pytest.param(name, *couple, id=f"{name}, {couple[0].representation}")
    for name in [*OURS, "cxOnePoint", "cxTwoPoint", "cxUniform"]
    for couple in COUPLES
    if couple[0].representation in OPERATORS[name].representations
]


def toolbox_for(genome, mate="cx_order", mutate="mut_shift"):
    toolbox = base.Toolbox()
    toolbox.genome = genome
    toolbox.register("clone", toolboxes.Individual.__deepcopy__)
    register_operator(toolbox, "mate", mate)
    register_operator(toolbox, "mutate", mutate)
    return toolbox


def distance(one, other):
    """The share of one sample of couples that has no match in the other."""
    counts = [Counter((*a, *b) for a, b in zip(each[::2], each[1::2], strict=True)) for each in (one, other)]
    return (counts[0] - counts[1]).total() / counts[0].total()


@pytest.mark.parametrize(("name", "genome", "mother", "father"), CASES)
def test_both_forms_make_the_same_children_as_often(name, genome, mother, father):
    slot = OPERATORS[name].slot
    toolbox = toolbox_for(genome, **{"mate": tools.cxMessyOnePoint, "mutate": print, slot: name})
    assert batch_form(getattr(toolbox, slot)) is not None
    parents = [rated((0,), genes=mother), rated((0,), genes=father)] * 3000
    rates = (1.0, 0.0) if slot == "mate" else (0.0, 1.0)
    samples = vary(parents, toolbox, *rates), algorithms.varAnd(parents, toolbox, *rates)
    if slot == "mutate":  # each child on its own, as the couples would be too many to compare
        samples = [[child for child in each for _ in range(2)] for each in samples]
    assert distance(*samples) < 0.06


@pytest.mark.parametrize("name", ["cx_order", "cx_job_order", "cx_uniform_order", "cx_relink", "cx_cycle"])
def test_long_orders_stay_valid_from_any_first_gene_and_unlike_parents_are_refused(name):
    toolbox = toolbox_for(Permutation(300), name)
    parents = [rated((0,), genes=random.sample(range(-5, 295), 300)) for _ in range(21)]
    assert all(sorted(child) == list(range(-5, 295)) for child in vary(parents, toolbox, 1, 1))
    parents[1][:] = range(1000, 1300)
    with pytest.raises(ValueError, match=r"same genes|no valid"):
        vary(parents, toolbox, 1, 1)


@pytest.mark.parametrize("mate", ["cx_order", "cxOrdered"])
@pytest.mark.parametrize("mutate", ["mut_shift", "mutInversion"])
def test_the_rates_hold_and_only_unchanged_children_keep_their_fitness(mate, mutate):
    parents = [rated((place,), genes=random.sample(range(9), 9)) for place in range(2001)]
    parents[0].notes = ["kept"]
    children = vary(parents, toolbox_for(Permutation(9), mate, mutate), 0.6, 0.25)
    kept = [(child, parent) for child, parent in zip(children, parents, strict=True) if child.fitness.valid]
    assert len(kept) / 2001 == pytest.approx(0.4 * 0.75, abs=0.04)
    assert all(child == parent and child.fitness == parent.fitness for child, parent in kept)
    assert children[0].notes == ["kept"]
    assert children[0].notes is not parents[0].notes


def test_a_decorated_operator_is_not_bypassed():
    toolbox, calls = toolbox_for(Permutation(4)), []
    toolbox.decorate("mutate", lambda mutate: wraps(mutate)(lambda each: calls.append(1) or mutate(each)))
    vary([rated((0,), genes=range(4))] * 6, toolbox, 1, 1)
    assert len(calls) == 6
