"""Pieces of the job shop's reader, in the form that the flexible shop needs."""

from dataclasses import replace

import numpy as np

from ...shop.readers import operations, read
from ...tables import terms
from ...tables.columns import DUE, JOB

instance_name, with_calendar = read._name, read._with_calendar


def read_any_routes(tables):
    """Every layout of a job shop or a flow shop."""
    return read._read_routes(tables, read._flow_shop_grid)


def read_times(table, column, start, day_first, *, negative):
    """A column of times or dates."""
    j = table.position(column)
    return terms._times(
        replace(table, header=["due"], cells=[table.cells[j]], used={}), DUE, start, day_first
    )


def step_numbers(table, owners):
    """The column that gives the order of the routes, and its numbers."""
    view = replace(table, header=[*table.header, "job"], cells=[*table.cells, list(owners)])
    view.used = dict.fromkeys(table.used, "-") | {len(table.header): JOB.name}
    if (column := operations._step_column(view)) is None:
        return None
    prefix = operations._prefix(table.cells[column])
    return column, table.parse(
        column,
        lambda cell: [
            table.number(part) for part in operations._PARTS.split(cell.lower().removeprefix(prefix))
        ],
    )


def read_job_terms(tables, jobs, main, owners, *, listed):
    """The jobs' terms from both tables."""
    one = terms.read_job_terms(tables, jobs, main, owners)
    if listed is None:
        return one
    two = terms.read_job_terms(tables, jobs, listed, terms._known_jobs(listed, jobs))
    weight = np.where(two.weight != 1, two.weight, one.weight)
    return terms.JobTerms(np.maximum(one.release, two.release), np.fmin(one.due, two.due), weight, one.start)
