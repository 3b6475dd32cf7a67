"""Whole columns of schedule times as calendar dates."""

import numpy as np
from numpy.typing import NDArray

from ...toolboxes.jit import Floats
from ..tables import to_dates


def to_date_array(times: Floats, start: str, time_unit: str) -> NDArray[np.datetime64]:
    """Return dates to the second, on the clock of the start's own time zone."""
    zero, one, _ = to_dates([0, 1, times.max()], start, time_unit)  # the last refuses a date beyond 9999
    seconds = np.rint(times * (one - zero).total_seconds()).astype("timedelta64[s]")
    return np.asarray(np.datetime64(zero.replace(tzinfo=None), "s") + seconds)
