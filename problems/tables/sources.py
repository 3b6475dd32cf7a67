"""Any source to its named tables, and the line that says what was read."""

import os
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from .cells import is_whole
from .columns import Column, spelling, stem
from .files import read_path
from .frames import read_frame
from .grid import Grid
from .header import cut_table, find_top, most_named, named_header
from .layouts import read_layout
from .options import ReadOptions
from .table import Table
from .unused import matter_of, warn_of_columns, warn_of_table
from .wording import ignoring, listing, quote, suggestion

if TYPE_CHECKING:
    import pandas as pd

Source: TypeAlias = "str | os.PathLike[str] | pd.DataFrame | Mapping[str, pd.DataFrame]"

_SCRATCH = re.compile(r"(sheet|tabelle|feuil|hoja|foglio|blad|list|arkusz|scratch|temp|tmp|test|old)\d*")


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

    def put_in_force(self, **options: Any) -> None:
        """Change options for all tables."""
        self.options = replace(self.options, **options)
        for grid in self.grids:
            grid.options = self.options

    def free(self) -> list[Grid]:
        """The grids that no table has been read from."""
        return [grid for grid in self.grids if grid not in self.taken]

    def named(self, *names: str) -> list[Grid]:
        """The free grids that go by one of these names, alone or as the last word: "week12_jobs"."""
        wanted = Column(names[0].removesuffix("s"), tuple(name.removesuffix("s") for name in names))
        exact = [grid for grid in self.free() if wanted.rank(grid.name) is not None]
        endings = tuple(spelling(name) for name in names)
        matters = {None, *map(matter_of, names)}  # "setup times" are no "times"
        longer = [grid for grid in self.free() if stem(grid.name).endswith(endings)]
        return exact or [grid for grid in longer if matter_of(grid.name) in matters]

    def candidates(self) -> list[Grid]:
        """The grids that may hold the main table: the one of the `sheet` option, or all."""
        if self.options.sheet is None:
            return self.free()
        sheet, names = str(self.options.sheet), [grid.name for grid in self.grids]
        for wanted in (sheet, Path(sheet).stem):
            if found := [grid for grid in self.grids if spelling(grid.name) == spelling(wanted)]:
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
        if len(grids) > 1:
            raise ValueError(
                f"{self.place}: each of {listing([grid.name for grid in grids])} could hold the {names[0]}. "
                "Choose one with sheet=NAME."
            )
        self.taken.append(grids[0])
        return grids[0]

    def main(self, name: str, columns: Sequence[Column], *, synonyms: Sequence[str] = ()) -> Table:
        """The instance's main table, which has these columns, under any name. Ask for it first."""
        holding, named = self.holding(columns), self.named(name, *synonyms)
        hits = {grid: most_named(grid, columns) for grid in self.candidates() if grid not in holding}
        nearly = [grid for grid in named if hits.get(grid, 0) >= max(len(columns) - 1, 2)]
        if nearly and all(_SCRATCH.fullmatch(spelling(grid.name)) for grid in holding):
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
        grids = self.named(name) or by_synonym or with_columns
        if len(grids) > 1:
            raise ValueError(
                f"{self.place}: each of {listing([grid.name for grid in grids])} could hold the {name}. "
                f"Call the right one {quote(name)}, and no other."
            )
        if not grids:
            return None
        self.taken.append(grids[0])
        return self._open(grids[0], columns, may_be_empty=True)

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
        for column in [column for column in columns if table.find(column) is None]:
            table.position(column)
        if not len(table) and not may_be_empty:
            raise ValueError(
                f"{grid.place}: there are no rows below the header. Check that the file is whole."
            )
        self.read.append(table)
        return table

    def describe(self, *facts: str) -> str:
        """The line that says what was read: these facts, then the reader's notes and what it left out."""
        self._check_options()
        parts = [*facts, *(note for grid in self.taken for note in grid.notes)]
        if len(self.grids) > 1:
            parts.append(f"from {listing([grid.name for grid in self.taken])}")
        for table in self.read:
            parts += table.notes
            if left := [table.heading(j) for j in range(len(table.header)) if j not in table.used]:
                kind = "row" if table.is_transposed else "column"
                shown = ", ".join(left[:8]) + (f" and {len(left) - 8} more" if len(left) > 8 else "")
                parts.append(f"{kind}{'s' if len(left) > 1 else ''} {shown} ignored")
        if left := [grid.name for grid in self.free() + self.ignored]:
            parts.append(f"table{'s' if len(left) > 1 else ''} {listing(left)} ignored")
        return ", ".join(dict.fromkeys(parts))

    def warnings(self, *, wider: str | None = None) -> tuple[str, ...]:
        """What may make the plan wrong. `wider` names a problem that uses quantities, setups and the like."""
        for table in self.read:
            warn_of_columns(table, wider)
        for grid in self.free():
            warn_of_table(grid, self.read, wider)
        ignored = set(map(spelling, self.options.ignored))
        found = {message: words for grid in self.grids for message, words in grid.warnings.items()}
        return tuple(
            f"{message} If that is meant, set {ignoring(words)}."
            for message, words in found.items()
            if not ignored.issuperset(map(spelling, words))
        )

    def _check_options(self) -> None:
        """A column option that changed nothing is a slip, which must not pass for a setting."""
        headings = [heading for table in self.read for heading in [*table.header, *table.left_out] if heading]
        headings += [word for grid in self.grids for words in grid.warnings.values() for word in words]
        headings += [grid.name for grid in self.free() + self.ignored]
        for heading in [*self.options.headings.values(), *self.options.ignored]:
            if spelling(heading) not in map(spelling, headings):
                hint = suggestion(heading, headings) or " Mend the option columns or ignore."
                raise ValueError(f"{self.place}: there is no column {quote(heading)}.{hint}")
        read = {name for table in self.read for name in table.used.values()}
        for name in self.options.headings:
            if name not in read:
                hint = suggestion(name, read) or ' Write our name first: columns="job:Auftrag".'
                raise ValueError(
                    f"{self.place}: the option columns names {quote(name)}, which is not read.{hint}"
                )


