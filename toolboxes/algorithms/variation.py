"""Small steps that the papers' loops share. None of them changes the individuals that it is given."""

import math
import random
from array import array
from collections.abc import Sequence

from deap import tools
from deap.base import Toolbox

from ..individual import Individual

# These only index and slice the genes, which a plain array does in a fraction of an Individual's time.
_ON_GENES = (tools.cxOrdered, tools.cxPartialyMatched, tools.cxOnePoint, tools.cxTwoPoint)


def crossed(toolbox: Toolbox, mother: Individual, father: Individual) -> tuple[Individual, Individual]:
    """Return the two children of a couple, not yet evaluated."""
    bare = type(mother) is Individual and not (vars(mother) or vars(father))
    if bare and getattr(toolbox.mate, "func", None) in _ON_GENES:
        first, second = toolbox.mate(array("i", mother), array("i", father))
        return Individual(first, type(mother.fitness)()), Individual(second, type(father.fitness)())
    daughter, son = toolbox.mate(toolbox.clone(mother), toolbox.clone(father))
    del daughter.fitness.values, son.fitness.values
    return daughter, son


def mutated(toolbox: Toolbox, parent: Individual) -> Individual:
    """Return a mutant, not yet evaluated."""
    mutant: Individual = toolbox.mutate(toolbox.clone(parent))[0]
    del mutant.fitness.values
    return mutant


def some_of(individuals: Sequence[Individual], count: int) -> list[Individual]:
    """Draw `count` different individuals, or all if there are no more."""
    return random.sample(individuals, min(count, len(individuals)))


def portion(rate: float, size: int) -> int:
    """Turn a rate into a number of individuals, rounding up so that a small population has its share."""
    return math.ceil(round(rate * size, 9))
