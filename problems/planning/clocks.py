"""The working time of many operations at once, each on its own clock."""

from collections.abc import Sequence

import numpy as np

from ...toolboxes.jit import Floats
from ..flexible_shop.working_time import WorkingTime

_FAR = 1e300


class Clocks:
    """`WorkingTime.clock` for an array of moments, each with its own working time.

    The periods of all clocks lie in one sorted array, and the spans of all weeks in another. Their keys are
    complex numbers, which sort by the real part (whose they are) and then by the imaginary part (the time).
    """

    def __init__(self, clocks: Sequence[WorkingTime]) -> None:
        numbers = {clock: number for number, clock in enumerate(dict.fromkeys(clocks))}
        weeks = [week for clock in numbers for week in clock.weeks]
        week_numbers = {week: number for number, week in enumerate(dict.fromkeys(weeks))}
        self._clock = np.array([numbers[clock] for clock in clocks])
        self._is_plain = all(week.is_always_open for week in week_numbers)
        self._periods = np.array(
            [k + 1j * at for clock, k in numbers.items() for at in (-_FAR, *clock.bounds)]
        )
        self._offsets = np.array([offset for clock in numbers for offset in clock.offsets])
        self._weeks = np.array([week_numbers[week] for week in weeks])
        self._length = weeks[0].length
        spans = [
            (k, opens, closes, before, week.sums[-1])
            for week, k in week_numbers.items()
            for (opens, closes), before in zip(((-1, -1), *week.spans), (0, *week.sums), strict=False)
        ]
        whose, self._opens, self._closes, self._before, self._total = np.array(spans, float).T
        self._spans = whose + 1j * self._opens

    def __call__(self, times: Floats | float) -> Floats:
        """Return the working time that each clock shows at its moment, which must be finite."""
        times = np.broadcast_to(np.asarray(times, float), len(self._clock))
        if self._is_plain:
            return times
        period = np.searchsorted(self._periods, self._clock + 1j * times, side="right") - 1
        weeks, rest = np.divmod(times, self._length)
        span = np.searchsorted(self._spans, self._weeks[period] + 1j * rest, side="right") - 1
        in_week = self._before[span] + np.minimum(rest, self._closes[span]) - self._opens[span]
        return np.asarray(self._offsets[period] + weeks * self._total[span] + in_week)
