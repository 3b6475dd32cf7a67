"""An indicator of every run as its evaluations are spent."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from .dominance import Points, union
from .fronts import as_fronts, as_history, runs_by_instance, signs_of
from .indicators import INDICATORS, Measure, measure_of
from .instances import choose, split
from .sources import KEYS, Source, objective_columns
from .yardstick import yardstick_of


def convergence_table(
    data: Source,
    indicator: str = "hypervolume",
    *,
    steps: int = 40,
    reference: Source = None,
    normalisation: pd.DataFrame | None = None,
) -> pd.DataFrame:
    """An indicator, or an objective's best value, of each run at up to `steps` numbers of `evaluations`.

    The scale is that of the final fronts, so each run ends on its value in `indicator_table`.
    """
    if steps < 2:
        raise ValueError(f"steps: {steps} cannot show a change. Take 2 or more.")
    history = as_history(data)
    names = objective_columns(history)
    choose("indicator", indicator, [*INDICATORS, *names])
    values = history[names].to_numpy(dtype=float) * signs_of(history, names)
    spent = history["evaluations"].to_numpy()
    table = []
    for instance, (_, used, runs) in zip(split(as_fronts(history)), runs_by_instance(history), strict=True):
        if indicator not in (*INDICATORS, *instance.objectives):
            continue
        measure = measure_of(indicator, instance, yardstick_of(instance, reference, normalisation))
        for algorithm, numbers in instance.fronts.items():
            times = spent[np.concatenate([runs[algorithm, run] for run in numbers])]
            stops = np.unique(np.linspace(times.min(), times.max(), steps).round().astype(int))
            for run in numbers:
                rows = runs[algorithm, run]
                curve = _curve(values[rows][:, used], spent[rows], stops, measure)
                table += [(instance.name, algorithm, run, *step) for step in zip(stops, curve, strict=True)]
    result = pd.DataFrame(table, columns=[*KEYS, "evaluations", indicator])
    result.attrs = history.attrs
    return result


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
