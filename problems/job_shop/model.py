"""The job shop as a problem."""

from collections.abc import Sequence
from typing import Any, ClassVar, Self

import numpy as np
from deap.base import Toolbox
from numpy.typing import ArrayLike

from ...toolboxes.checks import unknown
from ...toolboxes.genomes import Permutation, Repetition
from ...toolboxes.jit import Floats, Ints
from ...toolboxes.search.directions import ENDS
from ..objectives import Objectives
from ..search.slots import register_search
from ..shop.data import ShopData
from ..shop.measures import DEVIATION, MEASURES
from ..shop.readers import job_shop_from_arrays, read_job_shop
from ..shop.shop import Shop, with_due_dates
from .decoders import decode_jobs, decode_operations, decode_priorities
from .routes import RouteArrays
from .search import JobShopSearch

REPRESENTATIONS = ("operation-based", "job-based", "priority-list")
_HARD_ENDS = 0.75  # the share of the searches that go to the two ends of a front


class JobShop(Shop):
    """Jobs with routes of their own, which may differ in length and return to a machine.

    A named instance is due at 1.4 times its best-known makespan, as in Esquivel et al.

    Args:
        data: The jobs, their routes and their dates.
        objectives: The objectives. By default the makespan, with a second one that suits the dates.
        representation: "operation-based" (a job's label for each of its operations; every schedule can be
            written so), "job-based" or "priority-list" (each job once).
        due_date: One due date for all jobs.
        due_factor: Makes each job due at its release plus this multiple of its work.
    """

    kind = "job-shop"
    overview: ClassVar = {
        "objectives": ", ".join(MEASURES),
        "instances": "ft06, ft10, ft20, la01 to la40, ta01 to ta80",
    }

    def __init__(
        self,
        data: ShopData,
        *,
        objectives: Objectives | None = None,
        representation: str = "operation-based",
        due_date: float | None = None,
        due_factor: float | None = None,
    ) -> None:
        if representation not in REPRESENTATIONS:
            raise unknown("representation", representation, REPRESENTATIONS)
        own_dates = due_factor is not None or not np.isnan(data.due).all()
        published = dict(data.best_known).get("makespan")
        if due_date is None and not own_dates and published:
            due_date = round(1.4 * published, 9)
        if objectives is None:
            common = "total_flow_time" if due_date is None else "mean_absolute_deviation"
            objectives = ("makespan", "total_tardiness" if own_dates else common)

        lengths = np.diff(data.first)
        genome = Repetition(lengths) if representation == "operation-based" else Permutation(len(lengths))
        super().__init__(with_due_dates(data, due_date, due_factor), genome, objectives)
        self.representation = self.options["representation"] = representation
        if due_date is not None:
            self.options["due_date"] = due_date
        job = np.repeat(np.arange(len(lengths), dtype=np.int32), lengths)
        loads = np.bincount(data.machine, minlength=len(data.machines))
        queue = np.concatenate(([0], np.cumsum(loads))).astype(np.int32)
        self._routes = RouteArrays(data.first, job, data.machine, data.duration, data.release, queue)

    @classmethod
    def from_arrays(
        cls,
        routes: Any,
        durations: Any,
        *,
        release: ArrayLike | None = None,
        due: ArrayLike | None = None,
        weight: ArrayLike | None = None,
        jobs: Sequence[object] | None = None,
        **options: Any,
    ) -> Self:
        """Build a shop from a route, which is a row of machines, and a row of durations for each job.

        Args:
            routes: For each job, its machines in the order of its operations.
            durations: For each job, the times of those operations.
            release: Each job's earliest start.
            due: Each job's due date.
            weight: Each job's weight in the sums of flow time and tardiness.
            jobs: Each job's label.
            **options: Those of the constructor.

        Returns:
            The shop.
        """
        data = job_shop_from_arrays(routes, durations, release=release, due=due, weight=weight, jobs=jobs)
        return cls(data, **options)

    @classmethod
    def read(cls, source: Any, **options: Any) -> ShopData:
        """Read a job shop.

        Args:
            source: A file, tables, or the name of an instance.
            **options: The options of the reader.

        Returns:
            The data that the constructor takes.
        """
        return read_job_shop(source, **options)

    def register(self, toolbox: Toolbox) -> None:
        """Fill a toolbox; the operation-based representation also has seeds and a local search."""
        super().register(toolbox)
        if self.representation == "operation-based":
            alone = self.objectives == ("makespan",)
            search = JobShopSearch(self.data, self._routes, self._jobs, makespan_alone=alone)
            # With waiting, the front is long and its ends are easy.
            has_hard_ends = len(self.objectives) == 2 and MEASURES[DEVIATION] not in self.objectives
            register_search(
                toolbox,
                self,
                improve=search.improve,
                construct=search.construct,
                lower_bound=search.lower_bound if alone else None,
                ends=_HARD_ENDS if has_hard_ends else ENDS,
                origin=float(self.data.release.min()),
            )

    def state(self) -> dict[str, Any]:
        """Return the jobs, routes, dates and representation as JSON can hold them."""
        return {**super().state(), "representation": self.representation}

    def _decode(self, genes: Ints, holds: Floats, starts: Floats) -> Floats:
        if self.representation == "operation-based":
            return decode_operations(genes, holds, self._routes, starts)
        if holds.any():
            raise ValueError('Waiting, written with "@" in a solution, needs representation=operation-based.')
        decode = decode_jobs if self.representation == "job-based" else decode_priorities
        return decode(genes, self._routes, starts)

    def _completions(self, genes: Ints, holds: Floats) -> Floats:
        return self._decode(genes, holds, np.empty_like(self.data.duration))

    def _starts(self, genes: Ints, holds: Floats) -> Floats:
        starts = np.empty((len(genes), len(self.data.duration)))
        self._decode(genes, holds, starts.ravel())
        return starts
