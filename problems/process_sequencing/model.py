"""Flexible process sequencing as a problem."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, ClassVar, Self

import numpy as np
import pandas as pd
from deap.base import Toolbox

from ...toolboxes.checks import check_between
from ...toolboxes.genomes import IntegerVector
from ...toolboxes.individual import Individual
from ...toolboxes.jit import Floats, Ints
from ..objectives import Objectives
from ..plain import plain_fields, restore
from ..problem import Problem, Solution
from ..search.slots import register_search
from . import routing, search
from .data import ProcessData, plant_of
from .generator import generate
from .measures import FULL, MEASURES, UNLINKED, measure_all
from .reader import read_process


class ProcessSequencing(Problem):
    """Parts whose operations may each go to one of several machines, between which vehicles carry them.

    A solution names a machine for each operation, part by part. It is feasible if no machine is loaded
    beyond its capacity and each part travels along links.

    Args:
        data: The parts, machines and transport times, as `read` returns them.
        objectives: Names of built-in objectives, or functions of your own; by default all built-in ones.
        agv_capacity: The units that a vehicle carries in one trip.
    """

    kind = "process-sequencing"
    noun = "machine"
    overview: ClassVar = {
        "objectives": ", ".join(MEASURES),
        "instances": "m3o10, m4o20, m5o100, m5o200, m10o100, m10o200, or any mXoY",
    }

    def __init__(
        self, data: ProcessData, *, objectives: Objectives | None = None, agv_capacity: float = 10
    ) -> None:
        check_between(1e-9, math.inf, agv_capacity=agv_capacity)
        self.data, self.agv_capacity = data, float(agv_capacity)
        self._plant = plant_of(data, self.agv_capacity)
        self._able = [[data.machines[machine] for machine, _ in options] for options in data.eligible]
        size = f"{len(data.parts)} parts, {len(data.operations)} operations, {len(data.machines)} machines"
        super().__init__(
            IntegerVector(self._plant.choices),
            built_in=MEASURES,
            objectives=objectives,
            labels=data.machines,
            name=data.name,
            reading=", ".join(filter(None, (size, data.reading))),
        )

    @classmethod
    def generate(cls, machines: int, operations: int, *, seed: int = 0, **options: Any) -> Self:
        """Draw a feasible instance at random.

        Args:
            machines: The number of machines.
            operations: The number of operations of all parts together.
            seed: The seed of the draw; 0 gives the instance named mXoY, such as m5o100.
            **options: Those of the constructor.
        """
        return cls(generate(machines, operations, seed), **options)

    @classmethod
    def read(cls, source: Any, **options: Any) -> ProcessData:
        """Read the tables `operations`, `parts`, `machines` and `transport`, or a name such as m5o100."""
        return read_process(source, **options)

    def measure(self, genes: Ints) -> Floats:
        """Return the three objectives, with the paper's penalties for missing links and overloads."""
        return measure_all(genes, self._plant)[:, :3]

    def violation(self, genes: Ints) -> Floats:
        """Add up the missing links and the workload ratios' excess over 1."""
        return measure_all(genes, self._plant)[:, 3]

    def why_infeasible(self, solution: Solution) -> str | None:
        """Name the overloaded machines and the missing links, or return None."""
        data = self.data
        machine, workload, trip = self._route(self.parse(solution))
        loads = np.bincount(machine, workload, len(data.machines))
        overloads = [
            f'Machine "{data.machines[k]}" is overloaded: '
            f"{loads[k]:.12g} for a capacity of {data.capacity[k]:.12g}."
            for k in np.flatnonzero(loads / data.capacity > FULL)
        ]
        gaps = [
            f'There is no link from machine "{data.machines[machine[k - 1]]}" to machine '
            f'"{data.machines[machine[k]]}", which part "{data.parts[data.part[k]]}" needs.'
            for k in np.flatnonzero(trip < 0)
        ]
        more = len(overloads[3:]) + len(gaps[3:])
        return " ".join(overloads[:3] + gaps[:3] + [f"And {more} more."] * bool(more)) or None

    def decode(self, individual: Individual) -> pd.DataFrame:
        """Return a row for each operation: its machine, workload and the transport that brings it there."""
        return self._operations([individual], partial(np.array, dtype=object))

    def decode_all(self, individuals: Sequence[Individual]) -> pd.DataFrame:
        """Return many schedules, one below the other, with their labels as categories.

        Args:
            individuals: Valid individuals of this problem.
        """
        return self._operations(individuals, pd.Categorical)

    def _operations(self, individuals: Sequence[Individual], labels: Callable[[Any], Any]) -> pd.DataFrame:
        data = self.data
        machine, workload, trip = self._routes(self.gene_matrix(individuals))
        operation = np.tile(np.arange(self.genome.size), len(individuals))
        return pd.DataFrame(
            {
                "part": labels(data.parts)[data.part[operation]],
                "operation": labels(data.operations)[operation],
                "machine": labels(data.machines)[machine.ravel()],
                "workload": workload.ravel(),
                "capacity": data.capacity[machine.ravel()],
                "transport": (self._plant.trips * np.where(trip < 0, UNLINKED, trip)).ravel(),
            }
        )

    def format(self, individual: Individual) -> str:
        """Write each operation's machine."""
        return super().format(self.new_individual(self._route(individual)[0]))

    def describe(self, solution: Solution | None = None) -> dict[str, Any]:
        """Return the numbers of parts, as jobs, and of machines, and a solution's values."""
        return {"jobs": len(self.data.parts), "machines": len(self.labels), **super().describe(solution)}

    def register(self, toolbox: Toolbox) -> None:
        """Add seeds that route part by part, and the local search."""
        super().register(toolbox)
        flexible = np.flatnonzero(self._plant.choices > 1).astype(np.int32)
        improve = partial(search.improve, self._plant, flexible)
        register_search(toolbox, self, improve=improve, construct=partial(routing.construct, self._plant))

    def state(self) -> dict[str, Any]:
        """Return the parts, machines and transport as JSON can hold them."""
        return {**plain_fields(self.data), "agv_capacity": self.agv_capacity}

    @classmethod
    def from_state(cls, state: dict[str, Any], *, objectives: Objectives | None = None) -> Self:
        """Build the instance that `state` described."""
        return cls(restore(ProcessData, state), objectives=objectives, agv_capacity=state["agv_capacity"])

    def _route(self, individual: Individual) -> tuple[Ints, Floats, Floats]:
        """Return each operation's machine, its workload, and the time of one trip to it."""
        return self._routes(self.gene_matrix([individual])[0])

    def _routes(self, genes: Ints) -> tuple[Ints, Floats, Floats]:
        plant, chosen = self._plant, (np.arange(self.genome.size), genes)
        machine = plant.machine[chosen]
        trip = np.where(plant.trips > 0, plant.transport[np.roll(machine, 1, axis=-1), machine], 0.0)
        return machine, plant.workload[chosen], trip

    def _read_words(self, individual: Individual, words: list[str]) -> None:
        data = self.data
        if len(words) != len(data.operations):
            raise ValueError(
                f"The solution names {len(words)} machines. It needs one for each of the "
                f"{len(data.operations)} operations, part by part."
            )
        for word, able, part, operation in zip(words, self._able, data.part, data.operations, strict=True):
            if word not in able:
                raise ValueError(
                    f'In the solution: machine "{word}" cannot do operation "{operation}" of part '
                    f'"{data.parts[part]}". Choose from: {", ".join(able)}.'
                )
            individual.append(able.index(word))
