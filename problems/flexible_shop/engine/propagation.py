"""Timing a changed schedule again, only where the change reaches; then committing or rolling back."""

import numpy as np

from ....toolboxes.jit import Floats, inner, later, unsigned
from ....toolboxes.jit.bits import add, discard, next_member
from ....toolboxes.jit.records import Records, comparison
from ...shop.measures import FLOW_TIME, TARDINESS
from ..constraints import RULES
from ..constraints.rule import RuleArrays
from ..data import NONE
from .arrays import ShopArrays
from .objectives import OVERRUN, add_to_totals, copy_totals
from .placement import Schedule, place
from .state import AFTER, APPLIED, BEFORE, PROPOSED, RETIMED, SearchState, relink, relocate

_affects_machine = comparison(["work_end", *(name for rule in RULES for name in rule.reads_on_machine)])
_affects_job = comparison(name for rule in RULES for name in rule.reads_in_job)
_affects_totals = comparison(["mode", *(name for rule in RULES for name in rule.adds_up)])


@inner
def propagate(
    shop: ShopArrays, state: SearchState, weights: Floats, latest: Records, max_rise: float
) -> bool:
    """Place again, in order, each operation that has moved, or that reads something which has changed.

    Give up and return False once the weighted totals have risen by more than `max_rise`: few such moves
    recover. `latest` has a row for each goal of the search, and there for each mode an `end` in working time,
    and the `price` that each unit of time beyond it adds to the overrun.
    """
    rules, schedule, saved, links = shop.rules, state.schedule, state.saved, state.links
    _mark_moved(rules, state)
    beyond, before = len(state.occupant), links[BEFORE]
    position, count = next_member(state.stale, 0, beyond), 0
    while position < beyond:
        discard(state.stale, position)
        row = unsigned(state.occupant[unsigned(position)])
        state.retimed[unsigned(count)], count = row, count + 1
        own, new, old = rules.operations[row], schedule.timing[row], saved.timing[row]
        _copy_operation(own, schedule, saved, row)
        place(rules, schedule, state.mode[row], before[row], before)
        if _affects_totals(new, old) | (rules.modes[unsigned(new.mode)].deadline < np.inf):
            add_to_totals(rules, old, state.totals, -1.0)
            add_to_totals(rules, new, state.totals, 1.0)
        for goal in range(len(latest)):
            state.totals.values[OVERRUN] += _overrun(latest[goal], new) - _overrun(latest[goal], old)
        if _affects_machine(new, old):
            _mark(state, links[AFTER, row])
        for node in range(own.first_node, own.first_node + own.nodes):
            for column in range(schedule.units.shape[1]):
                if schedule.units[node, column] != saved.units[node, column]:
                    _mark(state, links[AFTER, node])
        if _affects_job(new, old):
            for arc in range(unsigned(own.first_after), unsigned(own.last_after)):
                if not rules.operations[unsigned(rules.neighbours[arc])].pinned:
                    _mark(state, rules.neighbours[arc])
            if own.final:
                _complete(shop, state, own.job, old.end, new.end)
                if max_rise < _rise(state, weights):
                    break
        position = next_member(state.stale, position, beyond)
    state.counts[RETIMED] = count
    for word in range(position >> 6, len(state.stale)):
        state.stale[word] = 0
    return position >= beyond


@inner
def _overrun(latest: Records, times: Records) -> float:
    own = latest[unsigned(times.mode)]
    return float(own.price * later(times.work_end - own.end, 0.0))


@inner
def _mark_moved(rules: RuleArrays, state: SearchState) -> None:
    """Mark each operation that has moved, and those that follow or followed it in any queue."""
    for index in range(state.counts[APPLIED]):
        move = state.moves[index]
        operation = rules.modes[move.mode].operation
        own = rules.operations[operation]
        _mark(state, operation)
        for k in range(-1, own.nodes):
            node, left = (
                (operation, move.on_machine) if k < 0 else (own.first_node + k, state.left[index, k, 1])
            )
            _mark(state, state.links[AFTER, node])
            if left != NONE:
                _mark(state, state.links[AFTER, left])


@inner
def _mark(state: SearchState, node: int) -> None:
    if node != NONE:
        add(state.stale, state.position[unsigned(node)])


@inner
def _complete(shop: ShopArrays, state: SearchState, job: int, old_end: float, end: float) -> None:
    """Update a job's completion and its sums after one of its last operations has moved its end."""
    due, old = shop.jobs.due[job], state.totals.completions[job]
    completion = later(old, end)
    if end < old <= old_end:
        completion = 0.0
        for operation in range(unsigned(shop.first[job]), unsigned(shop.first[job + 1])):
            completion = later(completion, state.schedule.timing[operation].end)
    state.totals.completions[job] = completion
    values, weight = state.totals.values, shop.jobs.weight[job]
    values[TARDINESS] += weight * (later(completion - due, 0.0) - later(old - due, 0.0))
    values[FLOW_TIME] += weight * (completion - old)


@inner
def _rise(state: SearchState, weights: Floats) -> float:
    rise = 0.0
    for objective in range(len(weights)):
        rise += weights[objective] * (state.totals.values[objective] - state.saved_totals.values[objective])
    return rise


@inner
def _copy_operation(own: Records, source: Schedule, target: Schedule, row: int) -> None:
    target.timing[row] = source.timing[row]
    for node in range(own.first_node, own.first_node + own.nodes):
        for column in range(source.units.shape[1]):
            target.units[node, column] = source.units[node, column]


@inner
def commit(state: SearchState) -> None:
    """Keep the change."""
    copy_totals(state.totals, state.saved_totals)
    state.counts[PROPOSED] = state.counts[APPLIED] = state.counts[RETIMED] = 0


@inner
def rollback(rules: RuleArrays, state: SearchState) -> None:
    """Take the change back, however far it has come."""
    for index in range(state.counts[RETIMED]):
        row = unsigned(state.retimed[index])
        _copy_operation(rules.operations[row], state.saved, state.schedule, row)
    for index in range(state.counts[APPLIED] - 1, -1, -1):
        move = state.moves[index]
        operation = rules.modes[move.mode].operation
        relocate(state, operation, move.mode, move.position, move.on_machine)
        for k in range(rules.operations[operation].nodes):
            node = rules.operations[operation].first_node + k
            state.schedule.held[node] = state.left[index, k, 0]
            relink(state, node, move.position, state.left[index, k, 1])
    if state.counts[RETIMED]:
        copy_totals(state.saved_totals, state.totals)
    state.counts[PROPOSED] = state.counts[APPLIED] = state.counts[RETIMED] = 0
