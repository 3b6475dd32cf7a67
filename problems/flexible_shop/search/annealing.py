"""Simulated annealing that knows every rule, for any aim.

Half of the moves start from the chain of operations that holds up a costly job.
"""

import numpy as np

from ....toolboxes.jit import Floats, Ints, inner, kernel, unsigned
from ....toolboxes.search.search import charge
from ...search.context import SearchContext, offer, pick, wanted
from ...search.temperature import accept, cool, current, tolerates
from ...shop.measures import MAKESPAN, MAX_TARDINESS, TARDINESS, TARDY_JOBS
from ..constraints.calendars import noise
from ..data import NONE
from ..engine.arrays import Layout
from ..engine.chains import Strands
from ..engine.objectives import OVERDUE, measure
from ..engine.propagation import retime, settle
from ..engine.state import BEFORE, MACHINE, TOOL, Board, grant
from .cost import Aim, cost_of
from .moves import propose

_BATCH = 16  # moves between two looks at the clock and at the chain
_PATIENCE = 4  # temperatures by which a move's cost may rise before it is given up half way


@kernel
def anneal(
    layout: Layout, strands: Strands, board: Board, aim: Aim, menu: Ints, chain: Ints, temperature: Floats,
    context: SearchContext, genes: Ints,
) -> bool:  # fmt: skip
    """Make moves of the kinds in `menu`, leave the schedule in `genes`, and return whether to go on.

    It returns as soon as so many moves have been made that the board should be set up afresh.
    """
    rules, totals, size = layout.rules, board.totals, len(strands.operation)
    cost, kept, length, going = cost_of(totals, layout.jobs, aim), 0, 0, True
    for turn in range(200 * size):
        going = totals.values[MAKESPAN] > aim.lower_bound and charge(context.budget, 1)
        if not going or kept > 200 + size // 2:
            break
        if turn % _BATCH == 0:
            cool(temperature, context.budget)
            length = _find_chain(layout, board, context, chain)
        operation = chain[pick(length)] if length and pick(2) else strands.operation[pick(size)]
        propose(layout, board, menu[pick(len(menu))], operation)
        keep = grant(rules, board)
        if keep:
            new, feasible = np.inf, totals.values[OVERDUE] <= noise(totals.values[MAKESPAN])
            patience = _PATIENCE * current(temperature) + aim.hope if feasible else np.inf
            if retime(layout, board, aim.weights, aim.latest, patience):
                measure(totals, layout.jobs)
                new = cost_of(totals, layout.jobs, aim)
            rise = new - cost
            if rise < aim.slight:
                keep = rise <= 0 or rise < -current(temperature) * np.log(np.random.random())
            else:
                keep = tolerates(temperature, rise)
                accept(temperature, rise if keep else 0.0)
            if keep:
                cost, kept = new, kept + 1
                if totals.values[OVERDUE] <= noise(totals.values[MAKESPAN]) and wanted(
                    context, totals.values
                ):
                    _write(layout, strands, board, genes)
                    offer(context, totals.values, genes)
        settle(rules, board, keep)
    _write(layout, strands, board, genes)
    return going


@inner
def _find_chain(layout: Layout, board: Board, context: SearchContext, chain: Ints) -> int:
    """Draw a job that costs, and list the operations that it waited for, latest first; return how many."""
    rules, steps, completions = layout.rules, board.state.steps, board.totals.completions
    jobs, draw = len(layout.jobs.due), np.random.random()
    job = pick(jobs)
    if draw < context.direction[MAKESPAN] + context.direction[MAX_TARDINESS]:
        dated, worst = draw >= context.direction[MAKESPAN], -np.inf
        for other in range(jobs):
            finish = completions[other] - (layout.jobs.due[other] if dated else 0.0)
            if finish > worst:
                job, worst = other, finish
    elif context.direction[TARDINESS] + context.direction[TARDY_JOBS]:
        for _ in range(50):
            if completions[job] <= layout.jobs.due[job]:
                job = pick(jobs)
    row, length = layout.first[job + 1] - 1, 0
    while row > layout.first[job] and steps[row].end < completions[job]:
        row -= 1
    while 0 <= row < layout.first[-1] and not rules.operations[row].pinned and length < len(chain):
        chain[length], length = row, length + 1
        step, own, before = steps[row], rules.operations[row], board.links[row, MACHINE, BEFORE]
        if step.begin - step.setup > steps[before].free + noise(step.begin):
            before = NONE
            for arc in range(own.first_before, own.first_after):
                if before == NONE or steps[rules.neighbours[arc]].passed > steps[before].passed:
                    before = rules.neighbours[arc]
            if board.links[row, TOOL, BEFORE] != NONE and pick(2):
                before = board.links[row, TOOL, BEFORE]
        row = before
    return length


@inner
def _write(layout: Layout, strands: Strands, board: Board, genes: Ints) -> None:
    size, gene = len(strands.operation), 0
    for operation in board.holder:
        if operation != NONE and gene < size:
            locus = unsigned(strands.locus[unsigned(operation)])
            genes[gene], gene = strands.strand[locus], gene + 1
            genes[unsigned(size) + locus] = (
                board.option[operation] - layout.rules.operations[operation].first_option
            )
