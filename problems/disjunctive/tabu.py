"""Tabu search for the makespan, on the neighbourhood N7 (Zhang, Li, Guan and Rao, 2007).

A block is a run of a critical path on one machine. Only a move that changes a block's first or last
operation can shorten the path. Moves are judged by the estimate of Balas and Vazacopoulos (1998), and
the one that is made counts as an evaluation. Times are positive whole numbers. In a flexible shop, an
operation may also change its machine; without `options`, that part is not compiled.
"""

import numpy as np

from ...toolboxes.jit import Floats, Ints, inner, kernel, signed, unsigned
from ...toolboxes.search.search import charge
from ..search.context import pick
from .alternatives import NEVER, Alternatives, best_insertion, insert
from .graph import Graph, Nodes, critical_path, move, update_ends, update_tails, write_genes
from .routes import Routes

_FARTHEST = 30  # places that an operation may move; an estimate takes time in proportion
_SLOTS = 1 << 15


@kernel
def tabu_search(
    graph: Graph,
    routes: Routes,
    budget: Floats,
    best_genes: Ints,
    tenure: int,
    lower_bound: int,
    options: Alternatives | None,
) -> None:
    """Search until the budget runs out or `lower_bound` is reached; `best_genes` gets the best schedule."""
    path, scratch = np.empty(len(graph.order), np.uint32), np.empty(_FARTHEST + 1, np.int32)
    tabu_until = np.zeros(_SLOTS, np.int32)
    update_ends(graph, signed(0))
    update_tails(graph, len(graph.order) - 1)
    _search(graph, routes, budget, best_genes, tenure, lower_bound, options, path, scratch, tabu_until)


@inner
def _search(
    graph: Graph,
    routes: Routes,
    budget: Floats,
    best_genes: Ints,
    tenure: int,
    lower_bound: int,
    options: Alternatives | None,
    path: Nodes,
    scratch: Ints,
    tabu_until: Ints,
) -> None:
    best, now = NEVER, 0
    while True:
        makespan, latest = _makespan(graph)
        if makespan < best:
            best = makespan
            write_genes(graph, routes, best_genes)
            if options is not None:
                for operation, option in enumerate(options.chosen):
                    best_genes[len(graph.order) + operation] = option - options.first[operation]
            if best <= lower_bound:
                return
        length = critical_path(graph, latest, path)
        source, target, least = _choose(graph, path, length, best, now, scratch, tabu_until)
        if options is not None:
            operation, option, before, after = best_insertion(graph, options, path, length, least, now)
            if option >= 0 or source == target:
                if not charge(budget, 1):
                    return
                now += 1
                if option >= 0:
                    insert(graph, options, operation, option, before, after, now)
                continue
        if source == target or not charge(budget, 1):
            return
        now += 1
        until = now + tenure + pick(tenure + 1)
        for place in range(min(source, target), max(source, target) + 1):
            if place != source:
                tabu_until[_pair(path[source], path[place])] = until
        one, other = signed(graph.place[path[source]]), signed(graph.place[path[target]])
        move(graph, path[source], path[target])
        update_ends(graph, min(one, other))
        update_tails(graph, max(one, other))


@inner
def _makespan(graph: Graph) -> tuple[int, int]:
    """Return the makespan and the last operation of a job that attains it."""
    makespan, latest, ties = -1, graph.last[0], 0
    for operation in graph.last:
        finish = graph.ends[operation] + graph.tails[graph.job_after[operation]]
        if finish >= makespan:
            ties = ties + 1 if finish == makespan else 1
            if ties == 1 or pick(ties) == 0:
                makespan, latest = finish, operation
    return makespan, latest


