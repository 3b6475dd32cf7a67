"""The one table reader: files as people save them in, clean named tables out.

It knows no particular problem. A problem's reader says which tables and columns it wants::

    PART = Column("part", ("item", "product"), label=True)
    VOLUME = Column("volume", ("quantity", "demand"))

    tables = read_tables(source, ReadOptions.of(options))
    operations = tables.main("operations", [PART, MACHINE, DURATION])
    parts = tables.optional("parts", [PART, VOLUME], synonyms=("products",))  # or tables.require
    labels = operations.labels(PART)          # list[str]; "007" stays "007"
    times = operations.times(DURATION)        # float array; errors name file, sheet, row and column
    reading = tables.describe(f"{len(set(labels))} parts")

`describe` comes last: it gives the one line that says what was read, with every note and
every column and sheet that nobody asked for. `tables.warnings()` then names all that was not read
and all that was guessed, for the field `warnings` of the problem's data; a reader adds its own with
`table.grid.warn` and `table.grid.guess`. Before both, `gather_kept` takes the columns to carry through.

A `Table` takes a `Column` or a position wherever it takes a column. `table.find(column)` gives the
position of an optional one, `table.unused()` the free ones, `table.texts` their cells with empty
ones allowed, `table.parse` any other type, and `table.error` a message for a rule of the problem's own.

For a job a row and a machine a column, `read_matrix(tables.main_grid(...))` settles the size line,
header, labels and orientation; `matrix.parse(function)` then reads cells of any form, and
`read_job_terms` the release dates, due dates and weights.
"""

from .columns import DUE, DURATION, JOB, MACHINE, OPERATION, RELEASE, WEIGHT, Column
from .dates import to_dates
from .grid import Grid
from .kept import Kept, gather_kept
from .layouts import LAYOUTS
from .matrix import Matrix, read_matrix
from .options import ReadOptions
from .reading import Source, read_tables
from .sources import Tables
from .table import Table
from .terms import JobTerms, read_job_terms
from .unread import FLEXIBLE, ReadingWarning
from .wording import count, quote

__all__ = [
    "DUE",
    "DURATION",
    "FLEXIBLE",
    "JOB",
    "LAYOUTS",
    "MACHINE",
    "OPERATION",
    "RELEASE",
    "WEIGHT",
    "Column",
    "Grid",
    "JobTerms",
    "Kept",
    "Matrix",
    "ReadOptions",
    "ReadingWarning",
    "Source",
    "Table",
    "Tables",
    "count",
    "gather_kept",
    "quote",
    "read_job_terms",
    "read_matrix",
    "read_tables",
    "to_dates",
]
