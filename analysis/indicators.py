"""The quality indicators: the built-in ones, an objective's best value and deviation, and the user's own."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass
from numbers import Real
from typing import Any, Literal, TypeAlias

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

from .dominance import Points
from .instances import Instance, choose, one_instance
from .normalisation import Normalisation
from .sources import Source, objective_columns

Measure = Callable[[Points], float]
Sense = Literal["minimise", "maximise"]
DEFAULT_INDICATORS = ["found_points", "true_points", "spacing", "hypervolume", "igd_plus", "epsilon"]
SENSES: dict[str, Sense] = {
    name: "maximise" if name in ("found_points", "true_points", "hypervolume") else "minimise"
    for name in (*DEFAULT_INDICATORS, "igd", "gd", "spread")
}
"""The built-in indicators, and whether less or more is better in each."""


@dataclass(frozen=True)
class Indicator:
    """An indicator of your own. It serves wherever the name of a built-in one does.

    Args:
        name: The name of its column.
        function: Takes a front as an array with a row a point, and returns a number. If it has a parameter
            `reference`, that gets the reference front. An empty front gets the worst value without a call.
            Leave it out for a column that you have added to an `indicator_table`.
        sense: "minimise" if less is better, or "maximise".
        normalised: Whether the function gets every objective scaled from its best value (0) to its worst (1),
            instead of in its own units.
    """

    name: str
    function: Callable[..., float] | None = None
    _: KW_ONLY
    sense: Sense
    normalised: bool = False

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not (self.function is None or callable(self.function)):
            raise ValueError('Give a name and then a function: Indicator("size", len, sense="maximise").')
        choose("sense", self.sense, ["minimise", "maximise"])

    def _measure(self, instance: Instance, scale: Normalisation) -> Measure | None:
        """Return the function that measures a front of this instance, or None if it has no such value."""
        if (function := self.function) is None:
            raise ValueError(f'The indicator "{self.name}" has no function, and the data no such column.')
        convert: Any = scale.normalised if self.normalised else lambda points: points * instance.signs
        wants_reference = inspect.isfunction(inspect.unwrap(getattr(function, "func", function))) and (
            "reference" in inspect.signature(function).parameters
        )

        def measure(front: Points) -> float:
            if len(front) == 0:
                return np.inf if self.sense == "minimise" else -np.inf
            reference = {"reference": convert(scale.reference_front)} if wants_reference else {}
            value = function(convert(front), **reference)
            if not isinstance(value, Real):
                raise ValueError(f'The indicator "{self.name}" returned {value!r:.60}, not one number.')
            return float(value)

        return measure


IndicatorLike: TypeAlias = str | Indicator
"""An `Indicator`, the name of a built-in one, or the name of an objective for its best value in a run."""


class _BuiltIn(Indicator):
    def _measure(self, instance: Instance, scale: Normalisation) -> Measure:
        unscaled: dict[str, Measure] = {"found_points": len, "spacing": _spacing}
        return unscaled.get(self.name) or getattr(scale, self.name)


class _BestValue(Indicator):
    def _measure(self, instance: Instance, scale: Normalisation) -> Measure | None:
        if self.name not in instance.objectives:
            return None
        column = instance.objectives.index(self.name)
        return lambda front: float(front[:, column].min(initial=np.inf) * instance.signs[column])


@dataclass(frozen=True, kw_only=True)
class _Deviation(Indicator):
    objective: str
    best_known: Mapping[str, float] | float | None

    def _measure(self, instance: Instance, scale: Normalisation) -> Measure | None:
        if self.objective not in instance.objectives:
            return None
        column = instance.objectives.index(self.objective)
        known = (
            self.best_known.get(instance.name) if isinstance(self.best_known, Mapping) else self.best_known
        )
        if known is not None and np.isfinite(known):
            best = known * instance.signs[column]
        elif self.best_known is None:
            best = scale.reference_front[:, column].min(initial=np.inf)
        else:
            raise ValueError(f'best_known has no value for "{instance.name}". Give one for every instance.')

        def measure(front: Points) -> float:
            value = front[:, column].min(initial=np.inf)
            if len(front) and value == best:
                return 0.0
            return float(100 * (value - best) / abs(best)) if len(front) and best else np.inf

        return measure


def relative_deviation(objective: str, best_known: Mapping[Any, float] | float | None = None) -> Indicator:
    """Make the indicator of how far a run's best value of an objective is from the best, in per cent.

    This is the relative percentage deviation (RPD). It is negative where a run beats the best known value,
    and infinite where the best is 0 and a run misses it.

    Args:
        objective: The objective's name.
        best_known: Its best known value, or `{instance: value}`. By default the best on the reference
            front, which is the best that any run found unless you give a `reference`.

    Returns:
        An indicator called `<objective>_deviation`, in which less is better.
    """
    if isinstance(best_known, Mapping | pd.Series):
        best_known = {str(instance): float(value) for instance, value in best_known.items()}
    return _Deviation(f"{objective}_deviation", sense="minimise", objective=objective, best_known=best_known)


def find_indicator(indicator: IndicatorLike, fronts: pd.DataFrame) -> Indicator:
    """Return the indicator that a name stands for in a table of `as_fronts`."""
    objectives = objective_columns(fronts)
    if isinstance(indicator, _Deviation):
        choose("objective", indicator.objective, objectives)
    if isinstance(indicator, Indicator):
        return indicator
    name = name_of(indicator)
    if name in objectives and name not in DEFAULT_INDICATORS:
        return _BestValue(name, sense="maximise" if name in fronts.attrs["maximise"] else "minimise")
    deviations = {f"{objective}_deviation": objective for objective in objectives}
    choose("indicator", name, [*SENSES, *objectives, *deviations])
    return _BuiltIn(name, sense=SENSES[name]) if name in SENSES else relative_deviation(deviations[name])


def name_of(indicator: IndicatorLike) -> str:
    """Return the name of an indicator's column."""
    if not isinstance(indicator, str | Indicator):
        raise ValueError(
            f"The indicator {getattr(indicator, '__name__', indicator)!r:.60} does not say whether less or "
            f"more "
            'is better. Pass analysis.Indicator(name, function, sense="minimise"), or sense="maximise".'
        )
    return indicator if isinstance(indicator, str) else indicator.name


def spacing(front: Source) -> float:
    """Compute Schott's spacing of one front.

    Args:
        front: One run, in any form that `as_fronts` takes.

    Returns:
        0 for evenly spread points, more for uneven ones, and NaN for fewer than two.
    """
    runs = [run for runs in one_instance(front, None).fronts.values() for run in runs.values()]
    if len(runs) > 1:
        raise ValueError("spacing: the data hold several runs. Use indicator_table, or merge_runs first.")
    return _spacing(runs[0])


def _spacing(front: Points) -> float:
    """The standard deviation of the city-block distance from each point to its nearest neighbour."""
    if len(front) < 2:
        return np.nan
    distances, _ = KDTree(front).query(front, k=[2], p=1)
    return float(np.std(distances, ddof=1))
