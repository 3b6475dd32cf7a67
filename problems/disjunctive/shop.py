"""A shop and a schedule as the search for the makespan takes them, in the caller's unit of time."""

from typing import NamedTuple

import numpy as np

from ...toolboxes.jit import Floats, Ints
from ...toolboxes.jit.records import Records


class Constraints(NamedTuple):
    """All that a shop has beyond plain routes and machines. Queues are numbered from the machines on."""

    release: Floats  # by operation
    arcs: Records  # `before` and `after`; `wait`, a time; `within_job`, 1 if transport and overlap apply
    # By mode, and then by machine for its state at the outset: `setup`, which is spared after the same
    # `family` unless that is negative; `row` and `column` in the changeovers; `lots`, equal for modes with
    # no setup at all between them; `lag`; `overlap`, the share of the run that successors need not await;
    # `location`; `first_demand` and `last_demand`, which is excluded. A machine's `lag` is when it is free.
    modes: Records
    changeovers: Floats  # the time between two modes stands at the first's row plus the second's column
    transport: Floats  # from location to location
    # One resource each: any of the queues `first_member` up to `last_member` in `members`. `alike` is 1 if
    # these are the units of a pool, so that a schedule need not say which of them an operation holds.
    demands: Records
    members: Ints


class GraphShop(NamedTuple):
    """Jobs whose operations have one mode or several."""

    first: Ints  # job j owns operations first[j] to first[j + 1] - 1
    first_mode: Ints  # likewise, the modes of each operation
    machine: Ints  # by mode
    duration: Floats  # by mode
    release: Floats  # by job
    delivery: Floats  # by job: a time that follows it, and counts towards the makespan
    # With these, their arcs and releases replace the routes and the jobs' times, and setups may begin at 0.
    constraints: Constraints | None = None

    @property
    def shares_machines(self) -> bool:
        """Whether two modes of an operation have the same machine, which needs `constraints`."""
        operation = np.repeat(np.arange(len(self.first_mode) - 1), np.diff(self.first_mode))
        return len(np.unique(operation * (int(self.machine.max()) + 1) + self.machine)) < len(operation)


class GraphSchedule(NamedTuple):
    """The operations are appended to their queues in `order`, and start as early as they can."""

    order: Ints
    mode: Ints  # by operation
    resources: Ints | None = None  # by operation: the queue that meets each demand of its mode, then zeros
