"""Overlap: successors in the job may start once the share `transfer` of an operation's run is done.

A successor starts so late that no more than 1 - `transfer` of its own run is done when the last piece
arrives.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....toolboxes.jit import Floats, Ints, inner
from ....toolboxes.jit.records import Records
from ..data import NONE
from .calendars import to_clock
from .common_hours import time_after_work, time_before_work, walk
from .pins import pin_presence
from .rule import Rule, RuleArrays, RuleTables, all_machines
from .transport import after_transport


class Overlap(NamedTuple):
    """The arrays of this rule."""

    transfer: Floats  # by mode
    in_job: NDArray[np.bool_]  # by arc


@inner
def first_pieces(overlap: Overlap | None, arc: int, before: Records) -> float:
    """Return when a predecessor has done enough, and its lag has passed, for a successor to start."""
    if overlap is None:
        return float(before.end_with_lag)
    return float(before.first_pieces if overlap.in_job[arc] else before.end_with_lag)


@inner
def await_last_pieces(
    overlap: Overlap | None, rules: RuleArrays, timing: Records, mode: Records, held: Ints, ready: float
) -> float:  # fmt: skip
    """Put off the time at which an operation is ready, so that it does not run out of pieces."""
    if overlap is None:
        return ready
    own, calendar = rules.operations[mode.operation], rules.machines[mode.machine].calendar
    for arc in range(own.first_before, own.first_after):
        before = timing[rules.neighbours[arc]]
        if overlap.in_job[arc] and before.transfer < 1:
            arrival = after_transport(rules.transport, arc, before, mode.machine, before.end_with_lag)
            work = (1 - before.transfer) * mode.duration
            ready = time_before_work(rules.common_hours, rules, calendar, held, ready, arrival, work)
    return ready


@inner
def record_first_pieces(
    overlap: Overlap | None, rules: RuleArrays, mode: int, held: Ints, times: Records
) -> None:
    """Write when an operation that has just been timed hands on its first pieces."""
    if overlap is None:
        return
    own, times.transfer, times.first_pieces = rules.modes[mode], overlap.transfer[mode], times.end_with_lag
    if times.transfer < 1 and own.duration > 0:
        calendar, work = rules.machines[own.machine].calendar, times.transfer * own.duration
        times.first_pieces = time_after_work(rules.common_hours, rules, calendar, held, times, work) + own.lag


def _first_pieces_of_pin(tables: RuleTables, pin: int, share: float) -> float:
    """Return when a pin has done a share of its run: so long after its start, and so long before its end."""
    data, timing, operation = tables.data, tables.timing, tables.pinned[pin]
    mode, start, end = data.first_option[operation], data.pins[pin, 1], timing["end"][operation]
    done, rest = share * data.duration[mode], (1 - share) * data.duration[mode]
    if not rest:
        return float(end)
    presence = pin_presence(tables, mode, tables.shared["held_by_pins"][pin])
    if presence is None:
        work = max(timing["work_start"][operation] + done, timing["work_end"][operation] - rest)
        calendar = tables.machines["calendar"][data.machine[mode]]
        return float(min(end, to_clock(tables.arrays["calendars"].for_python(), calendar, work, True)))
    whole = end - start - walk(presence, start, end - start, end, True)[1]
    return walk(presence, start, max(done, whole - rest), end, True)[0]


def _add_arrays(tables: RuleTables) -> None:
    data, timing, transfer = tables.data, tables.timing, tables.by_mode(tables.data.column("transfer"), 1.0)
    for pin, operation in enumerate(tables.pinned):
        mode = data.first_option[operation]
        timing["transfer"][operation] = transfer[mode]
        timing["first_pieces"][operation] = _first_pieces_of_pin(tables, pin, transfer[mode]) + data.lag[mode]
    tables.arrays["overlap"] = Overlap(transfer, np.asarray(tables.shared["precedence_of_arc"] == NONE))


RULE = Rule(
    is_used=lambda data: len(data.transfer),
    always_compiled=False,
    in_graph=True,
    add_arrays=_add_arrays,
    machines=all_machines,
    times=lambda data: (data.transfer,),
    fields={"first_pieces": 0.0, "transfer": 1.0},
    reads_on_machine=(),
    reads_in_job=("first_pieces", "transfer"),
    adds_up=(),
)
