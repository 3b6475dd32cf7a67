"""The order of the rows along a route: that of a column of operation numbers, or else their own."""

import re
from collections.abc import Sequence
from contextlib import suppress
from itertools import groupby
from statistics import mode

from ...tables import OPERATION, Column, Table
from ...tables.cells import fault_of

# Any of these may give the order along a route, and any may hold something else, such as "Drilling".
STEPS = (
    Column(OPERATION.name, ("sequence", "seq", "operation sequence", "op seq", "operation order", "step")),
    Column(OPERATION.name, ("sequence order", "op order", "task order", "routing step", "process step")),
    OPERATION,
)
_MAYBE_STEPS = Column(OPERATION.name, ("order", "position", "pos", "stage", "process"))
_PARTS = re.compile(r"(?<=\d)(?:[-_]|[-_ ]?op?)(?=\d)")  # what parts the numbers of "O2_1" and "J2-O1"


class RouteOrder:
    """Sorts the rows of a table of operations.

    Attributes:
        column: The column of operation numbers, if there is one.
        fact: What the reading says of the order.
    """

    def __init__(self, table: Table, owners: Sequence[str], *, is_needed: bool = True) -> None:
        """Find the numbers, given each row's job. Unless they are needed, a word among them is no error."""
        self.column: int | None = None
        self.fact, self._numbers = "routes in row order", list[list[float]]()
        if (column := _step_column(table, owners)) is None:
            return
        table.used[column] = OPERATION.name
        cells = [cell.lower() for cell in table.texts(column)]
        prefixes = {(owner, _prefix(cell)) for owner, cell in zip(owners, cells, strict=True)}
        are_coded = all(prefix for _, prefix in prefixes)
        if are_coded and len(prefixes) > len(set(owners)):
            return  # "K1" and "Z1" in one route are names

        def numbers(cell: str) -> list[float]:
            text = cell.lower().removeprefix(_prefix(cell) if are_coded else usual)
            return [table.number(part) for part in _PARTS.split(text)]

        usual = _usual_prefix(cells)
        with suppress(*() if is_needed else (ValueError,)):
            self._numbers, self.column = table.parse(column, numbers), column
            self.fact = f"routes in the order of column {table.heading(column)}"

    def steps(self, rows: Sequence[int]) -> list[list[int]]:
        """The rows of one route in their order, with those that have the same number together."""
        if self.column is None:
            return [[row] for row in rows]
        number = self._numbers.__getitem__
        return [list(step) for _, step in groupby(sorted(rows, key=number), number)]


def _prefix(cell: str) -> str:
    """What stands before the number in "Op 10"."""
    return re.split(r"\d", cell.lower(), maxsplit=1)[0]


def _usual_prefix(cells: list[str]) -> str:
    return mode([_prefix(cell) for cell in cells[:200] if cell] or [""])


def _are_numbered(cells: list[str]) -> bool:
    form = re.compile(re.escape(_usual_prefix(cells)) + r"\d[\d.,e+]*")
    numbered = (form.fullmatch(_PARTS.sub("", cell.lower())) or fault_of(cell) for cell in cells)
    return 2 * sum(map(bool, numbered)) > sum(map(bool, cells))


def _step_column(table: Table, owners: Sequence[str]) -> int | None:
    def tells_steps_apart(j: int) -> bool:
        return len(set(zip(owners, table.cells[j], strict=True))) == len(table)

    for kind in (*STEPS, _MAYBE_STEPS):
        ranks = {j: kind.rank(table.header[j], table.grid.options.headings) for j in table.unread()}
        for j in sorted((j for j in ranks if ranks[j] is not None), key=lambda j: ranks[j] != 0):
            fits = kind is not _MAYBE_STEPS or tells_steps_apart(j)
            is_named = ranks[j] == 0 and any(cell[-1:].isdigit() for cell in table.cells[j])
            if is_named or (fits and _are_numbered(table.cells[j])):
                return j
    within = [j for j in table.unused() if STEPS[0].is_within(table.header[j])]
    within = [j for j in within if tells_steps_apart(j) and _are_numbered(table.cells[j])]
    if len(within) != 1:
        return None
    table.guessed.add(within[0])
    return within[0]
