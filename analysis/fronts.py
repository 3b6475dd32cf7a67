"""The tidy table of fronts, into which every kind of input is turned."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .dominance import is_nondominated
from .recording import default_names
from .sources import KEYS, Source, objective_columns, tables_in

UNNAMED = "unnamed"
Rows = NDArray[np.intp]


def as_fronts(
    data: Source,
    *,
    evaluations: int | None = None,
    objectives: Sequence[str] | None = None,
    maximise: Sequence[str] = (),
    field: str | None = None,
) -> pd.DataFrame:
    """Make the table of every run's front.

    Args:
        data: One run, a list of runs, `{algorithm: runs}`, `{instance: {algorithm: runs}}`, a DataFrame or a
            file with a row a point, or a list of any of these. A run is a logbook, a result of `solve` or of
            pymoo, a `(population, logbook)` pair, individuals, or an array with a row a point.
            A result names its instance, unless a dictionary does.
        evaluations: Take the fronts as they were after this many evaluations.
        objectives: The objectives to keep, or names for those that have none.
        maximise: The objectives in which more is better, where the data hold only numbers and no fitness.
        field: The field of a DEAP logbook that holds its points, where several could be meant.

    Returns:
        The columns `instance`, `algorithm`, `run` and one for each objective. A run that found nothing keeps
        one row without values. `attrs["maximise"]` names the maximised objectives.
    """
    table = all_points(data, objectives, maximise, field)
    names = objective_columns(table)
    values = table[names].to_numpy(dtype=float) * signs_of(table, names)
    found = ~np.isnan(values).all(axis=1)
    if evaluations is not None:
        found &= _spent(table) <= evaluations
    keep = np.zeros(len(table), dtype=bool)
    for _, used, runs in runs_by_instance(table):
        for rows in runs.values():
            candidates = rows[found[rows]]
            front = candidates[is_nondominated(values[candidates][:, used])]
            keep[front if len(front) else rows[0]] = True
    table.loc[keep & ~found, [*names, *table.columns.intersection(["solution"])]] = np.nan
    return table[keep].drop(columns="evaluations", errors="ignore").reset_index(drop=True)


def as_history(
    data: Source,
    *,
    objectives: Sequence[str] | None = None,
    maximise: Sequence[str] = (),
    field: str | None = None,
) -> pd.DataFrame:
    """Make the table of all recorded points, with the `evaluations` made by the time each was found.

    Args:
        data: Runs as for `as_fronts`. They must say when their points were found, as logbooks do.
        objectives: As for `as_fronts`.
        maximise: As for `as_fronts`.
        field: As for `as_fronts`.

    Returns:
        The columns of `as_fronts`, and `evaluations`. A row without values marks the end of a run.
    """
    table = all_points(data, objectives, maximise, field)
    table["evaluations"] = _spent(table).astype(int)
    return table


def merge_runs(data: Source, *, evaluations: int | None = None) -> pd.DataFrame:
    """Merge each algorithm's runs on each instance into one front.

    Args:
        data: Runs as for `as_fronts`.
        evaluations: Take the fronts as they were after this many evaluations.

    Returns:
        A table like that of `as_fronts`, in which each merged front is run 1.
    """
    return as_fronts(as_fronts(data, evaluations=evaluations).assign(run=1))


def signs_of(table: pd.DataFrame, objectives: Sequence[str]) -> NDArray[np.float64]:
    """The factors that turn these objectives into ones to minimise, and back."""
    return np.array([-1.0 if name in table.attrs.get("maximise", ()) else 1.0 for name in objectives])


def algorithms_of(table: pd.DataFrame) -> tuple[str, ...]:
    """The algorithms in the order that gives them their colours, which a part of a table inherits."""
    return tuple(dict.fromkeys([*table.attrs.get("algorithms", ()), *table["algorithm"].unique()]))


def runs_by_instance(table: pd.DataFrame) -> Iterator[tuple[str, Rows, dict[tuple[str, Any], Rows]]]:
    """For each instance: its name, the positions of its objectives, and the rows of each algorithm's runs."""
    names = objective_columns(table)
    given = table[names].notna().to_numpy()
    groups: Any = table.groupby(KEYS, sort=False).indices
    instances: dict[str, dict[tuple[str, Any], Rows]] = {}
    for (instance, algorithm, run), rows in sorted(groups.items(), key=lambda group: group[1][0]):
        instances.setdefault(instance, {})[algorithm, run] = rows
    for instance, runs in instances.items():
        rows = np.concatenate(list(runs.values()))
        used = given[rows].any(axis=0)
        partial = rows[given[rows].any(axis=1) & (given[rows] != used).any(axis=1)]
        if len(partial):
            lacking = names[np.argmax(used & ~given[partial[0]])]
            algorithm, run = table[["algorithm", "run"]].iloc[partial[0]]
            raise ValueError(
                f'Instance "{instance}", algorithm "{algorithm}", run {run}: a point has no "{lacking}", '
                "which others have. Give an instance's objectives the same names and a value in every row."
            )
        yield instance, np.flatnonzero(used | (not used.any())), runs


