"""The arguments of a local search: its direction in objective space, and its budget."""

from typing import NamedTuple

from ..jit import Floats, inner

USED, ALLOWED, ELAPSED, PROGRESS = range(4)


class Search(NamedTuple):
    """The second argument of the slot `improve`, and the only one of `construct`.

    Both return a list of individuals without fitness: first the best in the direction, then other
    non-dominated ones that they met, `keep` at the most. They may run in threads, side by side, so
    they draw their random numbers from `seed` and not from the `random` module.

    `meter` holds four numbers. The search adds its evaluations to the first and keeps that within
    the second. The third is the share of its time that has passed, which another thread keeps up to date.
    The fourth is the share of the whole run's budget that was spent before this search.
    """

    direction: Floats  # a share for each objective; they sum to 1
    weights: Floats  # the direction over the objectives' ranges: minimise weights @ costs
    front: Floats  # the costs of the feasible points that are known already
    meter: Floats
    seed: int
    keep: int


@inner
def spent(budget: Floats) -> float:
    """Return the share of a search's budget that is spent, in evaluations or time, whichever is more."""
    return float(max(budget[USED] / max(budget[ALLOWED], 1.0), budget[ELAPSED]))


@inner
def charge(budget: Floats, evaluations: int) -> bool:
    """Count evaluations before they are made; if they are not allowed, or time is up, return False."""
    if budget[ELAPSED] >= 1 or budget[USED] + evaluations > budget[ALLOWED]:
        return False
    budget[USED] += evaluations
    return True
