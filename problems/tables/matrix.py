"""Matrices of jobs and machines, with or without a size line, a header and row labels."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from .advice import columns_option, likely_headings, list_option
from .cells import NOTHING, fault_of, looks_numeric
from .columns import (
    DUE,
    DURATION,
    JOB,
    MACHINE,
    RELEASE,
    WEIGHT,
    Column,
    is_row_number,
    is_total,
    names_a_rule,
)
from .dates import looks_like_date
from .grid import Grid
from .limits import check_shop_size
from .matrix_header import cut_matrix
from .orientation import has_row_labels, is_named_like, rows_are_machines
from .size import Size, is_numbers, split_size
from .table import Table
from .wording import count, listing

T = TypeVar("T")

_REMARK = Column(
    "note",
    (
        *("comment", "remark", "description", "customer", "client", "status", "priority", "quantity", "qty"),
        *("cost", "price", "demand", "profit", "penalty", "batch size", "lot size", "family"),
        *("id", "no", "nr", "row", "index", "#"),
    ),
)


class NoTimesError(ValueError):
    """A table was to be read as a matrix, and has no column of times."""


@dataclass(frozen=True, eq=False)
class Matrix:
    """A table with a row for each job and a column for each machine, whichever way its source lay."""

    table: Table
    jobs: tuple[str, ...]
    machines: tuple[str, ...]
    columns: tuple[int, ...]  # by machine: its column of `table`

    def parse(self, parser: Callable[[str], T]) -> list[list[T]]:
        """Read the cells with a function, job by job. Its ValueError is given the cell's place."""
        return [list(row) for row in zip(*(self.table.parse(j, parser) for j in self.columns), strict=True)]

    def note_route(self) -> None:
        """Say in the reading that the machines are passed in this order, if they have names."""
        if any(self.table.header[j] for j in self.columns):
            self.table.notes.insert(1, f"machines in the order {listing(self.machines, 6)}")

    def numbers(self) -> NDArray[np.float64]:
        """The cells as numbers, with a row for each job."""
        return np.column_stack([self.table.times(j) for j in self.columns])


def read_matrix(grid: Grid, size: Size | None = None) -> Matrix:
    """Understand a grid as a matrix. Append its `table` to `Tables.read`, so that its notes are told."""
    if size is None:
        size, grid = split_size(grid)
    table = cut_matrix(grid, size)
    if not len(table):
        raise ValueError(f"{grid.place}: there are no rows below the header. Check that the file is whole.")
    if not (size or grid.options.rows) and _lists_operations(table):
        raise ValueError(
            f"{grid.place}: this looks like a row for each operation. Head the columns job, machine and "
            f"duration{f', or set {operations_option(table)}' if any(table.header) else ''}."
        )
    table = _with_labels_first(table, size)
    are_machines, is_certain = rows_are_machines(table, size)
    if are_machines:
        table = _without_remarks(table).transposed()
    jobs = _job_labels(table)
    columns = machine_columns(table)
    rows, other = ("machines", "jobs") if are_machines else ("jobs", "machines")
    table.notes.insert(0, f"rows are {rows}")
    if not is_certain:
        table.notes[0] += (
            f" (rows={other} gives {count(len(columns), 'job')} on {count(len(jobs), 'machine')})"
        )
    check_shop_size(grid.place, len(jobs), len(columns), len(jobs) * len(columns))
    if size:
        _check_size(table, size, len(columns))
    machines = [table.header[j] or str(k) for k, j in enumerate(columns, 1)]
    if len(set(machines)) < len(machines):
        twice = [name for name in dict.fromkeys(machines) if machines.count(name) > 1]
        raise ValueError(f"{grid.place}: the name {listing(twice)} appears twice. Give each machine its own.")
    if faults := [fault for fault in map(fault_of, machines) if fault]:
        raise ValueError(f"{grid.place}: among the names of the machines, {faults[0]}")
    grid.warn_of_lookalikes(machines)
    _warn_of_rules(grid, jobs, machines)
    return Matrix(table, tuple(jobs), tuple(map(str, machines)), tuple(columns))


def operations_option(table: Table) -> str:
    """The option that would make a table one with a row for each operation."""
    fresh, columns = replace(table, used={}, guessed=set(), asked={}, notes=[]), [JOB, MACHINE, DURATION]
    missing = [column for column in columns if fresh.find(column) is None] or columns
    headings = likely_headings(
        missing, {table.header[j]: table.cells[j] for j in fresh.unused() if table.header[j]}
    )
    return columns_option(
        [(table.grid, ours.name, theirs) for ours, theirs in zip(missing, headings, strict=True)]
    )


def _warn_of_rules(grid: Grid, jobs: list[str], machines: list[str]) -> None:
    """Any numbers in a matrix are times, but those under "Setup Cut" are hardly meant as a machine's."""
    for kind, labels in (("machine", machines), ("job", sorted({*jobs[:2], *jobs[-2:]}))):
        if found := list(filter(names_a_rule, labels)):
            ignore = list_option("ignore", [*grid.source.options.ignored, *found])
            way_out = f"Leave them out with {ignore}" if kind == "machine" else "Remove them"
            grid.warn(
                f"the numbers of {listing(found)} are planned as {kind}s. {way_out}, or give the problem "
                "flexible-shop a row for each operation.",
                f"{kind} names",
            )


