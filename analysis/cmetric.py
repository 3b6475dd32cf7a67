"""Zitzler and Thiele's C-metric: the share of one front that another covers."""

from collections.abc import Iterator
from itertools import permutations, product
from typing import Any, Literal

import numpy as np
import pandas as pd

from .dominance import Points, is_covered
from .fronts import as_fronts, merge_runs
from .groups import Groups, with_group_column
from .instances import Instance, choose, split
from .sources import Source

Pairing = Literal["run", "all", "union"]
_RUN_COLUMNS = {"run": ["run"], "all": ["run", "run_b"], "union": []}


def coverage(a: Source, b: Source, *, evaluations: int | None = None) -> float:
    """Compute the C-metric C(a, b) on one instance.

    Args:
        a: One algorithm's runs, as for `as_fronts`. They are merged into one front.
        b: Another algorithm's runs, merged likewise.
        evaluations: Take the fronts as they were after this many evaluations.

    Returns:
        The share of b's front that a point of a dominates or equals.
    """
    fronts = merge_runs({"a": a, "b": b}, evaluations=evaluations)
    if fronts["instance"].nunique() > 1:
        raise ValueError("coverage: the fronts belong to several instances. Use coverage_table for those.")
    unions = split(fronts)[0].unions()
    return covered_share(unions["a"], unions["b"])


def coverage_table(
    data: Source, *, evaluations: int | None = None, pairing: Pairing = "run", groups: Groups | None = None
) -> pd.DataFrame:
    """Compute the C-metric C(a, b) for each ordered pair of algorithms.

    Args:
        data: Runs as for `as_fronts`.
        evaluations: Take the fronts as they were after this many evaluations.
        pairing: "run" compares runs of the same number, "all" each `run` of a with each `run_b` of b,
            and "union" the fronts of all their runs together.
        groups: The group of each instance, for a further column `group`.

    Returns:
        The columns `instance`, `a`, `b`, the runs that were paired, and `coverage`.
    """
    choose("pairing", pairing, list(_RUN_COLUMNS))
    fronts = as_fronts(data, evaluations=evaluations)
    rows = [(instance.name, *row) for instance in split(fronts) for row in _rows(instance, pairing)]
    table = pd.DataFrame(rows, columns=["instance", "a", "b", *_RUN_COLUMNS[pairing], "coverage"])
    table.attrs["algorithms"] = fronts.attrs["algorithms"]
    return with_group_column(table, groups)


def as_coverage(data: Source, evaluations: int | None, pairing: Pairing) -> pd.DataFrame:
    """Return a coverage table as it is, or compute that of any other data."""
    ready = isinstance(data, pd.DataFrame) and {"instance", "a", "b", "coverage"} <= set(data.columns)
    if ready and (evaluations is not None or pairing != "run"):
        raise ValueError("The coverage is already computed. Give evaluations and pairing to coverage_table.")
    table: pd.DataFrame = data if ready else coverage_table(data, evaluations=evaluations, pairing=pairing)
    if table.empty:
        raise ValueError(
            "Coverage needs two algorithms on one instance, with runs of the same number. "
            'Pass {"A": logbooks, "B": logbooks}, and pairing="all" if their runs are numbered differently.'
        )
    table = table.astype({"instance": str, "a": str, "b": str})
    names = [*table.attrs.get("algorithms", ()), *table["a"].unique(), *table["b"].unique()]
    table.attrs["algorithms"] = tuple(dict.fromkeys(names))
    return table


def _rows(instance: Instance, pairing: Pairing) -> Iterator[tuple[Any, ...]]:
    if pairing == "union":
        for (a, front_a), (b, front_b) in permutations(instance.unions().items(), 2):
            yield a, b, covered_share(front_a, front_b)
        return
    for (a, runs_a), (b, runs_b) in permutations(instance.fronts.items(), 2):
        if pairing == "run":
            yield from (
                (a, b, run, covered_share(runs_a[run], runs_b[run])) for run in runs_a if run in runs_b
            )
        else:
            yield from ((a, b, i, j, covered_share(runs_a[i], runs_b[j])) for i, j in product(runs_a, runs_b))


def covered_share(a: Points, b: Points) -> float:
    """C(a, b) for two arrays of points."""
    if len(b) == 0:  # finding anything feasible beats finding nothing
        return 1.0 if len(a) else np.nan
    return np.count_nonzero(is_covered(b, a)) / len(b)
