"""The model that job shops and flow shops share."""

import dataclasses
import math
from abc import abstractmethod
from collections.abc import Sequence
from typing import Any, Self

import numpy as np
import pandas as pd

from ...toolboxes.checks import check_between
from ...toolboxes.genomes import Repetition
from ...toolboxes.individual import Individual
from ...toolboxes.jit import Floats, Ints
from ..objectives import Objectives
from ..plain import restore
from .base import JobsOnMachines
from .calendar import to_date_array
from .data import ShopData
from .measures import MEASURES, NEED_DUE_DATES, job_arrays, measure_all
from .waiting import hold_matrix, join_holds, split_holds


class Shop(JobsOnMachines):
    """Jobs that pass through machines, judged by when they are complete."""

    genome: Repetition
    data: ShopData

    def __init__(
        self,
        data: ShopData,
        genome: Repetition,
        objectives: Objectives,
        *,
        built_in: Sequence[str] = MEASURES,
        labels: Sequence[str] | None = None,
    ) -> None:
        super().__init__(
            genome,
            built_in=built_in,
            objectives=objectives,
            labels=labels or data.jobs,
            name=data.name,
            reading=data.reading or f"{len(data.jobs)} jobs, {len(data.machines)} machines",
        )
        for name in self.objectives:
            if name in NEED_DUE_DATES and np.isnan(data.due).all():
                raise ValueError(
                    f'{data.name}: the objective "{name}" needs due dates. Add a "due" column, or set '
                    "due_date (one date for all jobs) or due_factor (a multiple of each job's work)."
                )
        self.data = data
        self._jobs = job_arrays(data.release, data.due, data.weight)

    @property
    def best_known(self) -> dict[str, float]:
        """The best published value of each objective that has one; empty unless the instance is named."""
        return dict(self.data.best_known)

    def measure(self, genes: Ints) -> Floats:
        """Return the built-in objectives of each row, with no deliberate waiting."""
        return self._measure(genes, ())

    def schedule_arrays(self, genes: Ints) -> tuple[Ints, Ints, Ints, Floats, Floats, Floats]:
        """Return the schedules of a matrix of valid chromosomes, as array objectives read them.

        Args:
            genes: A matrix with a valid chromosome in each row.

        Returns:
            `job` and `operation` by operation; and `machine`, `setup_start`, `start` and `end`, with a row
            for each chromosome and a column for each operation. The first three count from 0. The machines
            of a second factory are numbered after those of the first.
        """
        return self._arrays(genes, np.zeros((len(genes), len(self.jobs))))

    def decode(self, individual: Individual) -> pd.DataFrame:
        """Return a row for each operation: `job`, `operation` (from 1), `machine`, `start` and `end`.

        A shop with a start and a time unit adds `start_date` and `end_date`.
        """
        labels = np.array(self.jobs, object), np.array(self.machines, object)
        return self._operations([individual], *labels)

    def decode_all(self, individuals: Sequence[Individual]) -> pd.DataFrame:
        """Return many schedules, one below the other, with their labels as categories.

        Args:
            individuals: Valid individuals of this problem.
        """
        return self._operations(individuals, pd.Categorical(self.jobs), pd.Categorical(self.machines))

    def _operations(self, individuals: Sequence[Individual], jobs: Any, machines: Any) -> pd.DataFrame:
        data, count = self.data, len(individuals)
        genes = self.gene_matrix(individuals)
        starts = self._starts(genes, hold_matrix(individuals, len(jobs)))
        job = np.repeat(np.arange(len(jobs), dtype=np.int32), np.diff(data.first))
        columns = {
            "job": jobs[np.tile(job, count)],
            "operation": np.tile(np.arange(len(job)) - data.first[job] + 1, count),
            "machine": machines[np.tile(data.machine, count)],
            **self._timing_columns(genes, starts),
        }
        if data.start and data.time_unit:
            for name in [name for name in ("setup_start", "start", "end", "leave") if name in columns]:
                columns[f"{name}_date"] = to_date_array(columns[name], data.start, data.time_unit)
        return pd.DataFrame(columns, copy=False)

    def _schedule_arrays(self, genes: Ints, individuals: Sequence[Individual]) -> tuple[Any, ...]:
        if self._overrides("measure", "schedule_arrays") or not any(map(vars, individuals)):
            return self.schedule_arrays(genes)
        return self._arrays(genes, hold_matrix(individuals, len(self.jobs)))

    def _arrays(self, genes: Ints, holds: Floats) -> tuple[Ints, Ints, Ints, Floats, Floats, Floats]:
        data, starts = self.data, self._starts(genes, holds)
        columns = {
            name: each.reshape(starts.shape) for name, each in self._timing_columns(genes, starts).items()
        }
        job = np.repeat(np.arange(len(data.jobs), dtype=np.int32), np.diff(data.first))
        machine = np.tile(data.machine, (len(genes), 1))
        if "factory" in columns:
            machine += len(data.machines) * (columns["factory"] - 1)
        operation = np.arange(len(job), dtype=np.int32) - data.first[job]
        return job, operation, machine, columns.get("setup_start", starts), starts, columns["end"]

    def _timing_columns(self, genes: Ints, starts: Floats) -> dict[str, Any]:
        """Return the columns after `machine`, given a row of starts for each row of genes."""
        return {"start": starts.ravel(), "end": (starts + self.data.duration).ravel()}

    def format(self, individual: Individual) -> str:
        """Write the jobs' labels in order, with `@time` where a job's last operation waits on purpose."""
        if hasattr(individual, "holds"):
            return join_holds(individual, individual.holds, self.labels)
        return super().format(individual)

    @classmethod
    def from_state(cls, state: dict[str, Any], *, objectives: Objectives | None = None) -> Self:
        """Build the shop that `state` described."""
        options = {name: state[name] for name in cls.option_names() if name == "representation"}
        return cls(restore(ShopData, state), objectives=objectives, **options)  # type: ignore[arg-type]

    @abstractmethod
    def _completions(self, genes: Ints, holds: Floats) -> Floats:
        """Return each job's completion time for each row of genes and holds."""

    @abstractmethod
    def _starts(self, genes: Ints, holds: Floats) -> Floats:
        """Return each operation's start for each row of genes and holds."""

    def _measure(self, genes: Ints, individuals: Sequence[Individual]) -> Floats:
        holds = (
            hold_matrix(individuals, len(self.jobs))
            if individuals
            else np.zeros((len(genes), len(self.jobs)))
        )
        return measure_all(self._completions(genes, holds), self._jobs)

    def _read_words(self, individual: Individual, words: list[str]) -> None:
        bare, holds = split_holds(words, self.jobs)
        super()._read_words(individual, bare)
        if holds.any():
            individual.__dict__["holds"] = holds


def with_due_dates(data: ShopData, due_date: float | None, due_factor: float | None) -> ShopData:
    """Replace the due dates by one common date, or by each job's release plus a multiple of its work."""
    if due_date is not None and due_factor is not None:
        raise ValueError("Set due_date or due_factor, not both.")
    if due_date is not None:
        check_between(0, math.inf, due_date=due_date)
        return dataclasses.replace(data, due=np.full(len(data.jobs), float(due_date)))
    if due_factor is not None:
        check_between(0, math.inf, due_factor=due_factor)
        work = np.add.reduceat(data.duration, data.first[:-1])
        return dataclasses.replace(data, due=np.round(data.release + due_factor * work, 9))
    return data