def _spent(table: pd.DataFrame) -> NDArray[np.float64]:
    spent = table.reindex(columns=["evaluations"])["evaluations"].to_numpy(dtype=float)
    if np.isnan(spent).any():
        algorithm = table["algorithm"].iloc[int(np.isnan(spent).argmax())]
        raise ValueError(
            f'The fronts of "{algorithm}" do not say when each point was found. Pass logbooks, or a table '
            "with an `evaluations` column, or compare the final fronts."
        )
    return spent


def all_points(
    data: Source,
    objectives: Sequence[str] | None = None,
    maximise: Sequence[str] = (),
    field: str | None = None,
    *,
    merge: bool = False,
) -> pd.DataFrame:
    """Return all sources in one table with every label filled in, dominated points included.

    Two sources with the labels of one run are refused, unless they are to `merge`.
    """
    objectives = [objectives] if isinstance(objectives, str) else objectives
    maximise = [maximise] if isinstance(maximise, str) else maximise
    parts = _with_common_names(list(tables_in(data, objectives, field, {})), objectives)
    table = pd.concat(parts, ignore_index=True) if parts else pd.DataFrame()
    names = objective_columns(table)
    if not names:
        raise ValueError("The fronts hold no objective values. Pass at least one run with its objectives.")
    for name in [*(objectives or ()), *maximise]:
        if name not in names:
            raise ValueError(f'The fronts have no objective "{name}". Choose from: {", ".join(names)}.')
    names = list(objectives or names)
    table = table.reindex(columns=[*KEYS, *(["evaluations"] if "evaluations" in table else []), *names]).join(
        table.filter(["solution"])
    )
    known = table["instance"].dropna().unique()
    defaults = {"instance": known[0] if len(known) == 1 else UNNAMED, "algorithm": UNNAMED, "run": 1}
    for key, default in defaults.items():
        table[key] = table[key].where(table[key].notna(), default) if table[key].notna().any() else default
    if table["run"].dtype.kind == "f":
        table["run"] = table["run"].astype(int)
    if len(parts) > 1 and not merge:
        _check_runs_apart(table, [len(part) for part in parts])
    maximised = {*maximise, *(name for part in parts for name in part.attrs.get("maximise", ()))}
    table.attrs = {"algorithms": [name for part in parts for name in part.attrs.get("algorithms", ())]}
    table.attrs = {"algorithms": algorithms_of(table), "maximise": tuple(n for n in names if n in maximised)}
    return table


def _check_runs_apart(table: pd.DataFrame, lengths: list[int]) -> None:
    runs = table[KEYS].assign(source=np.repeat(range(len(lengths)), lengths)).drop_duplicates()
    if len(twice := runs[runs.duplicated(KEYS)]):
        instance, algorithm, run, _ = twice.iloc[0]
        raise ValueError(
            f'Two fronts are both run {run} of "{algorithm}" on "{instance}". They could be parts of one '
            f"run, "
            "or different runs. Join parts into one array or table; give different runs as one flat list "
            "in {instance: {algorithm: runs}}, or number them apart."
        )


def _with_common_names(parts: list[pd.DataFrame], chosen: Sequence[str] | None) -> list[pd.DataFrame]:
    """Give objectives called f1, f2, ... the chosen names, or those on which the other sources agree."""
    columns = [tuple(objective_columns(part)) for part in parts]
    named = {tuple(chosen)} if chosen else {names for names in columns if names != default_names(len(names))}
    if len(named) != 1:
        return parts
    names = named.pop()
    renames = dict(zip(default_names(len(names)), names, strict=True))
    for position, part in enumerate(parts):
        if columns[position] == tuple(renames) and not set(names) <= set(renames):
            parts[position] = part.rename(columns=renames)
            parts[position].attrs["maximise"] = [renames.get(n, n) for n in part.attrs.get("maximise", ())]
    return parts
