import numpy as np
import pytest

from shopfront.toolboxes import ParetoArchive
from tests.toolboxes.toys import non_dominated, rated


@pytest.mark.parametrize("objectives", [1, 2, 3, 5])
def test_it_holds_what_a_plain_filter_leaves(objectives):
    points = np.random.default_rng(objectives).integers(0, 7, (30, 10, objectives)).tolist()
    archive, seen = ParetoArchive(), []
    for generation in points:
        archive.update([rated(point) for point in generation])
        seen += generation
        assert [each.fitness.values for each in archive] == sorted(non_dominated(seen))


def test_the_earliest_of_a_tie_stays_and_is_a_copy():
    first, archive = rated((1, 1), genes=[5]), ParetoArchive()
    assert len(archive.update([first, rated((1, 1), genes=[6])])) == 1
    assert archive.update([rated((1, 1), genes=[7])]) == []
    first[0] = 0
    assert list(archive) == [[5]]


def test_a_feasible_solution_drives_out_all_infeasible_ones():
    archive = ParetoArchive()
    archive.update([rated((0, 0), 2), rated((5, 6), 1), rated((6, 5), 1)])
    assert (len(archive), archive.feasible) == (2, False)
    archive.update([rated((9, 9)), rated((0, 0), 0.1)])
    assert ([each.fitness.values for each in archive], archive.feasible) == ([(9, 9)], True)


def test_positive_weights_maximise():
    archive = ParetoArchive()
    archive.update([rated(values, weights=(1, -1)) for values in [(1, 1), (2, 1), (3, 2)]])
    assert [each.fitness.values for each in archive] == [(3, 2), (2, 1)]
