"""An indicator of every run as its evaluations are spent."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from .dominance import Points, union
from .fronts import as_fronts, as_history, runs_by_instance, signs_of
from .groups import Groups, with_group_column
from .indicators import IndicatorLike, Measure, find_indicator
from .instances import split
from .normalisation import normalisations
from .sources import KEYS, Source, objective_columns


def convergence_table(
    data: Source,
    indicator: IndicatorLike = "hypervolume",
    *,
    steps: int = 40,
    reference: Source = None,
    normalisation: pd.DataFrame | None = None,
    groups: Groups | None = None,
) -> pd.DataFrame:
    """Follow an indicator of each run through its evaluations.

    The scale is that of the final fronts, so each run ends on its value in `indicator_table`.

    Args:
        data: Runs as for `as_history`.
        indicator: The name of an indicator or an objective, or an `Indicator`.
        steps: At how many numbers of evaluations to measure, at most.
        reference: The true front, or `{instance: front}`.
        normalisation: An earlier `normalisation_table`, to measure on its scale.
        groups: The group of each instance, for a further column `group`.

    Returns:
        The columns `instance`, `algorithm`, `run`, `evaluations` and the indicator's.
    """
    if steps < 2:
        raise ValueError(f"steps: {steps} cannot show a change. Take 2 or more.")
    history = as_history(data)
    names = objective_columns(history)
    indicator = find_indicator(indicator, history)
    values = history[names].to_numpy(dtype=float) * signs_of(history, names)
    spent = history["evaluations"].to_numpy()
    table = []
    instances = split(as_fronts(history))
    scales = normalisations(instances, reference, normalisation)
    for instance, scale, (_, used, runs) in zip(instances, scales, runs_by_instance(history), strict=True):
        if (measure := indicator._measure(instance, scale)) is None:
            continue
        for algorithm, numbers in instance.fronts.items():
            times = spent[np.concatenate([runs[algorithm, run] for run in numbers])]
            stops = np.unique(np.linspace(times.min(), times.max(), steps).round().astype(int))
            for run in numbers:
                rows = runs[algorithm, run]
                curve = _curve(values[rows][:, used], spent[rows], stops, measure)
                table += [(instance.name, algorithm, run, *step) for step in zip(stops, curve, strict=True)]
    result = pd.DataFrame(table, columns=[*KEYS, "evaluations", indicator.name])
    result.attrs = history.attrs
    return with_group_column(result, groups)


def _curve(points: Points, spent: Points, stops: Points, measure: Measure) -> Iterator[float]:
    found = ~np.isnan(points).any(axis=1)
    points, first_stop = points[found], np.searchsorted(stops, spent[found])
    front = points[:0]
    value = measure(front)
    for stop in range(len(stops)):
        if len(new := points[first_stop == stop]):
            front = union([front, new])
            value = measure(front)
        yield value
