"""Lots: a lot that directly follows another lot of the same operation needs no setup.

The reader has given each lot its own copy of the job's route.
"""

import numpy as np

from ....toolboxes.jit import Ints, inner
from ..data import FlexibleData
from .rule import Rule, RuleTables, no_machines


@inner
def is_next_lot(lots: Ints | None, last: int, mode: int) -> bool:
    """Whether two modes belong to lots of the same operation."""
    if lots is None:
        return False
    return bool(lots[last] == lots[mode])


def first_lots(data: FlexibleData) -> Ints:
    """Return for each operation the one that does the same work on the first lot of its job."""
    first: dict[tuple[int, str], int] = {}
    keys = zip(data.job_of.tolist(), data.operations, strict=True)
    return np.array([first.setdefault(key, operation) for operation, key in enumerate(keys)], np.int32)


def _add_arrays(tables: RuleTables) -> None:
    data, lots = tables.data, -1 - np.arange(len(tables.modes["machine"]), dtype=np.int32)
    lots[: len(data.machine)] = first_lots(data)[data.operation_of]
    tables.arrays["lots"] = lots


RULE = Rule(
    is_used=lambda data: (data.lot > 1).any() and (data.setup.any() or len(data.changeovers)),
    always_compiled=False,
    in_graph=True,
    add_arrays=_add_arrays,
    machines=no_machines,  # it only spares setups, and their rule names the machines that have any
    times=lambda data: (),
    fields={},
    reads_on_machine=("mode",),
    reads_in_job=(),
    adds_up=(),
)
