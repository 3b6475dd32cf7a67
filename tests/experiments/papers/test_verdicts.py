import numpy as np
import pandas as pd
import pytest

from shopfront.experiments.papers.verdicts import (
    DEPENDS,
    FAILS,
    HOLDS,
    INCONCLUSIVE,
    Interval,
    across,
    all_of,
    best,
    exactly,
    mean,
    middle,
    share,
)


def test_the_intervals_are_those_of_the_tables():
    assert mean([1, 2, 3, 4, np.nan]) == pytest.approx((2.5, 0.446, 4.554), abs=1e-3)  # t = 3.182
    assert mean([1, 2, 3, 4], among=5).high == pytest.approx(6.270, abs=1e-3)  # t = 5.841
    assert share([True] * 10) == pytest.approx((1, 0.025**0.1, 1))
    assert middle(range(1001)) == (500, 25, 975)


def test_one_run_decides_nothing():
    assert mean([9]).above(0).verdict == mean([9]).within(1).verdict == INCONCLUSIVE


@pytest.mark.parametrize(
    ("low", "high", "verdicts"),
    [
        (2, 3, (HOLDS, FAILS, FAILS)),
        (0.5, 3, (HOLDS, FAILS, INCONCLUSIVE)),
        (-3, 3, (INCONCLUSIVE, INCONCLUSIVE, INCONCLUSIVE)),
        (-0.5, 0.5, (INCONCLUSIVE, INCONCLUSIVE, HOLDS)),
        (-3, -2, (FAILS, HOLDS, FAILS)),
        (0, 0, (FAILS, FAILS, HOLDS)),
    ],
)
def test_the_whole_interval_decides(low, high, verdicts):
    found = Interval((low + high) / 2, low, high)
    assert (found.above(0).verdict, found.below(0).verdict, found.within(1).verdict) == verdicts


def test_a_claim_of_several_parts_is_as_good_as_the_worst():
    yes, no, unknown = exactly(True, "a"), exactly(False, "b"), mean([1]).above(0)
    verdicts = [all_of(parts).verdict for parts in ([yes, yes], [yes, unknown], [unknown, no, yes])]
    assert verdicts == [HOLDS, INCONCLUSIVE, FAILS]


@pytest.mark.parametrize(
    ("other", "verdict"),
    [((5, 6), HOLDS), ((-2, -1), DEPENDS), ((-1, 1), DEPENDS), ((-1, 3), INCONCLUSIVE)],
)
def test_a_verdict_depends_on_the_reading_only_where_the_readings_are_shown_to_differ(other, verdict):
    readings = {"one": Interval(3, 2, 4).above(0), "other": Interval(sum(other) / 2, *other).above(0)}
    assert across(readings) == verdict


def test_only_one_setting_can_be_the_best():
    runs = pd.DataFrame(np.random.default_rng(1).normal([5, 3, 4], 0.3, (20, 3)))
    assert [best(runs, column).verdict for column in runs] == [FAILS, HOLDS, FAILS]
    assert [best(runs, column, highest=True).verdict for column in runs] == [HOLDS, FAILS, FAILS]


def test_noise_seldom_gets_a_verdict():
    rng = np.random.default_rng(2)
    verdicts = [best(pd.DataFrame(rng.normal(size=(10, 5))), 0).verdict for _ in range(100)]
    assert HOLDS not in verdicts
    assert verdicts.count(FAILS) <= 6
