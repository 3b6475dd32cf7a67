"""From routes and quantities to the operations and options of a shop."""

from collections.abc import Sequence
from itertools import chain
from typing import Any

import numpy as np

from ....toolboxes.jit import Floats, Ints
from ...tables import Column, Table, quote
from ...tables.limits import MAX_NUMBER, check_limit, check_shop_size
from ..data import MAX_FAMILIES, MAX_OPTIONS, MAX_TOOL_COUNT, MAX_TOOLS, NONE
from . import columns as c
from .cells import Names, counts, members, optional_numbers, optional_texts
from .orders import Routing
from .routes import Route


class Work:
    """The jobs' routes laid end to end. `fields` gathers what a `FlexibleData` needs of them."""

    def __init__(self, place: str, routing: Routing, book: dict[str, Route]) -> None:
        routes, machines = list(book.values()), routing.machines
        lengths, sizes = [len(route.labels) for route in routes], [len(route.rows) for route in routes]
        check_shop_size(place, len(routes), len(machines.labels), sum(lengths))
        check_limit(place, sum(sizes), MAX_OPTIONS, "pairs of operation and machine")
        self.routing, self.jobs = routing, list(book)
        self.row = _joined(routes, "rows")  # by option, as are the next two
        self.machine = _joined(routes, "machines")
        self.job = np.repeat(np.arange(len(routes)), sizes)
        first = np.cumsum([0, *lengths])
        arcs = np.array([arc for route in routes for arc in route.arcs], np.int64).reshape(-1, 2)
        self.fields: dict[str, Any] = {
            "jobs": self.jobs,
            "first": first,
            "operations": tuple(chain.from_iterable(route.labels for route in routes)),
            "arcs": arcs + np.repeat(first[:-1], [len(route.arcs) for route in routes])[:, None],
            "first_option": np.concatenate([[0], np.cumsum(_joined(routes, "widths"))]),
            "machine": self.machine,
            "machines": machines.labels,
            "groups": tuple(machines.groups),
            "rate": machines.rate,
        }

    def read(self, jobs: Table | None, listed: Sequence[str], tools: Table | None) -> None:
        """Work out each option's times, family and tool. `listed` has the job of each row of `jobs`."""
        table = self.routing.table if self.routing.times is None else None
        row_of = {job: row for row, job in enumerate(listed)}
        job_row = np.array([row_of.get(job, -1) for job in self.jobs])[self.job]
        families = Names("family", "families")

        def family_numbers(labels: Sequence[str]) -> Floats:
            return np.array([families.add(label) if label else np.nan for label in labels], np.float64)

        def own_or_jobs(read: Any) -> Floats:
            own = np.full(len(self.row), np.nan) if table is None else read(table)[self.row]
            return (
                own if jobs is None else np.where(np.isnan(own), np.append(read(jobs), np.nan)[job_row], own)
            )

        quantity = own_or_jobs(lambda each: optional_numbers(each, c.QUANTITY, np.nan))
        family = own_or_jobs(lambda each: family_numbers(optional_texts(each, c.FAMILY)))
        first_family = family_numbers(self.routing.machines.family)
        if table is None:
            work = np.array(self.routing.times)[self.row]
        else:
            work = self._work(table, quantity)
            check_limit(table.grid.place, len(families.labels), MAX_FAMILIES, "families")
            table.grid.warn_of_lookalikes(families.labels)
            self.fields |= {
                each.name: np.nan_to_num(_times(table, each))[self.row] for each in (c.SETUP, c.LAG)
            }
            self._read_tools(table, tools)
        if table is None or (table.find(c.UNIT_TIME) is None and table.find(c.FIXED_TIME) is not None):
            _warn_of_quantities(table, jobs)
        self.fields |= {
            "duration": work / np.array(self.routing.machines.speed)[self.machine],
            "quantity": quantity[self.fields["first_option"][:-1]],
            "families": tuple(families.labels),
            "family": np.nan_to_num(family, nan=NONE),
            "first_family": np.nan_to_num(first_family, nan=NONE),
        }
        if table is not None:
            too_long = self.fields["duration"] > MAX_NUMBER
            self._refuse(table, too_long, None, f"runs for more than {MAX_NUMBER:,.0f}. Use a larger unit.")

    def _work(self, table: Table, quantity: Floats) -> Floats:
        """The run times at a speed of 1."""
        given = [column for column in (c.UNIT_TIME, c.FIXED_TIME) if table.find(column) is not None]
        if not given:
            if np.isnan(quantity).all():
                table.position(c.FIXED_TIME)
            self._refuse(table, np.isnan(quantity), None, "has no quantity, and no time. Give it either.")
            return quantity
        fixed, each = (_times(table, column)[self.row] for column in (c.FIXED_TIME, c.UNIT_TIME))
        blank = np.isnan(fixed) & np.isnan(each)
        self._refuse(table, blank, given[-1], "has no time here. Fill it in; write 0 if there is none.")
        fixed, each = np.nan_to_num(fixed), np.nan_to_num(each)
        if each.any() and np.isnan(quantity).all():
            table.notes.append("each quantity taken as 1")
            return fixed + each
        lacking = np.isnan(quantity) & (each > 0)
        self._refuse(table, lacking, c.UNIT_TIME, "has no quantity for this time per unit. Give it one.")
        return np.asarray(fixed + np.nan_to_num(quantity) * each)

    def _refuse(self, table: Table, faulty: Any, column: Column | None, fault: str) -> None:
        for option in np.flatnonzero(faulty)[:1]:
            raise table.error(self.row[option], column, f"job {quote(self.jobs[self.job[option]])} {fault}")

    def _read_tools(self, table: Table, tools: Table | None) -> None:
        names = Names("tool", "tools", [] if tools is None else tools.labels(c.TOOL, unique=True))

        def tool_of(cell: str) -> int:
            if len(listed := members(cell, names) if cell else []) > 1:
                raise ValueError(f"{quote(cell)} is several tools, and an operation can hold one. Keep one.")
            return names.place(listed[0]) if listed else NONE

        column = table.find(c.NEEDS)
        if (
            column is not None
            and tools is None
            and c.NEEDS.rank(table.header[column], table.grid.options.headings) == 3
        ):
            heading, column = table.header[column], None  # a mere synonym, such as "Tool", may head remarks
            table.grid.warn(f'column {quote(heading)} is not used, as there is no table "tools".', heading)
        needs = [NONE] * len(table) if column is None else table.parse(column, tool_of)
        self.fields["tool"] = tool = np.array(needs)[self.row]
        if tools is None:
            return
        check_limit(tools.grid.place, len(tools), MAX_TOOLS, "tools")
        units = counts(tools, c.COUNT)
        for row, number in enumerate(units):
            if MAX_TOOL_COUNT < number < len(np.unique(self.machine[tool == row])):
                raise tools.error(
                    row,
                    c.COUNT,
                    f"a tool that can run short may have {MAX_TOOL_COUNT} units at most. Split it.",
                )
        self.fields |= {"tools": tuple(names.labels), "tool_count": np.minimum(units, 2**31 - 1)}


def _joined(routes: list[Route], name: str) -> Ints:
    return np.fromiter(chain.from_iterable(getattr(route, name) for route in routes), np.int32)


def _times(table: Table, column: Column) -> Floats:
    """A column of lengths of time, with NaN for a blank or where the table lacks it."""
    return np.full(len(table), np.nan) if table.find(column) is None else table.times(column, default=np.nan)


def _warn_of_quantities(*tables: Table | None) -> None:
    for table in tables:
        if table is not None and (optional_numbers(table, c.QUANTITY, 1) != 1).any():
            heading = table.header[table.position(c.QUANTITY)]
            table.grid.warn(
                f"column {quote(heading)} changes no time, as each duration is taken for the whole job. "
                'If the times are for one piece, head them "unit_time".',
                heading,
            )