def read_tables(source: Source, options: ReadOptions) -> Tables:
    """Read a file, a folder of files, a DataFrame, or a mapping of table names to DataFrames."""
    folder = Path()
    if isinstance(source, str | os.PathLike):
        path = Path(source).expanduser()
        name, place, folder = Path(path.resolve().name.removesuffix(".gz")).stem, str(path), path.parent
        grids = read_path(path, options)
    elif isinstance(source, Mapping):
        name, place = "shop", "the tables"
        grids = [read_frame(frame, str(key), options) for key, frame in source.items()]
    else:
        grids = [read_frame(source, None, options)]
        name, place = "shop", grids[0].place
    if options.second_file is not None:
        second = Path(str(options.second_file)).expanduser()
        grids += read_path(
            folder / second if (folder / second).exists() and not second.exists() else second, options
        )
    if not (grids := [grid for grid in grids if grid.rows]):
        raise ValueError(f"{place}: there is no data in it. Check that it is the right one, and whole.")
    for grid in grids:
        grid.units = grids[0].units
    ignored = _ignored(grids, options)
    tables = Tables(name, place, options, [grid for grid in grids if grid not in ignored], ignored=ignored)
    if options.layout is not None:
        main = tables.main_grid("operations", "times", "processing times", "durations")
        tables.grids = [*read_layout(main), *tables.free()]
        tables.taken.clear()
        tables.put_in_force(sheet=None)
    return tables


def _ignored(grids: list[Grid], options: ReadOptions) -> list[Grid]:
    """The tables that the `ignore` option names. A word that heads a column stands for that column."""
    names = set(map(spelling, options.ignored))
    if names:
        names -= {spelling(cell) for grid in grids for row in grid.rows[:60] for cell in row}
    ignored = [grid for grid in grids if spelling(grid.name) in names]
    return ignored if len(ignored) < len(grids) else []
