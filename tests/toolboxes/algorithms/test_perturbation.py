from collections import Counter

import pytest
from deap import base

from shopfront import problems
from shopfront.toolboxes import mut_uniform
from shopfront.toolboxes.operators.perturbation import perturbation
from tests.toolboxes.algorithms.plain import plain_toolbox


def toolbox_of(kind):
    if kind in ("order", "bits", "real"):
        return plain_toolbox(kind)
    toolbox = base.Toolbox()
    (problems.JobShop if kind == "ft06" else problems.ProcessSequencing).load(kind).register(toolbox)
    return toolbox


@pytest.mark.parametrize("kind", ["order", "bits", "real", "ft06", "m10o100"])
def test_only_the_chosen_loci_change_and_an_order_stays_one(kind):
    toolbox, loci, changed = toolbox_of(kind), [1, 2, 4, 5, 7], set()
    for _ in range(200):
        before = toolbox.individual()
        (after,) = perturbation(toolbox)(toolbox.clone(before), loci, 0.2)
        changed |= {place for place, gene in enumerate(before) if after[place] != gene}
        assert kind in ("bits", "real", "m10o100") or sorted(after) == sorted(before)
    assert changed == set(loci)


@pytest.mark.parametrize("indpb", [0, 0.05, 0.6, 1])
def test_mut_uniform_redraws_each_gene_at_its_rate(indpb):
    up = [0, 1, 2, 3]
    drawn = Counter(each for _ in range(10_000) for each in enumerate(mut_uniform([-1] * 4, up, indpb)[0]))
    for place, highest in enumerate(up):
        expected = [1 - indpb] + [indpb / (highest + 1)] * (highest + 1) + [0]
        assert [drawn[place, gene] / 10_000 for gene in range(-1, highest + 2)] == pytest.approx(
            expected, abs=0.015
        )
