"""What the formats share: cells that come one by one, and numbers whose format gives their type."""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import lru_cache

from ..cells import to_cell
from ..dates import DAY_ZERO
from ..grid import Grid
from ..limits import MAX_CELLS, MAX_ROWS, check_limit
from ..options import ReadOptions
from ..wording import quote

_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[(?!h+]|m+]|s+])[^]]*]|general|standard|[ap]m?/pm?')
_MOST_COLUMNS = 16_384  # as many as a worksheet has
_LONGEST_DURATION = 1000  # in days; a larger number that shows only its time of day is a date


@dataclass
class Book:
    """A workbook that is being read."""

    place: str
    options: ReadOptions
    day_zero: datetime = DAY_ZERO
    cells: int = 0  # so far, with those that merges cover
    hidden: list[Grid] = field(default_factory=list)  # the sheets that were passed over, without cells

    def sheet(self, name: str, is_visible: bool) -> "Sheet | None":
        """A sheet to fill, unless it is hidden and nobody has asked for it."""
        if is_visible or name in (self.options.sheet, *self.options.table_names.values()):
            return Sheet(self, name)
        self.hidden.append(Grid(name, f"{self.place}, sheet {quote(name)}", self.options, is_hidden=True))
        return None

    def count(self, cells: int) -> None:
        """Refuse more cells than the limit, before they take memory."""
        self.cells += cells
        check_limit(self.place, self.cells, MAX_CELLS, "cells or more")

    def number(self, value: float, form: str) -> str:
        """A number as what its format makes it: a date, a length of time, a label such as 007, or itself."""
        if letters := _time_letters(form):
            with suppress(OverflowError, ValueError):
                days = timedelta(milliseconds=round(value * 86_400_000))
                if value < 1 or (
                    value < _LONGEST_DURATION and letters & {"h", "s", "["} and "y" not in letters
                ):
                    return to_cell(days)
                # Excel counts a 29th of February 1900.
                return to_cell(self.day_zero + days + timedelta(value < 60 and self.day_zero == DAY_ZERO))
        if form.startswith("00") and not form.strip("0") and value % 1 == 0:
            return str(int(value)).zfill(len(form))
        return to_cell(value)


@lru_cache(maxsize=1024)
def _time_letters(form: str) -> set[str]:
    return set(_LITERALS.sub("", form.lower()).split(";")[0]) & set("ymdhs[")


@dataclass
class Sheet:
    """The cells of a sheet by row and column, both from 1."""

    book: Book
    name: str
    rows: dict[int, dict[int, str]] = field(default_factory=lambda: defaultdict(dict))
    merged: list[tuple[range, range]] = field(default_factory=list)

    def put(self, row: int, column: int, cell: str) -> None:
        """Take in a cell."""
        if cell:
            self.book.count(1)
            if row > MAX_ROWS or column > _MOST_COLUMNS:
                check_limit(self.book.place, row, MAX_ROWS, "rows or more")
                check_limit(self.book.place, column, _MOST_COLUMNS, "columns or more")
            self.rows[row][column] = cell

    def merge(self, rows: range, columns: range) -> None:
        """Take in a merged range, after its first cell."""
        if columns.start in self.rows.get(rows.start, ()):
            self.book.count(min(len(rows), len(self.rows)))
            self.merged.append((rows, columns))

    def grid(self) -> Grid:
        """All that was taken in."""
        book = self.book
        place = f"{book.place}, sheet {quote(self.name)}"
        grid = Grid(self.name, place, book.options, merged=self.merged, day_zero=book.day_zero)
        return grid.fill(self._whole_rows()).drop_comments()

    def _whole_rows(self) -> Iterator[tuple[int, list[str]]]:
        for number in sorted(self.rows):
            cells = self.rows.pop(number)
            yield number, [cells.get(column, "") for column in range(1, max(cells) + 1)]
