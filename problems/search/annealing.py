"""Simulated annealing on any genome, which leaves the evaluation to its caller.

A search is this loop, in a kernel or in Python:

    state = new_annealing(genome, genes, context)
    while count := next_candidates(state, context):
        ...  # write `state.values` and `state.violations` for the first `count` rows of `state.candidates`

A kernel takes one candidate at a time. Python takes a batch of neighbours of the current chromosome. If
several of them pass Metropolis's rule, the first is accepted, and the next batch adds the other moves to it
one after the other, so that their evaluations are not lost.
"""

from typing import NamedTuple

import numpy as np

from ...toolboxes.genomes import Genome
from ...toolboxes.jit import Floats, Ints, inner, kernel
from ...toolboxes.jit.records import Records, records
from ...toolboxes.search.search import ALLOWED, ELAPSED, PROGRESS, USED, charge
from .context import SearchContext, offer, weighted_sum
from .moves import KIND, MOVE_COLUMNS, Neighbourhood, apply_move, draw_move, new_neighbourhood, update_shares
from .temperature import accept, cool, difference, new_temperature, tolerates

_WARM, _COLD = 2e-2, 3e-4  # the target share of accepted uphill moves at the start and at the end of a run
_COOLING = 3.0  # the factor by which that share falls within one search
_PASSES = 4  # a batch grows until this many of its moves pass
_LONGEST_QUEUE = 8
_UPDATE_INTERVAL = 500  # evaluations between two updates of the temperature's target and the moves' shares
_LONGEST_BATCH = 0.05  # as a share of a search's time


class Annealing(NamedTuple):
    """The state of one search."""

    candidates: Ints  # chromosomes to evaluate, one in each row
    values: Floats  # by candidate: the objectives, in the context's columns
    violations: Floats  # by candidate; may stay 0
    moves: Ints  # by candidate: the move that made it
    queue: Ints  # moves that have passed, and wait to be added to the accepted one
    queued_rises: Floats  # the change of cost that each of them made alone
    current: Ints
    least_violating: Ints  # the result, if no feasible chromosome is met
    neighbourhood: Neighbourhood
    temperature: Floats
    # One row: the `cost` and `violation` of `current`, and the `least_violation`; the `count` of candidates
    # and of moves `queued`; the sizes of the next and the `smallest_batch`; the time `elapsed` at the last
    # batch; and the evaluations at the `next_update`.
    scalars: Records


def new_annealing(genome: Genome, genes: Ints, context: SearchContext, batch: int = 1) -> Annealing:
    """Prepare a search.

    Args:
        genome: One for which `has_moves` holds.
        genes: The start. It is overwritten with the least violating chromosome, until one is feasible.
        context: The direction and the budget.
        batch: The most candidates that the caller takes at once.
    """
    share = _WARM * (_COLD / _WARM) ** context.budget[PROGRESS]
    return Annealing(
        candidates=np.tile(genes, (batch, 1)),
        values=np.zeros((batch, len(context.weights))),
        violations=np.zeros(batch),
        moves=np.zeros((batch, MOVE_COLUMNS), np.int32),
        queue=np.zeros((min(batch, _LONGEST_QUEUE), MOVE_COLUMNS), np.int32),
        queued_rises=np.zeros(min(batch, _LONGEST_QUEUE)),
        current=genes.copy(),
        least_violating=genes,
        neighbourhood=new_neighbourhood(genome),
        temperature=new_temperature(share * _COOLING**0.5, share / _COOLING**0.5, 0.0),
        scalars=records(
            cost=[np.inf], violation=np.inf, least_violation=np.inf,
            count=0, queued=0, batch=1.0, smallest_batch=1.0, elapsed=0.0, next_update=0.0,
        ),
    )  # fmt: skip


