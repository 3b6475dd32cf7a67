"""Running a user's operator that is written for plain lists, as the operator checker does."""

import inspect
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from ..genomes import Genome, IntegerVector
from ..individual import Individual
from .crossover import overwrite


def implied_arguments(
    operator: Callable[..., Any], genome: Genome, given: Mapping[str, Any]
) -> dict[str, Any]:
    """Add to the given arguments what an operator requires of `genome`, `low` and `up`."""
    known: dict[str, Any] = {"genome": genome}
    if isinstance(genome, IntegerVector):
        known |= {"low": 0, "up": (genome.choices - 1).tolist()}
    try:
        parameters = list(inspect.signature(operator).parameters.values())[1:]
    except ValueError:  # some built-in functions have no signature
        parameters = []
    required = [each.name for each in parameters if each.default is each.empty]
    return {name: known[name] for name in required if name in known} | dict(given)


class _GeneList(list[int]):
    """An individual as DEAP's users make them."""

    def __init__(self, genes: Iterable[int] = (), fitness: object = None) -> None:
        super().__init__(genes)
        self.fitness = fitness


class Adapter:
    """Calls a crossover or a mutation, and writes children that are new sequences back into the parents.

    An operator that fails on our individuals for want of a list's methods gets lists from then on.
    """

    __slots__ = ("_needs_lists", "operator")  # DEAP would copy a __dict__ into the slot

    def __init__(self, operator: Callable[..., Any]) -> None:
        self.operator, self._needs_lists = operator, False

    def __call__(self, *parents: Any, **arguments: Any) -> Any:
        """Return the children as individuals."""
        if not all(isinstance(each, Individual) for each in parents):
            return self.operator(*parents, **arguments)
        lists = [_GeneList(each.tolist(), each.fitness) for each in parents]
        try:
            children = self.operator(*(lists if self._needs_lists else parents), **arguments)
        except (TypeError, AttributeError):
            if self._needs_lists:
                raise
            self._needs_lists = True
            children = self.operator(*lists, **arguments)
        if not isinstance(children, tuple | list) or not all(isinstance(each, Iterable) for each in children):
            name = getattr(self.operator, "__name__", "The operator")
            ending = "return ind1, ind2" if len(parents) == 2 else "return (individual,)"
            raise ValueError(f"{name} returned {children!r:.80}. It must end as DEAP's do: {ending}")
        if all(isinstance(each, Individual) for each in children):
            return children
        for parent, genes in zip(parents, [list(each) for each in children], strict=True):
            overwrite(parent, genes)
        return parents