@inner
def _choose(
    graph: Graph, path: Nodes, length: int, best: int, now: int, scratch: Ints, tabu_until: Ints
) -> tuple[int, int, int]:
    """Return the best allowed move's places in the path, and its estimate; if all are tabu, any move."""
    least, ties, forbidden = NEVER, 0, 0
    chosen = fallback = (0, 0)
    end = 0  # the path runs backwards in time, so a block's end has the lower place
    while end < length:
        start = end
        while start + 1 < length and graph.machine_before[path[start]] == path[start + 1]:
            start += 1
        for kind in range(4):
            # Kinds 0 and 1 change the block's end, 2 and 3 its start; an odd kind moves that very operation.
            anchor, step = (end, 1) if kind < 2 else (start, -1)
            if _hopeless(graph, path[anchor], anchor == 0 if kind < 2 else anchor == length - 1, kind < 2):
                continue
            for distance in range(1 + kind % 2, min(start - end, _FARTHEST) + 1):
                other = anchor + step * distance
                source, target = (anchor, other) if kind % 2 else (other, anchor)
                estimate = _estimate(graph, path, source, target, scratch)
                if estimate > least or estimate == NEVER:
                    continue
                if estimate >= best and _is_tabu(path, source, target, now, tabu_until):
                    forbidden += 1
                    if least == NEVER and pick(forbidden) == 0:
                        fallback = (source, target)
                    continue
                ties = ties + 1 if estimate == least else 1
                if ties == 1 or pick(ties) == 0:
                    least, chosen = estimate, (source, target)
        end = start + 1
    source, target = chosen if least < NEVER else fallback
    return source, target, least


@inner
def _hopeless(graph: Graph, operation: int, outermost: bool, at_end: bool) -> bool:
    """Tell whether this is an end of the whole path, where only a date could make a change pay."""
    if at_end:
        return outermost and graph.tails[graph.job_after[operation]] == 0
    return outermost and graph.ends[graph.job_before[operation]] == 0


@inner
def _estimate(graph: Graph, path: Nodes, source: int, target: int, scratch: Ints) -> int:
    """Estimate the longest path through what a move reorders; NEVER if the move may close a cycle."""
    if source > target:
        return _estimate_along(
            path, source, target, -1, scratch, graph.duration, graph.ends, graph.tails,
            graph.job_before, graph.job_after, graph.machine_before, graph.machine_after,
        )  # fmt: skip
    return _estimate_along(  # moving backwards is moving forwards with time reversed
        path, source, target, 1, scratch, graph.duration, graph.tails, graph.ends,
        graph.job_after, graph.job_before, graph.machine_after, graph.machine_before,
    )  # fmt: skip


@inner
def _estimate_along(
    path: Nodes, source: int, target: int, step: int, starts: Ints, duration: Ints, ends: Ints, tails: Ints,
    job_before: Nodes, job_after: Nodes, machine_before: Nodes, machine_after: Nodes,
) -> int:  # fmt: skip
    moved, passed = path[unsigned(source)], path[unsigned(target)]
    successor = job_after[moved]
    if successor == passed or (duration[successor] > 0 and tails[successor] > tails[passed]):
        return NEVER
    count = (target - source) * step
    time = signed(ends[machine_before[moved]])
    for k in range(count):
        operation = path[unsigned(source + (k + 1) * step)]
        time = max(time, ends[job_before[operation]])
        starts[unsigned(k)] = time
        time += duration[operation]
    tail = max(tails[successor], tails[machine_after[passed]]) + duration[moved]
    longest = max(time, ends[job_before[moved]]) + tail
    for k in range(count - 1, -1, -1):
        operation = path[unsigned(source + (k + 1) * step)]
        tail = max(tail, tails[job_after[operation]]) + duration[operation]
        longest = max(longest, starts[unsigned(k)] + tail)
    return signed(longest)


@inner
def _is_tabu(path: Nodes, source: int, target: int, now: int, tabu_until: Ints) -> bool:
    """Tell whether a move reverses two operations that a recent move reversed."""
    for place in range(min(source, target), max(source, target) + 1):
        if place != source and tabu_until[_pair(path[source], path[place])] > now:
            return True
    return False


@inner
def _pair(one: int, other: int) -> int:
    """Hash two operations; a collision only forbids a move for a few steps."""
    return (signed(min(one, other)) * 12_347 + signed(max(one, other))) & (_SLOTS - 1)
