"""Transport: a job takes time to travel from one operation's machine to that of each successor."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....toolboxes.jit import Floats, Ints, inner
from ....toolboxes.jit.records import Records
from ..data import NONE, FlexibleData
from .rule import Rule, RuleTables, all_machines


class Transport(NamedTuple):
    """The arrays of this rule."""

    times: Floats  # from one location to another
    location: Ints  # by machine
    in_job: NDArray[np.bool_]  # by arc


@inner
def after_transport(
    transport: Transport | None, arc: int, before: Records, machine: int, time: float
) -> float:
    """Return when pieces that leave a predecessor at a time reach a machine; at once if that is NONE."""
    if transport is None:
        return time
    if (machine == NONE) | (machine == before.machine) or not transport.in_job[arc]:
        return time
    return float(time + transport.times[transport.location[before.machine], transport.location[machine]])


@inner
def record_machine(transport: Transport | None, mode: Records, times: Records) -> None:
    """Write where an operation that has just been timed leaves its job."""
    if transport is None:
        return
    times.machine = mode.machine


def transport_times(data: FlexibleData, origins: Ints, destinations: Ints) -> Floats:
    """Return the times between machines, for two arrays that broadcast against each other."""
    location = data.column("location")
    return np.where(origins == destinations, 0.0, _matrix(data)[location[origins], location[destinations]])


def least_transport(data: FlexibleData) -> Floats:
    """Return for each of `data.arcs` the least transport time between any modes of its two operations."""
    if not len(data.transport):
        return np.zeros(len(data.arcs))
    matrix, location, least = _matrix(data), data.column("location"), dict[tuple[bytes, bytes], float]()
    machines, times = np.split(data.machine, data.first_option[1:-1]), []
    for before, after in data.arcs.tolist():
        origins, destinations = machines[before][:, None], machines[after]
        if (key := (origins.tobytes(), destinations.tobytes())) not in least:
            least[key] = (matrix[location[origins], location[destinations]] * (origins != destinations)).min()
        times.append(least[key])
    return np.array(times)


def _matrix(data: FlexibleData) -> Floats:
    matrix = np.zeros(2 * [int(data.location.max(initial=0)) + 1])
    matrix[tuple(data.transport[:, :2].astype(int).T)] = data.transport[:, 2]
    return matrix


def _add_arrays(tables: RuleTables) -> None:
    data, in_job = tables.data, tables.shared["precedence_of_arc"] == NONE
    tables.timing["machine"][tables.pinned] = data.machine[data.first_option[tables.pinned]]
    tables.arrays["transport"] = Transport(_matrix(data), data.column("location"), in_job)


RULE = Rule(
    is_used=lambda data: data.transport[:, 2].any(),
    always_compiled=False,
    in_graph=True,
    add_arrays=_add_arrays,
    machines=all_machines,
    times=lambda data: (data.transport,),
    fields={"machine": 0},
    reads_on_machine=(),
    reads_in_job=("machine",),
    adds_up=(),
)
