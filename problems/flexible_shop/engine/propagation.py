"""Timing a changed board again, only where the change reaches; and keeping or undoing the change."""

import numpy as np

from ....toolboxes.jit import Floats, inner, later, unsigned
from ....toolboxes.jit.bits import add, discard, next_member
from ...shop.measures import FLOW_TIME, TARDINESS
from ..data import NONE
from .arrays import Layout
from .objectives import BEHIND, book, copy_totals
from .placement import Rules, State, place
from .state import AFTER, BEFORE, GRANTED, MACHINE, RETIMED, TOOL, WISHED, Board, relocate


@inner
def retime(layout: Layout, board: Board, weights: Floats, latest: Floats, patience: float) -> bool:
    """Place again, in order, each operation whose neighbours or whose predecessors' times have changed.

    Give up and return False once the cost has risen by more than `patience`: few such moves recover.
    """
    rules, state, kept, links = layout.rules, board.state, board.kept_state, board.links
    beyond = len(board.holder)
    for index in range(board.counts[GRANTED]):
        granted = board.wishes[index]
        operation = rules.options[granted.option].operation
        _mark(board, operation)
        for kind in range(2):
            _mark(board, links[operation, kind, AFTER])
            if (left := granted.on_tool if kind == TOOL else granted.on_machine) != NONE:
                _mark(board, links[left, kind, AFTER])
    slot, count = next_member(board.stale, 0, beyond), 0
    while slot < beyond:
        discard(board.stale, slot)
        row = unsigned(board.holder[unsigned(slot)])
        board.retimed[unsigned(count)], count = row, count + 1
        _copy_row(state, kept, row)
        place(rules, state, board.option[row], links[row, MACHINE, BEFORE], links[row, TOOL, BEFORE])
        own, new, old = rules.operations[row], state.steps[row], kept.steps[row]
        if (
            (new.last != old.last)
            | (new.setups != old.setups)
            | (new.changes != old.changes)
            | (own.deadline < np.inf)
        ):
            book(rules, kept, row, board.totals, -1.0)
            book(rules, state, row, board.totals, 1.0)
        if len(latest):
            behind = later(new.free - latest[unsigned(new.last)], 0.0)
            board.totals.values[BEHIND] += behind - later(old.free - latest[unsigned(old.last)], 0.0)
        if (new.free != old.free) | (new.pin != old.pin) | (new.planned != old.planned):
            _mark(board, links[row, MACHINE, AFTER])
        for unit in range(state.units.shape[1] if links[row, TOOL, AFTER] != NONE else 0):
            if state.units[row, unit] != kept.units[row, unit]:
                _mark(board, links[row, TOOL, AFTER])
        if (new.end != old.end) | (new.passed != old.passed):
            for arc in range(unsigned(own.first_after), unsigned(own.last_after)):
                if not rules.operations[unsigned(rules.neighbours[arc])].pinned:
                    _mark(board, rules.neighbours[arc])
            if own.final:
                _complete(layout, board, own.job)
                if patience < _rise(board, weights):
                    break
        slot = next_member(board.stale, slot, beyond)
    board.counts[RETIMED] = count
    for word in range(slot >> 6, len(board.stale)):
        board.stale[word] = 0
    return slot >= beyond


@inner
def _mark(board: Board, operation: int) -> None:
    if operation != NONE:
        add(board.stale, board.slot[unsigned(operation)])


@inner
def _complete(layout: Layout, board: Board, job: int) -> None:
    completion = 0.0
    for operation in range(unsigned(layout.first[job]), unsigned(layout.first[job + 1])):
        completion = later(completion, board.state.steps[operation].end)
    due, old = layout.jobs.due[job], board.totals.completions[job]
    board.totals.completions[job] = completion
    values, weight = board.totals.values, layout.jobs.weight[job]
    values[TARDINESS] += weight * (later(completion - due, 0.0) - later(old - due, 0.0))
    values[FLOW_TIME] += weight * (completion - old)


@inner
def _rise(board: Board, weights: Floats) -> float:
    rise = 0.0
    for objective in range(len(weights)):
        rise += weights[objective] * (board.totals.values[objective] - board.kept_totals.values[objective])
    return rise


@inner
def _copy_row(source: State, target: State, row: int) -> None:
    target.steps[row] = source.steps[row]
    for unit in range(source.units.shape[1] if source.units.shape[1] > 1 else 0):
        target.units[row, unit] = source.units[row, unit]


@inner
def settle(rules: Rules, board: Board, keep: bool) -> None:
    """End a change: keep it, or take it back."""
    if not keep:
        for index in range(board.counts[RETIMED]):
            _copy_row(board.kept_state, board.state, unsigned(board.retimed[index]))
        for index in range(board.counts[GRANTED] - 1, -1, -1):
            left = board.wishes[index]
            operation = rules.options[left.option].operation
            relocate(board, operation, left.option, left.slot, left.on_machine, left.on_tool)
    if board.counts[RETIMED]:
        copy_totals(board.totals if keep else board.kept_totals, board.kept_totals if keep else board.totals)
    board.counts[WISHED] = board.counts[GRANTED] = board.counts[RETIMED] = 0
