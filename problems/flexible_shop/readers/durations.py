"""The run time, setup, family and lag of each mode."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ....toolboxes.jit import Floats
from ...tables import Table, quote
from ...tables.limits import MAX_NUMBER, check_limit
from ..data import MAX_FAMILIES, NONE
from . import columns as c
from .cells import Names, optional_numbers, optional_texts, optional_times
from .work import Work


def read_durations(work: Work) -> dict[str, Any]:
    """Return the fields `duration`, `setup`, `lag` and `quantity`."""
    table, speed = work.table, np.array(work.routing.machines.speed)[work.machine]
    times = np.array(work.routing.times)[work.row] if table is None else _run_times(work, table)
    work.refuse(times / speed > MAX_NUMBER, None, f"runs for more than {MAX_NUMBER:,.0f}. Use a larger unit.")
    if table is None or (table.find(c.UNIT_TIME) is None and table.find(c.FIXED_TIME) is not None):
        _warn_of_quantities(work)
    return {
        "duration": times / speed,
        "setup": np.nan_to_num(work.own(lambda each: optional_times(each, c.SETUP))),
        "lag": np.nan_to_num(work.own(lambda each: optional_times(each, c.LAG))),
        "quantity": work.quantity[work.fields["first_option"][:-1]],
    }


def read_families(work: Work, order: Sequence[str]) -> dict[str, Any]:
    """Return the fields `families`, `family` and `first_family`. Those of `order` come first."""
    families = Names("family", "families")

    def numbers(labels: Sequence[str]) -> Floats:
        return np.array([families.add(label) if label else np.nan for label in labels], np.float64)

    numbers(order)
    family = work.own_or_jobs(lambda each: numbers(optional_texts(each, c.FAMILY)))
    first_family = numbers(work.routing.machines.family)
    if work.table is not None:
        check_limit(work.table.grid.place, len(families.labels), MAX_FAMILIES, "families")
        work.table.grid.warn_of_lookalikes(families.labels)
    return {
        "families": tuple(families.labels),
        "family": np.nan_to_num(family, nan=NONE),
        "first_family": np.nan_to_num(first_family, nan=NONE),
    }


def _run_times(work: Work, table: Table) -> Floats:
    """Return the run times at a speed of 1."""
    quantity = work.quantity
    given = [column for column in (c.UNIT_TIME, c.FIXED_TIME) if table.find(column) is not None]
    if not given:
        if np.isnan(quantity).all():
            table.position(c.FIXED_TIME)
        work.refuse(np.isnan(quantity), None, "has no quantity, and no time. Give it either.")
        return quantity
    fixed, each = (optional_times(table, column)[work.row] for column in (c.FIXED_TIME, c.UNIT_TIME))
    blank = np.isnan(fixed) & np.isnan(each)
    work.refuse(blank, given[-1], "has no time here. Fill it in; write 0 if there is none.")
    fixed, each = np.nan_to_num(fixed), np.nan_to_num(each)
    if each.any() and np.isnan(quantity).all():
        table.notes.append("each quantity taken as 1")
        return fixed + each
    lacking = np.isnan(quantity) & (each > 0)
    work.refuse(lacking, c.UNIT_TIME, "has no quantity for this time per unit. Give it one.")
    return np.asarray(fixed + np.nan_to_num(quantity) * each)


def _warn_of_quantities(work: Work) -> None:
    whole = "each lot" if "lot" in work.fields else "the whole job"
    tables = [table for table in (work.table, work.jobs_table) if table is not None]
    transfers = (each.cells[j] for each in tables for j, name in each.used.items() if name == c.TRANSFER.name)
    if "lot" not in work.fields and any(map(any, transfers)):
        return  # the quantities say what share of a run a transfer is
    for table in tables:
        if (optional_numbers(table, c.QUANTITY, 1) != 1).any():
            heading = table.header[table.position(c.QUANTITY)]
            table.grid.warn(
                f"column {quote(heading)} changes no time, as each duration is taken for {whole}. "
                'If the times are for one piece, head them "unit_time".',
                heading,
            )
