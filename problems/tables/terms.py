"""Release dates, due dates and weights, from the main table or from a table of jobs."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import partial

import numpy as np
from numpy.typing import NDArray

from .cells import NOTHING, fault_of, index_of, looks_numeric, to_cell
from .columns import DUE, DURATION, JOB, MACHINE, RELEASE, WEIGHT, Column
from .dates import looks_like_date, parse_date, shows_day_first
from .grid import Grid
from .header import named_header
from .moments import read_times
from .options import ReadOptions
from .sources import Tables
from .table import Table
from .unread import FLEXIBLE
from .wording import count, listing, quote, suggestion

_TERMS = (RELEASE, DUE, WEIGHT)
_KEY = Column("id", ("row", "key", "no", "nr", "#", *JOB.synonyms, JOB.name))
_PRODUCT = Column("product", ("part", "item", "article", "sku", "material"))


@dataclass(frozen=True, eq=False)
class JobTerms:
    """What is asked of each job, in schedule time."""

    release: NDArray[np.float64]
    due: NDArray[np.float64]  # NaN where a job has none
    weight: NDArray[np.float64]
    start: str | None  # the calendar time of time 0, in ISO format


def calendar_start(options: ReadOptions, day_first: bool | None = None) -> datetime | None:
    """The `start` option as a date."""
    if options.start is None:
        return None
    if options.time_unit is None:
        raise ValueError("start needs to know what a duration of 1 is. Set time_unit=hours, or another unit.")
    try:
        return parse_date(to_cell(options.start), options.day_first if day_first is None else day_first)
    except ValueError as error:
        raise ValueError(f"The option start: {error}") from None


def read_job_terms(
    tables: Tables,
    jobs: Sequence[str],
    main: Table | None = None,
    owners: Sequence[str] = (),
    *,
    listed: Table | None = None,
    releases: bool = True,
) -> JobTerms:
    """Gather the jobs' terms from the main table and from an optional table "jobs".

    `owners` gives the job of each row of the main table, unless it has one row for each job.
    `listed` is the table of jobs, if the reader has opened it already.
    Without `releases`, those are left to the reader.
    """
    sources = [] if main is None else [(main, owners or jobs)]
    if listed is None:
        listed = _jobs_table(tables, main)
    if listed is not None:
        sources.append((listed, known_jobs(listed, jobs)))
    for table, rows in sources:
        table.jobs = rows
    found = [
        (table, rows, term)
        for table, rows in sources
        for term in (_TERMS if releases else (DUE, WEIGHT))
        if table.find(term, fits=partial(_holds_terms, table, rows)) is not None
    ]
    day_first = tables.options.day_first
    if day_first is None:
        try:
            day_first = shows_day_first({cell for table, _, term in found for cell in table.texts(term)})
        except ValueError as error:
            raise ValueError(f"{tables.place}: {error}") from None
    start = calendar_start(tables.options, day_first)
    values = {term: dict.fromkeys(jobs, np.nan) for term in _TERMS}
    for table, rows, term in found:
        column = (
            table.numbers(term, default=np.nan)
            if term is WEIGHT
            else read_times(table, term, start, day_first, negative=term is DUE)
        )
        _merge(values[term], table, term, rows, column.tolist())
    release, due, weight = (np.array(list(values[term].values())) for term in _TERMS)
    return JobTerms(
        np.nan_to_num(release).clip(min=0),
        due,
        np.nan_to_num(weight, nan=1.0),
        start.isoformat() if start else None,
    )


def _holds_terms(table: Table, jobs: Sequence[str], j: int) -> bool:
    """Whether a column has numbers or dates, and at most one for each job."""
    given = {
        (job, cell) for job, cell in zip(jobs, table.cells[j], strict=True) if cell.lower() not in NOTHING
    }
    are_values = (looks_numeric(cell) or looks_like_date(cell) or fault_of(cell) for _, cell in given)
    return len(given) == len(dict(given)) and any(are_values)


def _lists_jobs(grid: Grid) -> bool:
    """Whether a grid has a job column with release dates, due dates or weights, and no operations."""
    has_terms = any(named_header(grid, [JOB, term]) is not None for term in _TERMS)
    return has_terms and named_header(grid, [MACHINE, DURATION]) is None


def is_only_jobs(grid: Grid) -> bool:
    """Whether a grid lists jobs with their terms and, unlike a matrix, at most one other number."""
    tops = [top for term in _TERMS if (top := named_header(grid, [JOB, term])) is not None]
    if not tops or not _lists_jobs(grid):
        return False
    headings = grid.options.headings
    others = [
        cell
        for heading, cell in zip(grid.rows[tops[0]], grid.rows[-1], strict=False)
        if not any(c.rank(heading, headings) is not None or c.is_within(heading) for c in (JOB, *_TERMS))
    ]
    return sum(map(looks_numeric, others)) < 2


def _jobs_table(tables: Tables, main: Table | None) -> Table | None:
    synonyms = ("orders", "due dates", "deadlines", "parts")

    def fits(grid: Grid) -> bool:
        if main is not None and main.header in grid.rows[:60]:
            return False  # another week's plan
        # Beside a matrix, only the name tells a wide list of jobs from another matrix.
        is_told_apart = main is not None and DURATION.name in main.used.values()
        return is_only_jobs(grid) or (
            _lists_jobs(grid) and (is_told_apart or grid in tables.named(*synonyms))
        )

    return tables.optional("jobs", [JOB], synonyms=synonyms, fits=fits)


def known_jobs(table: Table, jobs: Sequence[str]) -> list[str]:
    """The job of each row of a table of jobs, spelt as in `jobs`."""
    known = {spelt: jobs[place] for spelt, place in index_of(jobs).items()}
    column = _job_column(table, jobs)
    labels = []
    for i, label in enumerate(table.labels(column, unique=True)):
        if (job := known.get(label) or known.get(label.casefold())) is None:
            hint = suggestion(label, jobs[:2000]) or " Add them, or remove the row."
            raise table.error(i, column, f"job {quote(label)} has no operations.{hint}")
        labels.append(job)
    if len(labels) < len(jobs):
        table.notes.append(
            f"{count(len(jobs) - len(labels), 'job')} not listed in {quote(table.grid.names[0])}"
        )
    return labels


def _job_column(table: Table, jobs: Sequence[str]) -> int:
    """The column by which a table of jobs names those of the main table: its own, or else its key."""
    known, own = set(index_of(jobs)), table.position(JOB)
    labels = [label.casefold() for label in table.texts(own)]
    if len(set(labels)) == len(labels) and (not labels or known.intersection(labels)):
        return own
    for j in [j for j, cells in enumerate(table.cells) if known.issuperset(map(str.casefold, cells))]:
        if _PRODUCT.rank(table.header[j]):
            raise ValueError(
                f"{table.grid.place}: these are orders for the products in column {table.heading(j)}, "
                f"and the routes are those of products. Read it as the problem {FLEXIBLE}."
            )
        if _KEY.rank(table.header[j]) and j != own:
            table.notes.append(f"jobs matched by column {table.heading(j)} of {quote(table.grid.name)}")
            return j
    if known.isdisjoint(labels):
        raise ValueError(
            f"{table.grid.place}: the jobs of the two tables do not match. This one has "
            f"{listing(table.texts(own), 5)}, and the operations are those of {listing(jobs, 5)}. "
            "Use the same labels in both."
        )
    return own


def _merge(
    known: dict[str, float], table: Table, term: Column, jobs: Sequence[str], values: list[float]
) -> None:
    for i, (job, value) in enumerate(zip(jobs, values, strict=True)):
        if value != value:  # NaN: the cell is empty
            continue
        if known[job] == known[job] and known[job] != value:
            raise table.error(i, term, f"job {quote(job)} has another {term.name} value already. Keep one.")
        known[job] = value
