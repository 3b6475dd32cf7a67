"""Logbooks, arrays, tables and files, in lists and dictionaries, as a flat series of tables."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from deap.tools import Logbook

from .front_files import read_fronts
from .recording import default_names, feasible_values, logged_points, objective_names

Source: TypeAlias = Any
"""Whatever `as_fronts` accepts."""

KEYS = ["instance", "algorithm", "run"]
_NOT_OBJECTIVES = {*KEYS, "evaluations", "solution", "point", "seed"}


def objective_columns(table: pd.DataFrame) -> list[str]:
    """The columns that hold objective values."""
    return [name for name in table.columns if name not in _NOT_OBJECTIVES]


def tables_in(data: Source, chosen: Sequence[str] | None, **labels: Any) -> Iterator[pd.DataFrame]:
    """A table for each source in the data, labelled by the dictionaries and lists around it."""
    if not isinstance(data, pd.DataFrame) and hasattr(data, "logbook"):
        if isinstance(getattr(data, "instance", None), str):
            labels.setdefault("instance", data.instance)
        data = data.logbook
    if isinstance(data, str | os.PathLike):
        table = read_fronts(Path(data))
        if "algorithm" not in {*labels, *table.columns.str.lower()}:
            labels |= {"algorithm": Path(data).stem, "run": 1}
        yield _labelled(table, chosen, labels, str(data))
    elif isinstance(data, pd.DataFrame):
        yield _labelled(data, chosen, labels, "The table of fronts")
    elif isinstance(data, Logbook):
        points, spent = logged_points(data)
        yield _run(points, {**labels, "evaluations": spent}, data[0]["objectives"], data[0]["weights"])
    elif isinstance(data, Mapping):
        for name, value in data.items():
            key = "instance" if isinstance(value, Mapping) else "algorithm"
            yield from tables_in(value, chosen, **labels | {key: str(name), "run": 1})
    elif isinstance(data, Iterable) or hasattr(data, "__getitem__"):
        yield from _tables_in_list(data if isinstance(data, np.ndarray) else list(data), chosen, labels)
    else:
        raise ValueError(
            f"{data!r} is no front. Pass logbooks, a DataFrame, a CSV file, or an array with a row a point. "
            "Of a study, pass its `fronts` or `history`."
        )


def _tables_in_list(
    items: Any, chosen: Sequence[str] | None, labels: dict[str, Any]
) -> Iterator[pd.DataFrame]:
    if len(items) == 0:
        yield pd.DataFrame(labels, index=[0])
    elif hasattr(items[0], "fitness"):
        fitness = items[0].fitness
        yield _run(feasible_values(items), labels, objective_names(fitness), fitness.weights)
    elif _is_point(items[0]):
        if any(not _is_point(item) or len(item) != len(items[0]) for item in items):
            raise ValueError("The points of a front differ in length. Give each a value for every objective.")
        yield _run(np.asarray(items, dtype=float), labels, default_names(len(items[0])), None)
    else:
        for run, item in enumerate(items, start=1):
            yield from tables_in(item, chosen, **labels | {"run": run})


def _is_point(item: Any) -> bool:
    return isinstance(item, list | tuple | np.ndarray) and len(item) > 0 and pd.api.types.is_number(item[0])


def _run(points: Any, labels: dict[str, Any], names: Sequence[str], weights: Any) -> pd.DataFrame:
    if taken := _NOT_OBJECTIVES.intersection(names):
        raise ValueError(f'An objective cannot be called "{min(taken)}" in a table of fronts. Rename it.')
    if np.isinf(points).any():
        raise ValueError("A front holds an infinite value. Leave infeasible points out.")
    points = points if len(points) else np.full((1, len(names)), np.nan)
    table = pd.DataFrame(labels | dict(zip(names, points.T, strict=True)))
    if weights is not None:
        table.attrs["maximise"] = tuple(name for name, w in zip(names, weights, strict=True) if w > 0)
    return table


def _labelled(
    table: pd.DataFrame, chosen: Sequence[str] | None, labels: dict[str, Any], place: str
) -> pd.DataFrame:
    """A user's table with checked numbers, and the labels of the dictionaries around it."""
    table = table.rename(columns=_column_name)
    if any(name in KEYS for name in table.index.names):
        table = table.reset_index()
    if "run" not in table:
        table = table.rename(columns={"seed": "run"})
    names = [name for name in objective_columns(table) if not name.startswith("Unnamed: ")]
    if chosen and set(names) & set(chosen):
        names = [name for name in names if name in chosen]
    if table.empty:  # what a run without a feasible solution leaves
        table = table.reindex([0]).drop(columns=KEYS, errors="ignore")
    columns = {name: _numbers(table[name], place) for name in [*names, "evaluations"] if name in table}
    columns |= {name: _labels(table[name], place) for name in KEYS if name in table}
    if "algorithm" in labels and "algorithm" in table and table["algorithm"].nunique() > 1:
        raise ValueError(
            f'{place} holds several algorithms, so it cannot be called "{labels["algorithm"]}". '
            "Join it to the others in a list: [{name: logbooks}, table]."
        )
    labels = {key: label for key, label in labels.items() if key != "run" or key not in table}
    return table[[name for name in table if name in columns or name == "solution"]].assign(**columns | labels)


def _column_name(name: Any) -> str:
    if isinstance(name, int):
        return f"f{name + 1}"
    return str(name).lower() if str(name).lower() in _NOT_OBJECTIVES else str(name)


def _numbers(column: "pd.Series[Any]", place: str) -> "pd.Series[Any]":
    try:
        numbers = column.astype(float)  # exact, which to_numeric is not in the last digit
    except (ValueError, TypeError):
        numbers = pd.to_numeric(column, errors="coerce").astype(float)
    wrong = column[column.notna() & ~np.isfinite(numbers)]
    if len(wrong):
        raise ValueError(
            f'{place}, row {wrong.index[0]}, column "{column.name}": "{wrong.iloc[0]}" is not a finite '
            "number. Mend it, or choose the columns to compare with as_fronts(..., objectives=[...])."
        )
    return numbers


def _labels(column: "pd.Series[Any]", place: str) -> "pd.Series[Any]":
    if column.isna().any():
        row = column.index[column.isna()][0]
        raise ValueError(f'{place}, row {row}, column "{column.name}": the cell is empty. Fill it in.')
    if column.name == "run":
        numbers = pd.to_numeric(column, errors="coerce")
        if (numbers % 1 == 0).all():
            return numbers.astype(int)
    return column.astype(str)
