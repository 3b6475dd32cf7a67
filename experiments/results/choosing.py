"""Choosing one point of a front."""

import math
from collections.abc import Mapping
from numbers import Real

import numpy as np
import pandas as pd

from ...toolboxes.checks import unknown
from .terminal import number

ByObjective = Mapping[str, float]


def pick(
    values: pd.DataFrame, *, weights: ByObjective | None = None, at_most: ByObjective | None = None
) -> int:
    """Return the index of the chosen row of a table with a column for each objective; see `Result.pick`."""
    bounds = _numbers(values, "at_most", {} if at_most is None else at_most)
    span = values.max() - values.min()
    shortfall = ((values - values.min()) / span.where(span > 0, 1.0))[_within(values, bounds)]
    free = [name for name in values if name not in bounds] or list(values)
    criteria = [shortfall[free].max(axis=1), shortfall.sum(axis=1)]
    if weights is not None:
        shares = _shares(values, weights)
        criteria.insert(0, shortfall[shares.index] @ shares)
    # Rounding keeps a change of unit from deciding a tie.
    return int(shortfall.index[np.lexsort(np.round(criteria, 12)[::-1])[0]])


def _numbers(values: pd.DataFrame, option: str, given: ByObjective) -> dict[str, float]:
    if not isinstance(given, Mapping):
        raise ValueError(f'{option} gives objectives a number each, as in {{"{values.columns[0]}": 2}}.')
    for name, value in given.items():
        if name not in values:
            raise unknown("objective", name, list(values.columns))
        if not isinstance(value, Real) or math.isnan(value):
            raise ValueError(f'{option}: "{name}" needs a number, not {value!r}.')
    return {name: float(value) for name, value in given.items()}


def _shares(values: pd.DataFrame, weights: ByObjective) -> "pd.Series[float]":
    given = pd.Series(_numbers(values, "weights", weights), dtype=float)
    if (given < 0).any() or not 0 < given.sum() < math.inf:
        raise ValueError("Weights must be finite and at least 0, and one of them above 0.")
    return given / given.sum()


def _within(values: pd.DataFrame, bounds: dict[str, float]) -> "pd.Series[bool]":
    """Mark the rows that keep all bounds, and name the first bound that leaves none."""
    within = pd.Series(True, values.index)
    kept: list[str] = []
    for name, bound in bounds.items():
        least = values.loc[within, name].min()
        if least > bound:
            others = f" together with {' and '.join(kept)}" if kept else ""
            raise ValueError(
                f"No point has {name} at most {bound:.12g}{others}: the least is {least:.12g}. "
                "Raise the bound, or search for longer."
            )
        within &= values[name] <= bound
        kept.append(f"{name} at most {bound:.12g}")
    return within


def change(before: float, after: float) -> str:
    """Say in words how a value to be minimised has changed."""
    if before == after:
        return "the same"
    share = f" ({abs(after - before) / abs(before):.1%})" if before else ""
    return f"{number(abs(after - before))} {'better' if after < before else 'worse'}{share}"
