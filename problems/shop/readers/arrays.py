"""Shops from arrays and nested lists."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...tables import count, quote
from ...tables.cells import is_whole, to_cell
from ...tables.limits import MAX_OPERATIONS, check_limit
from ..data import ShopData


def job_shop_from_arrays(
    machines: Iterable[Iterable[object]],
    durations: Iterable[Iterable[float]],
    *,
    release: ArrayLike | None = None,
    due: ArrayLike | None = None,
    weight: ArrayLike | None = None,
    jobs: Iterable[object] | None = None,
) -> ShopData:
    """A job shop from a row of machines and a row of durations for each job.

    Rows may differ in length, and machines are any labels. `release`, `due` and `weight` hold a
    number for each job, or one for all; None or NaN in `due` is a job without a due date.
    """
    routes = [_labels("machines", row) for row in _rows("machines", machines)]
    return build_shop(routes, _rows("durations", durations), None, jobs, release, due, weight)


def flow_shop_from_arrays(
    durations: Iterable[Iterable[float]],
    *,
    release: ArrayLike | None = None,
    due: ArrayLike | None = None,
    weight: ArrayLike | None = None,
    jobs: Iterable[object] | None = None,
    machines: Iterable[object] | None = None,
) -> ShopData:
    """A flow shop from a matrix with a row for each job and a column for each machine."""
    times = _rows("durations", durations)
    route = _labels("machines", range(1, len(times[0]) + 1) if machines is None else machines)
    return build_shop([route] * len(times), times, route, jobs, release, due, weight)


def build_shop(
    routes: Sequence[Sequence[str]],
    times: Sequence[Sequence[float]],
    machines: Sequence[str] | None = None,
    jobs: Iterable[object] | None = None,
    release: ArrayLike | None = None,
    due: ArrayLike | None = None,
    weight: ArrayLike | None = None,
) -> ShopData:
    """Number the operations. Unless given, the machines go by number, or else by first appearance."""
    labels = _labels("jobs", range(1, len(times) + 1) if jobs is None else jobs)
    for name, rows in (("machines", routes), ("jobs", labels)):
        if len(rows) != len(times):
            raise ValueError(
                f"{name} has {len(rows)} entries and durations {len(times)}. Give one for each job."
            )
    for job, route, row in zip(labels, routes, times, strict=True):
        if len(route) != len(row):
            raise ValueError(
                f"Job {quote(job)} has {count(len(row), 'duration')} for {count(len(route), 'machine')}. "
                "Give one for each."
            )
    if machines is None:
        machines = list(dict.fromkeys(chain.from_iterable(routes)))
        if all(map(is_whole, machines)):
            machines.sort(key=int)
    index = {label: k for k, label in enumerate(machines)}
    shop: dict[str, Any] = {
        "first": np.cumsum([0, *map(len, routes)]),
        "machine": [index[label] for route in routes for label in route],
        "duration": list(chain.from_iterable(times)),
    }
    for name, values, default in (("release", release, 0), ("due", due, np.nan), ("weight", weight, 1)):
        given = default if values is None else values
        shop[name] = [given] * len(labels) if np.isscalar(given) else given
    reading = f"{count(len(labels), 'job')}, {count(len(machines), 'machine')}"
    return ShopData(jobs=tuple(labels), machines=tuple(machines), reading=reading, **shop)


def _rows(name: str, matrix: Any) -> list[list[Any]]:
    check_limit(name, getattr(matrix, "size", 0), MAX_OPERATIONS, "operations")
    rows = matrix.to_numpy() if hasattr(matrix, "to_numpy") else matrix
    rows = list(rows) if _is_list(rows) else []
    if not rows or not all(map(_is_list, rows)):
        raise ValueError(f"{name} must hold a row for each job, such as [[3, 2], [1, 4]].")
    return [list(row) for row in rows]


def _is_list(value: object) -> bool:
    return np.iterable(value) and not isinstance(value, str | bytes | Mapping)


def _labels(name: str, values: Iterable[object]) -> list[str]:
    if not _is_list(values):
        raise ValueError(f'{name} must be a list of labels, such as ["A", "B"].')
    return [str(to_cell(value)) if value == value else "" for value in values]
