import itertools
from collections import Counter

import numpy as np
import pytest

from shopfront.toolboxes import IntegerVector, Permutation, Repetition

CASES = [
    (Permutation(3), set(itertools.permutations(range(3)))),
    (Repetition([2, 1, 1]), set(itertools.permutations([0, 0, 1, 2]))),
    (IntegerVector([2, 1, 3]), set(itertools.product(range(2), range(1), range(3)))),
]


@pytest.mark.parametrize(("genome", "valid"), CASES)
def test_listing_counting_and_checking_agree(genome, valid):
    assert list(genome) == sorted(valid)
    assert genome.count() == len(valid)
    for genes in itertools.product(range(-1, 4), repeat=genome.size):
        assert (genome._first_invalid(np.array([genes], np.int32)) < 0) == (genes in valid)


@pytest.mark.parametrize(("genome", "valid"), CASES)
def test_draws_are_uniform(genome, valid):
    drawn = Counter(tuple(genome.random()) for _ in range(200 * len(valid)))
    assert set(drawn) == valid
    assert all(140 < count < 260 for count in drawn.values())
