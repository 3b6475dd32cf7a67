"""The machines, and the names by which other tables call them."""

import re
from collections.abc import Sequence
from functools import cache

from ...tables import Table, quote
from ...tables.cells import NOTHING, is_whole
from ...tables.columns import rate_unit, spelling
from ...tables.dates import SECONDS
from ...tables.limits import MAX_MACHINES, check_limit
from ...tables.wording import suggestion
from ..data import MAX_OPTIONS
from . import columns as c
from .cells import Names, counts, is_blank, members, optional_texts

FOR_ALL = 3  # how closely a blank names a machine; its own name is 0, its row's 1 and its group's 2


def names_all(cell: str) -> bool:
    """Return whether a cell of machines is blank, or says that it is for all."""
    return is_blank(cell) or cell.lower() in ("*", "all", "any")


class Machines:
    """A shop's machines. A name stands for one of them, for all of a row with a count, or for a group."""

    def __init__(self, table: Table | None, mentioned: Sequence[str]) -> None:
        """Take the machines of their table or, without one, those that the routes mention."""
        self.labels = list(mentioned) if table is None else []
        self.groups, self.family = [""] * len(self.labels), [""] * len(self.labels)
        self.speed, self.table, self.rows = [1.0] * len(self.labels), table, list[int]()
        # By name: its machines, each with how closely the name fits it, from 0 for its own.
        self._named: dict[str, dict[int, int]] = {label: {k: 0} for k, label in enumerate(self.labels)}
        if table is not None:
            self._read(table)
        self.names = Names("machine", "machines", list(self._named))

    def __contains__(self, name: object) -> bool:
        return name in self.names

    def _read(self, table: Table) -> None:
        if not len(table):
            raise ValueError(f"{table.grid.place}: there are no machines. List them, or remove the table.")
        named = table.position(c.MACHINES)
        are_counts = spelling(table.header[named]) == "machines" and all(map(is_whole, table.cells[named]))
        if are_counts and (stage := table.find(c.GROUP)) is not None:  # "stage, machines"
            table.used |= {named: c.COUNT.name, stage: c.MACHINES.name}
        copies, speeds = counts(table, c.COUNT, 1), _speeds(table)
        check_limit(table.grid.place, sum(copies), MAX_MACHINES, "machines")
        groups, families = optional_texts(table, c.GROUP), optional_texts(table, c.FAMILY)
        table.grid.warn_of_lookalikes(filter(None, groups))
        centres = Names("group", "groups")
        for row, name in enumerate(table.labels(c.MACHINES, unique=True)):
            if speeds[row] < 1e-9:
                raise table.error(
                    row, c.SPEED, f"{quote(name)} has a speed of 0. Give it one above 0, or remove the row."
                )
            group = groups[row] and centres.labels[centres.add(groups[row])]
            for copy in range(1, copies[row] + 1):
                label = f"{name} {copy}" if copies[row] > 1 else name
                if 0 in self._named.get(label, {}).values():
                    raise table.error(row, c.MACHINES, f"there is another {quote(label)}. Rename one.")
                for distance, word in enumerate(filter(None, (label, name, group))):
                    self._named.setdefault(word, {}).setdefault(len(self.labels), distance)
                self.labels.append(label)
                self.groups.append(group or (name if copies[row] > 1 else ""))
                self.family.append(families[row])
                self.speed.append(speeds[row])
                self.rows.append(row)

    def names_in(self, cell: str) -> list[str]:
        """The names in a cell as the shop spells them, or "*" if it is for all."""
        if cell not in self.names and names_all(cell):
            return ["*"]
        names = members(cell, self.names) or [cell]
        for name in names:
            if name not in self.names:
                hint = suggestion(name, self.names.labels[:2000]) or " Add it to the machines, or mend this."
                raise ValueError(f"there is no machine or group {quote(name)}.{hint}")
        return [self.names.labels[self.names.place(name)] for name in names]

    def named(self, cell: str) -> dict[int, int]:
        """The machines that a cell names, each with how closely; a blank names all."""
        if cell not in self.names and names_all(cell):
            return dict.fromkeys(range(len(self.labels)), FOR_ALL)
        found: dict[int, int] = {}
        for name in self.names_in(cell):
            for machine, distance in self._named[name].items():
                found[machine] = min(distance, found.get(machine, distance))
        return found

    def by_row(self, table: Table) -> list[dict[int, int]]:
        """The machines that each row of a table names."""
        if table.find(c.MACHINES) is None:
            return [self.named("")] * len(table)
        pairs = 0

        @cache
        def read(cell: str) -> dict[int, int]:
            nonlocal pairs
            named = self.named(cell)
            pairs += len(named)
            check_limit("the rows up to this one", pairs, MAX_OPTIONS, "pairs of operation and machine")
            return named

        return table.parse(c.MACHINES, read)

    def own_rows(self, table: Table) -> list[tuple[int, ...]]:
        """For each machine its own rows of a table; if it has none, its group's; else those for all."""
        rows: list[dict[int, list[int]]] = [{} for _ in self.labels]
        for row, named in enumerate(self.by_row(table)):
            for machine, distance in named.items():
                rows[machine].setdefault(distance, []).append(row)
        return [tuple(each[min(each)]) if each else () for each in rows]


def _speeds(table: Table) -> list[float]:
    """Return the column `speed` as factors. It may be in percent, by its heading or in each cell."""
    if (j := table.find(c.SPEED)) is None:
        return [1.0] * len(table)
    cells = table.texts(j)
    numbers = table.parse(
        j,
        lambda cell: (
            None if cell.lower() in NOTHING else table.number(cell.rstrip("% ") if "%" in cell else cell)
        ),
    )
    # A workbook holds 50% as 0.5, whatever the heading says.
    in_percent = (
        re.search("%|percent|pct", table.header[j].lower()) and max(filter(None, numbers), default=0) > 5
    )
    if in_percent:
        table.notes.append(f"column {table.heading(j)} taken as percent")
    stated, wanted, scale = rate_unit(table.header[j]), table.grid.options.time_unit, 1.0
    if stated and wanted not in (None, stated) and c.is_output_rate(table.header[j]):
        table.notes.append(f"column {table.heading(j)} converted to pieces per {str(wanted)[:-1]}")
        scale = SECONDS[str(wanted)] / SECONDS[stated]
    return [
        1.0 if number is None else number / 100 if in_percent or "%" in cell else number * scale
        for cell, number in zip(cells, numbers, strict=True)
    ]


def mentioned_machines(table: Table) -> list[str]:
    """The machines that a table of operations names, or a single one if it names none."""
    names = Names("machine", "machines")
    for cell in dict.fromkeys(optional_texts(table, c.MACHINES)):
        for name in members(cell) if cell != "*" else ():
            names.add(name)
    table.grid.warn_of_lookalikes(names.labels)
    labels = names.labels or ["Machine"]
    return (
        sorted(labels, key=int) if all(label.isdecimal() and len(label) < 20 for label in labels) else labels
    )
