"""Lags: an operation's successors wait for a time after its end. That needs no machine and no shift."""

from ....toolboxes.jit import inner
from ....toolboxes.jit.records import Records
from .rule import Rule, RuleTables, no_machines


@inner
def record_lag(mode: Records, times: Records) -> None:
    """Write when the successors of an operation that has just been timed may start."""
    times.end_with_lag = times.end + mode.lag


def _add_arrays(tables: RuleTables) -> None:
    tables.modes["lag"] = tables.by_mode(tables.data.lag)


RULE = Rule(
    is_used=lambda data: data.lag.any(),
    always_compiled=True,
    in_graph=True,
    add_arrays=_add_arrays,
    machines=no_machines,
    times=lambda data: (data.lag,),
    fields={"end_with_lag": 0.0},
    reads_on_machine=(),
    reads_in_job=("end_with_lag",),
    adds_up=(),
)
