"""From routes and quantities to the operations and modes of a shop."""

from collections.abc import Callable, Sequence
from itertools import chain
from typing import Any

import numpy as np

from ....toolboxes.jit import Floats, Ints
from ...tables import Column, Table, quote
from ...tables.limits import check_limit, check_shop_size
from ..data import MAX_OPTIONS
from . import columns as c
from .cells import optional_numbers
from .orders import Routing
from .routes import Route

ColumnReader = Callable[[Table], Floats]  # gives a number for each row, and NaN for a blank


class Work:
    """The jobs' routes laid end to end, with the row of the source that each mode comes from.

    Attributes:
        table: The table with a row for each operation, if the source has that layout.
        jobs_table: The table with a row for each job, if there is one.
        row, machine, job, quantity: By mode.
        fields: What a `FlexibleData` needs to know of the routes.
    """

    def __init__(
        self, place: str, routing: Routing, book: dict[str, Route], jobs: Table | None, listed: Sequence[str]
    ) -> None:
        """Lay out each job's route once. `listed` has the job of each row of `jobs`."""
        self.place, self.routing, self.jobs, self._routes = place, routing, list(book), list(book.values())
        self.table, self.jobs_table = routing.table if routing.times is None else None, jobs
        row_of = {job: row for row, job in enumerate(listed)}
        self.job_row = np.array([row_of.get(job, -1) for job in self.jobs])
        self.lay_out([1] * len(book))

    def lay_out(self, copies: Sequence[int]) -> None:
        """Give each job so many copies of its route, each with the job's whole quantity."""
        counted, machines = list(zip(self._routes, copies, strict=True)), self.routing.machines.labels
        lengths = [number * len(route.labels) for route, number in counted]
        sizes = [number * len(route.rows) for route, number in counted]
        check_shop_size(self.place, len(self.jobs), len(machines), sum(lengths))
        check_limit(self.place, sum(sizes), MAX_OPTIONS, "pairs of operation and machine")
        routes = [route for route, number in counted for _ in range(number)]
        self.row, self.machine = _joined(routes, "rows"), _joined(routes, "machines")
        self.job = np.repeat(np.arange(len(self.jobs)), sizes)
        self.quantity = self.own_or_jobs(read_quantities)
        offsets = np.cumsum([0, *(len(route.labels) for route in routes[:-1])])
        arcs = np.array([arc for route in routes for arc in route.arcs], np.int64).reshape(-1, 2)
        self.fields: dict[str, Any] = {
            "jobs": self.jobs,
            "first": np.cumsum([0, *lengths]),
            "operations": tuple(chain.from_iterable(route.labels for route in routes)),
            "arcs": arcs + np.repeat(offsets, [len(route.arcs) for route in routes])[:, None],
            "first_option": np.concatenate([[0], np.cumsum(_joined(routes, "widths"))]),
            "machine": self.machine,
        }

    def own(self, read: ColumnReader) -> Floats:
        """Return a column of the operations' table by mode."""
        return np.full(len(self.row), np.nan) if self.table is None else read(self.table)[self.row]

    def of_jobs(self, read: ColumnReader) -> Floats:
        """Return a column of the jobs' table by job."""
        if self.jobs_table is None:
            return np.full(len(self.jobs), np.nan)
        return np.asarray(np.append(read(self.jobs_table), np.nan)[self.job_row])

    def own_or_jobs(self, read: ColumnReader) -> Floats:
        """Return for each mode the value in its own row or, if that is blank, in its job's."""
        own = self.own(read)
        return np.where(np.isnan(own), self.of_jobs(read)[self.job], own)

    def refuse(self, faulty: Any, column: Column | None, fault: str) -> None:
        """Refuse the first of the marked modes, by its row and its job."""
        for mode in np.flatnonzero(faulty)[:1]:
            message = f"job {quote(self.jobs[self.job[mode]])} {fault}"
            if self.table is None:
                raise ValueError(f"{self.place}: {message}")
            raise self.table.error(self.row[mode], column, message)


def read_quantities(table: Table) -> Floats:
    """Return the column `quantity`, with NaN for a blank or where the table lacks it."""
    for column in (c.MAX_LOT, c.TRANSFER):  # so that "Max lot size" is not taken for it
        table.find(column)
    return optional_numbers(table, c.QUANTITY, np.nan)


def _joined(routes: list[Route], name: str) -> Ints:
    return np.fromiter(chain.from_iterable(getattr(route, name) for route in routes), np.int32)
