import pytest

from shopfront.experiments.results.terminal import reading_lines
from shopfront.experiments.results.units import Units
from shopfront.problems import JobShop

DURATIONS = [
    ("minutes", 200, "3 h 20 min"),
    ("minutes", 0.5, "30 s"),
    ("minutes", 59.999, "1 h"),
    ("minutes", 0, "0 min"),
    ("hours", 49.25, "2 d 1 h 15 min"),
    ("weeks", 1.5, "10 d 12 h"),
    ("seconds", 0.25, "0.25 s"),
    (None, 12.5, "12.5"),
]


@pytest.mark.parametrize(("unit", "time", "text"), DURATIONS)
def test_lengths_of_time(unit, time, text):
    assert Units(unit).duration(time) == text


def test_moments_have_their_weekday_on_the_shops_own_clock():
    assert Units("hours", "2027-03-05T22:00:00+09:00").moment(2.5) == "Sat 2027-03-06 00:30"
    assert Units("hours").moment(2.5) == "2.5 h"


@pytest.mark.parametrize(
    ("weight", "label"), [([1, 1], "total tardiness"), ([1, 3], "weighted total tardiness")]
)
def test_only_a_sum_with_weights_is_called_weighted(weight, label):
    units = Units.of(JobShop.from_arrays([[0], [0]], [[1], [2]], due=[1, 1], weight=weight))
    assert [units.label("total_tardiness"), units.label("max_tardiness")] == [label, "max tardiness"]


def test_a_reading_breaks_by_topic_and_never_inside_a_label():
    reading = (
        '2 jobs, 3 operations (1, or 2), setups, 1 tool, in hours from 2027-03-01, from "a, from b", "c"'
    )
    assert reading_lines(reading, "shop: ") == [
        "shop: 2 jobs, 3 operations (1, or 2)",
        "setups, 1 tool",
        "in hours from 2027-03-01",
        'from "a, from b", "c"',
    ]
    long = ", ".join(["due dates for all"] * 30)
    assert max(map(len, reading_lines(long))) < 100
    assert " ".join(reading_lines(long)).count("due dates for all") == 30
