"""Setup coordination as a problem."""

from collections.abc import Sequence
from functools import cached_property, partial
from typing import Any, ClassVar, Self

import numpy as np
import pandas as pd
from deap.base import Toolbox

from ...toolboxes.genomes import Permutation
from ...toolboxes.individual import Individual
from ...toolboxes.jit import Floats, Ints
from ..objectives import Objectives
from ..plain import plain_fields, restore
from ..problem import Problem, Solution
from ..search.slots import register_search
from . import greedy, search
from .data import SetupData, arrays_of
from .measures import OVERALL, TOTAL, measure_all
from .moves import Partners, partners_of
from .named import NAMES
from .precedences import count_broken, repair
from .reader import read_setup


class SetupCoordination(Problem):
    """Batches that pass several departments in one order; each has a changeover when its attribute changes.

    A solution is an order of the batches. A chromosome stands for the order in which each batch waits
    for its predecessors, so all are feasible. A solution that a user writes down is taken as it stands.

    Args:
        data: The batches, changeover costs and precedences, as `read` returns them.
        objectives: Names of built-in objectives, or functions of your own; by default each attribute's
            changeovers.
    """

    kind = "setup-coordination"
    noun = "batch"
    overview: ClassVar = {
        "objectives": ", ".join(("<attribute>_changeovers", *OVERALL)),
        "instances": ", ".join(NAMES),
    }

    def __init__(self, data: SetupData, *, objectives: Objectives | None = None) -> None:
        by_attribute = [f"{attribute}_changeovers" for attribute in data.attributes]
        super().__init__(
            Permutation(len(data.batches)),
            built_in=(*by_attribute, *OVERALL),
            objectives=by_attribute if objectives is None else objectives,
            labels=data.batches,
            name=data.name,
            reading=data.reading,
        )
        self.data = data
        self._line = arrays_of(data)

    @classmethod
    def read(cls, source: Any, **options: Any) -> SetupData:
        """Read the tables `batches`, `changeovers` and `precedences`, or a name."""
        return read_setup(source, **options)

    def measure(self, genes: Ints) -> Floats:
        """Return each attribute's changeovers, their total and maximum, and the frequency of setups."""
        return measure_all(genes, self._line)

    def violation(self, genes: Ints) -> Floats | None:
        """Count the precedences that each row breaks."""
        return count_broken(genes, self._line) if self.data.precedences else None

    def why_infeasible(self, solution: Solution) -> str | None:
        """Name the precedences that a solution breaks, or return None."""
        position = np.argsort(self.gene_matrix([self.parse(solution)])[0])
        broken = [
            f'batch "{self.labels[before]}" must come before batch "{self.labels[after]}"'
            for before, after in self.data.precedences
            if position[before] > position[after]
        ]
        more = f"; and {len(broken) - 3} more" if len(broken) > 3 else ""
        return f"It breaks the precedences: {'; '.join(broken[:3])}{more}." if broken else None

    def decode(self, individual: Individual) -> pd.DataFrame:
        """Return a row for each batch in order, with its attributes and the changeovers just before it."""
        data, sequence = self.data, self.gene_matrix([individual])[0]
        columns: dict[str, Any] = {
            "position": np.arange(1, len(sequence) + 1),
            "batch": np.array(data.batches, object)[sequence],
            "quantity": data.quantity[sequence],
        }
        for attribute, name in enumerate(data.attributes):
            value = data.value[sequence, attribute]
            columns[name] = np.array(data.values[attribute], object)[value]
            columns[f"{name}_changeover"] = np.append(0.0, self._line.cost[attribute, value[:-1], value[1:]])
        return pd.DataFrame(columns)

    def parse(self, solution: Solution | None = None) -> Individual:
        """Make a checked individual; an order that is written down is not repaired."""
        individual = super().parse(solution)
        if self.data.precedences and not isinstance(solution, Individual):
            # Clones inherit the mark, but it lapses as soon as an operator changes their genes.
            individual.__dict__.update(as_written=individual.tolist())
        return individual

    def format(self, individual: Individual) -> str:
        """Write the batches in the order in which they are made."""
        return super().format(self.new_individual(self.gene_matrix([individual])[0]))

    def describe(self, solution: Solution | None = None) -> dict[str, Any]:
        """Return the numbers of batches and attributes, as jobs and machines, and a solution's values."""
        return {"jobs": len(self.labels), "machines": len(self.data.attributes), **super().describe(solution)}

    def register(self, toolbox: Toolbox) -> None:
        """Add greedy seeds, the local search, and `extend(core, objective)` for EFGA's second stage."""
        super().register(toolbox)
        improve = partial(search.improve, self._line, self._partners)
        register_search(toolbox, self, improve=improve, construct=partial(greedy.construct, self._line))
        toolbox.register("extend", self._extend)

    def state(self) -> dict[str, Any]:
        """Return the batches, costs and precedences as JSON can hold them."""
        return plain_fields(self.data)

    @classmethod
    def from_state(cls, state: dict[str, Any], *, objectives: Objectives | None = None) -> Self:
        """Build the instance that `state` described."""
        return cls(restore(SetupData, state), objectives=objectives)

    @cached_property
    def _partners(self) -> Partners:
        return partners_of(self._line)

    def _extend(self, core: Sequence[int], objective: int) -> Individual:
        """Grow a run of batches greedily for one objective; for the user's own, by total changeovers."""
        name, weights = self.objectives[objective], np.zeros(len(self.built_in))
        weights[self.built_in.index(name) if name in self.built_in else TOTAL] = 1.0
        kept = set(core)
        others = [batch for batch in self.genome.random().tolist() if batch not in kept]
        batches = super().gene_matrix([self.new_individual([*core, *others])])[0]
        return self.new_individual(greedy.extend(batches, len(core), self._line, weights))

    def gene_matrix(self, individuals: Sequence[Individual]) -> Ints:
        """Return the checked genes, repaired so that they keep the precedences."""
        genes = super().gene_matrix(individuals)
        if self.data.precedences:
            repair(genes, self._line)
            for row, individual in enumerate(individuals):
                if hasattr(individual, "as_written") and individual.as_written == list(individual):
                    genes[row] = individual.as_written
        return genes
