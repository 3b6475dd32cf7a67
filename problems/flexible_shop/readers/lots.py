"""Cutting jobs into lots of at most `max_lot` pieces."""

import numpy as np
from numpy.typing import NDArray

from ....toolboxes.jit import Floats
from ...tables import Table
from . import columns as c
from .cells import optional_numbers
from .work import Work, read_quantities


def cut_lots(work: Work) -> None:
    """Give each lot its own copy of its job's route, with its share of the quantities.

    A job has as few lots as its `max_lot` allows, as equal as whole pieces permit, the larger first.
    An operation with a quantity of its own shares it out in the same proportions.
    """
    by_mode = work.own_or_jobs(_read_max_lots)
    if np.isnan(by_mode).all():
        return
    lengths, first_mode = (
        np.diff(work.fields["first"]),
        work.fields["first_option"][work.fields["first"][:-1]],
    )
    most, total = np.fmin.reduceat(by_mode, first_mode), work.of_jobs(read_quantities)
    total = np.where(np.isnan(total), np.fmax.reduceat(work.quantity, first_mode), total)
    work.refuse(by_mode > most[work.job], c.MAX_LOT, "has another max_lot already. Keep one.")
    _refuse_no_quantity(work, ~np.isnan(most) & np.isnan(total))
    lots = np.fmax(np.ceil(total / most), 1).astype(np.int64)
    work.lay_out(lots.tolist())

    first, job = work.fields["first"], np.repeat(np.arange(len(lots)), lots * lengths)
    lot = (np.arange(first[-1]) - first[job]) // lengths[job]
    smallest = np.floor(total / lots)
    size = smallest[job] + np.clip((total - smallest * lots)[job] - lot, 0, 1)
    is_cut = lots[work.job] > 1
    size = np.repeat(size, np.diff(work.fields["first_option"]))
    work.quantity[is_cut] = (work.quantity * size)[is_cut] / total[work.job[is_cut]]
    work.fields["lot"] = lot + 1


def _read_max_lots(table: Table) -> Floats:
    sizes = optional_numbers(table, c.MAX_LOT, np.nan)
    for row in np.flatnonzero((sizes < 1) | (sizes % 1 > 0)).tolist():
        raise table.error(
            row,
            c.MAX_LOT,
            "a lot holds a whole number of pieces, from 1. Leave it blank to keep the job whole.",
        )
    return sizes


def _refuse_no_quantity(work: Work, faulty: NDArray[np.bool_]) -> None:
    fault = "has a max_lot, but no quantity to cut into lots. Give it one."
    in_jobs = np.flatnonzero(faulty & ~np.isnan(work.of_jobs(_read_max_lots)))
    if len(in_jobs) and work.jobs_table is not None:
        raise work.jobs_table.error(work.job_row[in_jobs[0]], c.MAX_LOT, f"this job {fault}")
    work.refuse(faulty[work.job], c.MAX_LOT, fault)
