import math
import random

import numpy as np
import pytest

from shopfront.problems import Trapezoid


@pytest.mark.parametrize(
    ("corners", "rank"),
    [((99, 100, 100, 101), 40.83), ((95, 96, 104, 105), 56.13), ((120, 130, 130, 140), 53.10)],
)
def test_gyration_favours_pointed_shapes(corners, rank):
    assert Trapezoid(*corners).rank() == pytest.approx(rank, abs=0.005)


def test_rankings_match_numerical_integration():
    for _ in range(10):
        number = Trapezoid(*sorted(random.uniform(0, 50) for _ in range(4)), random.uniform(0.1, 1))
        x = np.linspace(number.a, number.d, 4001)
        y = np.array([number.membership(each) for each in x])
        radii = math.sqrt((y**3 / 3).sum() / y.sum()), math.sqrt((x**2 * y).sum() / y.sum())
        assert number.rank() == pytest.approx(math.prod(radii), rel=1e-3)
        assert number.rank("centroid") == pytest.approx((x * y).sum() / y.sum(), rel=1e-3)
        assert number.rank("expected") == pytest.approx(np.mean(number.corners))


def test_a_crisp_number_is_the_limit_of_a_narrow_triangle():
    assert Trapezoid(12, 12, 12, 12, 0.5).rank() == pytest.approx(6 / math.sqrt(6))
    for ranking in ("gyration", "expected", "centroid"):
        narrow = Trapezoid.triangular(12 - 1e-9, 12, 12 + 1e-9)
        assert Trapezoid.crisp(12).rank(ranking) == pytest.approx(narrow.rank(ranking))


def test_sums_and_maxima_go_corner_by_corner():
    one, other = Trapezoid(1, 4, 5, 6, 0.8), Trapezoid.triangular(2, 3, 9)
    assert sum([one, other]) == Trapezoid(3, 7, 8, 15, 0.8)
    assert one.maximum(other) == Trapezoid(2, 4, 5, 9, 0.8)
    assert str(other + 1) == "(3, 4, 4, 10)"


@pytest.mark.parametrize(
    ("numbers", "cause"),
    [((1, 3, 2, 4), "out of order"), ((1, 2, 3, 4, 0), "height"), ((1, 2, 3, math.inf), "finite")],
)
def test_a_bad_number_is_refused(numbers, cause):
    with pytest.raises(ValueError, match=cause):
        Trapezoid(*numbers)
