"""The tables of one source: which is which, and the line that says what was read."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from .advice import list_option
from .cells import is_whole
from .columns import Column, names_a_rule, spelling, stem
from .files import is_scratch
from .grid import Grid, SourceState
from .header import cut_table, find_top, most_named, named_header
from .layouts import read_layout
from .naming import assign_tables, called, check_names, has_heading, own_options
from .options import ReadOptions
from .table import Table
from .unread import guessed_warning, unread_warning
from .wording import listing, quote, suggestion

_MAIN_TABLES = ("operations", "batches")


@dataclass(eq=False)
class Tables:
    """The tables of one instance. It remembers what was asked for, to tell the user about the rest."""

    name: str
    place: str
    options: ReadOptions
    grids: list[Grid]
    taken: list[Grid] = field(default_factory=list)
    read: list[Table] = field(default_factory=list)
    ignored: list[Grid] = field(default_factory=list)  # what the `ignore` option has set aside
    hidden: list[Grid] = field(default_factory=list)
    source: SourceState = field(default_factory=SourceState)

    def put_in_force(self, **options: Any) -> None:
        """Change options, and apply those that name tables and columns, or a layout."""
        self.options = self.source.options = replace(self.options, **options)
        if options.keys() & {"tables", "columns"}:
            assign_tables(self.place, self.grids, self.options)
        for grid in self.grids:
            grid.options = own_options(grid, self.grids, self.options)
        self._set_aside()
        self.source.grids = self.grids
        if options.get("layout") is not None:
            main = self.main_grid("operations", "times", "processing times", "durations")
            self.taken.remove(main)
            if (grids := read_layout(main)) != [main]:
                self.grids = [*grids, *(grid for grid in self.grids if grid is not main)]
                self.put_in_force(sheet=None)

    def _set_aside(self) -> None:
        """Leave out the tables that `ignore` names. A word that heads a column stands for that column."""
        words = [
            word for word in self.options.ignored if not any(has_heading(grid, word) for grid in self.grids)
        ]
        ignored = [
            grid
            for grid in self.free()
            if "*" in grid.options.ignored or spelling(grid.name) in map(spelling, words)
        ]
        if len(ignored) < len(self.grids):
            self.grids = [grid for grid in self.grids if grid not in ignored]
            self.ignored += ignored

    def free(self) -> list[Grid]:
        """The grids that no table has been read from."""
        return [grid for grid in self.grids if grid not in self.taken]

    def named(self, *names: str) -> list[Grid]:
        """The free grids that go by one of these names, alone or as the last word: "week12_jobs"."""
        wanted = Column(names[0].removesuffix("s"), tuple(name.removesuffix("s") for name in names))
        exact = [grid for grid in self.free() if wanted.rank(grid.name) is not None]
        endings = tuple(spelling(name) for name in names)
        longer = [grid for grid in self.free() if stem(grid.name).endswith(endings) and not grid.is_assigned]
        if not any(map(names_a_rule, names)):  # "setup times" are no "times"
            longer = [grid for grid in longer if not names_a_rule(grid.name)]
        assigned = {spelling(grid.name) for grid in exact if grid.is_assigned}
        return [grid for grid in exact if grid.is_assigned or spelling(grid.name) not in assigned] or longer

    def candidates(self) -> list[Grid]:
        """The grids that may hold the main table: the one of the `sheet` option, or all."""
        if self.options.sheet is None:
            return [
                grid for grid in self.free() if grid.is_assigned and grid.name in _MAIN_TABLES
            ] or self.free()
        sheet, names = str(self.options.sheet), [grid.name for grid in self.grids]
        if found := called(self.grids, sheet):
            return found
        if is_whole(sheet) and 1 <= int(sheet) <= len(names):
            return [self.grids[int(sheet) - 1]]
        raise ValueError(
            f"{self.place}: there is no sheet {quote(sheet)} with data, only {listing(names)}."
            + suggestion(sheet, names)
        )

    def holding(self, columns: Sequence[Column]) -> list[Grid]:
        """The candidates for the main table that have all these columns."""
        return [grid for grid in self.candidates() if named_header(grid, columns) is not None]

    def main_grid(self, *names: str, among: Sequence[Grid] = ()) -> Grid:
        """The grid of the main table: the `sheet` option's, the only one, or the one with such a name."""
        grids = list(among or self.candidates())
        if len(grids) > 1:
            grids = [grid for grid in self.named(*names) if grid in grids] or grids
        if len(grids := [grid for grid in grids if grid.is_assigned] or grids) > 1:
            option = f'tables="{names[0]}:NAME"' if names[0] in ("jobs", "transport") else "sheet=NAME"
            raise ValueError(
                f"{self.place}: each of {listing([grid.name for grid in grids])} could hold the {names[0]}. "
                f"Choose one with {option}."
            )
        return self.take(grids[0], names[0])

    def take(self, grid: Grid, name: str) -> Grid:
        """Mark a grid as our table of this name."""
        self.taken.append(grid)
        grid.read_as = name
        return grid

    def main(self, name: str, columns: Sequence[Column], *, synonyms: Sequence[str] = ()) -> Table:
        """The instance's main table, which has these columns, under any name. Ask for it first."""
        holding, named = self.holding(columns), self.named(name, *synonyms)
        hits = {grid: most_named(grid, columns) for grid in self.candidates() if grid not in holding}
        nearly = [grid for grid in named if hits.get(grid, 0) >= max(len(columns) - 1, 2)]
        if nearly and all(is_scratch(grid.name) for grid in holding):
            holding = nearly  # what this lacks is the fault to name
        grids = (
            [grid for grid in holding if grid in named]
            or [grid for grid in holding if named_header(grid, columns, within=False) is not None]
            or holding
            or [grid for grid in hits if grid in named]
            or [grid for grid in hits if hits[grid] == max(hits.values())]
        )
        return self._open(self.main_grid(name, *synonyms, among=grids), columns)

    def optional(
        self,
        name: str,
        columns: Sequence[Column],
        *,
        synonyms: Sequence[str] = (),
        fits: Callable[[Grid], bool] = lambda grid: True,
    ) -> Table | None:
        """A further table: the one of that name, or else the one that has these columns and `fits`."""
        with_columns = [
            grid for grid in self.free() if named_header(grid, columns) is not None and fits(grid)
        ]
        by_synonym = [grid for grid in self.named(name, *synonyms) if grid in with_columns]
        grids = self.named(name) or by_synonym or [grid for grid in with_columns if not grid.is_assigned]
        if len(grids) > 1:
            raise ValueError(
                f"{self.place}: each of {listing([grid.name for grid in grids])} could hold the {name}. "
                f'Call the right one {quote(name)}, and no other, or set tables="{name}:NAME".'
            )
        return self._open(self.take(grids[0], name), columns, may_be_empty=True) if grids else None

    def require(self, name: str, columns: Sequence[Column], *, synonyms: Sequence[str] = ()) -> Table:
        """A further table that must be there."""
        if (table := self.optional(name, columns, synonyms=synonyms)) is None:
            raise ValueError(
                f"{self.place}: there is no table {quote(name)}. Add it as a sheet of the workbook or a file "
                f"of the folder, with the columns {', '.join(column.name for column in columns)}."
            )
        return table

    def _open(self, grid: Grid, columns: Sequence[Column], may_be_empty: bool = False) -> Table:
        top = named_header(grid, columns) if len(columns) > 1 else None
        table = cut_table(grid, find_top(grid, columns)[0] if top is None else top, True, columns)
        self.read.append(table)
        table.require(columns)
        if not len(table) and not may_be_empty:
            raise ValueError(
                f"{grid.place}: there are no rows below the header. Check that the file is whole."
            )
        return table

    def describe(self, *facts: str) -> str:
        """The line that says what was read: these facts, then the reader's notes and what it left out."""
        check_names(self.place, self.source, self.free() + self.hidden, self.ignored)
        parts = [*facts, *(note for grid in self.taken for note in grid.notes)]
        if len(self.grids) > 1:
            parts.append(f"from {listing([grid.names[0] for grid in self.taken])}")
        for table in self.read:
            parts += table.notes
            if table.kept:
                parts.append(f"{listing([table.name_of(j) for j in sorted(table.kept)])} kept")
            if left := [
                table.heading(j)
                for j in range(len(table.header))
                if j not in table.used and j not in table.kept
            ]:
                kind = "row" if table.is_transposed else "column"
                shown = ", ".join(left[:8]) + (f" and {len(left) - 8} more" if len(left) > 8 else "")
                parts.append(f"{kind}{'s' if len(left) > 1 else ''} {shown} ignored")
        if left := [grid.name for grid in self.free() + self.ignored]:
            parts.append(f"table{'s' if len(left) > 1 else ''} {listing(left)} ignored")
        return ", ".join(dict.fromkeys(parts))

    def warnings(
        self, *, advice: str = "", kinds: Mapping[str, Sequence[Column]] | None = None
    ) -> tuple[str, ...]:
        """What may make the plan wrong: all that was not read, the guesses, and the readers' own warnings.

        Args:
            advice: A sentence on what else would read some of what is left out.
            kinds: The tables that could also be read, each with its columns, the likeliest first.
        """
        ignored = set(map(spelling, self.options.ignored))
        unread = [grid for grid in self.free() + self.hidden if spelling(grid.name) not in ignored]
        found = {message: words for grid in self.grids for message, words in grid.warnings.items()}
        messages = [
            unread_warning(self.place, self.read, unread, advice, kinds or {}),
            guessed_warning(self.place, self.read),
            *self.source.guesses.values(),
            *(
                f"{message} If that is meant, set {list_option('ignore', [*self.options.ignored, *words])}."
                for message, words in found.items()
                if not ignored.issuperset(map(spelling, words))
            ),
        ]
        return tuple(filter(None, messages))
