"""The column and the setting `interruptible`."""

from typing import Any

import numpy as np

from ....toolboxes.jit import Floats
from ...tables import Table, quote
from . import columns as c
from .cells import is_blank
from .work import Work

_YES, _NO = {"true", "yes", "y", "1", "1.0", "ja", "wahr"}, {"false", "no", "n", "0", "0.0", "nein", "falsch"}


def read_interruption(work: Work, default: object) -> dict[str, Any]:
    """Return the field `uninterrupted`. A blank cell takes the setting `default`, or else may pause."""
    try:
        may_pause = default is None or is_true(str(default))
    except ValueError as error:
        raise ValueError(f"The option interruptible: {error}") from None
    return {"uninterrupted": 1 - np.nan_to_num(work.own_or_jobs(_read_column), nan=may_pause)}


def is_true(cell: str) -> bool:
    """Read a yes or a no."""
    if cell.lower() not in _YES | _NO:
        raise ValueError(f"{quote(cell)} is neither true nor false. Write false if the run may not pause.")
    return cell.lower() in _YES


def _read_column(table: Table) -> Floats:
    if table.find(c.INTERRUPTIBLE) is None:
        return np.full(len(table), np.nan)
    return np.array(
        table.parse(c.INTERRUPTIBLE, lambda cell: np.nan if is_blank(cell) else is_true(cell)), float
    )