def _lists_operations(table: Table) -> bool:
    """Whether the first two columns pair each of several jobs once with each of several machines."""
    if len(table.cells) < 3 or len(table) < 6:
        return False
    jobs, machines = (len(set(column)) for column in table.cells[:2])
    pairs = set(zip(*table.cells[:2], strict=True))
    return min(jobs, machines) > 1 and len(pairs) == jobs * machines == len(table)


def _select(table: Table, columns: list[int]) -> Table:
    return replace(
        table,
        header=[table.header[j] for j in columns],
        cells=[table.cells[j] for j in columns],
        positions=[table.positions[j] for j in columns],
    )


def _with_labels_first(table: Table, size: Size | None) -> Table:
    """The table with its row labels as the first column, which is empty if it has none."""
    if has_row_labels(table, size):
        return table
    for j, heading in enumerate(table.header):
        if MACHINE.rank(heading) and not any(map(looks_numeric, table.cells[j])):
            return _select(table, [j, *(k for k in range(len(table.header)) if k != j)])
    blank = [""] * len(table)
    return replace(
        table, header=["", *table.header], cells=[blank, *table.cells], positions=[0, *table.positions]
    )


def _without_remarks(table: Table) -> Table:
    """Where the columns are jobs, leave out those of text and of totals."""
    kept = [0, *(j for j in table.unused() if j and _holds_times(table, j, JOB))]
    table.notes += [f"column {table.heading(j)} ignored" for j in range(len(table.header)) if j not in kept]
    table.left_out |= {table.name_of(j): table.cells[j] for j in range(len(table.header)) if j not in kept}
    return _select(table, kept)


def _job_labels(table: Table) -> list[str]:
    column = table.find(JOB, fits=lambda j: j == 0) if not table.is_transposed else None
    if column is None or not any(table.cells[0]):
        table.used[0] = MACHINE.name if table.is_transposed else JOB.name
    if column is None and not any(table.cells[0]):
        return [str(j) for j in range(1, len(table) + 1)]
    labels, first_rows = table.labels(column or 0), dict[str, int]()
    for row, label in enumerate(labels):
        if first_rows.setdefault(label, row) < row:
            raise table.error(
                row,
                0,
                f"{listing([label])} appears twice. Give each its own name; if each row is an operation "
                "and each column a machine that could do it, set layout=alternatives.",
            )
    return labels


def machine_columns(table: Table) -> list[int]:
    """Mark the free columns that hold times as read, and return them."""
    for column in (RELEASE, DUE, WEIGHT):
        table.find(column)
    columns = [j for j in table.unused() if j and _holds_times(table, j, MACHINE)]
    # Beside M1, M2 and M3, a column of another name is no machine.
    numbered = {j for j in columns if is_named_like(MACHINE, [table.header[j]])}
    if 2 * len(numbered) > len(columns):
        columns = [
            j for j in columns if j in numbered or not table.header[j] or table.header[j][-1].isdigit()
        ]
    if not columns:
        raise NoTimesError(
            f"{table.grid.place}: there is no column of times. Check that it is the right file."
        )
    unnamed = [j for j in columns if not table.header[j]]
    if 0 < len(unnamed) < len(columns):
        row = next(i for i, cell in enumerate(table.cells[unnamed[0]]) if cell)
        raise table.error(
            row, unnamed[0], "this number belongs to no machine. Name the machine, or remove it."
        )
    table.used.update(dict.fromkeys(columns, ""))
    return columns


def _holds_times(table: Table, j: int, kind: Column) -> bool:
    heading, cells = table.header[j], [cell for cell in table.cells[j][:200] if cell.lower() not in NOTHING]
    if is_named_like(kind, [heading]):
        return True
    if (
        is_total(heading)
        or is_row_number(heading)
        or JOB.rank(heading)
        or _REMARK.rank(heading)
        or _REMARK.is_within(heading)
    ):
        return False
    # "2h" and "#REF!" count, so that they get a message and the machine is not dropped as a remark.
    times = sum(
        (looks_numeric(cell) or re.match(r"[\d=]|#[A-Z]", cell) is not None) and not looks_like_date(cell)
        for cell in cells
    )
    return 2 * times >= len(cells) > 0 or (not cells and any(map(looks_numeric, table.cells[j])))


def _check_size(table: Table, size: Size, machines: int) -> None:
    if sorted((len(table), machines)) == sorted((size.jobs, size.machines)):
        table.notes.insert(1, f"{size.line} gives the size")
        return
    last = table.grid.row_name(-1)
    is_like_a_row = all(len(row) == 2 and is_numbers(row) for row in table.grid.rows)
    way_out = ", or set size_line=false if it holds times" if is_like_a_row else ""
    raise ValueError(
        f"{table.grid.place}, {size.line}: the size line promises {count(size.jobs, 'job')} on "
        f"{count(size.machines, 'machine')}, but up to {last} there are times for {len(table)} "
        f"on {machines}. Check that the file is whole, or mend the size line{way_out}."
    )
