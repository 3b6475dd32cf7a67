"""The flow shop as a problem."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, ClassVar, Self

import numpy as np
from deap.base import Toolbox
from numpy.typing import ArrayLike

from ...toolboxes.genomes import Permutation, Repetition
from ...toolboxes.individual import Individual
from ...toolboxes.jit import Floats, Ints
from .. import solutions
from ..objectives import Objectives
from ..plain import restore
from ..problem import Solution
from ..search.slots import register_search
from ..shop.data import ShopData
from ..shop.measures import MEASURES
from ..shop.readers import flow_shop_from_arrays
from ..shop.shop import Shop, with_due_dates
from ..shop.waiting import split_holds
from ..tables import count
from .data import MAX_SETUP_TIMES, FlowShopData
from .decoder import completion_times, start_times, total_setup_times
from .factories import distribute, factory_of_jobs, separator_label
from .reader import read_variant
from .rules import OBJECTIVES, SETUP_TIME, rules_of
from .search import FlowShopSearch
from .variant_search import VariantSearch


class FlowShop(Shop):
    """Jobs that all visit the machines in one order, and never overtake each other.

    A solution is an order of the jobs, with `|` between the jobs of two factories. `load` also takes
    `setups=True`, which reads the setups of the source.

    Args:
        data: The jobs and their operations.
        objectives: What to minimise; the makespan and the total flow time by default.
        due_date: One due date for all jobs.
        due_factor: Each job is due at its release plus this multiple of its work.
        no_wait: Whether each operation starts as the job's previous one ends.
        blocking: Whether a finished job holds its machine until the next is free.
        factories: The number of equal lines; each job goes whole to one of them.
    """

    data: FlowShopData
    kind = "flow-shop"
    overview: ClassVar = {"objectives": ", ".join(OBJECTIVES), "instances": "ta001 to ta120, rega6"}
    read_options = ("setups", *Shop.read_options)

    def __init__(
        self,
        data: ShopData,
        *,
        objectives: Objectives | None = None,
        due_date: float | None = None,
        due_factor: float | None = None,
        no_wait: bool | None = None,
        blocking: bool | None = None,
        factories: int | None = None,
    ) -> None:
        shop = _with_rules(
            with_due_dates(data, due_date, due_factor),
            no_wait=no_wait,
            blocking=blocking,
            factories=factories,
        )
        jobs = len(shop.jobs)
        genome: Repetition = Permutation(jobs)
        labels = shop.jobs
        if shop.factories > 1:
            genome, labels = Repetition([1] * jobs + [shop.factories - 1]), (*labels, separator_label(labels))
        objectives = ("makespan", "total_flow_time") if objectives is None else objectives
        if not (isinstance(objectives, str | Mapping) or callable(objectives)):
            objectives = list(objectives)
        # The plain shop's `measure` keeps its six columns, unless it is asked for the seventh.
        is_plain = shop.is_plain and (callable(objectives) or OBJECTIVES[SETUP_TIME] not in objectives)
        super().__init__(
            shop, genome, objectives, built_in=MEASURES if is_plain else OBJECTIVES, labels=labels
        )
        self.reading = ", ".join([self.reading, *shop.variants])
        self._durations = shop.duration.reshape(jobs, -1)
        self._rules = None if is_plain else rules_of(shop)

    @classmethod
    def from_arrays(
        cls,
        durations: Any,
        *,
        release: ArrayLike | None = None,
        due: ArrayLike | None = None,
        weight: ArrayLike | None = None,
        jobs: Sequence[object] | None = None,
        machines: Sequence[object] | None = None,
        setups: ArrayLike | None = None,
        **options: Any,
    ) -> Self:
        """Build a shop from arrays.

        Args:
            durations: A row for each job, with a column for each machine.
            release: Each job's release date, or one for all.
            due: Each job's due date, or one for all.
            weight: Each job's weight, or one for all.
            jobs: The labels of the jobs.
            machines: The labels of the machines.
            setups: A matrix of setups from the row's job to the column's: one for each machine, or one
                for all.
            **options: The constructor's.
        """
        by_job = {"release": release, "due": due, "weight": weight}
        data = FlowShopData.of(flow_shop_from_arrays(durations, jobs=jobs, machines=machines, **by_job))
        return cls(data if setups is None else data.with_setup_matrices(setups), **options)

    @classmethod
    def read(cls, source: Any, **options: Any) -> ShopData:
        """Read a flow shop's file, tables or name."""
        return read_variant(source, **options)

    @classmethod
    def from_state(cls, state: dict[str, Any], *, objectives: Objectives | None = None) -> Self:
        """Build the shop that `state` described."""
        return cls(restore(FlowShopData, state), objectives=objectives)

    def register(self, toolbox: Toolbox) -> None:
        """Fill a toolbox, with seeds and a local search too."""
        super().register(toolbox)
        if self._rules is None:
            search = FlowShopSearch(self._durations[None], self._jobs)
        elif self.data.no_wait and len(self.jobs) ** 2 > MAX_SETUP_TIMES:
            return  # the distances from job to job would not fit into memory
        else:
            search = VariantSearch(self._durations, self._jobs, self._rules, self.data.factories)
        register_search(
            toolbox, self, improve=search.improve, construct=search.construct, **search.needs(self)
        )

    def parse(self, solution: Solution | None = None) -> Individual:
        """Make a new, checked individual from a solution's text, from its labels, or from an individual.

        In an order without `|`, each job goes in turn to the factory where it is complete first.
        """
        return super().parse(self.jobs if solution is None else solution)

    def _read_words(self, individual: Individual, words: list[str]) -> None:
        jobs, factories = len(self.jobs), self.data.factories
        bars = words.count(self.labels[-1]) if factories > 1 else 0
        if bars == factories - 1:
            return super()._read_words(individual, words)
        if bars:
            raise ValueError(
                f"The solution has {count(bars + 1, 'list')} of jobs for {factories} factories. "
                f'Write "{self.labels[-1]}" between each two, also beside an empty one.'
            )
        order = solutions.order_of(split_holds(words, self.jobs)[0], self.jobs, Permutation(jobs), self.noun)
        genes = distribute(order, factories, self._durations, self.data.release, rules_of(self.data))
        word_of = dict(zip(order, words, strict=True)) | {jobs: self.labels[-1]}
        return super()._read_words(individual, [word_of[gene] for gene in genes.tolist()])

    def _measure(self, genes: Ints, individuals: Sequence[Individual]) -> Floats:
        values = super()._measure(genes, individuals)
        return (
            values
            if self._rules is None
            else np.column_stack((values, total_setup_times(genes, self._rules)))
        )

    def _completions(self, genes: Ints, holds: Floats) -> Floats:
        return completion_times(genes, holds, self._durations, self.data.release, self._rules)

    def _starts(self, genes: Ints, holds: Floats) -> Floats:
        starts = start_times(genes, holds, self._durations, self.data.release, self._rules)
        return starts.reshape(len(genes), -1)

    def _timing_columns(self, genes: Ints, starts: Floats) -> dict[str, Any]:
        data, (jobs, machines) = self.data, self._durations.shape
        columns: dict[str, Any] = {}
        if data.factories > 1:
            columns["factory"] = np.repeat(factory_of_jobs(genes, jobs).ravel() + 1, machines)
        if data.has_setups:
            columns["setup_start"] = starts.ravel() - self._setups_before(genes).ravel()
        columns |= super()._timing_columns(genes, starts)
        if data.blocking:
            last_ends = columns["end"][machines - 1 :: machines]
            columns["leave"] = np.column_stack((starts.reshape(-1, machines)[:, 1:], last_ends)).ravel()
        return columns

    def _setups_before(self, genes: Ints) -> Floats:
        """Return the setup of each operation, by row of genes, job and machine."""
        data, jobs = self.data, len(self.jobs)
        previous = np.full((len(genes), jobs + 1), jobs)
        np.put_along_axis(previous, genes[:, 1:], genes[:, :-1], axis=1)
        family = np.append(data.family, len(data.setups) - 1)
        return np.asarray(data.setups[family[previous[:, :jobs]], data.family])


def _with_rules(data: ShopData, **rules: Any) -> FlowShopData:
    """Put in force the rules that are not None. A published value holds only for the shop as it was."""
    shop = FlowShopData.of(data)
    changed = replace(shop, **{name: value for name, value in rules.items() if value is not None})
    return changed if changed.variants == shop.variants else replace(changed, best_known=())
