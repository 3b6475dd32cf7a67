"""The tabu search's move for a flexible shop: a critical operation goes to another of its machines.

This is the insertion of Mastrolilli and Gambardella (2000). On the new machine, only the places between the
last operation that ends before it is ready and the first with a shorter tail can be best, and none of them
closes a cycle.
"""

from typing import NamedTuple

import numpy as np

from ...toolboxes.jit import Floats, Ints, inner, later, signed, unsigned
from ..search.context import pick, uniform
from .graph import Graph, Nodes, move, update_ends, update_tails

NEVER = np.iinfo(np.int64).max
_BURDENS = 0.3, 1.4  # each search draws its own: too much, and it never leaves the quickest machines
_RETURN, _MOVE_ON = 10, 4  # steps, at the least, before an operation may go back, or to a third machine


class Options(NamedTuple):
    """Jobs of plain routes, whose operations may have several options."""

    first: Ints  # job j owns operations first[j] to first[j + 1] - 1
    first_option: Ints  # likewise, of each operation
    machine: Ints  # by option
    duration: Floats  # by option


class Alternatives(NamedTuple):
    """The options in ticks, and what the search notes about them."""

    first: Nodes  # operation o owns options first[o] to first[o + 1] - 1
    machine: Nodes  # by option
    duration: Ints  # by option
    chosen: Nodes  # by operation
    tabu_until: Ints  # by option
    cursor: Nodes  # by machine: any of its operations, or the graph's node for none
    burden: float  # how much the work that a move adds counts against it, since other paths pay for that


def new_alternatives(options: Options, ticks: Ints, chosen: Ints) -> Alternatives:
    """Set out from a choice of options."""
    cursor = np.full(options.machine.max() + 1, len(chosen), np.uint32)
    cursor[options.machine[chosen]] = np.arange(len(chosen))
    first, machine, own = (each.astype(np.uint32) for each in (options.first_option, options.machine, chosen))
    burden = float(np.interp(uniform(), (0, 1), _BURDENS))
    return Alternatives(first, machine, ticks, own, np.zeros_like(ticks), cursor, burden)


@inner
def best_insertion(
    graph: Graph, options: Alternatives, path: Nodes, length: int, least: int, now: int
) -> tuple[int, int, int, int]:
    """Return an operation, an option and two new neighbours, if that is allowed and estimated below `least`.

    Otherwise the option is -1.
    """
    ends, tails, none = graph.ends, graph.tails, unsigned(len(graph.order))
    found, ties = (0, -1, 0, 0), 1
    for index in range(length):
        operation = path[index]
        ready, rest = signed(ends[graph.job_before[operation]]), signed(tails[graph.job_after[operation]])
        for option in range(options.first[operation], options.first[operation + 1]):
            duration = signed(options.duration[option])
            burden = signed(options.burden * (duration - graph.duration[operation]))
            if option == options.chosen[operation] or options.tabu_until[option] > now:
                continue
            if ready + duration + rest + burden > least:
                continue
            machine = options.machine[option]
            before = unsigned(options.cursor[machine])
            after = unsigned(graph.machine_after[before]) if before != none else none
            while after != none and ends[after] <= ready:
                before, after = after, unsigned(graph.machine_after[after])
            while ends[before] > ready:
                before, after = unsigned(graph.machine_before[before]), before
            options.cursor[machine] = before if before != none else after
            while True:
                estimate = later(ready, signed(ends[before])) + duration + later(rest, signed(tails[after]))
                if estimate + burden <= least:
                    ties = ties + 1 if estimate + burden == least else 1
                    if ties == 1 or pick(ties) == 0:
                        least = signed(estimate + burden)
                        found = signed(operation), signed(option), signed(before), signed(after)
                if tails[after] <= rest:
                    break
                before, after = after, unsigned(graph.machine_after[after])
    return found


@inner
def insert(
    graph: Graph, options: Alternatives, operation: int, option: int, before: int, after: int, now: int
) -> None:
    """Put an operation between two on another machine, and forbid its return for a while."""
    none, old = len(graph.order), options.chosen[operation]
    for each in range(options.first[operation], options.first[operation + 1]):
        tenure = _RETURN if each == old else _MOVE_ON
        options.tabu_until[each] = max(options.tabu_until[each], now + tenure + pick(tenure))
    earlier, following = graph.machine_before[operation], graph.machine_after[operation]
    options.cursor[options.machine[old]] = earlier if earlier != none else following
    options.cursor[options.machine[option]], options.chosen[operation] = operation, option
    graph.duration[operation] = options.duration[option]

    own = other = signed(graph.place[operation])
    passed = before if before != none and graph.place[before] > own else after
    if passed != none and (passed == before or graph.place[after] < own):
        other = signed(graph.place[passed])
        move(graph, operation, passed)
    else:
        graph.machine_after[earlier], graph.machine_before[following] = following, earlier
        graph.machine_before[operation], graph.machine_after[operation] = before, after
        graph.machine_after[before] = graph.machine_before[after] = operation
    update_ends(graph, min(own, other))
    update_tails(graph, max(own, other))
