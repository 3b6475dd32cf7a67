"""The normalisation, reference point and reference front that all runs on an instance share."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import moocore
import numpy as np
import pandas as pd
from scipy.spatial import KDTree

from .dominance import Points, nondominated
from .fronts import UNNAMED, all_points
from .instances import Instance
from .recording import default_names
from .sources import Source, objective_columns

REFERENCE_POINT = 1.1  # beyond the worst value, so that the ends of a front count
EXACT_OBJECTIVES = 5  # the time for an exact hypervolume grows exponentially with the objectives
_SAME_POINT = 1e-9


@dataclass(frozen=True)
class Yardstick:
    """Measures the fronts of one instance. Arrays are in the objectives' units, signed to be minimised."""

    best: Points
    worst: Points
    reference_point: Points
    reference_front: Points

    def normalised(self, points: Points) -> Points:
        """The points with each objective's best value at 0 and its worst at 1."""
        return (points - self.best) / _span(self.best, self.worst)

    def hypervolume(self, front: Points) -> float:
        """The normalised volume that the front dominates, up to the reference point."""
        points, limit = self.normalised(front), self.normalised(self.reference_point)
        points = points[(points < limit).all(axis=1)]
        if len(points) == 0:
            return 0.0
        if len(limit) == 1:
            return float(limit[0] - points.min())
        if len(limit) > EXACT_OBJECTIVES:
            return float(moocore.hv_approx(points, ref=limit, nsamples=2**14))
        return float(moocore.hypervolume(points, ref=limit))

    def igd_plus(self, front: Points) -> float:
        """The mean distance by which the front falls short of a point of the reference front."""
        return self._distance(moocore.igd_plus, front)

    def epsilon(self, front: Points) -> float:
        """How far the front must move, in every objective, to cover the reference front."""
        return self._distance(moocore.epsilon_additive, front)

    def true_points(self, front: Points) -> int:
        """How many points of the front lie on the reference front."""
        if len(front) == 0:
            return 0
        distances, _ = self._tree.query(self.normalised(front), distance_upper_bound=_SAME_POINT)
        return int(np.isfinite(distances).sum())

    @cached_property
    def _target(self) -> Points:
        return self.normalised(self.reference_front)

    @cached_property
    def _tree(self) -> Any:
        return KDTree(self._target)

    def _distance(self, indicator: Callable[..., float], front: Points) -> float:
        if len(front) == 0:
            return np.inf
        return float(indicator(self.normalised(front), ref=self._target))


def yardstick_of(
    instance: Instance, reference: Source = None, recorded: pd.DataFrame | None = None
) -> Yardstick:
    """The yardstick that spans the instance's fronts and the reference front, unless one was `recorded`."""
    points = instance.points()
    given = _given_front(instance, reference)
    front = nondominated(given if len(given) else points)
    if recorded is not None:
        rows = recorded[recorded["instance"].astype(str) == instance.name].set_index("objective")
        if missing := [name for name in instance.objectives if name not in rows.index]:
            raise ValueError(
                f'The normalisation lacks "{missing[0]}" of instance "{instance.name}". '
                "Make it with normalisation_table from fronts that include this instance."
            )
        columns = rows.loc[instance.objectives, ["best", "worst", "reference_point"]].to_numpy(dtype=float)
        best, worst, limit = columns.T * instance.signs
        return Yardstick(best, worst, limit, front)
    points = np.concatenate([points, front])
    points = points if len(points) else np.full((1, len(instance.objectives)), np.nan)
    best, worst = points.min(axis=0), points.max(axis=0)
    return Yardstick(best, worst, best + REFERENCE_POINT * _span(best, worst), front)


def _span(best: Points, worst: Points) -> Points:
    return np.where(worst > best, worst - best, 1.0)  # an objective on which all agree keeps its unit


def _given_front(instance: Instance, reference: Source) -> Points:
    by_name = isinstance(reference, Mapping)
    if by_name:
        reference = reference.get(instance.name)
    if reference is None:
        return np.empty((0, len(instance.objectives)))
    # Not as_fronts: only the instance knows which of the objectives are maximised.
    table = all_points(reference)
    if instance.name != UNNAMED and not (by_name and table["instance"].nunique() == 1):
        table = table[table["instance"].isin([instance.name, UNNAMED])]
    names = objective_columns(table)
    if tuple(names) == default_names(len(instance.objectives)) and not set(instance.objectives) <= set(names):
        table = table.rename(columns=dict(zip(names, instance.objectives, strict=True)))
    elif len(table) and not set(instance.objectives) <= set(names):
        raise ValueError(
            f'The reference front has {", ".join(names)}, but instance "{instance.name}" has '
            f"{', '.join(instance.objectives)}. Give both the same objectives."
        )
    points: Points = table.reindex(columns=instance.objectives).dropna().to_numpy(dtype=float)
    return points * instance.signs
