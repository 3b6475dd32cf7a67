import numpy as np
import pytest

from shopfront import analysis
from tests.analysis.studies import logbook_of

RUNS = {"A": [[(1, 4), (3, 2)], [(2, 2)]], "B": [[(1, 4), (2, 3), (4, 2), (5, 0)], [(3, 3)]]}


def test_runs_are_paired_by_number_and_an_equal_point_is_covered():
    table = analysis.coverage_table(RUNS)
    assert list(table.columns) == ["instance", "a", "b", "run", "coverage"]
    assert table.iloc[:, 1:].to_numpy().tolist() == [
        ["A", "B", 1, 0.5],
        ["A", "B", 2, 1],
        ["B", "A", 1, 0.5],
        ["B", "A", 2, 0],
    ]


def test_all_pairs_and_unions():
    pairs = analysis.coverage_table(RUNS, pairing="all").query("a == 'A'")
    assert pairs.iloc[:, 3:].to_numpy().tolist() == [[1, 1, 0.5], [1, 2, 1], [2, 1, 0.5], [2, 2, 1]]
    assert analysis.coverage_table(RUNS, pairing="union")["coverage"].tolist() == [0.75, 0.5]


def test_coverage_changes_with_the_evaluations():
    early, late = logbook_of([(2, 2)], []), logbook_of([(3, 3)], [(1, 1)])
    assert (analysis.coverage(early, late, evaluations=100), analysis.coverage(early, late)) == (1, 0)


def test_any_front_beats_an_empty_one():
    table = analysis.coverage_table({"A": [[(1, 1)], []], "B": [[], []]})
    np.testing.assert_equal(table["coverage"].to_numpy(), [1, np.nan, 0, np.nan])


@pytest.mark.parametrize("objectives", [1, 2, 3, 4, 6])
def test_against_the_definition_with_many_ties_and_mixed_senses(objectives):
    rng = np.random.default_rng(objectives)
    for _ in range(8):
        weights = rng.choice([-1, 1], objectives)
        a, b = ({tuple(point) for point in rng.integers(-2, 3, (25, objectives))} for _ in "ab")

        def covers(p, q, weights=weights):
            return all(w * x >= w * y for w, x, y in zip(weights, p, q, strict=True))

        front = [q for q in b if not any(covers(p, q) for p in b - {q})]
        expected = sum(any(covers(p, q) for p in a) for q in front) / len(front)
        names = tuple("uvwxyz"[:objectives])
        logbooks = [logbook_of(list(each), objectives=names, weights=weights) for each in (a, b)]
        assert analysis.coverage(*logbooks) == expected
