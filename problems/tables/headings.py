"""Finding the columns of a table by their headings, and remembering what each was read as."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from .advice import PLACEHOLDER, columns_option, likely_headings
from .columns import Column, spelling
from .grid import Grid
from .wording import listing, quote


@dataclass(eq=False)
class HeadedColumns:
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
    unknown_units: set[int] = field(default_factory=set)  # those of them whose brackets were passed over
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
