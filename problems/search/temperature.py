"""A temperature for simulated annealing that adapts until a target share of uphill moves is accepted.

So it needs no knowledge of the costs' scale. Its state is an array of four numbers: the temperature,
and the present, first and last target share.
"""

import numpy as np

from ...toolboxes.jit import Floats, inner, kernel
from ...toolboxes.search.search import spent

_TEMPERATURE, _SHARE, _FIRST_SHARE, _LAST_SHARE = range(4)
_GAIN = 0.05  # the part by which one accepted uphill move lowers the temperature


@kernel
def random_temperature(warm: float, cold: float) -> Floats:
    """Make a state whose target share falls to `cold`, from a start drawn between that and `warm`."""
    share = cold * (warm / cold) ** np.random.random()
    return np.array([0.0, share, share, cold])


def new_temperature(warm: float, cold: float, temperature: float) -> Floats:
    """Make a state whose target share falls from `warm` to `cold`, with a first guess of the temperature."""
    return np.array([temperature, warm, warm, cold])


@inner
def current(temperature: Floats) -> float:
    """Return the present temperature."""
    return float(temperature[_TEMPERATURE])


@inner
def cool(temperature: Floats, budget: Floats) -> None:
    """Lower the target share geometrically, in step with the budget that is spent."""
    cool_to(temperature, spent(budget))


@inner
def cool_to(temperature: Floats, progress: float) -> None:
    """Set the target share for a progress from 0 to 1."""
    fall = temperature[_LAST_SHARE] / temperature[_FIRST_SHARE]
    temperature[_SHARE] = temperature[_FIRST_SHARE] * fall**progress


@inner
def draw_threshold(temperature: Floats) -> float:
    """Draw the greatest rise that Metropolis's rule accepts this time. It counts as an uphill move tried."""
    temperature[_TEMPERATURE] *= 1 + _GAIN * temperature[_SHARE]
    return float(-temperature[_TEMPERATURE] * np.log(1.0 - np.random.random()))


@inner
def tolerates(temperature: Floats, rise: float) -> bool:
    """Apply Metropolis's rule to a change of cost. Each uphill move tried raises the temperature a little."""
    if rise <= 0:
        return True
    if temperature[_TEMPERATURE] == 0:
        temperature[_TEMPERATURE] = 0.1 * rise
    temperature[_TEMPERATURE] *= 1 + _GAIN * temperature[_SHARE]
    height = rise / temperature[_TEMPERATURE]
    return bool(height < 16 and np.random.random() < np.exp(-height))


@inner
def accept(temperature: Floats, rise: float) -> None:
    """Record that a move was made: an uphill move lowers the temperature."""
    if rise > 0:
        temperature[_TEMPERATURE] *= 1 - _GAIN


@inner
def difference(new: float, old: float) -> float:
    """Subtract two costs, with 0 for rounding noise, which would otherwise freeze the temperature."""
    return new - old if abs(new - old) > 1e-11 * abs(new) else 0.0
