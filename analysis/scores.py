"""Tables of the indicators of every run."""

import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from .fronts import as_fronts
from .groups import Groups, grouped, row_name, with_group_column
from .indicators import DEFAULT_INDICATORS, SENSES, Indicator, IndicatorLike, Sense, find_indicator, name_of
from .instances import split
from .normalisation import normalisations
from .sources import KEYS, Source


def indicator_table(
    data: Source,
    *,
    indicators: Sequence[IndicatorLike] | None = None,
    evaluations: int | None = None,
    reference: Source = None,
    normalisation: pd.DataFrame | None = None,
    groups: Groups | None = None,
) -> pd.DataFrame:
    """Measure the front of every run.

    Args:
        data: Runs as for `as_fronts`.
        indicators: Names of built-in indicators or of objectives, and `Indicator` objects. By default
            `found_points`, `true_points`, `spacing`, `hypervolume`, `igd_plus` and `epsilon`;
            there are also `igd`, `gd` and `spread`.
        evaluations: Take the fronts as they were after this many evaluations.
        reference: The true front, or `{instance: front}`. By default the front of all runs on the instance.
        normalisation: An earlier `normalisation_table`, to measure on its scale.
        groups: The group of each instance, for a further column `group`.

    Returns:
        A row for each run, with `instance`, `algorithm`, `run` and a column for each indicator.
        `attrs["senses"]` says of each whether to "minimise" or "maximise" it.
    """
    fronts = as_fronts(data, evaluations=evaluations)
    given: Any = DEFAULT_INDICATORS if indicators is None else indicators
    single = isinstance(given, str | Indicator) or callable(given)
    chosen = [find_indicator(each, fronts) for each in ([given] if single else given)]
    columns = [*KEYS, *(each.name for each in chosen)]
    if twice := [name for name in columns if columns.count(name) > 1]:
        raise ValueError(f'Two columns would be called "{twice[0]}". Give each indicator a name of its own.')
    rows = []
    instances = split(fronts)
    for instance, scale in zip(instances, normalisations(instances, reference, normalisation), strict=True):
        measures = [each._measure(instance, scale) for each in chosen]
        for algorithm, runs in instance.fronts.items() if any(measures) else ():
            for run, front in runs.items():
                values = (measure(front) if measure else np.nan for measure in measures)
                rows.append((instance.name, algorithm, run, *values))
    table = pd.DataFrame(rows, columns=columns)
    table.attrs = {"algorithms": fronts.attrs["algorithms"], "senses": {e.name: e.sense for e in chosen}}
    return with_group_column(table, groups)


def summary_table(
    data: Source,
    indicator: IndicatorLike = "hypervolume",
    *,
    evaluations: int | None = None,
    groups: Groups | None = None,
) -> pd.DataFrame:
    """Summarise an indicator over the runs.

    Args:
        data: Runs as for `as_fronts`, or an `indicator_table`.
        indicator: The name of an indicator, an objective or a column, or an `Indicator`.
        evaluations: Take the fronts as they were after this many evaluations.
        groups: The group of each instance. The runs on a group's instances are then summarised together.

    Returns:
        A row for each algorithm on each instance or group: `runs`, `mean`, `std`, `median`, `min` and `max`.
    """
    table = grouped(values_of(data, indicator, evaluations), groups)
    values = table.groupby(["group", "algorithm"], sort=False)["value"]
    summary = values.agg(["count", "mean", "std", "median", "min", "max"]).reset_index()
    return summary.rename(columns={"count": "runs", "group": row_name(groups)})


def values_of(
    data: Source, indicator: IndicatorLike, evaluations: int | None = None, reference: Source = None
) -> pd.DataFrame:
    """Return one indicator of every run as the column `value`; `attrs["sense"]` has its sense, if known."""
    name = name_of(indicator)
    if not _is_indicator_table(data, indicator):
        data = indicator_table(data, indicators=[indicator], evaluations=evaluations, reference=reference)
    elif evaluations is not None or reference is not None:
        raise ValueError(
            "The indicators are already computed. Give evaluations and reference to indicator_table."
        )
    elif name not in data:
        raise ValueError(
            f'The table of indicators has no column "{name}". Pass the fronts, or name it in '
            "indicator_table(data, indicators=[...])."
        )
    table: pd.DataFrame = data[KEYS].astype({"instance": str, "algorithm": str}).assign(value=data[name])
    table.attrs = {"algorithms": data.attrs.get("algorithms", ()), "sense": _sense(data, indicator)}
    return table


def scores(
    data: Source, indicator: IndicatorLike, evaluations: int | None = None, reference: Source = None
) -> pd.DataFrame:
    """Return `values_of` with a further column `loss`, in which less is always better."""
    table = values_of(data, indicator, evaluations, reference)
    if table.attrs["sense"] is None:
        warnings.warn(
            f'The column "{indicator}" does not say whether less or more is better; less was taken to be. '
            f'Name it as analysis.Indicator("{indicator}", sense="minimise"), or with sense="maximise".',
            stacklevel=3,
        )
        table.attrs["sense"] = "minimise"
    return table.assign(loss=table["value"] * (-1 if table.attrs["sense"] == "maximise" else 1))


def _is_indicator_table(data: Source, indicator: IndicatorLike) -> bool:
    """Tell a table with a row for each run from one with a row for each point."""
    if not isinstance(data, pd.DataFrame) or not set(KEYS) <= set(data.columns):
        return False
    columns = set(data.columns) - {*KEYS, "group"}
    if "senses" in data.attrs or columns & set(DEFAULT_INDICATORS):
        return True
    is_named = isinstance(indicator, Indicator) and indicator.name in columns
    return (is_named or columns <= set(SENSES)) and not data.duplicated(KEYS).any()


def _sense(table: pd.DataFrame, indicator: IndicatorLike) -> Sense | None:
    """Return the sense of a column: the one stated, the one recorded, or that of a column that it copies."""
    if isinstance(indicator, Indicator):
        return indicator.sense
    known: dict[str, Sense] = SENSES | table.attrs.get("senses", {})
    if indicator in known or indicator.endswith("_deviation"):
        return known.get(indicator, "minimise")
    return next(
        (known[name] for name in known if name in table and table[name].equals(table[indicator])), None
    )
