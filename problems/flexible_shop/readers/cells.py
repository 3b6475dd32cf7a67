"""Cells that name things, alone or in a list, and columns that a table may lack."""

import re
from collections.abc import Callable, Container, Iterable, Sequence
from graphlib import CycleError, TopologicalSorter

import numpy as np

from ....toolboxes.jit import Floats
from ...references import index_of
from ...tables import Column, Table, quote
from ...tables.cells import number_twin
from ...tables.wording import suggestion

_BLANK = {"", "-", "–", "—", "n/a"}


def is_blank(cell: str) -> bool:
    """Whether a cell of names holds none."""
    return cell.lower() in _BLANK


def members(cell: str, known: Container[str] = ()) -> list[str]:
    """The names in "A|B", "A, B", "['A', 'B']" or "[4 5]". A known name stays whole."""
    if cell in known:
        return [cell]
    is_bracketed = re.fullmatch(r"\[.*\]|\([^()]*\)|\{.*\}", cell) is not None
    inner = cell[1:-1].strip() if is_bracketed else cell
    parts = inner.split("|") if "|" in inner else re.split("[,;]", inner)
    if len(parts) == 1 and inner not in known:
        words = re.findall(r"'[^']*'|\S+", inner)
        are_numbered = is_bracketed and all(word[-1].isdigit() or word[-1] == "'" for word in words)
        parts = words if are_numbered or all(word in known for word in words) else parts
    names = (re.sub(r"""^(['"])(.*)\1$""", r"\2", part.strip()) for part in parts)
    return list(dict.fromkeys(name for name in names if name and (name in known or not is_blank(name))))


class Names:
    """Labels with their places, found whatever their case."""

    def __init__(self, noun: str, home: str, labels: Sequence[str] = ()) -> None:
        self.noun, self.home, self.labels = noun, home, list(labels)
        self._index = index_of(labels)

    def __contains__(self, label: object) -> bool:
        return label in self._index or str(label).casefold() in self._index

    def place(self, label: str) -> int:
        """The place of a label, which must be known."""
        place = self._index.get(label, self._index.get(label.casefold()))
        if place is None:
            hint = suggestion(label, self.labels[:2000]) or " Add it there, or mend this cell."
            raise ValueError(f"{self.noun} {quote(label)} is not among the {self.home}.{hint}")
        return place

    def places(self, cell: str) -> list[int]:
        """The places of a list of labels."""
        return [self.place(label) for label in members(cell, self)]

    def add(self, label: str) -> int:
        """The place of a label, which may be new: "saw" is the "Saw" above, though "a" is not "A"."""
        key = label.casefold() if len(label) > 1 else label
        if key not in self._index:
            self._index[key] = len(self.labels)
            if twin := number_twin(label):
                self._index[twin] = len(self.labels)
            self.labels.append(label)
        return self._index[key]


def optional_texts(table: Table, column: Column) -> list[str]:
    """A column of names, with "" for a blank or where the table lacks it."""
    if table.find(column) is None:
        return [""] * len(table)
    return ["" if is_blank(cell) else cell for cell in table.texts(column)]


def optional_numbers(table: Table, column: Column, default: float) -> Floats:
    """A column of numbers, with the default for a blank or where the table lacks it."""
    if table.find(column) is None:
        return np.full(len(table), default)
    return table.numbers(column, default=default)


def optional_times(table: Table, column: Column) -> Floats:
    """A column of lengths of time, with NaN for a blank or where the table lacks it."""
    return np.full(len(table), np.nan) if table.find(column) is None else table.times(column, default=np.nan)


def counts(table: Table, column: Column, default: float = np.nan) -> list[int]:
    """A column that says how many there are of something."""
    numbers = optional_numbers(table, column, default)
    for row in np.flatnonzero(~(numbers >= 1) | (numbers != numbers.round())).tolist():
        raise table.error(row, column, "a count must be a whole number from 1. Mend it, or remove the row.")
    return [int(number) for number in numbers]


def refuse_circle(
    table: Table, column: Column, rows: dict[tuple[int, int], int], name: Callable[[int], str]
) -> None:
    """Refuse pairs of before and after, each given with its row, that lead back to where they began."""
    graph: TopologicalSorter[int] = TopologicalSorter()
    for before, after in rows:
        graph.add(after, before)
    try:
        graph.prepare()
    except CycleError as error:
        circle: Iterable[int] = error.args[1][:12]
        chain = " before ".join(quote(name(member)) for member in circle)
        row = rows[error.args[1][-2], error.args[1][-1]]
        raise table.error(row, column, f"these form a circle: {chain}. Remove one of its links.") from None
