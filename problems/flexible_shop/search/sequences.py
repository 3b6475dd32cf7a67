"""The queues of one work centre as arrays, in which the cost of a move is bounded in constant time.

All times are the machines' working time. The rest of the shop appears only as each operation's release, due
date and weights. A place's `price` is what a unit of delay costs if it shifts that place and all later ones.
The cost is convex in the delay, so the price times the delay is a lower bound, and `late_cost` is the rest.
"""

from typing import NamedTuple

from ....toolboxes.jit import Floats, Ints, inner, later, subroutine, unsigned
from ....toolboxes.jit.records import Records
from ..constraints.rule import RuleArrays
from ..constraints.setups import setup_time
from ..data import NONE


class Sequences(NamedTuple):
    """A work centre. Its operations and machines are numbered from 0 here, and its modes as in the shop."""

    # By machine and place: `mode`, `operation`, `start`, `end`, `lateness`, `weight` and `price`. Place 0 is
    # what the machine has done before, and the place after the last has the mode NONE.
    places: Records
    machines: Records  # `length`, `cost` without that of its end, and `setup_rate`
    operations: Records  # `release`, `due`, the `weight` of its tardiness, and the `rate` of its end
    mode_on: Ints  # by operation and machine, or NONE
    fastest: Ints  # by operation: its machines from the fastest on; the last column has their number
    run_costs: Floats  # by mode
    end_cost: Floats  # GOAL, and the weights of a machine's end BELOW and ABOVE it


GOAL, BELOW, ABOVE = range(3)


@inner
def changeover(rules: RuleArrays, last: int, mode: int) -> float:
    """Return the setup between two modes; none at the end of a queue."""
    return 0.0 if mode == NONE else setup_time(rules, last, mode)


@inner
def machine_end(centre: Sequences, machine: int) -> float:
    """Return when a machine is done."""
    return float(centre.places[unsigned(machine), unsigned(centre.machines[unsigned(machine)].length)].end)


@inner
def end_rise(centre: Sequences, end: float, shift: float) -> float:
    """Return what it costs if a machine ends later by `shift`."""
    excess = later(end + shift - centre.end_cost[GOAL], 0.0) - later(end - centre.end_cost[GOAL], 0.0)
    return float(centre.end_cost[BELOW] * shift + centre.end_cost[ABOVE] * excess)


@inner
def own_cost(centre: Sequences, operation: int, mode: int, end: float) -> float:
    """Return the cost of one operation that ends at a time."""
    own = centre.operations[unsigned(operation)]
    return float(own.rate * end + own.weight * later(end - own.due, 0.0) + centre.run_costs[unsigned(mode)])


@inner
def late_cost(queue: Records, first: int, beyond: int, shift: float) -> float:
    """Return by how much the cost of shifting some places exceeds what their prices say."""
    cost = 0.0
    for place in range(unsigned(first), unsigned(beyond)):
        own = queue[place]
        shifted = own.lateness + shift
        cost += own.weight * later(-shifted if own.lateness > 0 else shifted, 0.0)
    return cost


@subroutine
def rewrite(rules: RuleArrays, centre: Sequences, machine: int, operations: Ints, length: int) -> float:
    """Give a machine these operations in this order, time them, and return the rise of the cost."""
    queue, own, old_end = centre.places[machine], centre.machines[machine], machine_end(centre, machine)
    last, end, cost = queue[0].mode, queue[0].end, 0.0
    for index in range(unsigned(length)):
        place, operation = queue[index + unsigned(1)], unsigned(operations[index])
        terms, mode = centre.operations[operation], centre.mode_on[operation, machine]
        setup = setup_time(rules, last, mode)
        place.mode, place.operation, place.start = mode, operation, end + setup  # as if it had not to wait
        last, end = mode, later(end + setup, terms.release) + rules.modes[unsigned(mode)].duration
        place.end, place.lateness, place.weight = end, end - terms.due, terms.weight
        place.price = terms.rate + (terms.weight if end > terms.due else 0.0)
        cost += own.setup_rate * setup + own_cost(centre, operation, mode, end)
    queue[length + 1].mode, queue[length + 1].start, queue[length + 1].price = NONE, end, 0.0
    for place in range(length, 0, -1):
        queue[unsigned(place)].price += queue[unsigned(place + 1)].price
    rise, own.cost, own.length = cost - own.cost, cost, length
    return float(rise + end_rise(centre, old_end, end - old_end))


@inner
def copy_places(queue: Records, first: int, beyond: int, operations: Ints, count: int) -> int:
    """Append the operations at some places to the first `count` of a list, and return its new length."""
    for place in range(unsigned(first), unsigned(beyond)):
        operations[unsigned(count)] = queue[place].operation
        count += 1
    return count
