"""Checks of what a user hands in, with messages that name the cause."""

import difflib
import math
from collections.abc import Iterable
from numbers import Integral, Real


def unknown(what: str, name: object, known: Iterable[str]) -> ValueError:
    """Make the error for a name that does not exist, with the nearest one that does."""
    known = list(known)
    nearest = difflib.get_close_matches(str(name), known, n=1)
    hint = f' Did you mean "{nearest[0]}"?' if nearest else ""
    listed = ", ".join(known[:30]) + (", ..." if len(known) > 30 else "")
    return ValueError(f'Unknown {what} "{name}".{hint} Choose from: {listed}.')


def check_whole(least: int, **values: object) -> None:
    """Refuse any value that is not a whole number of at least `least`."""
    for name, value in values.items():
        if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
            raise ValueError(f"{name} must be a whole number of at least {least}, not {value!r}.")


def check_between(low: float, high: float, **values: object) -> None:
    """Refuse any value that is not a finite number from `low` to `high`."""
    for name, value in values.items():
        number = float(value) if isinstance(value, Real) and not isinstance(value, bool) else math.nan
        if not (math.isfinite(number) and low <= number <= high):
            span = f"from {low:g} to {high:g}" if math.isfinite(high) else f"of at least {low:g}"
            raise ValueError(f"{name} must be a number {span}, not {value!r}.")


def check_switch(**values: object) -> None:
    """Refuse any value that is neither true nor false."""
    for name, value in values.items():
        if value not in (True, False):
            raise ValueError(f"{name} is a switch: set it to true or false, not {value!r}.")
