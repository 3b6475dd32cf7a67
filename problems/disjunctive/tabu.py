"""Tabu search for the makespan. A step makes the best move that is allowed, and counts as an evaluation.

Times are positive whole numbers. What a shop does not need is passed as None, and is then not compiled.
"""

from typing import NamedTuple

from ...toolboxes.jit import Floats, Ints, inner, kernel, signed, unsigned
from ...toolboxes.search.search import charge
from ..search.context import pick
from .blocks import best_block_move, make_block_move
from .graph import Graph, Nodes, copy_into, critical_path, sort_order, update_ends, update_tails
from .insertion import Insertion, best_insertion, insert
from .queues import Assignment, fill_queues, note_setup_starts, set_mode
from .rules import GraphRules
from .tabu_list import NEVER, TabuList, TabuStep

_ALL = -1  # in place of the first place that changed: the queues are to be filled anew
# Which unit of a pool does what is arbitrary, and soon makes paths critical that need not be. So after this
# many steps, the units are handed out again in the order of the latest starts.
_UNITS_ANEW = 8
# An operation that has left a critical path for a slow machine would stay there, and take up time that others
# need. So every few steps, the best of some random operations goes to a faster mode that has room for it.
_SAVE_WORK, _SAMPLE = 3, 20


class Best(NamedTuple):
    """The best schedule of a search."""

    order: Nodes
    mode: Nodes
    queue: Nodes
    setup_start: Ints  # only where there are rules


@kernel
def tabu_search(
    graph: Graph, assignment: Assignment, rules: GraphRules | None, insertion: Insertion | None,
    tabu: TabuList, path: Nodes, starts: Ints, best: Best, budget: Floats, lower_bound: int,
) -> int:  # fmt: skip
    """Search from the graph's order until the budget ends or `lower_bound` is met; return the least makespan.

    `path` and `starts` are work space.
    """
    return _search(graph, assignment, rules, insertion, tabu, path, starts, best, budget, lower_bound)


@inner
def _search(
    graph: Graph, assignment: Assignment, rules: GraphRules | None, insertion: Insertion | None,
    tabu: TabuList, path: Nodes, starts: Ints, best: Best, budget: Floats, lower_bound: int,
) -> int:  # fmt: skip
    """Do the kernel's work in a step, which counts no references to the arrays."""
    size, least, now = len(graph.order), NEVER, 0
    for operation in range(unsigned(size)):
        set_mode(graph, assignment, rules, operation, unsigned(assignment.mode[operation]))
    first, last = _ALL, size - 1
    while True:
        if first == _ALL:
            fill_queues(graph, assignment, rules)
        else:
            update_ends(graph, first, rules)
        update_tails(graph, last, rules)
        makespan, latest = _makespan(graph)
        if makespan < least:
            least = makespan
            _keep(graph, assignment, rules, best)
        if least <= lower_bound or not charge(budget, 1):
            return least
        now += 1
        if rules is not None and rules.has_pools and now % _UNITS_ANEW == 0:
            note_setup_starts(graph, rules, makespan, starts)
            sort_order(graph.order, starts)
            first, last = _ALL, size - 1
            continue

        off_path, length = _saves_work(insertion) and now % _SAVE_WORK == 0, min(_SAMPLE, size)
        if off_path:
            for index in range(length):
                path[index] = pick(size)
        else:
            length = critical_path(graph, latest, path, rules)
        state, source, target, estimate = TabuStep(path, length, makespan, least, now), 0, 0, NEVER
        if _moves_blocks(rules) and not off_path:
            source, target, estimate = best_block_move(graph, tabu, state)
        if insertion is not None:
            estimate = min(estimate, NEVER // 2)  # which leaves room for sums
            moved, mode = best_insertion(graph, assignment, rules, insertion, tabu, state, estimate, off_path)
            if mode >= 0:
                first, last = insert(graph, assignment, rules, insertion, tabu, moved, unsigned(mode), now)
                continue
        if source != target:
            first, last = make_block_move(graph, rules, tabu, state, source, target)
        elif insertion is None:
            return least
        else:  # all moves are tabu for now
            first, last = size, -1


@inner
def _saves_work(insertion: Insertion | None) -> bool:
    if insertion is None:
        return False
    return insertion.saves_work


@inner
def _moves_blocks(rules: GraphRules | None) -> bool:
    if rules is None:
        return True
    return not rules.reinserts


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
def _keep(graph: Graph, assignment: Assignment, rules: GraphRules | None, best: Best) -> None:
    copy_into(graph.order, best.order)
    copy_into(assignment.mode, best.mode)
    if rules is not None:
        copy_into(assignment.queue, best.queue)
        note_setup_starts(graph, rules, signed(0), best.setup_start)
