"""The flexible shop as a problem."""

from collections.abc import Sequence
from dataclasses import fields
from typing import Any, ClassVar, Self

import numpy as np
import pandas as pd
from deap.base import Toolbox
from numpy.typing import ArrayLike

from ...toolboxes.genomes import IntegerVector, Parts, Repetition
from ...toolboxes.individual import Individual
from ...toolboxes.jit import Floats, Ints
from ..objectives import Objectives
from ..plain import restore
from ..problem import Solution
from ..search.slots import register_search
from ..shop.base import JobsOnMachines
from ..shop.calendar import to_date_array
from ..shop.measures import NEED_DUE_DATES
from ..tables import ReadOptions
from .constraints.calendars import closed_spans
from .data import FlexibleData
from .engine.arrays import all_arcs, lay_out
from .engine.chains import find_strands
from .engine.decoder import clock_times, decode
from .engine.objectives import OBJECTIVES, OVERDUE
from .readers import read_flexible_shop
from .search.seeds import set_deadlines
from .search.strategy import FlexibleSearch
from .solution_text import SolutionText


class FlexibleShop(JobsOnMachines):
    """A shop with a choice of machines, quantities, changeovers, shifts, assemblies and tools.

    The chromosome has two parts: an `order` of the operations, and the `machines` that do them. As text,
    a solution is a word `job/operation@machine` for each operation.
    """

    kind = "flexible-shop"
    overview: ClassVar = {
        "objectives": ", ".join(OBJECTIVES),
        "instances": "mk01 to mk15, kacem1 to kacem4, kacem8x8",
    }
    read_options = (*(field.name for field in fields(ReadOptions)), "now", "interruptible", "progress")
    genome: Parts
    data: FlexibleData

    def __init__(self, data: FlexibleData, *, objectives: Objectives | None = None) -> None:
        dated = not np.isnan(data.due).all()
        objectives = data.objectives if objectives is None else objectives
        if objectives is None:
            usual = ("total_tardiness",) if dated else ("total_flow_time",)
            objectives = ("makespan", *(("total_workload", "max_workload") if data.best_known else usual))
        arcs = all_arcs(data)
        self.data = data
        self._layout, self._strands, self._text = (
            lay_out(data, arcs),
            find_strands(data, arcs),
            SolutionText(data),
        )
        self._in_time = set_deadlines(self._layout, self._strands, data, arcs)
        choices = np.diff(data.first_option)[self._strands.operation]
        super().__init__(
            Parts(order=Repetition(np.diff(self._strands.first)), machines=IntegerVector(choices)),
            built_in=OBJECTIVES,
            objectives=objectives,
            labels=self._strand_labels(),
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
        """Return a shop with other data, and the same objectives and options."""
        own = self.own_objectives
        shop = type(self)(data, objectives={name: own.get(name, name) for name in self.objectives})
        shop.options = dict(self.options)
        return shop

    def measure(self, genes: Ints) -> Floats:
        """Return the built-in objectives of each row."""
        return decode(self._layout, self._strands, genes).values[:, :OVERDUE]

    def violation(self, genes: Ints) -> Floats | None:
        """Return how long each row keeps pins waiting for predecessors that could be in time."""
        return (
            None if self._in_time is None else decode(self._layout, self._strands, genes).values[:, OVERDUE]
        )

    def why_infeasible(self, solution: Solution) -> str | None:
        """Name an operation that is not done when a pin after it starts, though it could be."""
        decoded = decode(self._layout, self._strands, self.gene_matrix([self.parse(solution)]))
        if not decoded.values[0, OVERDUE]:
            return None
        deadlines = self._layout.rules.operations["deadline"]
        worst = self._text.operations[(decoded.state.steps["passed"][: len(deadlines)] - deadlines).argmax()]
        return f'The operation "{worst}" is not done when the pinned one after it starts.'

    def register(self, toolbox: Toolbox) -> None:
        """Fill a toolbox, with seeds and local searches too."""
        super().register(toolbox)
        if len(self.data.pins) < len(self.data.operations):
            alone = self.objectives == ("makespan",)
            search = FlexibleSearch(
                self.data, self._layout, self._strands, self._in_time, makespan_alone=alone
            )
            register_search(
                toolbox,
                self,
                improve=search.improve,
                construct=search.construct,
                seconds=search.seconds,
                origin=max(self.data.release.min(), self.data.now),
                lower_bound=search.lower_bound if alone else None,
            )

    def decode(self, individual: Individual) -> pd.DataFrame:
        """Return a row for each operation: `job`, `operation`, `machine`, `setup_start`, `start` and `end`.

        A shop with a start and a time unit adds the three times as dates.
        """
        schedule = self.decode_all([individual])
        return schedule.astype(dict.fromkeys(("job", "operation", "machine"), "str"))

    def decode_all(self, individuals: Sequence[Individual]) -> pd.DataFrame:
        """Return many schedules, one below the other, with their labels as categories."""
        data, count = self.data, len(individuals)
        options, times = zip(*map(self._timetable, self.gene_matrix(individuals)), strict=True)
        columns: dict[str, Any] = {
            "job": pd.Categorical(data.jobs)[np.tile(data.job_of, count)],
            "operation": pd.Categorical(data.operations)[np.tile(np.arange(len(data.operations)), count)],
            "machine": pd.Categorical(data.machines)[data.machine[np.concatenate(options)]],
        }
        clock = dict(zip(("setup_start", "start", "end"), np.hstack(times), strict=True))
        columns.update(clock)
        if data.start and data.time_unit:
            columns.update(
                {f"{k}_date": to_date_array(v, data.start, data.time_unit) for k, v in clock.items()}
            )
        return pd.DataFrame(columns, copy=False)

    def chromosome(self, order: ArrayLike, options: ArrayLike) -> Individual:
        """Make an individual from the operations in their order, and each one's option, all by number."""
        strands = self._strands
        loci = strands.locus[np.asarray(order, int)]
        loci = np.concatenate((loci[loci >= 0], np.setdiff1d(np.arange(len(strands.operation)), loci)))
        choices = (np.asarray(options) - self.data.first_option[:-1])[strands.operation]
        return self.new_individual(np.concatenate((strands.strand[loci], choices)))

    def format(self, individual: Individual) -> str:
        """Write `job/operation@machine` for each operation that is not pinned, in the order of decoding."""
        _, state, _, order = decode(self._layout, self._strands, self.gene_matrix([individual]))
        return self._text.write(state.steps["last"][order])

    def closed_hours(self, until: float) -> pd.DataFrame:
        """Return the `machine`, `from` and `to` of every spell without work, up to a time."""
        since = self.data.pins[:, 1].min(initial=0.0)
        spans = [
            closed_spans(self.data, each, since, max(until, since)) for each in range(len(self.machines))
        ]
        table = pd.DataFrame(np.concatenate(spans), columns=["from", "to"])
        table.insert(0, "machine", np.repeat(np.array(self.machines, object), list(map(len, spans))))
        return table

    def loads(self, schedule: pd.DataFrame) -> pd.DataFrame:
        """Return each machine's `group`, its `operations`, and its working time in `setup`, `run` and all.

        The last, `open`, is counted from time 0 to the schedule's end.
        """
        until, since = float(schedule["end"].max()), min(0.0, float(schedule["setup_start"].min()))
        times, rows = schedule[["setup_start", "start", "end"]].to_numpy(float), []
        members = schedule.groupby("machine", observed=True).indices
        for number, (machine, group) in enumerate(zip(self.machines, self.data.groups, strict=True)):
            own, closed = times[members.get(machine, [])], closed_spans(self.data, number, since, until)
            lost = np.cumsum(np.diff(closed, prepend=closed[:, :1]))
            idle = (np.append(since, closed), np.append(0.0, lost))
            setup, run = np.diff(own - np.interp(own, *idle)).sum(axis=0)
            rows.append((group, len(own), setup, run, until - np.diff(np.interp([0, until], *idle))[0]))
        index = pd.Index(self.machines, name="machine")
        return pd.DataFrame(rows, index, ["group", "operations", "setup", "run", "open"])

    def describe(self, solution: Solution | None = None) -> dict[str, Any]:
        """Return the numbers of jobs, machines and operations, and a solution's values."""
        return {"operations": len(self.data.operations), **super().describe(solution)}

    @classmethod
    def from_state(cls, state: dict[str, Any], *, objectives: Objectives | None = None) -> Self:
        """Build the shop that `state` described."""
        return cls(restore(FlexibleData, state), objectives=objectives)

    def _read_words(self, individual: Individual, words: list[str]) -> None:
        individual.extend(self.chromosome(*self._text.read(words)))

    def _strand_labels(self) -> list[str]:
        """Call a strand by its job, or by its first operation where the job has several."""
        heads = self._strands.operation[self._strands.first[:-1]]
        jobs = self.data.job_of[heads]
        alone = (np.bincount(jobs)[jobs] == 1).tolist()
        triples = zip(heads.tolist(), jobs.tolist(), alone, strict=True)
        return [self.jobs[job] if only else self._text.operations[head] for head, job, only in triples]

    def _timetable(self, genes: Ints) -> tuple[Ints, Floats]:
        """Return each operation's option, and rows of the starts of setups, of runs, and their ends."""
        state, count = decode(self._layout, self._strands, genes[None]).state, len(self.data.operations)
        steps, times = state.steps[:count], np.empty((3, count))
        clock_times(self._layout.rules, state, times)
        times[1, self.data.pins[:, 0].astype(int)], times[2] = self.data.pins[:, 1], steps["end"]
        times[0] = np.where(steps["setup"] > 0, times[:2].min(axis=0), times[1])
        return steps["last"], times
