"""Lags between jobs: a job that follows another waits for the lag of that precedence too."""

import numpy as np

from ....toolboxes.jit import Floats, inner
from .rule import Rule, RuleTables, no_machines


@inner
def after_precedence_lag(lags: Floats | None, arc: int, time: float) -> float:
    """Add the lag of an arc between two jobs to the time at which the first is done."""
    if lags is None:
        return time
    return float(time + lags[arc])


def _add_arrays(tables: RuleTables) -> None:
    lags = np.append(tables.data.column("precedence_lag"), 0.0)  # the last stands for an arc within a job
    tables.arrays["precedence_lags"] = lags[tables.shared["precedence_of_arc"]]


RULE = Rule(
    is_used=lambda data: len(data.precedence_lag),
    always_compiled=False,
    in_graph=True,
    add_arrays=_add_arrays,
    machines=no_machines,
    times=lambda data: (data.precedence_lag,),
    fields={},
    reads_on_machine=(),
    reads_in_job=(),
    adds_up=(),
)
