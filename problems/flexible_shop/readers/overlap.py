"""The column `transfer`: the pieces after which an operation's successors may begin."""

from typing import Any

import numpy as np

from ....toolboxes.jit import Floats
from ...tables import Table
from . import columns as c
from .cells import optional_numbers
from .work import Work


def read_overlap(work: Work) -> dict[str, Any]:
    """Return the field `transfer`: for each mode, the share of its run that its successors wait for."""
    pieces = work.own_or_jobs(_read_transfers)
    lacking = ~np.isnan(pieces) & np.isnan(work.quantity)
    work.refuse(lacking, None, "has a transfer, but no quantity of which it is a part. Give it one.")
    return {
        "transfer": np.divide(pieces, work.quantity, out=np.ones(len(pieces)), where=pieces < work.quantity)
    }


def _read_transfers(table: Table) -> Floats:
    column = table.find(c.TRANSFER)
    if column is not None and table.unit(column):  # "Transfer (min)" is a time, and counts no pieces
        del table.used[column]
        return np.full(len(table), np.nan)
    pieces = optional_numbers(table, c.TRANSFER, np.nan)
    for row in np.flatnonzero(pieces < 1e-9).tolist():
        raise table.error(
            row, c.TRANSFER, "a transfer must be above 0 pieces. Leave it blank to pass all on at the end."
        )
    return pieces
