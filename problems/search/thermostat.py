"""Simulated annealing whose temperature needs no scale: it follows a share of accepted uphill moves."""

import numpy as np

from ...toolboxes.compiled import Floats, inner, kernel
from ...toolboxes.search.search import spent

_TEMPERATURE, _SHARE, _FIRST_SHARE, _LAST_SHARE = range(4)
_GAIN = 0.05  # the part by which one accepted uphill move lowers the temperature


@kernel
def new_thermostat(warm: float, cold: float) -> Floats:
    """Make a thermostat whose share falls to `cold`, from a start drawn between that and `warm`."""
    share = cold * (warm / cold) ** np.random.random()
    return np.array([0.0, share, share, cold])


def set_thermostat(warm: float, cold: float, temperature: float) -> Floats:
    """Make a thermostat whose share falls from `warm` to `cold`, with a first guess of its temperature."""
    return np.array([temperature, warm, warm, cold])


@inner
def temperature(thermostat: Floats) -> float:
    """Return the present temperature."""
    return float(thermostat[_TEMPERATURE])


@inner
def cool(thermostat: Floats, meter: Floats) -> None:
    """Lower the share in step with the allowance that is spent."""
    fall = thermostat[_LAST_SHARE] / thermostat[_FIRST_SHARE]
    thermostat[_SHARE] = thermostat[_FIRST_SHARE] * fall ** spent(meter)


@inner
def tolerates(thermostat: Floats, rise: float) -> bool:
    """Apply Metropolis's rule to a change of cost. Each rise warms a little, until `accept` undoes it."""
    if rise <= 0:
        return True
    if thermostat[_TEMPERATURE] == 0:
        thermostat[_TEMPERATURE] = 0.1 * rise
    thermostat[_TEMPERATURE] *= 1 + _GAIN * thermostat[_SHARE]
    height = rise / thermostat[_TEMPERATURE]
    return bool(height < 16 and np.random.random() < np.exp(-height))


@inner
def accept(thermostat: Floats, rise: float) -> None:
    """Note that a move was made."""
    if rise > 0:
        thermostat[_TEMPERATURE] *= 1 - _GAIN


@inner
def difference(new: float, old: float) -> float:
    """Subtract two costs, with 0 for rounding noise, which would otherwise freeze the thermostat."""
    return new - old if abs(new - old) > 1e-11 * abs(new) else 0.0
