"""An algorithm as `solve` knows it: a loop with its settings and operators."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from deap.tools import Logbook

from ..genomes import Genome
from ..individual import Individual

Loop = Callable[..., tuple[list[Individual], Logbook]]
_GIVEN_BY_THE_CALLER = ("budget", "stats", "halloffame", "workers")


@dataclass(frozen=True)
class Algorithm:
    """A loop, and what it takes to run it as its authors did.

    `population` is a size, or a function of the genome and the parameters.
    `presets` replace defaults of the loop. `operators` name, for each slot that the loop uses, the
    operators that it prefers: the first that serves the problem's representation is registered.
    """

    loop: Loop
    summary: str
    population: int | Callable[[Genome, Mapping[str, Any]], int] = 100
    presets: Mapping[str, Any] = field(default_factory=dict)
    operators: Mapping[str, tuple[str, ...]] = field(default_factory=dict)

    @property
    def parameters(self) -> dict[str, Any]:
        """The loop's own keyword arguments, with their defaults."""
        taken = list(inspect.signature(self.loop).parameters.values())[2:]
        defaults = {
            each.name: each.default
            for each in taken
            if each.name not in _GIVEN_BY_THE_CALLER and each.kind is not each.VAR_KEYWORD
        }
        return {**defaults, **self.presets}
