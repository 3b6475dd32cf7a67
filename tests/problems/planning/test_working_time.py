import random

import numpy as np

from shopfront.problems.flexible_shop.data import Hours
from shopfront.problems.flexible_shop.working_time import working_time
from shopfront.problems.planning.clocks import Clocks


def random_hours(rng):
    """A clock with a week of 24 hours, and the set of the whole hours in which it runs."""

    def spans(most, begins, longest):
        return [(a, a + rng.randint(1, longest)) for a in rng.sample(begins, rng.randint(0, most))]

    weekly, breaks = spans(2, range(24), 16), spans(1, range(24), 2)
    dated, down = spans(2, range(-30, 60), 20), spans(3, range(-30, 60), 30)
    rows = (np.array(each, float).reshape(-1, 2) for each in (weekly, dated, breaks, down))
    works = {
        t
        for t in range(-40, 600)
        if (not weekly or any((t - a) % 24 < b - a for a, b in weekly) or any(a <= t < b for a, b in dated))
        and not any((t - a) % 24 < b - a for a, b in breaks)
        and not any(a <= t < b for a, b in down)
    }
    return working_time(Hours(bool(weekly), *rows), 24, 1e-9), works


def test_common_hours_against_counting_hour_by_hour():
    rng = random.Random(1)
    for _ in range(80):
        (one, first), (other, second) = random_hours(rng), random_hours(rng)
        hours, works = one & other, first & second
        for time in rng.sample(range(-40, 80), 10):
            ahead = sorted(t for t in works if t >= time)
            if len(ahead) < 7:
                assert hours.after(time, 7) > 600
                continue
            assert (hours.next_open(time), hours.after(time, 7)) == (ahead[0], ahead[6] + 1)
            assert hours.before(ahead[6] + 1, 7) == ahead[0]
            unbroken = next((t for t in ahead if t < 500 and {t + 1, t + 2} <= works), 500)
            assert hours.next_stretch(time, 3, 500) == unbroken


def test_many_clocks_at_once_show_what_each_shows():
    rng = random.Random(2)
    clocks = rng.choices([random_hours(rng)[0] for _ in range(20)], k=500)
    times = [rng.randint(-200, 400) / 2 for _ in clocks]
    assert Clocks(clocks)(np.array(times)).tolist() == [
        c.clock(t) for c, t in zip(clocks, times, strict=True)
    ]
