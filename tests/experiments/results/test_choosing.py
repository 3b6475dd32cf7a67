import numpy as np
import pandas as pd
import pytest

from shopfront.experiments.results.choosing import change, pick
from tests.experiments.samples import orders, quickly

FRONT = pd.DataFrame(
    {"makespan": [600, 650, 700, 760, 800], "tardiness": [90_000, 50_000, 30_000, 4_000, 0]}, range(1, 6)
)


@pytest.mark.parametrize(
    ("wish", "point"),
    [
        ({}, 3),
        ({"weights": {"makespan": 1}}, 1),
        ({"weights": {"makespan": 0, "tardiness": 7}}, 5),
        ({"weights": {"makespan": 3, "tardiness": 2}}, 2),
        ({"at_most": {"makespan": 700}}, 3),
        ({"at_most": {"makespan": 799}}, 4),
        ({"at_most": {"tardiness": 60_000}}, 2),
        ({"at_most": {"makespan": 800, "tardiness": 90_000}}, 3),
        ({"at_most": {"tardiness": 30_000}, "weights": {"tardiness": 1}}, 5),
    ],
)
def test_wishes(wish, point):
    assert pick(FRONT, **wish) == point


def test_a_concave_front_is_balanced_in_its_middle():
    assert pick(pd.DataFrame({"a": [0, 0.9, 1], "b": [1, 0.9, 0]}, [1, 2, 3])) == 2


@pytest.mark.parametrize("seed", range(20))
def test_units_and_offsets_do_not_matter(seed):
    random = np.random.default_rng(seed)
    values = pd.DataFrame(random.integers(0, 9, (12, 3)), columns=list("abc")).astype(float)
    scaled = values * [1e-7, 3.7, 1e9] + [0, -500, 1e10]
    weights = dict(zip("abc", random.random(3), strict=True))
    assert pick(values) == pick(scaled)
    assert pick(values, weights=weights) == pick(scaled, weights=weights)


def test_one_point_and_a_constant_objective():
    assert pick(FRONT.loc[[4]]) == 4
    assert pick(FRONT.assign(jobs=3)) == 3


@pytest.mark.parametrize(
    ("wish", "message"),
    [
        ({"at_most": {"makespan": 599}}, "No point has makespan at most 599: the least is 600"),
        ({"at_most": {"makespan": 650, "tardiness": 9}}, "together with makespan at most 650.* 50000"),
        ({"weights": {"makspan": 1}}, "makspan.*makespan"),
        ({"weights": {"makespan": -1, "tardiness": 2}}, "at least 0"),
        ({"weights": {}}, "above 0"),
        ({"weights": [1, 2]}, "a number each"),
        ({"at_most": {"makespan": float("nan")}}, "needs a number"),
    ],
)
def test_mistakes(wish, message):
    with pytest.raises(ValueError, match=message):
        pick(FRONT, **wish)


def test_a_result_gives_point_numbers():
    result = quickly(orders())
    assert result.pick(weights={"total_tardiness": 1}) == result.front["total_tardiness"].idxmin()
    assert type(result.pick()) is int


def test_changes_in_words():
    assert [change(200, 150), change(0, 5), change(3, 3)] == ["50 better (25.0%)", "5 worse", "the same"]
