"""The slots `construct` and `improve`, made from a problem's kernels."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, TypeAlias

import numpy as np
from deap.base import Toolbox

from ...toolboxes.individual import Individual
from ...toolboxes.jit import Floats, Ints
from ...toolboxes.search.directions import ENDS
from ...toolboxes.search.search import Search
from .batches import anneal_in_batches
from .context import KNOWN, SearchContext, seed_thread
from .moves import has_moves

Problem: TypeAlias = Any  # `problems.problem` imports this module
Improve = Callable[[Ints, SearchContext], None]
Construct = Callable[[SearchContext], Ints]

_EVALUATION = ("measure", "violation", "evaluate_all")
_CROWDED = 500  # points; a larger front is refined rather than filled in
_MOST_GENES = 1_000_000  # in one search's solutions


def register_search(
    toolbox: Toolbox,
    problem: Problem,
    *,
    improve: Improve,
    construct: Construct | None = None,
    seconds: float = 0.0,
    ends: float = ENDS,
    origin: float = 0.0,
    lower_bound: Callable[[], float] | None = None,
) -> None:
    """Register a problem's searches, as far as they serve its objectives.

    `improve(genes, context)` searches from a copy of a valid chromosome, which it may overwrite, and
    `construct(context)` returns a new one. If neither offers anything, that chromosome is the result.
    `seconds` is about what a search needs to get anywhere. `lower_bound` gives one for a single objective.
    `ends` is the share of the searches that serve one objective alone. `origin` is the zero of the first
    built-in objective, as the first release is of a makespan.

    These searches cannot see a user's objective. Beside one, they serve as seeds and for the directions that
    give it no weight, and the general search takes the rest. It takes all if a user has overridden
    `measure` or `violation`.
    """
    if problem._overrides(*_EVALUATION):
        return
    built_in = [name in problem.built_in for name in problem.objectives]
    if all(built_in):
        toolbox.register("improve", _improve, problem, improve)
        toolbox.improve.evaluator, toolbox.improve.seconds = toolbox.evaluate.func, seconds
        toolbox.improve.ends = ends
    elif any(built_in) and hasattr(toolbox, "improve"):
        attributes = {
            name: getattr(toolbox.improve, name) for name in ("evaluator", "general", "calls_user_code")
        }
        toolbox.register("improve", _improve_by_direction, problem, improve, toolbox.improve)
        vars(toolbox.improve).update(attributes)
    if hasattr(toolbox, "improve"):
        toolbox.improve.origin = origin * (np.array(problem.objectives) == problem.built_in[0])
    if any(built_in) and construct is not None:
        toolbox.register("construct", _construct, problem, construct)
        toolbox.construct.evaluator = toolbox.evaluate.func
    if lower_bound is not None:
        toolbox.register("lower_bound", lower_bound)
        toolbox.lower_bound.evaluator = toolbox.evaluate.func


def register_general_search(toolbox: Toolbox, problem: Problem, improve: Improve | None = None) -> None:
    """Register simulated annealing with the genome's general moves, unless an objective needs DataFrames.

    `improve(genes, context)` is a compiled form of it; without one, it evaluates batches through the problem.
    """
    # A user's `gene_matrix` may repair chromosomes, which `measure` would then get unrepaired.
    if problem._table_objectives or problem._overrides("gene_matrix") or not has_moves(problem.genome):
        return
    if improve is None:
        toolbox.register("improve", _improve_in_batches, problem)
    else:
        toolbox.register("improve", _improve, problem, improve)
    toolbox.improve.evaluator, toolbox.improve.general = toolbox.evaluate.func, True
    is_compiled = problem._evaluates_quickly and not problem._overrides(*_EVALUATION)
    toolbox.improve.calls_user_code = improve is None and not is_compiled


def _improve_in_batches(problem: Problem, individual: Individual, search: Search) -> list[Individual]:
    def measure(genes: Ints) -> tuple[Floats, Floats | None]:
        violations = problem.violation(genes)
        return problem.measure(genes), violations

    # `evaluate_all` checks and rounds, which would cost as much as a quick `measure` itself.
    whole = problem.own_objectives or problem._overrides("evaluate_all")
    names, score = (problem.objectives, problem.evaluate_all) if whole else (problem.built_in, measure)
    return _improve(problem, partial(anneal_in_batches, problem.genome, score), individual, search, names)


def _improve_by_direction(
    problem: Problem, improve: Improve, general: Callable[..., Any], individual: Individual, search: Search
) -> list[Individual]:
    is_own = [name not in problem.built_in for name in problem.objectives]
    chosen = general if search.direction[is_own].any() else partial(_improve, problem, improve)
    return chosen(individual, search)


def _improve(
    problem: Problem, improve: Improve, individual: Individual, search: Search, names: Sequence[str] = ()
) -> list[Individual]:
    genes, context = problem.gene_matrix([individual])[0], new_context(problem, search, names)
    improve(genes, context)
    return _solutions(problem, context, genes)


def _construct(problem: Problem, construct: Construct, search: Search) -> list[Individual]:
    context = new_context(problem, search)
    return _solutions(problem, context, construct(context))


def new_context(problem: Problem, search: Search, names: Sequence[str] = ()) -> SearchContext:
    """Translate a search for kernels, and seed this thread's generator.

    `names` are the objectives that the kernels compute; by default the problem's built-in ones.
    """
    names = names or problem.built_in
    places = [place for place, name in enumerate(problem.objectives) if name in names]
    columns = np.array([names.index(problem.objectives[place]) for place in places], np.int32)
    direction, weights = np.zeros((2, len(names)))
    direction[columns], weights[columns] = search.direction[places], search.weights[places]
    if not direction.any():  # it points at the user's own objectives alone
        direction[columns] = weights[columns] = 1 / len(columns)

    front = search.front[:, places]
    resolution = np.zeros(len(columns))
    if len(front) > _CROWDED and len(columns) > 1:
        resolution = np.ptp(front, axis=0) / _CROWDED ** (1 / (len(columns) - 1))
    keep = max(1, min(search.keep, _MOST_GENES // problem.genome.size))
    seed_thread(search.seed)
    return SearchContext(
        direction / direction.sum(),
        weights,
        search.meter,
        columns,
        resolution,
        points=np.ascontiguousarray(np.concatenate((front, np.empty((keep, len(columns)))))),
        rows=np.full(len(front) + keep, KNOWN, np.int32),
        free_rows=np.arange(1, keep, dtype=np.int32),
        counts=np.array([len(front), keep - 1], np.int32),
        best=np.array([np.inf]),
        genes=np.empty((keep, problem.genome.size), np.int32),
        holds=np.empty((keep, len(problem.labels))),
    )


def _solutions(problem: Problem, context: SearchContext, fallback: Ints) -> list[Individual]:
    if context.best[0] == np.inf:
        return [problem.new_individual(fallback)]
    rows = context.rows[: context.counts[0]]
    solutions = []
    for row in (0, *rows[rows != KNOWN].tolist()):
        solutions.append(problem.new_individual(context.genes[row]))
        if context.holds[row].any():
            solutions[-1].__dict__["holds"] = context.holds[row].copy()
    return solutions
