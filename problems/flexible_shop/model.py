"""The flexible shop as a problem."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import fields
from typing import Any, ClassVar, Self

import numpy as np
import pandas as pd
from deap.base import Toolbox
from numpy.typing import ArrayLike

from ...toolboxes.checks import unknown
from ...toolboxes.genomes import IntegerVector, Parts, Repetition
from ...toolboxes.individual import Individual
from ...toolboxes.jit import Floats, Ints
from ..objectives import Objectives
from ..plain import restore
from ..problem import Solution
from ..search.slots import register_search
from ..shop.base import JobsOnMachines
from ..shop.measures import NEED_DUE_DATES
from ..tables import ReadOptions
from .constraints.calendars import noise
from .constraints.feasibility import find_crews, unworkable_modes
from .data import FlexibleData
from .engine.arrays import build_arrays
from .engine.chains import find_chains
from .engine.decoder import Decoded, clock_times, decode
from .engine.gap_filling import fill_gaps
from .engine.objectives import OBJECTIVES, VIOLATION
from .engine.resource_names import chosen_crew_genes, crew_genes, named_resources
from .messages import moment, operation_name
from .readers import read_flexible_shop
from .schedule_tables import closed_hours_table, load_table, schedule_table
from .search.deadlines import set_deadlines
from .search.strategy import FlexibleSearch
from .solution_text import SolutionText

REPRESENTATIONS = ("operation-based", "gap-filling")


class FlexibleShop(JobsOnMachines):
    """A shop with a choice of machines, quantities, changeovers, shifts, assemblies, tools and people.

    The chromosome has the parts `order`, for the operations, `machines`, for their modes, and `people` where
    there is a choice of them. As text, a solution is a word `job/operation@machine` for each operation.

    Args:
        data: The shop, as `read` returns it.
        objectives: Names of built-in objectives, or functions of your own. By default the makespan, and the
            total tardiness or, without due dates, the total flow time.
        representation: How the order is decoded. `operation-based` puts each operation at the end of its
            machine's queue, and `gap-filling` into the earliest gap there that it fits.
    """

    kind = "flexible-shop"
    overview: ClassVar = {
        "objectives": ", ".join(OBJECTIVES),
        "representations": ", ".join(REPRESENTATIONS),
        "instances": "mk01 to mk15, kacem1 to kacem4, kacem8x8",
    }
    read_options = (*(field.name for field in fields(ReadOptions)), "now", "interruptible", "progress")
    genome: Parts
    data: FlexibleData

    def __init__(
        self,
        data: FlexibleData,
        *,
        objectives: Objectives | None = None,
        representation: str = REPRESENTATIONS[0],
    ) -> None:
        if representation not in REPRESENTATIONS:
            raise unknown("representation", representation, REPRESENTATIONS)
        for mode, cause in unworkable_modes(data).items():
            raise ValueError(f"{data.name}: {operation_name(data, data.operation_of[mode])}: {cause}.")
        dated = not np.isnan(data.due).all()
        objectives = data.objectives if objectives is None else objectives
        if objectives is None:
            usual = ("total_tardiness",) if dated else ("total_flow_time",)
            objectives = ("makespan", *(("total_workload", "max_workload") if data.best_known else usual))
        self.data, self.representation = data, representation
        self._shop, self._chains, self._text = build_arrays(data), find_chains(data), SolutionText(data)
        self._in_time = set_deadlines(self._shop, self._chains, data)
        self._has_constraints = self._in_time is not None or self._needs_dated_hours()
        parts: dict[str, Any] = {
            "order": Repetition(np.diff(self._chains.first)),
            "machines": IntegerVector(np.diff(data.first_option)[self._chains.operation]),
        }
        if (crews := self._shop.rules.crews) is not None and len(crews.choices):
            parts["people"] = IntegerVector(crews.choices)
        super().__init__(
            Parts(**parts),
            built_in=OBJECTIVES,
            objectives=objectives,
            labels=self._chain_labels(),
            name=data.name,
            reading=data.reading or f"{len(data.jobs)} jobs, {len(data.machines)} machines",
        )
        for name in self.objectives:
            if name in NEED_DUE_DATES and not dated:
                raise ValueError(f'{data.name}: the objective "{name}" needs due dates. Add a "due" column.')

    @classmethod
    def read(cls, source: Any, **options: Any) -> FlexibleData:
        """Read a flexible shop's tables, a benchmark's file or name, or any job shop."""
        return read_flexible_shop(source, **options)

    @property
    def best_known(self) -> dict[str, float]:
        """The best published value of each objective that has one; empty unless the instance is named."""
        return dict(self.data.best_known)

    def with_data(self, data: FlexibleData) -> Self:
        """Return a shop with other data, and the same objectives and options.

        Args:
            data: The new shop, as `read` returns it.
        """
        own = self.own_objectives
        objectives = {name: own.get(name, name) for name in self.objectives}
        shop = type(self)(data, objectives=objectives, **self._other_representation)
        shop.options = dict(self.options)
        return shop

    def measure(self, genes: Ints) -> Floats:
        """Return the built-in objectives of each row."""
        return self._decode(genes).values[:, :VIOLATION]

    def violation(self, genes: Ints) -> Floats | None:
        """Return how long each row keeps pins waiting that could be in time, or works outside all hours."""
        return self._decode(genes).values[:, VIOLATION] if self._has_constraints else None

    def why_infeasible(self, solution: Solution) -> str | None:
        """Name an operation that is late for a pin, outruns the roster, or finds no working hours."""
        decoded, data = self._decode(self.gene_matrix([self.parse(solution)])), self.data
        if not decoded.values[0, VIOLATION]:
            return None
        timing, names = decoded.schedule.timing[: len(data.operations)], self._text.operations
        overdue = timing["end_with_lag"] - self._shop.rules.modes["deadline"][timing["mode"]]
        if (overdue > noise(timing["end_with_lag"])).any():
            return (
                f'The operation "{names[overdue.argmax()]}" is not done when the pinned one after it starts.'
            )
        worst = int(timing["outside_hours"].argmax())
        if data.roster_end < np.inf:
            return (
                f"The plan outruns the roster, which ends at {moment(data, data.roster_end)}: the operation "
                f'"{names[worst]}" is not done by then. Add shifts for the days after it.'
            )
        return (
            f'The operation "{names[worst]}" fits only into dated shifts, and is not ready in time for them.'
        )

    def register(self, toolbox: Toolbox) -> None:
        """Fill a toolbox, with seeds and local searches too."""
        super().register(toolbox)
        if len(self.data.pins) < len(self.data.operations):
            alone = self.objectives == ("makespan",)
            search = FlexibleSearch(self.data, self._shop, self._chains, self._in_time, makespan_alone=alone)
            register_search(
                toolbox,
                self,
                improve=search.improve_filled if self._other_representation else search.improve,
                construct=search.construct,
                seconds=search.seconds,
                ends=search.ends,
                origin=max(self.data.release.min(), self.data.now),
                lower_bound=search.lower_bound if alone else None,
            )

    def decode(self, individual: Individual) -> pd.DataFrame:
        """Return a row for each operation: `job`, `operation`, `machine`, `setup_start`, `start` and `end`.

        A shop that has lots, modes or people adds `lot`, `mode` or `resources`. One with a start and a time
        unit adds the three times as dates.
        """
        schedule = self.decode_all([individual])
        return schedule.astype(dict.fromkeys(schedule.select_dtypes("category"), "str"))

    def decode_all(self, individuals: Sequence[Individual]) -> pd.DataFrame:
        """Return many schedules, one below the other, with their labels as categories.

        Args:
            individuals: Valid individuals of this problem.
        """
        schedules = (self._decode(genes[None]).schedule for genes in self.gene_matrix(individuals))
        return schedule_table(self.data, self._shop.rules, schedules)

    def schedule_arrays(self, genes: Ints) -> tuple[Ints, Ints, Ints, Floats, Floats, Floats]:
        """Return `job`, `operation`, `machine`, `setup_start`, `start` and `end` for a matrix of chromosomes.

        The first two have a number for each operation, and the others a row of them for each chromosome.

        Args:
            genes: A matrix with a valid chromosome in each row.
        """
        job, count = self.data.job_of, len(self.data.operations)
        timings = np.empty((len(genes), count), self._shop.schedule.timing.dtype)
        self._decode(genes, timings)
        machines, times = clock_times(self._shop.rules, timings, self.data.pins)
        return (
            job,
            np.arange(count, dtype=np.int32) - self.data.first[job],
            machines,
            times[0],
            times[1],
            times[2],
        )

    def chromosome(
        self,
        order: ArrayLike,
        options: ArrayLike,
        *,
        resources: Mapping[int, Iterable[tuple[int, int]]] | None = None,
    ) -> Individual:
        """Make an individual from a schedule's choices, all given by their numbers in `data`.

        Args:
            order: The operations in the order in which they are placed; those that are left out come last.
            options: The mode of each operation.
            resources: For any operations, the owners and units that they should hold. A demand that this
                leaves open gets the candidate who can be done first.
        """
        chains, rules, modes = self._chains, self._shop.rules, np.asarray(options)
        loci = chains.locus[np.asarray(order, int)]
        loci = np.concatenate((loci[loci >= 0], np.setdiff1d(np.arange(len(chains.operation)), loci)))
        genes = np.concatenate((chains.chain[loci], (modes - self.data.first_option[:-1])[chains.operation]))
        if "people" in self.genome.parts:
            people = crew_genes(self.data, rules, modes, resources or {})
            if people.min() < 0:
                self.genome.check(np.append(genes, 0 * people).astype(np.int32)[None])
                decoded = decode(self._shop, chains, np.append(genes, people).astype(np.int32)[None])
                people = chosen_crew_genes(rules, decoded.schedule)
            genes = np.append(genes, people)
        return self.new_individual(genes)

    def format(self, individual: Individual) -> str:
        """Write `job/operation@machine` for each operation that is not pinned, in the order of decoding."""
        genes = self.gene_matrix([individual])
        _, schedule, _, order = decode(self._shop, self._chains, genes)
        if not self.data.names_resources:
            return self._text.write(schedule.timing["mode"][order])
        if self._other_representation:  # the words keep the order in which the gaps were filled
            schedule = self._decode(genes).schedule
        held = named_resources(self.data, self._shop.rules, schedule)
        return self._text.write(schedule.timing["mode"][order], [held[each] for each in order])

    def closed_hours(self, until: float) -> pd.DataFrame:
        """Return the `machine`, `from` and `to` of every interval in which a machine is closed.

        Args:
            until: The time up to which they are listed.
        """
        return closed_hours_table(self.data, until)

    def loads(self, schedule: pd.DataFrame) -> pd.DataFrame:
        """Return each machine's `group`, its `operations`, and its working time in `setup`, `run` and all.

        The last, `open`, is counted from time 0 to the schedule's end. `planning.Reasons` has the loads from
        `now` on, and those of people and tools.

        Args:
            schedule: A table as `schedule` returns it.
        """
        return load_table(self.data, schedule)

    def describe(self, solution: Solution | None = None) -> dict[str, Any]:
        """Return the numbers of jobs, machines and operations, and a solution's values."""
        return {"operations": len(self.data.operations), **super().describe(solution)}

    def state(self) -> dict[str, Any]:
        """Return the shop's data as JSON can hold them, and the representation unless it is the default."""
        return super().state() | self._other_representation

    @classmethod
    def from_state(cls, state: dict[str, Any], *, objectives: Objectives | None = None) -> Self:
        """Build the shop that `state` described."""
        options = {key: state[key] for key in state.keys() & {"representation"}}
        return cls(restore(FlexibleData, state), objectives=objectives, **options)

    @property
    def _other_representation(self) -> dict[str, str]:
        return {} if self.representation == REPRESENTATIONS[0] else {"representation": self.representation}

    def _decode(self, genes: Ints, timings: Any = None) -> Decoded:
        if self._other_representation:
            genes = fill_gaps(self._shop, self._chains, genes)
        return decode(self._shop, self._chains, genes, timings)

    def _needs_dated_hours(self) -> bool:
        """Whether some work can be done only in hours that do not come back every week."""
        if not len(self.data.hours):
            return False
        crews, crew_of = find_crews(self.data)
        return self.data.roster_end < np.inf or not all(crews[each].recurs for each in np.unique(crew_of))

    def _read_words(self, individual: Individual, words: list[str]) -> None:
        order, modes, resources = self._text.read(words)
        individual.extend(self.chromosome(order, modes, resources=resources))

    def _chain_labels(self) -> list[str]:
        """Call a chain by its job, or by its first operation where the job has several."""
        heads = self._chains.operation[self._chains.first[:-1]]
        jobs = self.data.job_of[heads]
        alone = (np.bincount(jobs)[jobs] == 1).tolist()
        triples = zip(heads.tolist(), jobs.tolist(), alone, strict=True)
        return [self.jobs[job] if only else self._text.operations[head] for head, job, only in triples]
