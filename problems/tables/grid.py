"""The cells of one file, sheet or DataFrame, before anything is known about their layout."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Any, Self

from ...toolboxes.text.labels import lookalikes
from .cells import fault_of, looks_numeric
from .dates import DAY_ZERO
from .limits import MAX_CELLS, check_limit
from .options import ReadOptions
from .wording import quote

_RULER = re.compile(r"[-+=_*: ]{3,}|```\w*")


@dataclass(eq=False)
class SourceState:
    """What all grids of one source share. A guess is made once, and holds for all of them."""

    options: ReadOptions = field(default_factory=ReadOptions)  # as given; a grid has those that apply to it
    grids: list["Grid"] = field(default_factory=list)
    read: list[Any] = field(default_factory=list)  # the tables that were cut from them
    guesses: dict[str, str] = field(default_factory=dict)  # warnings, by the option that settles each
    time_format: str | None = None
    has_day_numbers: bool | None = None


@dataclass(eq=False)
class Grid:
    """Rows of clean cells. No row is empty or a comment, and none ends in an empty cell."""

    name: str
    place: str  # how a message names it
    options: ReadOptions
    rows: list[list[str]] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)  # by row: its number in the source
    delimiter: str | None = None  # None unless it is a text file
    header: bool | None = None  # whether the first row is a header, if the source knows
    notes: list[str] = field(default_factory=list)  # what the user should be told
    warnings: dict[str, tuple[str, ...]] = field(default_factory=dict)  # each with what `ignore` must name
    units: list[str] = field(default_factory=list)  # of the times read so far, in all grids of the instance
    merged: list[tuple[range, range]] = field(default_factory=list)  # lines and columns, both from 1
    day_zero: datetime = DAY_ZERO
    source: SourceState = field(default_factory=SourceState, repr=False)
    former_names: tuple[str, ...] = ()  # the first is the one that its author knows
    is_assigned: bool = False  # whether an option has said which of our tables it is
    is_hidden: bool = False  # a hidden sheet, whose cells were not read
    has_row_numbers: bool = False  # its first column is the unnamed index of whole numbers of a DataFrame
    read_as: str = ""  # our name for it, once it is taken

    @property
    def names(self) -> tuple[str, ...]:
        """All names by which an option can call it."""
        return (*self.former_names, self.name)

    def assign(self, name: str) -> None:
        """Make it our table of this name."""
        self.former_names, self.name, self.is_assigned = self.names, name, True

    def fill(self, numbered_rows: Iterable[tuple[int, list[str]]]) -> Self:
        """Take in the rows of the source, each with its number."""
        cells = 0
        for line, row in numbered_rows:
            cells += len(row)
            check_limit(self.place, cells, MAX_CELLS, "cells or more")
            while row and not row[-1]:
                row.pop()
            if row and (row[0][:1].isalnum() or not _RULER.fullmatch("".join(row))):
                self.rows.append(row)
                self.lines.append(line)
        return self

    def drop_comments(self) -> Self:
        """Remove comments, but keep a header and labels that merely begin with #."""
        marked = [i for i, row in enumerate(self.rows) if row[0].startswith(("#", "//"))]
        marked = [i for i in marked if not fault_of(self.rows[i][0])]
        if not marked:
            return self
        width = Counter(map(len, reversed(self.rows))).most_common(1)[0][0]
        full = [i for i in marked if len(self.rows[i]) >= width > 1]
        data = [i for i in full if looks_numeric(self.rows[i][-1]) or self.delimiter != " "]
        labels = [i for i in data if re.match(r"#\w", self.rows[i][0])]
        if 2 * len(labels) < len(self.rows) - len(marked) + len(labels):
            labels = [i for i in labels if self.delimiter != " " and self.rows[i][0][1].isdigit()]
        dropped = set(marked) - set(labels) - {i for i in data[:1] if self._is_marked_header(i)}
        for i in sorted(dropped.intersection(data))[:3]:
            if any(map(looks_numeric, self.rows[i])):
                self.notes.append(f"{self.row_name(i)} skipped as a comment")
                if self.delimiter != " " and re.match(r"#\w", self.rows[i][0]):
                    begins = f"{self.row_name(i)} begins with {quote(self.rows[i][0])}"
                    self.warn(f"{begins}, and is left out as a comment.", "comments")
        return self.part(i for i in range(len(self.rows)) if i not in dropped)

    def _is_marked_header(self, i: int) -> bool:
        """Whether row i is a header such as "#,Saw,Mill" or "# job,machine,duration"."""
        row, below = self.rows[i], self.rows[i + 1 : i + 2]
        is_first = all(len(above) < len(row) or above[0].startswith("#") for above in self.rows[:i])
        if not (is_first and below) or any(map(looks_numeric, row)) or below[0][0].startswith("# "):
            return False
        return self.delimiter != " " and any(map(looks_numeric, below[0]))

    def part(self, rows: Iterable[int]) -> Self:
        """The same grid with only these rows. It shares the notes."""
        kept = list(rows)
        return replace(self, rows=[self.rows[i] for i in kept], lines=[self.lines[i] for i in kept])

    def line_name(self, line: int) -> str:
        """What the user's editor calls a line: "line 14" or "row 14"."""
        return f"{'line' if self.delimiter else 'row'} {line}"

    def row_name(self, row: int) -> str:
        """What the user's editor calls one of `rows`."""
        return self.line_name(self.lines[row])

    def warn(self, message: str, *words: str) -> None:
        """Say that the plan may be wrong for what this grid holds, unless `ignore` names all the words."""
        self.warnings[f"{self.place}: {message}"] = words

    def guess(self, option: str, message: str) -> None:
        """Warn of a guess that this option would settle, unless the source has such a warning already."""
        self.source.guesses.setdefault(option, f"{self.place}: {message}")

    def warn_of_lookalikes(self, labels: Iterable[str]) -> None:
        """Warn of two labels that are most likely one, typed in two ways."""
        if twins := lookalikes(labels):
            one, other = map(quote, twins)
            self.warn(f"{one} and {other} look alike, but count as two. Write them the same.", "lookalikes")

    def error(self, row: int, message: str) -> ValueError:
        """An error that names the file, the sheet and the row."""
        return ValueError(f"{self.place}, {self.row_name(row)}: {message}")
