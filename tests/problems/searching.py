"""Running a problem's compiled search on its own, to hold what it claims to the evaluator."""

import numpy as np

from shopfront.problems.search.context import KNOWN
from shopfront.problems.search.slots import new_context
from shopfront.toolboxes.search.search import Search


def check_finds(problem, improve, seed, evaluations=3000):
    """Search from a random chromosome in a random direction, and return how many finds were checked."""
    objectives = len(problem.objectives)
    direction = (
        np.random.default_rng(seed).dirichlet([0.3] * objectives).round(1) + np.eye(objectives)[0] / 10
    )
    budget = np.array([0.0, evaluations, 0.0, 0.0])
    context = new_context(problem, Search(direction, direction, np.empty((0, objectives)), budget, seed, 50))
    improve(problem.genome.random(), context)
    assert budget[0] <= evaluations

    rows = context.rows[: context.counts[0]]
    assert KNOWN not in rows
    genes = context.genes[rows]
    problem.genome.check(genes)
    np.testing.assert_allclose(
        context.points[: len(rows)], problem.measure(genes)[:, context.columns], atol=1e-8
    )
    violation = problem.violation(genes)
    assert violation is None or not violation.any()
    return len(rows)


def points(front):
    return [tuple(row) for row in front.drop(columns="solution").to_numpy().round(8).tolist()]
