from dataclasses import replace

import numpy as np
import pytest

from shopfront.problems.shop.readers import flow_shop_from_arrays, job_shop_from_arrays
from tests.problems.tables.files import routes_of


def test_routes_may_be_ragged_and_return_to_a_machine():
    shop = job_shop_from_arrays(
        [[10, 2, 10], [2]], [[1, 2.5, 0], [4]], due=[None, 9], weight=2, jobs=["A", "B"]
    )
    assert routes_of(shop) == {"A": [("10", 1), ("2", 2.5), ("10", 0)], "B": [("2", 4)]}
    assert shop.machines == ("2", "10")
    np.testing.assert_array_equal([shop.release, shop.due, shop.weight], [[0, 0], [np.nan, 9], [2, 2]])


def test_arrays_are_copied_into_the_types_that_kernels_take():
    times, release = np.arange(6).reshape(3, 2).T, np.broadcast_to(1.0, 2)
    shop = flow_shop_from_arrays(times, release=release)
    assert routes_of(shop)["2"] == [("1", 1), ("2", 3), ("3", 5)]
    assert (shop.first.dtype, shop.machine.dtype, shop.duration.dtype) == (np.int32, np.int32, np.float64)
    assert shop.release.flags.writeable
    assert shop.release.flags.c_contiguous


@pytest.mark.parametrize(
    ("durations", "options", "message"),
    [
        ([], {}, "a row for each job"),
        ([1, 2], {}, "a row for each job"),
        ([[]], {}, "one or more machines"),
        ([[1, 2], [3]], {}, 'Job "2" has 1 duration for 2 machines'),
        ([[1, 2], [3, -4]], {}, 'Job "2", operation 2.*-4'),
        ([[1, None]], {}, "operation 2.*missing"),
        ([[1, np.inf]], {}, "operation 2.*inf"),
        ([["a"]], {}, "list of numbers"),
        ([[1], [2]], {"due": [1]}, "due has 1 values for 2 jobs"),
        ([[1], [2]], {"weight": [1, -1]}, 'Job "2": the weight'),
        ([[1], [2]], {"jobs": ["A", "A"]}, "appears twice"),
        ([[1, 2]], {"machines": ["A", "A"]}, "appears twice"),
    ],
)
def test_bad_arrays_are_refused(durations, options, message):
    with pytest.raises(ValueError, match=message):
        flow_shop_from_arrays(durations, **options)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"machine": [0, 1, 2, 0]}, "index below 2"),
        ({"machine": [0, -1, 0, 1]}, "whole numbers"),
        ({"first": [0, 2, 5]}, "from 0 to 4"),
        ({"first": [0, 4, 4]}, "no operations"),
    ],
)
def test_indices_out_of_bounds_never_reach_a_kernel(change, message):
    with pytest.raises(ValueError, match=message):
        replace(flow_shop_from_arrays([[1, 2], [3, 4]]), **change)
