"""Logbooks, arrays, tables and files, in lists and dictionaries, as a flat series of tables."""

import os
import re
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence, ValuesView
from numbers import Integral
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from deap.tools import Logbook

from .front_files import read_fronts
from .runs import RunPoints, is_sequence, read_run

Source: TypeAlias = Any
"""Whatever `as_fronts` accepts."""

Labels = dict[str, Any]
KEYS = ["instance", "algorithm", "run"]
_NOT_OBJECTIVES = {*KEYS, "evaluations", "solution", "point", "seed"}


def objective_columns(table: pd.DataFrame) -> list[str]:
    """The columns that hold objective values."""
    return [name for name in table.columns if name not in _NOT_OBJECTIVES]


def tables_in(
    data: Source, chosen: Sequence[str] | None, field: str | None, labels: Labels
) -> Iterator[pd.DataFrame]:
    """Yield a table for each source in the data, labelled by the dictionaries and lists around it."""
    if _is_result(data):
        labels = {"instance": data.instance} | labels if _instance_of(data) else labels
        data = data.logbook
    data = list(data) if isinstance(data, Iterator | ValuesView | pd.Series) else data
    if isinstance(data, str | os.PathLike):
        table = read_fronts(Path(data))
        if "algorithm" not in {*labels, *table.columns.str.lower()}:
            labels = labels | {"algorithm": Path(data).stem, "run": 1}
        yield _labelled(table, chosen, labels, str(data))
    elif isinstance(data, pd.DataFrame):
        yield _labelled(data, chosen, labels, "The table of fronts")
    elif isinstance(data, Mapping):
        for value, own in _labelled_values(data, labels):
            yield from tables_in(value, chosen, field, labels | own)
    elif (run := read_run(data, field)) is not None:
        yield _table_of_run(run, labels)
    elif is_sequence(data) and pd.api.types.is_number(data[0]):
        raise ValueError(
            f"A flat list of numbers, {list(data)!r:.40}, is no front: it could be one point, or one value "
            f"of each run. For one point write [(3, 5)]; for two runs, [[(3,)], [(5,)]]."
        )
    elif isinstance(data, Iterable) or is_sequence(data):
        for number, item in enumerate(data, start=1):
            yield from tables_in(item, chosen, field, labels | {"run": number})
    else:
        raise ValueError(
            f"{data!r:.80} is no front. Pass logbooks, a DataFrame, a file, or an array with a row a point. "
            "Of a study, pass its `fronts` or `history`."
        )


def _labelled_values(data: Mapping[Any, Any], labels: Labels) -> Iterator[tuple[Any, Labels]]:
    """Yield each value of a dictionary with what its key names: an instance, an algorithm or a run."""
    example = next(iter(data), None)
    if "algorithm" in labels:
        if not all(map(_is_run_number, data)) or any(map(_holds_several_runs, data.values())):
            raise ValueError(
                f'The key {example!r} under "{labels["algorithm"]}" could name a run, or one more level of '
                "instances or algorithms. Give runs as a list, in {instance: {algorithm: runs}}; "
                "instances are grouped with groups=."
            )
        whole = all(isinstance(key, Integral) for key in data)
        yield from ((value, {"run": key if whole else str(key)}) for key, value in data.items())
        return
    if len(data) > 1 and all(map(_is_run_number, data)) and not any(map(_holds_several_runs, data.values())):
        readings = (
            f"Keys such as {example!r} could be the seeds of one algorithm's runs, or name algorithms. "
            'For runs pass list(runs.values()); for algorithms, names such as "population 50".'
        )
        if "instance" in labels:
            raise ValueError(readings)
        warnings.warn(f"{readings} They were taken for algorithms.", stacklevel=2)
    for key, value in data.items():
        is_instance = isinstance(value, Mapping) and "instance" not in labels
        if not is_instance and str(key) == _instance_of(value) != labels.get("instance", str(key)):
            raise ValueError(
                f'The dictionary could be {{instance: {{algorithm: runs}}}}, but "{key}" is the instance of '
                f"its "
                "results, as in {algorithm: {instance: runs}}. Put the instances outside."
            )
        yield value, {"instance" if is_instance else "algorithm": str(key), "run": 1}


def _is_result(data: Any) -> bool:
    return not isinstance(data, pd.DataFrame) and hasattr(data, "logbook")


def _instance_of(data: Any) -> str | None:
    """Return the instance that a result names, or the first of a list of results."""
    first = data[0] if type(data) is list and data else data
    name = getattr(first, "instance", None) if _is_result(first) else None
    return name if isinstance(name, str) else None


def _is_run_number(key: Any) -> bool:
    return re.fullmatch(r"(?i)((seed|run)[\W_]*)?\d+", str(key)) is not None


def _holds_several_runs(data: Any) -> bool:
    if isinstance(data, Mapping):
        return True
    return is_sequence(data) and not isinstance(data, Logbook | tuple) and read_run(data, None) is None


def _table_of_run(run: RunPoints, labels: Labels) -> pd.DataFrame:
    if taken := _NOT_OBJECTIVES.intersection(run.names):
        raise ValueError(f'An objective cannot be called "{min(taken)}" in a table of fronts. Rename it.')
    if np.isinf(run.values).any():
        raise ValueError("A front holds an infinite value. Leave infeasible points out.")
    values = run.values if len(run.values) else np.full((1, len(run.names)), np.nan)
    spent = {} if run.spent is None else {"evaluations": run.spent}
    columns = labels | spent | dict(zip(run.names, values.T, strict=True))
    table = pd.DataFrame(columns, index=range(len(values)))
    if run.weights is not None:
        table.attrs["maximise"] = tuple(name for name, w in zip(run.names, run.weights, strict=True) if w > 0)
    return table


def _labelled(table: pd.DataFrame, chosen: Sequence[str] | None, labels: Labels, place: str) -> pd.DataFrame:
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
    if "instance" in labels and "instance" in table and table["instance"].nunique() > 1:
        raise ValueError(
            f'{place} holds several instances, so it cannot be called "{labels["instance"]}". '
            "Pass it as {algorithm: table}, or select the rows of one instance."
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
