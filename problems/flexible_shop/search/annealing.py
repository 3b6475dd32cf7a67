"""Simulated annealing under all timing rules, for any cost.

Where the ends of the jobs count, most moves start from the critical path of a job that adds to the cost.
"""

import numpy as np

from ....toolboxes.jit import Floats, Ints, inner, kernel, unsigned
from ....toolboxes.search.search import charge
from ...search.context import SearchContext, offer, pick, wanted
from ...search.temperature import accept, cool, current, tolerates
from ...shop.measures import MAKESPAN, MAX_TARDINESS, TARDINESS, TARDY_JOBS
from ..constraints.calendars import noise
from ..data import NONE
from ..engine.applying import apply_moves
from ..engine.arrays import ShopArrays
from ..engine.chains import Chains
from ..engine.crew_choice import write_crew
from ..engine.objectives import SETUP_TIME, VIOLATION, measure
from ..engine.propagation import commit, propagate, rollback
from ..engine.state import BEFORE, RETIMED, SearchState
from .cost import CostEvaluator, cost_of
from .move_mix import CHANGE, WORK
from .moves import draw_crew, draw_node, propose_move

_BATCH = 16  # moves between two updates of the temperature and of the critical path
_OVERHEAD = 10  # the work of a move apart from its timing, in operations timed
# The share of the moves that start from a critical path, if the jobs' ends count for nothing or for all.
_LEAST_CRITICAL, _MOST_CRITICAL = 0.3, 0.8
_MAX_RISE = 6  # temperatures by which a move's cost may rise before it is given up half way


@kernel
def anneal(
    shop: ShopArrays, chains: Chains, state: SearchState, evaluator: CostEvaluator, menu: Ints,
    scores: Floats, path: Ints, temperature: Floats, context: SearchContext, genes: Ints,
) -> bool:  # fmt: skip
    """Make moves of the kinds in `menu`, leave the schedule in `genes`, and return whether to go on.

    Each move adds to the `scores` of its kind; see `MoveMix`. It returns as soon as so many moves have been
    made that the state should be set up afresh.
    """
    rules, totals, size = shop.rules, state.totals, len(chains.operation)
    cost, kept, length, going = cost_of(totals, shop.jobs, evaluator), 0, 0, True
    critical = _LEAST_CRITICAL
    for objective in range(SETUP_TIME):  # those before it measure the ends of the jobs
        critical += (_MOST_CRITICAL - _LEAST_CRITICAL) * context.direction[objective]
    for turn in range(200 * size):
        feasible = totals.values[VIOLATION] <= noise(totals.values[MAKESPAN])
        is_optimal = feasible and totals.values[MAKESPAN] <= evaluator.lower_bound
        going = not is_optimal and charge(context.budget, 1)
        if not going or kept > 200 + size // 2:
            break
        if turn % _BATCH == 0:
            cool(temperature, context.budget)
            length = _find_critical_path(shop, state, context, path)
        is_critical = length > 0 and np.random.random() < critical
        operation = path[pick(length)] if is_critical else chains.operation[pick(size)]
        kind = menu[pick(len(menu))]
        propose_move(shop, state, kind, operation)
        keep = apply_moves(rules, state, draw_crew(rules.crews))
        if keep:
            new = np.inf
            max_rise = _MAX_RISE * current(temperature) + evaluator.expected_gain if feasible else np.inf
            if propagate(shop, state, evaluator.weights, evaluator.latest, max_rise):
                measure(totals, shop.jobs)
                new = cost_of(totals, shop.jobs, evaluator)
            rise = new - cost
            if rise < evaluator.negligible:
                keep = rise <= 0 or rise < -current(temperature) * np.log(np.random.random())
            else:
                keep = tolerates(temperature, rise)
                accept(temperature, rise if keep else 0.0)
            if keep:
                cost, kept = new, kept + 1
                scores[CHANGE, kind] += abs(rise)
                if totals.values[VIOLATION] <= noise(totals.values[MAKESPAN]) and wanted(
                    context, totals.values
                ):
                    write_genes(shop, chains, state, genes)
                    offer(context, totals.values, genes)
        scores[WORK, kind] += _OVERHEAD + state.counts[RETIMED]
        if keep:
            commit(state)
        else:
            rollback(rules, state)
    write_genes(shop, chains, state, genes)
    return going


@inner
def _find_critical_path(shop: ShopArrays, state: SearchState, context: SearchContext, path: Ints) -> int:
    """Draw a job that adds to the cost, list its critical path from the end, and return the length."""
    rules, timing, completions = shop.rules, state.schedule.timing, state.totals.completions
    jobs, draw = len(shop.jobs.due), np.random.random()
    job = pick(jobs)
    if draw < context.direction[MAKESPAN] + context.direction[MAX_TARDINESS]:
        dated, worst = draw >= context.direction[MAKESPAN], -np.inf
        for other in range(jobs):
            finish = completions[other] - (shop.jobs.due[other] if dated else 0.0)
            if finish > worst:
                job, worst = other, finish
    elif context.direction[TARDINESS] + context.direction[TARDY_JOBS]:
        for _ in range(50):
            if completions[job] <= shop.jobs.due[job]:
                job = pick(jobs)
    row, length = shop.first[job + 1] - 1, 0
    while row > shop.first[job] and timing[row].end < completions[job]:
        row -= 1
    while 0 <= row < shop.first[-1] and not rules.operations[row].pinned and length < len(path):
        path[length], length = row, length + 1
        times, own, before = timing[row], rules.operations[row], state.links[BEFORE, row]
        if times.work_start - times.setup > timing[before].work_end + noise(times.work_start):
            before = NONE
            for arc in range(own.first_before, own.first_after):
                if before == NONE or timing[rules.neighbours[arc]].end_with_lag > timing[before].end_with_lag:
                    before = rules.neighbours[arc]
            node = draw_node(rules, state, row)
            if node != row:
                before = rules.operation_of[state.links[BEFORE, node]]
        row = before
    return length


@inner
def write_genes(shop: ShopArrays, chains: Chains, state: SearchState, genes: Ints) -> None:
    """Write the chromosome that decodes to the schedule of a state."""
    size, gene = len(chains.operation), 0
    people = genes[2 * size :]
    for operation in state.occupant:
        if operation != NONE and gene < size:
            locus = unsigned(chains.locus[unsigned(operation)])
            genes[gene], gene = chains.chain[locus], gene + 1
            genes[unsigned(size) + locus] = (
                state.mode[operation] - shop.rules.operations[operation].first_mode
            )
            write_crew(shop.rules.crews, shop.rules, state.schedule.held, state.mode[operation], people)
