"""The labels of modes, and the modes that can never be worked."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ....toolboxes.jit import Ints
from ...tables import count
from ..constraints.feasibility import unworkable_modes
from ..data import NONE, FlexibleData
from ..messages import operation_name
from . import columns as c
from .cells import Names, optional_texts
from .work import Work


def read_mode_labels(work: Work) -> dict[str, Any]:
    """Return the fields `mode_labels` and `mode_label`."""
    if work.table is None:
        return {}
    names, cells = Names("mode", "modes"), optional_texts(work.table, c.MODE)
    numbers = np.array([names.add(cell) if cell else NONE for cell in cells])
    return {"mode_labels": tuple(names.labels), "mode_label": numbers[work.row]}


def without_unworkable_modes(data: FlexibleData, work: Work) -> FlexibleData:
    """Drop the modes that can never be worked, and refuse an operation that has no other."""
    if not (causes := unworkable_modes(data)):
        return data
    kept = ~np.isin(np.arange(len(data.machine)), list(causes))
    for operation in np.flatnonzero(~np.logical_or.reduceat(kept, data.first_option[:-1])).tolist():
        mode, stop = data.first_option[operation : operation + 2].tolist()
        which = "" if stop - mode == 1 else f" in any of its {stop - mode} alternatives. In the first"
        message = (
            f"{operation_name(data, operation)} cannot be done{which}: {causes[mode]}. "
            "Mend the operation, the people or the hours."
        )
        if work.table is None:
            raise ValueError(f"{work.place}: {message}")
        raise work.table.error(work.row[work.fields["first_option"][operation]], None, message)
    if work.table is not None:
        work.table.notes.append(f"{count(len(causes), 'alternative')} left out that can never be worked")
    return data.with_modes(kept)


def renumbered(data: FlexibleData) -> FlexibleData:
    """Keep only the needs and the labels that modes have, numbered in the order in which they come up."""
    if not data.mode_labels and not len(data.needs):
        return data
    (labels, mode_label), (needs, need) = _in_order_of_use(data.mode_label), _in_order_of_use(data.need)
    rows = data.needs[np.isin(data.needs[:, 0], needs)]
    rows[:, 0] = pd.Index(needs).get_indexer(pd.Index(rows[:, 0]))
    return replace(
        data,
        mode_labels=tuple(data.mode_labels[label] for label in labels),
        mode_label=mode_label,
        need=need,
        needs=rows[np.argsort(rows[:, 0], kind="stable")],
    )


def _in_order_of_use(numbers: Ints) -> tuple[list[int], Any]:
    """Return the different numbers but NONE, and the place of each number among them."""
    places, used = pd.factorize(np.append(NONE, numbers))
    return used[1:].tolist(), places[1:] - 1
