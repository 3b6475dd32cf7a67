"""What a shop may have beyond routes and machines, as the graph's kernels read it. Times are in ticks.

An operation stands in the queue of its machine, and in one more for each resource that it holds: a person
or a unit of a tool. Its *entry* in the k-th of these is `operation + k * stride`, so the entry on the machine
is the operation itself, and `entry & (stride - 1)` is always the operation.
"""

from typing import NamedTuple

from ...toolboxes.jit import Ints, inner, signed, unsigned
from ...toolboxes.jit.records import Records


class GraphRules(NamedTuple):
    """Precedence arcs with lags, setups and resources. A kernel that gets None instead has no code for them.

    `ticks.py` makes the tables and explains their fields.
    """

    operations: Records  # with a last row for the node "none"
    arcs: Records  # sorted by the later operation
    outgoing: Ints  # the numbers of the arcs, sorted by the earlier operation
    modes: Records  # with a further row for each machine, which says what it is set up for at first
    changeovers: Ints
    transport: Ints  # from location to location
    demands: Records  # one for each resource that a mode holds
    members: Ints  # the queues that can meet each demand
    stride: int
    reinserts: bool  # whether moves along a machine need more than the estimate for critical blocks
    lags_vary: bool  # whether the lag of an arc depends on the modes
    has_pools: bool  # whether any demand is for one of several units that are all alike


@inner
def setup_time(rules: GraphRules, previous: int, mode: int) -> int:
    """Return the setup and changeover that a mode needs directly after another on its machine."""
    before, own = rules.modes[unsigned(previous)], rules.modes[unsigned(mode)]
    if own.lots == before.lots:
        return 0
    same_family = (own.family == before.family) & (own.family >= 0)
    return signed((0 if same_family else own.setup) + rules.changeovers[unsigned(before.row + own.column)])


@inner
def arc_lag(rules: GraphRules, arc: int, earlier: int, later: int) -> int:
    """Return the least time from the end of an arc's first operation to the start of its second.

    `earlier` and `later` are their modes. The time is negative where they may overlap.
    """
    own, source, target = rules.arcs[arc], rules.modes[earlier], rules.modes[later]
    lag = signed(own.wait + source.lag)
    if own.within_job:
        overlap = signed(source.overlap * (min(source.duration, target.duration) - 1))
        travels = source.machine != target.machine
        lag += travels * rules.transport[source.location, target.location] - overlap
    return lag


@inner
def arc_count(rules: GraphRules, operation: int) -> int:
    """Return how many precedence arcs lead to an operation or from it."""
    own = rules.operations[operation]
    return signed(own.last_in - own.first_in + own.last_out - own.first_out)


@inner
def arc_of(rules: GraphRules, operation: int, index: int) -> int:
    """Return the number of one of these arcs."""
    own = rules.operations[operation]
    arc = own.first_in + index
    return signed(arc if arc < own.last_in else rules.outgoing[own.first_out + arc - own.last_in])
