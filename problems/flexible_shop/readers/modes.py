"""The labels of modes, and the modes that can never be worked."""

from typing import Any

import numpy as np

from ..data import NONE
from . import columns as c
from .cells import Names, optional_texts
from .work import Work


def read_mode_labels(work: Work) -> dict[str, Any]:
    """Return the fields `mode_labels` and `mode_label`."""
    if work.table is None:
        return {}
    names, cells = Names("mode", "modes"), optional_texts(work.table, c.MODE)
    numbers = np.full(len(cells), NONE)
    for row in dict.fromkeys(work.row.tolist()) if any(cells) else ():
        numbers[row] = names.add(cells[row]) if cells[row] else NONE
    return {"mode_labels": tuple(names.labels), "mode_label": numbers[work.row]}
