"""Selection by one number: a single objective, or a weighted sum of all.

Each follows the signs of the fitness weights, and puts less violation of the constraints first.
"""

import random
from collections.abc import Sequence

import numpy as np

from ..fitness import costs
from ..individual import Individual
from ..jit import Floats


def sel_roulette(individuals: Sequence[Individual], k: int, objective: int = 0) -> list[Individual]:
    """Draw `k` times, with chances in proportion to the lead over the worst in one objective.

    Unlike DEAP's `selRoulette` it also minimises, and takes zeros and negative values.
    When all are tied, all have the same chance.

    Args:
        individuals: Evaluated individuals.
        k: How many to choose.
        objective: The place of the objective, from 0.

    Returns:
        The chosen individuals, not copied.
    """
    return _spin(individuals, costs(individuals)[:, objective].tolist(), k)


def sel_ranking(individuals: Sequence[Individual], k: int, objective: int = 0) -> list[Individual]:
    """Draw `k` times, with chances that fall linearly with the rank in one objective.

    Args:
        individuals: Evaluated individuals.
        k: How many to choose.
        objective: The place of the objective, from 0.

    Returns:
        The chosen individuals, not copied.
    """
    ranked = costs(individuals)[:, objective].argsort(kind="stable").tolist()
    size, draw = len(ranked), random.random
    # The lesser of two uniform draws has a density that falls linearly to zero.
    return [individuals[ranked[int(min(draw(), draw()) * size)]] for _ in range(k)]


def sel_random_weights(individuals: Sequence[Individual], k: int) -> list[Individual]:
    """Draw `k` parents by roulette, each couple on its own random weighting of the objectives.

    Args:
        individuals: Evaluated individuals.
        k: How many to choose.

    Returns:
        The chosen individuals, not copied.
    """
    weights = random_weights((k + 1) // 2, len(individuals[0].fitness.weights))
    return [parent for couple in weighted_couples(individuals, weights) for parent in couple][:k]


def random_weights(count: int, objectives: int) -> Floats:
    """Draw rows of uniform numbers and scale each to a sum of 1 (Ishibuchi and Murata, 1998)."""
    rows = np.array([1 - random.random() for _ in range(count * objectives)]).reshape(count, objectives)
    return np.asarray(rows / rows.sum(axis=1, keepdims=True))


def weighted_couples(individuals: Sequence[Individual], weights: Floats) -> list[list[Individual]]:
    """Draw a couple for each row of weights, by roulette on the weighted sum of the costs."""
    return [_spin(individuals, sums, 2) for sums in (weights @ costs(individuals).T).tolist()]


def _spin(individuals: Sequence[Individual], values: list[float], k: int) -> list[Individual]:
    worst = max(values)
    leads = [worst - value for value in values]
    return random.choices(individuals, leads if any(leads) else None, k=k)
