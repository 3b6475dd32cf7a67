"""The topological order of nodes under precedences."""

import heapq
from collections.abc import Callable, Iterable
from graphlib import TopologicalSorter


def topological_order(
    count: int, arcs: Iterable[tuple[int, int]], priority: Callable[[int], float] = float
) -> list[int]:
    """List the nodes below `count` so that the first of each arc comes before the second.

    Of the nodes that may come next, the one with the least `priority` does; by default the lowest number.

    Raises:
        graphlib.CycleError: The arcs form a cycle, whose nodes are the error's second argument.
    """
    graph: TopologicalSorter[int] = TopologicalSorter(dict.fromkeys(range(count), ()))
    for before, after in arcs:
        graph.add(after, before)
    graph.prepare()
    order, ready = list[int](), list[tuple[float, int]]()
    while graph.is_active():
        for node in graph.get_ready():
            heapq.heappush(ready, (priority(node), node))
        order.append(heapq.heappop(ready)[1])
        graph.done(order[-1])
    return order
