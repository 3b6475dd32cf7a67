"""The slots `construct` and `improve`, made from a problem's kernels."""

from collections.abc import Callable

import numpy as np
from deap.base import Toolbox

from ...toolboxes.individual import Individual
from ...toolboxes.jit import Ints
from ...toolboxes.search.directions import ENDS
from ...toolboxes.search.search import Search
from ..problem import Problem
from .context import KNOWN, SearchContext, seed_thread

Improve = Callable[[Ints, SearchContext], None]
Construct = Callable[[SearchContext], Ints]

_CROWDED = 500  # points; a larger front is refined rather than filled in
_MOST_GENES = 1_000_000  # in one search's finds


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
    Seeds still help beside a user's own objective, but a search that is blind to it would not.
    `seconds` is about what a search needs to get anywhere. `lower_bound` gives one for a single objective.
    `ends` is the share of the searches that serve one objective alone. `origin` is the zero of the first
    built-in objective, as the first release is of a makespan.
    """
    built_in = [name in problem.built_in for name in problem.objectives]
    if all(built_in):
        toolbox.register("improve", _improve, problem, improve)
        toolbox.improve.evaluator, toolbox.improve.seconds = toolbox.evaluate.func, seconds
        toolbox.improve.ends = ends
        toolbox.improve.origin = origin * (np.array(problem.objectives) == problem.built_in[0])
    if any(built_in) and construct is not None:
        toolbox.register("construct", _construct, problem, construct)
        toolbox.construct.evaluator = toolbox.evaluate.func
    if lower_bound is not None:
        toolbox.register("lower_bound", lower_bound)
        toolbox.lower_bound.evaluator = toolbox.evaluate.func


def _improve(problem: Problem, improve: Improve, individual: Individual, search: Search) -> list[Individual]:
    genes, context = problem.gene_matrix([individual])[0], new_context(problem, search)
    improve(genes, context)
    return _finds(problem, context, genes)


def _construct(problem: Problem, construct: Construct, search: Search) -> list[Individual]:
    context = new_context(problem, search)
    return _finds(problem, context, construct(context))


def new_context(problem: Problem, search: Search) -> SearchContext:
    """Translate a search for the problem's kernels, and seed this thread's generator."""
    places = [place for place, name in enumerate(problem.objectives) if name in problem.built_in]
    columns = np.array([problem.built_in.index(problem.objectives[place]) for place in places], np.int32)
    direction, weights = np.zeros((2, len(problem.built_in)))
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


def _finds(problem: Problem, context: SearchContext, fallback: Ints) -> list[Individual]:
    if context.best[0] == np.inf:
        return [problem.new_individual(fallback)]
    rows = context.rows[: context.counts[0]]
    finds = []
    for row in (0, *rows[rows != KNOWN].tolist()):
        finds.append(problem.new_individual(context.genes[row]))
        if context.holds[row].any():
            finds[-1].__dict__["holds"] = context.holds[row].copy()
    return finds
