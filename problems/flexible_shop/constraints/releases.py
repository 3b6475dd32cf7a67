"""Releases: no operation starts before its job's release, its own release, or `now`."""

import numpy as np

from ....toolboxes.jit import Floats
from ..data import FlexibleData
from .rule import Rule, RuleTables, no_machines


def releases(data: FlexibleData) -> Floats:
    """Return the earliest start of each operation."""
    own = data.column("operation_release")
    return np.asarray(np.maximum(np.maximum(data.release[data.job_of], own), data.now))


def _add_arrays(tables: RuleTables) -> None:
    tables.operations["release"] = tables.by_operation(releases(tables.data), tables.data.now)


RULE = Rule(
    is_used=lambda data: len(data.operation_release),  # a plain shop may have releases of whole jobs
    always_compiled=True,
    in_graph=True,
    add_arrays=_add_arrays,
    machines=no_machines,
    times=lambda data: (data.release, data.operation_release, data.now),
    fields={},
    reads_on_machine=(),
    reads_in_job=(),
    adds_up=(),
)
