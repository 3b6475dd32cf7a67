"""The flow shop as a problem."""

from collections.abc import Sequence
from typing import Any, ClassVar, Self

import numpy as np
from deap.base import Toolbox
from numpy.typing import ArrayLike

from ...toolboxes.genomes import Permutation
from ...toolboxes.jit import Floats, Ints
from ..objectives import Objectives
from ..search.slots import register_search
from ..shop.data import ShopData
from ..shop.measures import MEASURES
from ..shop.readers import flow_shop_from_arrays, read_flow_shop
from ..shop.shop import Shop, with_due_dates
from .decoder import completion_times, start_times
from .search import FlowShopSearch


class FlowShop(Shop):
    """Jobs that all visit the machines in one order, and never overtake each other.

    A solution is an order of the jobs. `due_date` gives all jobs one due date, and `due_factor`
    makes each due at its release plus that multiple of its work.
    """

    kind = "flow-shop"
    overview: ClassVar = {"objectives": ", ".join(MEASURES), "instances": "ta001 to ta120, rega6"}

    def __init__(
        self,
        data: ShopData,
        *,
        objectives: Objectives | None = None,
        due_date: float | None = None,
        due_factor: float | None = None,
    ) -> None:
        jobs, machines = len(data.jobs), len(data.machines)
        if not np.array_equal(data.machine, np.tile(np.arange(machines), jobs)):
            raise ValueError(f"{data.name}: the jobs do not all take one route. Read it as a job shop.")
        objectives = ("makespan", "total_flow_time") if objectives is None else objectives
        super().__init__(with_due_dates(data, due_date, due_factor), Permutation(jobs), objectives)
        self._durations = data.duration.reshape(jobs, machines)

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
        **options: Any,
    ) -> Self:
        """Build a shop from durations with a row for each job and a column for each machine.

        `release`, `due` and `weight` go by job, `jobs` and `machines` are labels, and `options` are
        the constructor's.
        """
        by_job = {"release": release, "due": due, "weight": weight}
        return cls(flow_shop_from_arrays(durations, jobs=jobs, machines=machines, **by_job), **options)

    @classmethod
    def read(cls, source: Any, **options: Any) -> ShopData:
        """Read a flow shop's file, tables or name."""
        return read_flow_shop(source, **options)

    def register(self, toolbox: Toolbox) -> None:
        """Fill a toolbox, with seeds and a local search too."""
        super().register(toolbox)
        search = FlowShopSearch(self._durations[None], self._jobs)
        register_search(
            toolbox, self, improve=search.improve, construct=search.construct, **search.needs(self)
        )

    def _completions(self, genes: Ints, holds: Floats) -> Floats:
        return completion_times(genes, holds, self._durations, self.data.release)

    def _starts(self, genes: Ints, holds: Floats) -> Floats:
        return start_times(genes, holds, self._durations, self.data.release).ravel()
