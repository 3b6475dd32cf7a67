"""The normalisation, reference point and reference front that all runs on an instance share."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import moocore
import numpy as np
import pandas as pd
from scipy.spatial import KDTree

from .dominance import Points, nondominated
from .fronts import UNNAMED, all_points, as_fronts
from .groups import Groups, with_group_column
from .instances import Instance, split
from .recording import default_names
from .sources import Source, objective_columns

REFERENCE_POINT = 1.1  # beyond the worst value, so that the ends of a front count
EXACT_OBJECTIVES = 5  # the time for an exact hypervolume grows exponentially with the objectives
_SAME_POINT = 1e-9


@dataclass(frozen=True)
class Normalisation:
    """The scale and the reference front of one instance, and the indicators that depend on them.

    Arrays are in the objectives' units, with maximised objectives negated.
    """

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

    def igd(self, front: Points) -> float:
        """The mean distance from a point of the reference front to the nearest point of the front."""
        return self._distance(moocore.igd, front)

    def gd(self, front: Points) -> float:
        """The mean distance from a point of the front to the nearest point of the reference front."""
        return self._distance(lambda points, ref: moocore.igd(ref, ref=points), front)

    def spread(self, front: Points) -> float:
        """Deb's spread: 0 for evenly spaced points that include the extremes of the reference front.

        Two objectives take the gaps between consecutive points (Deb et al., 2002), and more take each
        point's distance to its nearest neighbour (Zhou et al., 2006). A single point gives 1, as in jMetal.
        """
        if len(front) < 2:
            return 1.0 if len(front) else np.inf
        points, extremes = self.normalised(front), self._target[self._target.argmax(axis=0)]
        if points.shape[1] == 2:
            points = points[points[:, 0].argsort()]
            gaps = np.linalg.norm(np.diff(points, axis=0), axis=1)
            to_extremes = np.linalg.norm(points[[-1, 0]] - extremes, axis=1).sum()
        else:
            tree = KDTree(points)
            gaps, to_extremes = np.ravel(tree.query(points, k=[2])[0]), np.sum(tree.query(extremes)[0])
        return float((to_extremes + np.abs(gaps - gaps.mean()).sum()) / (to_extremes + gaps.sum()))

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


def normalisation_table(
    data: Source, *, evaluations: int | None = None, reference: Source = None, groups: Groups | None = None
) -> pd.DataFrame:
    """Record the scale on which `indicator_table` measures each instance.

    Args:
        data: Runs as for `as_fronts`.
        evaluations: Take the fronts as they were after this many evaluations.
        reference: The true front, or `{instance: front}`.
        groups: The group of each instance, for a further column `group`.

    Returns:
        A row for each objective of each instance, with its `sense`, `best`, `worst` and `reference_point`.
    """
    rows = []
    instances = split(as_fronts(data, evaluations=evaluations))
    for instance, scale in zip(instances, normalisations(instances, reference), strict=True):
        bounds = np.array([scale.best, scale.worst, scale.reference_point]) * instance.signs
        for name, sign, values in zip(instance.objectives, instance.signs, bounds.T, strict=True):
            rows.append((instance.name, name, "minimise" if sign > 0 else "maximise", *values))
    table = pd.DataFrame(rows, columns=["instance", "objective", "sense", "best", "worst", "reference_point"])
    return with_group_column(table, groups)


def normalisations(
    instances: Sequence[Instance], reference: Source = None, recorded: pd.DataFrame | None = None
) -> list[Normalisation]:
    """Return each instance's scale: the `recorded` one, or the span of its fronts and its reference front."""
    given = references_by_instance(reference, [instance.name for instance in instances])
    return [
        _normalisation(each, _reference_points(each, given.get(each.name)), recorded) for each in instances
    ]


def references_by_instance(reference: Source, names: Sequence[str]) -> dict[str, pd.DataFrame]:
    """Return the reference front of each instance that has one, as a table.

    A front for an unknown instance is refused while some instance has none: it is probably misspelt.
    """
    if reference is None:
        return {}
    # Not as_fronts: only the instance knows which of the objectives are maximised.
    if isinstance(reference, Mapping):
        given = {str(key): front for key, front in reference.items() if front is not None}
        tables = {name: all_points(given[name], merge=True) for name in names if name in given}
        for name, table in tables.items():
            if table["instance"].nunique() > 1:
                tables[name] = table[table["instance"].isin([name, UNNAMED])]
        keys = list(given)
    else:
        table = all_points(reference, merge=True)
        keys = list(table["instance"].unique())
        if len(keys) == 1 and (keys == [UNNAMED] or list(names) == [UNNAMED]):
            return dict.fromkeys(names, table)
        fitting = {name: table[table["instance"].isin([name, UNNAMED])] for name in names}
        tables = {name: rows for name, rows in fitting.items() if len(rows)}
    unknown, lacking = [key for key in keys if key not in names], [n for n in names if n not in tables]
    if unknown and lacking:
        raise ValueError(
            f'There is a reference front for "{unknown[0]}", which is no instance of the data, and none for '
            f'"{lacking[0]}". Give the reference the keys of the data.'
        )
    return tables


def _normalisation(instance: Instance, given: Points, recorded: pd.DataFrame | None) -> Normalisation:
    points = instance.points()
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
        return Normalisation(best, worst, limit, front)
    points = np.concatenate([points, front])
    points = points if len(points) else np.full((1, len(instance.objectives)), np.nan)
    best, worst = points.min(axis=0), points.max(axis=0)
    return Normalisation(best, worst, best + REFERENCE_POINT * _span(best, worst), front)


def _span(best: Points, worst: Points) -> Points:
    return np.where(worst > best, worst - best, 1.0)  # an objective on which all agree keeps its unit


def _reference_points(instance: Instance, table: pd.DataFrame | None) -> Points:
    if table is None:
        return np.empty((0, len(instance.objectives)))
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