@kernel
def next_candidates(state: Annealing, context: SearchContext) -> int:
    """Judge the candidates that were evaluated, and write new ones.

    Returns:
        How many rows to evaluate; 0 when the budget is spent, or after a value that is not finite.
    """
    now, budget = state.scalars[0], context.budget
    for row in range(now.count):
        if not np.isfinite(weighted_sum(context, state.values[row]) + state.violations[row]):
            return 0
        if state.violations[row] <= 0:
            offer(context, state.values[row], state.candidates[row])
    if now.count:
        chosen = (
            _judge_combined(state, context) if now.queued or now.cost == np.inf else _judge(state, context)
        )
        if chosen >= 0:
            _make_current(state, context, chosen)
    if budget[USED] >= now.next_update:
        now.next_update = budget[USED] + _UPDATE_INTERVAL
        cool(state.temperature, budget)
        update_shares(state.neighbourhood)

    now.count = int(min(now.queued or now.batch, budget[ALLOWED] - budget[USED]))
    if now.count <= 0 or not charge(budget, now.count):
        return 0
    for row in range(now.count if now.cost < np.inf else 0):  # the first candidate is the start itself
        copy_genes(state.candidates[row - 1] if now.queued and row else state.current, state.candidates[row])
        if not now.queued:
            draw_move(state.neighbourhood, state.current, state.moves[row])
        apply_move(
            state.neighbourhood, state.candidates[row], state.queue[row] if now.queued else state.moves[row]
        )
    return int(now.count)


@inner
def _rise(state: Annealing, context: SearchContext, row: int) -> float:
    """Return a candidate's change of cost; of the violation, as long as there is one."""
    now = state.scalars[0]
    if now.violation > 0:
        return difference(max(state.violations[row], 0.0), now.violation)
    if state.violations[row] > 0:
        return np.inf
    return difference(weighted_sum(context, state.values[row]), now.cost)


@inner
def _judge(state: Annealing, context: SearchContext) -> int:
    """Return the first neighbour that passes, or -1, and queue the moves of the others that pass.

    Moves that change the cost come before those that do not, which are often the majority.
    """
    now, chosen, passed = state.scalars[0], -1, 0
    for neutral in (False, True):
        for row in range(now.count):
            rise = _rise(state, context, row)
            if (rise == 0) != neutral or rise == np.inf or not tolerates(state.temperature, rise):
                continue
            passed += not neutral
            state.neighbourhood.change[state.moves[row, KIND]] += abs(rise)
            accept(state.temperature, rise)
            if chosen < 0:
                chosen = row
            elif now.queued < len(state.queued_rises):
                state.queued_rises[now.queued] = rise
                copy_genes(state.moves[row], state.queue[now.queued])
                now.queued += 1
    slow = context.budget[ELAPSED] - now.elapsed > _LONGEST_BATCH
    now.elapsed = context.budget[ELAPSED]
    growth = 0.5 if slow else 1.2 if passed < _PASSES else 1 / 1.2
    now.batch = min(max(now.batch * growth, 1.0 if slow else now.smallest_batch), len(state.candidates))
    return chosen


@inner
def _judge_combined(state: Annealing, context: SearchContext) -> int:
    """Return the last candidate that costs no more than its moves did one by one, or -1."""
    now, chosen, allowed = state.scalars[0], -1, 0.0
    for row in range(now.count):
        allowed += state.queued_rises[row]
        if now.cost == np.inf or _rise(state, context, row) <= max(allowed, 0.0):
            chosen = row
    now.queued = 0
    return chosen


@inner
def _make_current(state: Annealing, context: SearchContext, row: int) -> None:
    now, violation = state.scalars[0], max(state.violations[row], 0.0)
    if violation == 0 and now.violation > 0:
        state.temperature[0] = 0.0  # from here on it is measured in costs
    now.cost, now.violation = weighted_sum(context, state.values[row]), violation
    copy_genes(state.candidates[row], state.current)
    if violation < now.least_violation:
        now.least_violation = violation
        copy_genes(state.current, state.least_violating)


@inner
def copy_genes(source: Ints, target: Ints) -> None:
    """Copy an array in a kernel; a slice assignment would take a second longer to compile."""
    for place in range(len(source)):
        target[place] = source[place]
