"""Routes: the operations of a job or a product in their order, each with its rows and machines."""

import heapq
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from ...shop.readers.route_order import RouteOrder
from ...tables import OPERATION, Table, quote
from ...tables.limits import check_limit
from ..data import MAX_OPTIONS
from . import columns as c
from .cells import Names, optional_texts, refuse_circle
from .needs import Need


@dataclass(eq=False)
class Route:
    """Operations, each after its predecessors, and their modes."""

    labels: list[str] = field(default_factory=list)
    widths: list[int] = field(default_factory=list)  # by operation: its number of modes
    rows: list[int] = field(default_factory=list)  # by mode: the row that gives its times
    machines: list[int] = field(default_factory=list)  # by mode
    arcs: list[tuple[int, int]] = field(default_factory=list)

    def add(self, label: str, modes: Sequence[tuple[int, int]]) -> None:
        """Append an operation, given the machine and the row of each of its modes."""
        self.labels.append(label)
        self.widths.append(len(modes))
        self.machines += [machine for machine, _ in modes]
        self.rows += [row for _, row in modes]

    def chain(self) -> None:
        """Let each operation follow the one before it."""
        self.arcs = list(pairwise(range(len(self.labels))))


class RouteReader:
    """Makes routes of the rows of a table of operations."""

    def __init__(
        self, table: Table, owners: Sequence[str], named: list[dict[int, int]], needs: list[Need]
    ) -> None:
        check_limit(table.grid.place, sum(map(len, named)), MAX_OPTIONS, "pairs of operation and machine")
        self.table, self.owners, self.named = table, owners, named
        self.needs, self.modes = needs, [label.casefold() for label in optional_texts(table, c.MODE)]
        ranks = {j: OPERATION.rank(table.header[j], table.grid.options.headings) for j in table.unread()}
        labels = min((j for j in ranks if ranks[j] is not None), key=lambda j: ranks[j] or 0, default=None)
        self.after = None if table.find(c.FOLLOWS) is None else optional_texts(table, c.FOLLOWS)
        self.numbered = RouteOrder(table, owners, is_needed=self.after is None)
        column, self.order = self.numbered.column, self.numbered.fact
        self.column = column if labels is None else labels
        self.number_cells = [] if column is None else table.texts(column)
        self.labels = [""] * len(table) if self.column is None else table.texts(self.column)
        table.used.update({j: OPERATION.name for j in (column, labels) if j is not None})
        is_rated = any(c.is_output_rate(table.header[j]) for j in table.used)
        if is_rated and self.column is None and self.after is None and len(set(owners)) < len(owners):
            self.labels, self.order = ["1"] * len(table), "each job is one operation"
            table.grid.warn(
                "the rows of one job or product are taken as a choice of machines, as they give rates and "
                'no operations. If they are steps, number them in a column "operation".',
                "alternatives",
            )
        if self.after is not None:
            self.order = f"routes by column {table.heading(table.position(c.FOLLOWS))}"

    def route(self, rows: list[int]) -> Route:
        """The route that these rows of one job or product describe."""
        steps = self._steps(rows)
        labels = self._labels(steps)
        route = Route()
        order, arcs = (range(len(steps)), None) if self.after is None else self._sorted(steps, labels)
        for step in order:
            route.add(labels[step], self._modes(steps[step], labels[step]))
        if arcs is None:
            route.chain()
        else:
            route.arcs = arcs
        return route

    def _steps(self, rows: list[int]) -> list[list[int]]:
        """The rows of each operation. They share its number or, where numbers have no say, its name."""
        if self.numbered.column is not None and self.after is None:
            return self.numbered.steps(rows)
        steps, visit, previous = dict[object, list[int]](), 0, ""
        for place, step in enumerate(self.numbered.steps(rows)):
            for row in step:
                name = self.labels[row].casefold()
                # A name that comes back to its machine after another step is a second visit, not a choice.
                if name != previous and self.after is None:
                    visit += any(self.named[each] == self.named[row] for each in steps.get((name, visit), ()))
                is_named = name and self.numbered.column is None
                steps.setdefault((name, visit) if is_named else (place, name), []).append(row)
                previous = name
        return list(steps.values())

    def _labels(self, steps: list[list[int]]) -> list[str]:
        """The operations' names if these tell them apart, or else their numbers."""
        for cells in filter(None, (self.labels, self.number_cells)):
            labels = [cells[rows[0]] or str(place) for place, rows in enumerate(steps, 1)]
            if len(set(labels)) == len(labels):
                return labels
        return [str(place) for place in range(1, len(steps) + 1)]

    def _modes(self, rows: list[int], label: str) -> list[tuple[int, int]]:
        """The machine and the row of each mode of an operation.

        Rows may share a machine if they differ in `mode` or in `needs`. Among those of one `mode`, a row that
        names the machine wins over one that names its group.
        """
        if len(rows) == 1:
            return [(machine, rows[0]) for machine in self.named[rows[0]]]
        closest: dict[tuple[int, str], tuple[int, dict[Need, int]]] = {}
        for row in rows:
            for machine, distance in self.named[row].items():
                key = machine, self.modes[row]
                if key not in closest or distance < closest[key][0]:
                    closest[key] = distance, {}
                if (
                    distance == closest[key][0]
                    and (rival := closest[key][1].setdefault(self.needs[row], row)) != row
                ):
                    raise self.table.error(
                        row,
                        self.column,
                        f"{quote(self.owners[row])} has operation {quote(label)} on this machine already, in "
                        f"{self.table.grid.line_name(self.table.lines[rival])}. Rows with one operation are "
                        'alternatives: remove one, tell them apart by "mode" or "needs", or give each '
                        "step its own number.",
                    )
        return [(machine, row) for (machine, _), (_, by_need) in closest.items() for row in by_need.values()]

    def _sorted(self, steps: list[list[int]], labels: list[str]) -> tuple[list[int], list[tuple[int, int]]]:
        """The steps in an order that keeps `after`, and the arcs between their places in that order."""
        table, after = self.table, self.after or []
        names = Names("operation", f"operations of {quote(self.owners[steps[0][0]])}", labels)
        arcs: dict[tuple[int, int], int] = {}
        for step, rows in enumerate(steps):
            for row in rows:
                try:
                    arcs.update({(before, step): row for before in names.places(after[row])})
                except ValueError as error:
                    raise table.error(row, c.FOLLOWS, str(error)) from None
        waits, successors = [0] * len(steps), [list[int]() for _ in steps]
        for before, step in arcs:
            waits[step] += 1
            successors[before].append(step)
        ready, place = [step for step, count in enumerate(waits) if not count], dict[int, int]()
        while ready:
            place[step := heapq.heappop(ready)] = len(place)
            for successor in successors[step]:
                waits[successor] -= 1
                if not waits[successor]:
                    heapq.heappush(ready, successor)
        if len(place) < len(steps):
            refuse_circle(table, c.FOLLOWS, arcs, labels.__getitem__)
        return list(place), sorted((place[before], place[step]) for before, step in arcs)
