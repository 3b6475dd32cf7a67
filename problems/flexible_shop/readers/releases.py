"""The column `release` of the operations, which holds for a whole job or for single operations."""

from typing import Any

import numpy as np

from ....toolboxes.jit import Floats
from ...tables import RELEASE, Table
from ...tables.cells import looks_numeric
from ...tables.dates import looks_like_date
from ...tables.moments import read_times
from ...tables.terms import calendar_start
from .work import Work


def read_releases(work: Work) -> dict[str, Any]:
    """Return the fields `release` and `operation_release`.

    A release in the operations' table is the job's if it is the only one that the job has, and stands on all
    the operations that can come first. Any other holds for its own operation.
    """
    first, first_option = work.fields["first"][:-1], work.fields["first_option"]
    by_mode, listed = work.own(_read_column), work.of_jobs(_read_column)
    own = np.fmax.reduceat(by_mode, first_option[:-1])
    is_other = by_mode < np.repeat(own, np.diff(first_option))
    work.refuse(is_other, RELEASE, "has another release for this operation already. Keep one.")
    job, is_first = work.job[first_option[:-1]], np.ones(len(own), bool)
    is_first[work.fields["arcs"][:, 1]] = False
    latest = np.fmax(np.fmax.reduceat(own, first), listed)
    agrees = np.where(np.isnan(own), ~is_first, own == latest[job])
    is_shared = np.logical_and.reduceat(agrees, first) & ~(listed < latest)
    release = np.nan_to_num(np.where(is_shared, latest, listed)).clip(min=0)
    return {"release": release, "operation_release": np.where(own > release[job], own, 0.0)}


def _read_column(table: Table) -> Floats:
    def holds_times(column: int) -> bool:
        return any(looks_numeric(cell) or looks_like_date(cell) for cell in table.cells[column])

    if table.find(RELEASE, fits=holds_times) is None:
        return np.full(len(table), np.nan)
    options = table.grid.options
    return read_times(table, RELEASE, calendar_start(options), options.day_first)
