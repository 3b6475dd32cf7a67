"""Quality indicators of every run."""

from collections.abc import Callable

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

from .dominance import Points
from .fronts import as_fronts
from .instances import Instance, choose, one_instance, split
from .sources import KEYS, Source, objective_columns
from .yardstick import Yardstick, yardstick_of

Measure = Callable[[Points], float]
INDICATORS = ["found_points", "true_points", "spacing", "hypervolume", "igd_plus", "epsilon"]
_MAXIMISED = ("found_points", "true_points", "hypervolume")


def spacing(front: Source) -> float:
    """Schott's spacing of a front: 0 if evenly spread, and NaN below two points."""
    runs = [run for runs in one_instance(front, None).fronts.values() for run in runs.values()]
    if len(runs) > 1:
        raise ValueError("spacing: the data hold several runs. Use indicator_table, or merge_runs first.")
    return _spacing(runs[0])


def indicator_table(
    data: Source,
    *,
    evaluations: int | None = None,
    reference: Source = None,
    normalisation: pd.DataFrame | None = None,
) -> pd.DataFrame:
    """A row a run: `found_points`, `true_points`, `spacing`, `hypervolume`, `igd_plus` and `epsilon`.

    `reference` is the true front, or `{instance: front}`; without one, the front of all runs on the
    instance stands in. `normalisation` is an earlier `normalisation_table`, to measure on its scale.
    """
    fronts = as_fronts(data, evaluations=evaluations)
    rows = []
    for instance in split(fronts):
        yardstick = yardstick_of(instance, reference, normalisation)
        measures = [measure_of(name, instance, yardstick) for name in INDICATORS]
        for algorithm, runs in instance.fronts.items():
            for run, front in runs.items():
                rows.append((instance.name, algorithm, run, *(measure(front) for measure in measures)))
    table = pd.DataFrame(rows, columns=[*KEYS, *INDICATORS])
    table.attrs["algorithms"] = fronts.attrs["algorithms"]
    return table


def normalisation_table(
    data: Source, *, evaluations: int | None = None, reference: Source = None
) -> pd.DataFrame:
    """The scale of `indicator_table`: each objective's `best`, `worst` and `reference_point`."""
    rows = []
    for instance in split(as_fronts(data, evaluations=evaluations)):
        yardstick = yardstick_of(instance, reference)
        bounds = np.array([yardstick.best, yardstick.worst, yardstick.reference_point]) * instance.signs
        for name, sign, values in zip(instance.objectives, instance.signs, bounds.T, strict=True):
            rows.append((instance.name, name, "minimise" if sign > 0 else "maximise", *values))
    return pd.DataFrame(rows, columns=["instance", "objective", "sense", "best", "worst", "reference_point"])


def measure_of(indicator: str, instance: Instance, yardstick: Yardstick) -> Measure:
    """The function of a front that an indicator's name stands for; an objective's gives its best value."""
    if indicator in INDICATORS:
        unscaled: dict[str, Measure] = {"found_points": len, "spacing": _spacing}
        return unscaled.get(indicator) or getattr(yardstick, indicator)
    column = instance.objectives.index(indicator)
    return lambda front: float(front[:, column].min(initial=np.inf) * instance.signs[column])


def scores(data: Source, indicator: str, evaluations: int | None = None) -> pd.DataFrame:
    """One indicator of every run as the column `value`, and as `loss`, of which less is always better."""
    if isinstance(data, pd.DataFrame) and indicator in INDICATORS and {*KEYS, indicator} <= set(data.columns):
        if evaluations is not None:
            raise ValueError("The indicators are already computed. Give evaluations to indicator_table.")
        table = data[[*KEYS, indicator]].rename(columns={indicator: "value"})
        table = table.astype({"instance": str, "algorithm": str})
    else:
        table = _measured(as_fronts(data, evaluations=evaluations), indicator)
    maximised = indicator in (*_MAXIMISED, *table.attrs.get("maximise", ()))
    return table.assign(loss=table["value"] * (-1 if maximised else 1))


def summary_table(
    data: Source, indicator: str = "hypervolume", *, evaluations: int | None = None
) -> pd.DataFrame:
    """For each instance and algorithm, an indicator's `runs`, `mean`, `std`, `median`, `min` and `max`."""
    values = scores(data, indicator, evaluations).groupby(["instance", "algorithm"], sort=False)["value"]
    summary = values.agg(["count", "mean", "std", "median", "min", "max"])
    return summary.rename(columns={"count": "runs"}).reset_index()


def _measured(fronts: pd.DataFrame, indicator: str) -> pd.DataFrame:
    choose("indicator", indicator, [*INDICATORS, *objective_columns(fronts)])
    rows = []
    for instance in split(fronts):
        if indicator in (*INDICATORS, *instance.objectives):
            measure = measure_of(indicator, instance, yardstick_of(instance))
            for algorithm, runs in instance.fronts.items():
                rows += [(instance.name, algorithm, run, measure(front)) for run, front in runs.items()]
    table = pd.DataFrame(rows, columns=[*KEYS, "value"])
    table.attrs = fronts.attrs
    return table


def _spacing(front: Points) -> float:
    """The standard deviation of the city-block distance from each point to its nearest neighbour."""
    if len(front) < 2:
        return np.nan
    distances, _ = KDTree(front).query(front, k=[2], p=1)
    return float(np.std(distances, ddof=1))
