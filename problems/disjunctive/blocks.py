"""Moves within critical blocks: the neighbourhood N7 (Zhang, Li, Guan and Rao, 2007).

A block is a run of a critical path on one machine. Without setups, only a move that changes a block's first
or last operation can shorten the path. Moves are judged by the estimate of Balas and Vazacopoulos (1998).
"""

from ...toolboxes.jit import inner, signed, unsigned
from ..search.context import pick
from .graph import Graph, move
from .rules import GraphRules
from .tabu_list import NEVER, TabuList, TabuStep, pair

FARTHEST = 30  # places that an operation may move

BlockMove = tuple[int, int, int]  # the places in the path of the operation and of its target; the estimate


@inner
def best_block_move(graph: Graph, tabu: TabuList, state: TabuStep) -> BlockMove:
    """Return the best move that is not tabu or promises a new best; if there is none, any move.

    Without any move, the two places are equal.
    """
    path, length, _, best, now = state
    least, ties, forbidden = NEVER, 0, 0
    chosen = fallback = (0, 0)
    end = 0  # the path runs backwards in time, so a block's end has the lower place
    while end < length:
        start = end
        while start + 1 < length and graph.queue_before[path[unsigned(start)]] == path[unsigned(start + 1)]:
            start += 1
        # At the ends of the whole path, only a release or a delivery time could make a change pay.
        end_counts = end > 0 or graph.tails[graph.job_after[path[0]]] > 0
        start_counts = start < length - 1 or graph.ends[graph.job_before[path[unsigned(start)]]] > 0
        for step in (-1, 1):
            # Moving backwards is moving forwards with time reversed.
            if step < 0:
                first, last, first_counts, last_counts = start, end, start_counts, end_counts
                ends, tails, job_before, job_after = (
                    graph.ends,
                    graph.tails,
                    graph.job_before,
                    graph.job_after,
                )
                queue_before, queue_after = graph.queue_before, graph.queue_after
            else:
                first, last, first_counts, last_counts = end, start, end_counts, start_counts
                ends, tails, job_before, job_after = (
                    graph.tails,
                    graph.ends,
                    graph.job_after,
                    graph.job_before,
                )
                queue_before, queue_after = graph.queue_after, graph.queue_before
            source = first - step
            while (source := source + step) != last:
                opens = source == first and first_counts
                if not opens and (not last_counts or (last - source) * step > FARTHEST):
                    continue
                moved = path[unsigned(source)]
                ready, rest = signed(ends[job_before[moved]]), tails[job_after[moved]]
                time, longest, target, is_tabu = signed(ends[queue_before[moved]]), 0, source, False
                for distance in range(min((last - source) * step, FARTHEST)):
                    target += step
                    passed = path[unsigned(target)]
                    if rest >= tails[passed]:  # it may close a cycle
                        break
                    time = max(time, signed(ends[job_before[passed]])) + graph.duration[passed]
                    longest = max(longest, time + tails[job_after[passed]])
                    is_tabu |= tabu.pairs[pair(moved, passed)] > now
                    if not (opens or (target == last and last_counts)) or (step > 0 and distance == 0):
                        continue
                    tail = max(rest, tails[queue_after[passed]]) + graph.duration[moved]
                    estimate = max(longest, max(time, ready) + tail)
                    if estimate > least:
                        continue
                    if is_tabu and estimate >= best:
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
def make_block_move(
    graph: Graph, rules: GraphRules | None, tabu: TabuList, state: TabuStep, source: int, target: int
) -> tuple[int, int]:
    """Make a move and forbid its reversal; return the first and the last place that it may have changed."""
    path, until = state.path, state.now + 1 + tabu.tenure + pick(tabu.tenure + 1)
    for place in range(min(source, target), max(source, target) + 1):
        if place != source:
            tabu.pairs[pair(path[source], path[place])] = until
    one, other = signed(graph.place[path[source]]), signed(graph.place[path[target]])
    move(graph, path[source], path[target], rules)
    return min(one, other), max(one, other)
