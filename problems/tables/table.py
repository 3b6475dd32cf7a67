"""A clean table, with typed access whose errors name the file, sheet, row and column."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from itertools import chain
from typing import Self, TypeVar

import numpy as np
from numpy.typing import NDArray

from ...toolboxes.text.cells import readings
from .advice import PLACEHOLDER, columns_option, likely_headings
from .cells import (
    NOTHING,
    StoredNumber,
    check_range,
    fault_of,
    shown_decimal_marks,
)
from .columns import Column, bracketed, rate_unit, spelling, stated_unit
from .dates import SECONDS
from .grid import Grid
from .lengths import length_of, written_units
from .limits import TooLargeError
from .wording import listing, quote

T = TypeVar("T")

_PLAIN = re.compile(r"\d+([.,])(\d\d?|\d{4,})")  # three decimals might be thousands


@dataclass(eq=False)
class Table:
    """Columns of text under a header. Wherever a method takes a column, its position serves too."""

    grid: Grid
    header: list[str]  # by column; "" where it has no name
    cells: list[list[str]]  # by column, then by row
    lines: list[int]  # by row: its number in the source
    positions: list[int]  # by column: its number in the source
    notes: list[str] = field(default_factory=list)
    used: dict[int, str] = field(default_factory=dict)  # the columns that were read, and as what
    is_transposed: bool = False
    left_out: dict[str, list[str]] = field(default_factory=dict)  # columns that were cut off, by heading
    units: dict[int, str] = field(default_factory=dict)  # by number in the source: what a row of units says
    guessed: set[int] = field(default_factory=set)  # columns known only by a part of their headings
    asked: dict[str, None] = field(default_factory=dict)  # our names for the columns that were looked for
    timed: set[int] = field(default_factory=set)  # the columns that were read as times
    jobs: Sequence[str] = ()  # by row: its job, if the table gives the jobs' terms
    can_keep: bool = False  # whether `keep` can carry its columns through
    kept: set[int] = field(default_factory=set)  # the columns that are carried through

    def __len__(self) -> int:
        return len(self.lines)

    def find(self, column: Column, *, fits: Callable[[int], bool] = lambda j: True) -> int | None:
        """The position of a column, or None if the table lacks it.

        Failing a heading of its own, it is the only free column that has its name within a longer heading
        and that `fits`. So ask for "unit time" before "time".
        """
        options = self.grid.options
        headings, self.asked[column.name] = options.headings, None
        ranks = {
            j: rank
            for j, heading in enumerate(self.header)
            if (rank := column.rank(heading, headings)) is not None
            and self.used.get(j, "") in ("", column.name)
            and not self.is_among(j, options.ignored)
        }
        if not ranks:
            return None if column.name in headings else self._find_within(column, fits)
        first, *rivals = (j for j in ranks if ranks[j] == min(ranks.values()))
        if not all(self._agree(first, rival, column.label) for rival in rivals):
            names = [self.header[j] for j in (first, *rivals)]
            way_out = f"Set {columns_option([(self.grid, column.name, names[0])])}, or name the other."
            raise ValueError(
                f"{self.grid.place}: each of the columns {listing(names)} could be the {column.name}. "
                + (way_out if len(set(map(spelling, names))) > 1 else "Rename or remove all but one.")
            )
        self.used[first] = column.name
        return first

    def _find_within(self, column: Column, fits: Callable[[int], bool]) -> int | None:
        if known := [j for j, name in self.used.items() if name == column.name]:
            return known[0]
        found = [j for j in self._within(column) if fits(j)]
        if len(found) != 1:
            return None
        self.used[found[0]] = column.name
        self.guessed.add(found[0])
        self.notes.append(f"column {self.heading(found[0])} taken as {column.name}")
        return found[0]

    def _within(self, column: Column) -> list[int]:
        claimed = set(map(spelling, self.grid.options.headings.values()))
        free = [j for j in self.unused() if spelling(self.header[j]) not in claimed]
        return [j for j in free if column.is_within(self.header[j])]

    def _agree(self, a: int, b: int, as_labels: bool) -> bool:
        """Whether column b is the same as a, or follows from it as a product does from its order."""
        one, other = self.cells[a], self.cells[b]
        return one == other or (as_labels and len(set(one)) == len(set(zip(one, other, strict=True))))

    def position(self, column: Column | int) -> int:
        """The position of a column that must be there."""
        if isinstance(column, int):
            self.used.setdefault(column, "")
            return column
        return self.require([column])[0]

    def require(self, columns: Sequence[Column]) -> list[int]:
        """The positions of columns that must be there. A refusal gives the option that names all of them."""
        found = {column: self.find(column) for column in columns}
        if not (missing := [column for column in columns if found[column] is None]):
            return [j for j in found.values() if j is not None]
        free = {self.header[j]: self.cells[j] for j in self.unused() if self.header[j]}
        headings = likely_headings(missing, free)
        fault = f"there is no column {quote(missing[0].name)} among {listing(self.header, 30)}"
        if rivals := [self.header[j] for j in self._within(missing[0])]:
            fault = f"each of the columns {listing(rivals)} could be the {missing[0].name}"
        pairs = zip(missing, headings, strict=True)
        option = columns_option([(self.grid, column.name, heading) for column, heading in pairs])
        way_out = f"say which it is with {option}" if PLACEHOLDER in headings else f"if it fits, set {option}"
        raise ValueError(f"{self.grid.place}: {fault}. Add it{f', or {way_out}' if free else ''}.")

    def unread(self) -> list[int]:
        """The columns that nobody has asked for yet, less those of the option `ignore`."""
        ignored = self.grid.options.ignored
        return [j for j in range(len(self.header)) if j not in self.used and not self.is_among(j, ignored)]

    def unused(self) -> list[int]:
        """The `unread` columns that may be taken by a guess, which those of the option `keep` may not."""
        return [j for j in self.unread() if not self.is_among(j, self.grid.options.kept)]

    def name_of(self, j: int) -> str:
        """What an option calls a column: its heading, or "column 4" if it has none of its own."""
        is_own = self.header[j] and self.header.count(self.header[j]) == 1
        return self.header[j] if is_own else f"column {self.positions[j]}"

    def is_among(self, j: int, names: Sequence[str]) -> bool:
        """Whether an option's list names a column."""
        return any(
            spelling(name) in (spelling(self.header[j]), f"column{self.positions[j]}") for name in names
        )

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

        return np.array(self.parse(column, parse), dtype=np.float64)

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
        remark, named = bracketed(self.header[j]), self.grid.options.headings.values()
        is_unknown = remark and (unit is None or re.search(r"\d", remark))  # "(shifts)", "(h per 100)"
        if is_unknown and not self.is_among(j, list(named)) and any(map(readings, self.cells[j])):
            self.guessed.add(j)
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

    def error(self, row: int, column: Column | int | None, message: str) -> ValueError:
        """An error that names the place of a row (from 0) or of a cell."""
        j = None if column is None else self.position(column)
        if self.is_transposed:
            line = [] if j is None else [self.grid.line_name(self.positions[j])]
            parts = [*line, f"column {quote(self.cells[0][row]) if self.cells[0][row] else self.lines[row]}"]
        else:
            parts = [
                self.grid.line_name(self.lines[row]),
                *([] if j is None else [f"column {self.heading(j)}"]),
            ]
        return ValueError(f"{self.grid.place}, {', '.join(parts)}: {message}")

    def heading(self, column: int) -> str:
        """What a message calls a column: its quoted name, or its number."""
        return quote(self.header[column]) if self.header[column] else str(self.positions[column])
