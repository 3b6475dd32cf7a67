"""A table of fronts taken apart into arrays, instance by instance."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from .dominance import Points, union
from .fronts import UNNAMED, as_fronts, runs_by_instance, signs_of
from .sources import Source, objective_columns


@dataclass(frozen=True)
class Instance:
    """The fronts of all runs on one instance, by algorithm and run, with every objective minimised."""

    name: str
    objectives: list[str]
    signs: Points
    fronts: dict[str, dict[Any, Points]]
    all_algorithms: tuple[str, ...]

    @property
    def title(self) -> str:
        """The name to put above a figure."""
        return "" if self.name == UNNAMED else self.name

    def points(self) -> Points:
        """The points of all runs."""
        return np.concatenate([front for runs in self.fronts.values() for front in runs.values()])

    def unions(self) -> dict[str, Points]:
        """For each algorithm, the front of all its runs together."""
        return {algorithm: union(list(runs.values())) for algorithm, runs in self.fronts.items()}


def split(fronts: pd.DataFrame) -> list[Instance]:
    """The instances of a table that `as_fronts` has made."""
    names = objective_columns(fronts)
    signs = signs_of(fronts, names)
    values = fronts[names].to_numpy(dtype=float) * signs
    found = ~np.isnan(values).all(axis=1)
    instances = []
    for name, used, runs in runs_by_instance(fronts):
        arrays: dict[str, dict[Any, Points]] = {}
        for (algorithm, run), rows in runs.items():
            points = values[rows[found[rows]]][:, used]
            # Sorted, so that equal fronts get equal indicators to the last bit.
            arrays.setdefault(algorithm, {})[run] = points[np.lexsort(points.T[::-1])]
        instances.append(
            Instance(name, [names[i] for i in used], signs[used], arrays, fronts.attrs["algorithms"])
        )
    return instances


def one_instance(data: Source, instance: str | None, evaluations: int | None = None) -> Instance:
    """The named instance of the data, or its only one."""
    return split(rows_of(as_fronts(data, evaluations=evaluations), instance))[0]


def rows_of(table: pd.DataFrame, instance: str | None) -> pd.DataFrame:
    """The rows of the named instance, or of the only one."""
    return table[table["instance"] == choose("instance", instance, list(table["instance"].unique()))]


def choose(kind: str, name: str | None, names: list[str]) -> str:
    """Check a name that the user chose; if there is only one, none need be chosen."""
    if name is None and len(names) == 1:
        return names[0]
    if name is None or name not in names:
        cause = f"The data hold more than one {kind}" if name is None else f'There is no {kind} "{name}"'
        raise ValueError(f"{cause}. Choose the {kind} from: {', '.join(names)}.")
    return name
