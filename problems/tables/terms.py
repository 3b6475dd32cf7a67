"""Release dates, due dates and weights, from the main table or from a table of jobs."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from .cells import looks_numeric, to_cell
from .columns import DUE, DURATION, JOB, MACHINE, RELEASE, WEIGHT, Column
from .dates import SECONDS, are_serial_days, looks_like_date, parse_date, serial_day, shows_day_first, to_time
from .grid import Grid
from .header import named_header
from .options import ReadOptions
from .sources import Tables
from .table import NOTHING, Table
from .wording import count, quote, suggestion

_TERMS = (RELEASE, DUE, WEIGHT)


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
    tables: Tables, jobs: Sequence[str], main: Table | None = None, owners: Sequence[str] = ()
) -> JobTerms:
    """Gather the jobs' terms from the main table and from an optional table "jobs".

    `owners` gives the job of each row of the main table, unless it has one row for each job.
    """
    sources = [] if main is None else [(main, owners or jobs)]
    if (listed := _jobs_table(tables, main)) is not None:
        sources.append((listed, _known_jobs(listed, jobs)))
    found = [
        (table, rows, term) for table, rows in sources for term in _TERMS if table.find(term) is not None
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
            table.numbers(term, default=np.nan) if term is WEIGHT else _times(table, term, start, day_first)
        )
        _merge(values[term], table, term, rows, column.tolist())
    release, due, weight = (np.array(list(values[term].values())) for term in _TERMS)
    return JobTerms(
        np.nan_to_num(release).clip(min=0),
        due,
        np.nan_to_num(weight, nan=1.0),
        start.isoformat() if start else None,
    )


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
        if all(column.rank(heading, headings) is None for column in (JOB, *_TERMS))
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


def _known_jobs(table: Table, jobs: Sequence[str]) -> list[str]:
    known = {job.casefold(): job for job in jobs} | {job: job for job in jobs}
    labels = []
    for i, label in enumerate(table.labels(JOB, unique=True)):
        if (job := known.get(label) or known.get(label.casefold())) is None:
            hint = suggestion(label, jobs[:2000]) or " Add them, or remove the row."
            raise table.error(i, JOB, f"job {quote(label)} has no operations.{hint}")
        labels.append(job)
    if len(labels) < len(jobs):
        table.notes.append(f"{count(len(jobs) - len(labels), 'job')} not listed in {quote(table.grid.name)}")
    return labels


def _times(table: Table, term: Column, start: datetime | None, day_first: bool | None) -> NDArray[np.float64]:
    """A column of schedule times or calendar dates, with NaN for an empty cell."""
    time_unit = table.grid.options.time_unit

    @lru_cache(maxsize=None, typed=True)
    def parse(cell: str) -> float:
        if cell.lower() in NOTHING:
            return np.nan
        if not looks_like_date(cell):
            if ":" in cell and start and (start.hour or start.minute):
                raise ValueError(f"{quote(cell)} could be a time of day or a delay. Add its date.")
            return table.number(cell, negative=term is DUE)
        if start is None or time_unit is None:
            raise ValueError(
                f"{quote(cell)} is a calendar date. Say when the schedule starts and what a duration "
                'of 1 is, as in start="2026-03-02 06:00" and time_unit=hours.'
            )
        return to_time(parse_date(cell, day_first), start, time_unit)

    times = np.array(table.parse(term, parse), dtype=np.float64)
    if (
        start
        and time_unit
        and are_serial_days(times, start)
        and not any(map(looks_like_date, table.texts(term)))
    ):
        table.notes.append(f"column {table.heading(table.position(term))} taken as Excel's day numbers")
        return np.round((times - serial_day(start)) * SECONDS["days"]) / SECONDS[time_unit]
    return times


def _merge(
    known: dict[str, float], table: Table, term: Column, jobs: Sequence[str], values: list[float]
) -> None:
    for i, (job, value) in enumerate(zip(jobs, values, strict=True)):
        if value != value:  # NaN: the cell is empty
            continue
        if known[job] == known[job] and known[job] != value:
            raise table.error(i, term, f"job {quote(job)} has another {term.name} value already. Keep one.")
        known[job] = value
