"""The time of a run that is given no limit."""

from ...problems import Problem

_LEAST_SECONDS, _MOST_SECONDS = 3, 120
_OPERATIONS_A_SECOND = 200


def default_seconds(problem: Problem | None) -> float:
    """Allow a second for every 200 operations, from 3 s to two minutes."""
    data = getattr(problem, "data", None)
    genes = problem.genome.size if problem else 0
    # A chromosome may name each job once, or each operation twice.
    operations = int(data.first[-1]) if data is not None and hasattr(data, "first") else genes
    return float(min(max(operations // _OPERATIONS_A_SECOND, _LEAST_SECONDS), _MOST_SECONDS))
