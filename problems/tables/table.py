"""A clean table, with typed access whose errors name the file, sheet, row and column."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, lru_cache
from itertools import chain
from typing import Self, TypeVar

import numpy as np
from numpy.typing import NDArray

from ...toolboxes.text.cells import readings
from .cells import (
    NOTHING,
    StoredNumber,
    check_range,
    fault_of,
    shown_decimal_marks,
)
from .columns import Column, bracketed, rate_unit, stated_unit
from .dates import SECONDS
from .headings import HeadedColumns
from .lengths import length_of, written_units
from .limits import TooLargeError
from .wording import quote

T = TypeVar("T")

_PLAIN = re.compile(r"\d+([.,])(\d\d?|\d{4,})")  # three decimals might be thousands


class Table(HeadedColumns):
    """Columns of text, read as labels, numbers or times."""

    def texts(self, column: Column | int) -> list[str]:
        """The cells of a column as they are, empty ones too."""
        return [str(cell) for cell in self._sound_cells(self.position(column))]

    def _sound_cells(self, j: int) -> list[str]:
        cells = self.cells[j]
        if any(fault_of(cell) for cell in set(cells) if not cell[:1].isdigit()):
            row = next(i for i, cell in enumerate(cells) if fault_of(cell))
            raise self.error(row, j, str(fault_of(cells[row])))
        return cells

    def parse(self, column: Column | int, parser: Callable[[str], T]) -> list[T]:
        """Read each cell with a function, whose ValueError is given the cell's place."""
        j = self.position(column)
        cells = self._sound_cells(j)
        values: list[T] = []
        try:
            for cell in cells:
                values.append(parser(cell))
        except ValueError as error:
            kind = TooLargeError if isinstance(error, TooLargeError) else ValueError
            raise kind(*self.error(len(values), j, str(error)).args) from None
        return values

    def labels(self, column: Column | int, *, unique: bool = False) -> list[str]:
        """The cells of a column of names, of which none may be empty."""
        labels = self.texts(column)
        seen: set[str] = set()
        for i, label in enumerate(labels):
            if not label:
                raise self.error(i, column, "the name is missing. Fill it in, or remove the row.")
            if unique and label in seen:
                raise self.error(i, column, f"{quote(label)} appears twice. Give each its own name.")
            seen.add(label)
        self.grid.warn_of_lookalikes(labels)
        return labels

    def numbers(
        self, column: Column | int, *, default: float | None = None, negative: bool = False
    ) -> NDArray[np.float64]:
        """A column of finite numbers. An empty cell is the default, or an error if there is none."""

        @lru_cache(maxsize=None, typed=True)
        def parse(cell: str) -> float:
            if default is not None and cell.lower() in NOTHING:
                return default
            return self.number(cell, negative=negative)

        if re.search(r"\d", bracketed(self.header[j := self.position(column)])):
            self._doubt_unit(j)  # "Quantity (1000)", "Time (h per 100)"
        return np.array(self.parse(j, parse), dtype=np.float64)

    def _doubt_unit(self, j: int) -> None:
        """A column of numbers whose unit cannot be applied is a guess, unless the user has named it."""
        named = list(self.grid.options.headings.values())
        if not self.is_among(j, named) and any(map(readings, self.cells[j])):
            self.guessed.add(j)
            self.unknown_units.add(j)

    def times(
        self, column: Column | int, *, default: float | None = None, negative: bool = False
    ) -> NDArray[np.float64]:
        """A column of `numbers` in the instance's unit of time, whichever its heading states."""
        self.note_unit(column)
        numbers = self.numbers(column, default=default, negative=negative)
        return self.in_one_unit(column, numbers)

    def unit(self, column: Column | int) -> str | None:
        """The unit of time that a column's heading, or the row of units below it, states."""
        j = self.position(column)
        return self._rate_unit(j) or stated_unit(self.header[j]) or self.units.get(self.positions[j])

    def _rate_unit(self, j: int) -> str | None:
        """The unit of time of a column such as "Pieces per hour" that is read as the time for one piece."""
        return rate_unit(self.header[j]) if self.used.get(j) == "unit_time" else None

    def note_unit(self, column: Column | int) -> None:
        """Let a column's unit be the instance's, if that has none yet. Cells may all state their own."""
        self.timed.add(j := self.position(column))
        if unit := self.unit(j):
            self.grid.units.append(unit)
        elif self.used[j] and not (self.grid.units or self.grid.options.time_unit):
            cells = {cell for cell in self.cells[j] if cell.lower() not in NOTHING}
            if cells and all(map(written_units, cells)):
                units = {name for cell in cells for _, name in written_units(cell)}
                self.grid.units.append(unit := min(units, key=SECONDS.__getitem__))
                self.grid.guess(
                    "time_unit",
                    f"all times are counted in {unit}, as in column {self.heading(j)}, also those without "
                    f"a unit. If that is meant, set time_unit={unit}.",
                )

    def scale(self, column: Column | int) -> float:
        """A column's unit in that of the instance, which is `time_unit` or else the first one stated."""
        j, unit = self.position(column), self.unit(column)
        if unit is None and bracketed(self.header[j]):
            self._doubt_unit(j)  # "Time (shifts)"
        if unit is None:
            return 1
        self.grid.units.append(unit)
        wanted = self.grid.options.time_unit or self.grid.units[0]
        if unit != wanted:
            self.notes.append(f"column {self.heading(j)} converted to {wanted}")
        return SECONDS[unit] / SECONDS[wanted]

    def in_one_unit(self, column: Column | int, numbers: NDArray[np.float64]) -> NDArray[np.float64]:
        """Convert the numbers of a column. Defaults, dates and times such as 1:30 need no conversion."""
        cells = self.cells[j := self.position(column)]
        if self._rate_unit(j):
            for row in np.flatnonzero(numbers == 0).tolist():
                raise self.error(row, j, "at a rate of 0 nothing is ever done. Mend it, or remove the row.")
            self.notes.append(f"column {self.heading(j)} taken as a rate")
            return self.scale(j) / numbers
        if (scale := self.scale(column)) == 1:
            return numbers
        plain = [isinstance(cell, StoredNumber) or bool(readings(cell)) for cell in cells]
        return np.where(plain, np.round(numbers * scale, 12), numbers)

    def number(self, cell: str, *, negative: bool = False) -> float:
        """One number, by the table's decimal mark. For use inside a function given to `parse`."""
        if len(cell) < 12 and cell.isdecimal():
            return float(cell)
        if not cell:
            raise ValueError("the number is missing. Fill it in; write 0 if there is none.")
        return check_range(self._value(cell), cell, negative=negative)

    def _value(self, cell: str) -> float:
        options = self.grid.options
        if isinstance(cell, StoredNumber):
            return float(cell)
        if (plain := _PLAIN.fullmatch(cell)) and options.decimal in (None, plain[1]):
            return float(cell.replace(",", "."))
        if (length := length_of(cell, self.grid)) is not None:
            return length
        values = readings(cell)
        if options.decimal and values and options.decimal not in values:
            raise ValueError(
                f"{quote(cell)} is not a number with decimal={quote(options.decimal)}. Mend either."
            )
        if not values:
            raise ValueError(
                fault_of(cell) or f"{quote(cell)} is not a number. Write digits alone, such as 2 or 2.5."
            )
        if len(set(values.values())) == 1:
            return values.popitem()[1]
        marks = {options.decimal} if options.decimal else self._decimal_marks
        if not marks and "." in cell and self.grid.delimiter in (",", " "):
            marks = {"."}
        if len(marks) != 1:
            small, large = sorted(values.values(), key=abs)
            raise ValueError(
                f"{quote(cell)} could be {small:g} or {large:g}. Set decimal=point or decimal=comma."
            )
        return values[min(marks)]

    @cached_property
    def _decimal_marks(self) -> set[str]:
        """The marks seen in columns of numbers; a label such as 1.1 proves nothing."""
        labels = ("job", "machine", "operation")
        columns = (column for j, column in enumerate(self.cells) if self.used.get(j) not in labels)
        return shown_decimal_marks(chain.from_iterable(columns))

    def transposed(self) -> Self:
        """The table with its first column as the header. Errors still name the source's rows and columns."""
        rows = list(zip(self.header, *zip(*self.cells, strict=True), strict=True))
        header, *rest = rows
        return replace(
            self,
            header=list(header),
            cells=[[row[j] for row in rest] for j in range(len(header))],
            lines=self.positions[1:],
            positions=[self.lines[0] - 1, *self.lines],
            used={},
            units={},
            is_transposed=True,
        )
