"""Tables that give a time from one thing to another, as a list or as a matrix."""

from collections.abc import Sequence
from typing import NamedTuple

from ....toolboxes.text.cells import readings
from ...tables import Column, Grid, Table, Tables
from ...tables.cells import NOTHING, fault_of, looks_numeric
from ...tables.header import cut_table
from .sheets import has, open_table

Entry = tuple[str, str, float]  # from, to and time
NO_TIME = {*NOTHING, "x"}  # what a cell of a matrix may hold in place of a time


class PairTable(NamedTuple):
    """A kind of table of pairs: its columns as a list, and how messages speak of it."""

    columns: Sequence[Column]  # from, to and time
    noun: str  # what it holds: "changeovers"
    member: str  # what it pairs: "family"

    def open(self, tables: Tables, grid: Grid) -> Table:
        """Cut the table. A matrix has its header in the first of its widest rows."""
        if self.is_list(grid):
            return open_table(tables, grid, list(self.columns[:2]))
        tables.read.append(cut_table(grid, grid.rows.index(max(grid.rows[:60], key=len)), has_header=True))
        return tables.read[-1]

    def is_list(self, grid: Grid) -> bool:
        """Return whether a grid has the columns from and to."""
        return has(grid, *self.columns[:2])

    def entries(self, table: Table) -> list[list[Entry]]:
        """Return the pairs that each row gives a time."""
        if not self.is_list(table.grid):
            return self._matrix(table)
        source, target, time = self.columns
        columns = table.labels(source), table.labels(target), table.times(time).tolist()
        return [[entry] for entry in zip(*columns, strict=True)]

    def _matrix(self, table: Table) -> list[list[Entry]]:
        first, *columns = table.unused()
        cells = [cell for j in columns[:1] for cell in table.cells[j] if cell.lower() not in NO_TIME]
        if cells and not any(cell[0].isdigit() or fault_of(cell) or looks_numeric(cell) for cell in cells):
            table.require(self.columns)  # a list, under other headings
        if not columns or not all(table.header[j] for j in columns):
            raise ValueError(
                f"{table.grid.place}: {self.noun} need the columns from, to and time, or else a matrix with "
                f"a row and a column for each {self.member}."
            )
        table.notes.append(f"{self.noun} lead from a row's {self.member} to a column's")
        scale = table.scale(first) if table.unit(first) else 1  # the corner may state the unit

        def time_of(cell: str) -> float | None:
            if cell.lower() in NO_TIME:
                return None
            return table.number(cell) * (scale if scale == 1 or readings(cell) else 1)

        times = [table.parse(j, time_of) for j in columns]
        return [
            [(old, table.header[j], time) for j, time in zip(columns, row, strict=True) if time is not None]
            for old, *row in zip(table.labels(first), *times, strict=True)
        ]
