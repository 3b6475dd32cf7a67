"""Iterated local search for any weighted sum of makespan, flow time, and total and greatest tardiness.

A tabu search moves operations on the critical paths of the jobs that cost. When it gains no more,
a whole job is shifted and it starts again. As in the makespan's tabu search, each schedule that is reached
counts as an evaluation, and estimates do not.
"""

from typing import NamedTuple

import numpy as np

from ...toolboxes.jit import Floats, Ints, inner, kernel, signed, unsigned
from ...toolboxes.search.search import charge, spent
from ..disjunctive.graph import Graph, Nodes, copy_into, move, new_graph, update_ends
from ..search.context import SearchContext, offer, pick, uniform, wanted, weighted_sum
from ..shop.measures import MAKESPAN, MEASURES, Jobs, measure_completions
from .estimates import ESTIMATE, Moves, estimate, list_moves, new_moves
from .perturbation import rebuild_queues, shift_job
from .routes import RouteArrays, read_genes, write_genes

_TENURE = 5
_SLOTS = 1 << 14
_SMALL = 230  # operations; in a larger shop, a short tabu search seldom recovers from a shift


class _Parameters(NamedTuple):
    """The parameters of one search."""

    patience: int  # steps without a gain that end a tabu search
    longest_shift: float  # of a job
    temperature: float  # at first, as a part of the usual rise from one local optimum to a worse one


class _WorkSpace(NamedTuple):
    """The arrays of one search."""

    kept: Nodes  # the order that the next shift starts from
    found: Nodes  # the best order since the last shift
    last: Nodes
    starts: Floats
    tabu_until: Ints
    genes: Ints
    completions: Floats
    values: Floats


def iterate(routes: RouteArrays, jobs: Jobs, genes: Ints, context: SearchContext) -> None:
    """Search from a chromosome until the budget runs out, or no move could lower the cost."""
    origin, jobs = jobs.from_origin()
    size, count = len(genes), len(jobs.due)
    graph = new_graph(routes.first, routes.duration, jobs.release, np.zeros(count))
    read_genes(graph, routes, genes)
    orders = graph.order.copy(), graph.order.copy(), np.empty(len(routes.queue) - 1, np.uint32)
    scratch = genes.copy(), np.empty(count), np.empty(len(MEASURES))
    space = _WorkSpace(*orders, np.empty(size), np.zeros(_SLOTS, np.int32), *scratch)
    parameters = _draw_parameters(size, float(routes.duration.sum()) / count)
    _iterate(graph, routes, jobs, origin, new_moves(routes), space, context, parameters)


def _draw_parameters(size: int, mean_work: float) -> _Parameters:
    """Search either broadly, with many far shifts, or deeply. The population keeps what serves a shop."""
    if uniform() < min(0.8, (_SMALL / size) ** 2):
        return _Parameters(5 + size // 25, 1.5 * mean_work, 0.2)
    return _Parameters(5 + int(size / 2 * 100 ** uniform()), 0.7 * mean_work, 0.03)


@kernel
def _iterate(
    graph: Graph,
    routes: RouteArrays,
    jobs: Jobs,
    origin: float,
    moves: Moves,
    space: _WorkSpace,
    context: SearchContext,
    parameters: _Parameters,
) -> None:
    patience, longest_shift, temperature = parameters
    step = without_gain = changed = 0
    kept = found = np.inf
    usual_rise = 0.0
    while charge(context.budget, 1):
        step, without_gain = step + 1, without_gain + 1
        update_ends(graph, changed)
        cost, makespan = _evaluate(graph, routes, jobs, origin, space, context)
        if cost < found:
            found, without_gain = cost, 0
            copy_into(graph.order, space.found)
        if without_gain <= patience:
            count = list_moves(graph, jobs, context.weights, makespan, step, moves)
            if count == 0:
                return
            estimate(graph, routes, jobs, context.weights, moves, count)
            changed = _step(graph, moves, count, found, step, space.tabu_until)
            continue
        if found > kept:
            usual_rise += (found - kept - usual_rise) * (0.05 if usual_rise else 1.0)
        if found <= kept - temperature * usual_rise * (1 - spent(context.budget)) * np.log(
            np.random.random()
        ):
            kept = found
            copy_into(space.found, space.kept)
        found, changed = np.inf, 0
        copy_into(space.kept, graph.order)
        rebuild_queues(graph, routes, space.last)
        update_ends(graph, changed)
        shift = longest_shift * (2 * np.random.random() - 1)
        shift_job(graph, routes, pick(len(jobs.due)), shift, space.starts, space.last)


@inner
def _evaluate(
    graph: Graph, routes: RouteArrays, jobs: Jobs, origin: float, space: _WorkSpace, context: SearchContext
) -> tuple[float, float]:
    """Evaluate and offer the schedule; return its cost and makespan, both from the origin."""
    values = space.values
    for job in range(len(graph.last)):
        space.completions[job] = graph.ends[graph.last[job]]
    measure_completions(space.completions, jobs, values)
    cost, makespan = weighted_sum(context, values), values[MAKESPAN]
    values[MAKESPAN] += origin
    if wanted(context, values):
        write_genes(graph, routes, space.genes)
        offer(context, values, space.genes)
    return cost, makespan


@inner
def _step(graph: Graph, moves: Moves, count: int, to_beat: float, step: int, tabu_until: Ints) -> int:
    """Make the best move that is not tabu, or promises a new best; return the first place that changes."""
    least, chosen = np.inf, pick(count)
    for index in range(count):
        value = moves.table[ESTIMATE, index]
        if value < least and (
            value < to_beat * (1 - 1e-5)
            or _forbid(graph, moves.moved[index], moves.target[index], signed(0), tabu_until) <= step
        ):
            least, chosen = value, index
    moved, target = moves.moved[chosen], moves.target[chosen]
    _forbid(graph, moved, target, step + _TENURE + pick(_TENURE + 1), tabu_until)
    changed = signed(min(graph.place[moved], graph.place[target]))
    move(graph, moved, target)
    return changed


@inner
def _forbid(graph: Graph, moved: int, target: int, until: int, tabu_until: Ints) -> int:
    """Forbid, at least until a step, each pair that a move reverses; return until when the move is tabu."""
    ahead = graph.queue_after if graph.place[moved] < graph.place[target] else graph.queue_before
    passed, latest = moved, 0
    while passed != target:
        passed = ahead[passed]
        pair = unsigned((signed(min(moved, passed)) * 12_347 + signed(max(moved, passed))) & (_SLOTS - 1))
        tabu_until[pair] = max(tabu_until[pair], until)
        latest = max(latest, tabu_until[pair])
    return latest
