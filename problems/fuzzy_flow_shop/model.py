"""The fuzzy flow shop as a problem."""

from typing import Any, ClassVar, Self

import numpy as np
import pandas as pd
from deap.base import Toolbox

from ...toolboxes.checks import unknown
from ...toolboxes.genomes import Permutation
from ...toolboxes.individual import Individual
from ...toolboxes.jit import Floats, Ints
from ..flow_shop.arrays import new_arrays
from ..flow_shop.decoder import start_times
from ..flow_shop.search import FlowShopSearch
from ..objectives import Objectives
from ..plain import restore
from ..problem import Solution
from ..search.slots import register_search
from ..shop.base import JobsOnMachines
from ..shop.measures import job_arrays
from .by_ranking import measure_by_ranking, starts_by_ranking
from .data import FuzzyData
from .measures import MEASURES, Scoring, measure_all
from .ranking import ranking_number
from .reader import read_fuzzy_flow_shop
from .trapezoid import Trapezoid

MAXIMA = ("corners", "ranking")


class FuzzyFlowShop(JobsOnMachines):
    """A flow shop whose processing times are trapezoidal fuzzy numbers.

    A solution is an order of the jobs.

    Args:
        data: The jobs and their fuzzy durations.
        objectives: What to minimise; the fuzzy makespan by default.
        ranking: How the fuzzy makespan and flow time become numbers: by radius of "gyration", "expected"
            value or "centroid".
        maximum: How the later of two times is found: by "corners", each on its own, or by "ranking", which
            takes the one that ranks higher.
    """

    data: FuzzyData
    kind = "fuzzy-flow-shop"
    overview: ClassVar = {"objectives": ", ".join(MEASURES), "instances": "rega6, rega10, any flow shop's"}

    def __init__(
        self,
        data: FuzzyData,
        *,
        objectives: Objectives | None = None,
        ranking: str = "gyration",
        maximum: str = "corners",
    ) -> None:
        super().__init__(
            Permutation(len(data.jobs)),
            built_in=MEASURES,
            objectives=MEASURES[:1] if objectives is None else objectives,
            labels=data.jobs,
            name=data.name,
            reading=data.reading,
        )
        if maximum not in MAXIMA:
            raise unknown("maximum", maximum, MAXIMA)
        self.data, self.ranking, self.maximum = data, ranking, maximum
        self._scoring = Scoring(float(data.heights.min()), ranking_number(ranking))
        self._jobs = job_arrays(data.release, np.full(len(data.jobs), np.nan), data.weight)

    @classmethod
    def read(cls, source: Any, **options: Any) -> FuzzyData:
        """Read a fuzzy or crisp flow shop's file, tables or name."""
        return read_fuzzy_flow_shop(source, **options)

    def measure(self, genes: Ints) -> Floats:
        """Return the ranks of the makespan and the total flow time, and the makespan's spread."""
        if self.maximum == "ranking":
            return measure_by_ranking(genes, self.data.durations, self._jobs, self._scoring)
        return measure_all(genes, new_arrays(self.data.durations, self._jobs, self._scoring, len(MEASURES)))

    def register(self, toolbox: Toolbox) -> None:
        """Fill a toolbox, with the flow shop's seeds and local search on the four corners."""
        super().register(toolbox)
        if self.maximum == "corners":  # the search takes each corner for a shop of its own
            search = FlowShopSearch(self.data.durations, self._jobs, self._scoring)
            register_search(
                toolbox, self, improve=search.improve, construct=search.construct, **search.needs(self)
            )

    def makespan(self, solution: Solution | None = None) -> Trapezoid:
        """Return a solution's makespan as a fuzzy number.

        Args:
            solution: Its text, its labels in order, or an individual; None for the order of the file.
        """
        order = self.gene_matrix([self.parse(solution)])[0]
        a, b, c, d = (self._starts(order) + self.data.durations)[:, order[-1], -1].tolist()
        return Trapezoid(a, b, c, d, self._scoring.height)

    def decode(self, individual: Individual) -> pd.DataFrame:
        """Return a row for each operation, with the corners of its start and end, and its end's height."""
        data, order = self.data, self.gene_matrix([individual])[0]
        starts = self._starts(order)
        heights = np.empty_like(data.heights)
        heights[order] = np.minimum.accumulate(np.minimum.accumulate(data.heights[order], axis=0), axis=1)
        job, machine = np.indices(heights.shape).reshape(2, -1)
        columns = {
            "job": np.array(data.jobs, object)[job],
            "operation": machine + 1,
            "machine": np.array(data.machines, object)[machine],
        }
        for name, times in (("start", starts), ("end", starts + data.durations)):
            columns |= {f"{name}_{corner}": each.ravel() for corner, each in zip("abcd", times, strict=True)}
        return pd.DataFrame(columns | {"height": heights.ravel()})

    def describe(self, solution: Solution | None = None) -> dict[str, Any]:
        """Return the numbers of jobs and machines, a solution's values, and its makespan's corners."""
        corners = [float(f"{corner:.12g}") for corner in self.makespan(solution).corners]
        return {**super().describe(solution), "makespan": corners}

    def state(self) -> dict[str, Any]:
        """Return the jobs, their times and the ranking as JSON can hold them."""
        # The usual maximum is left out, so that the checksums of stored shops stay as they are.
        maximum = {} if self.maximum == "corners" else {"maximum": self.maximum}
        return {**super().state(), "ranking": self.ranking, **maximum}

    @classmethod
    def from_state(cls, state: dict[str, Any], *, objectives: Objectives | None = None) -> Self:
        """Build the shop that `state` described."""
        rules = {"ranking": state["ranking"], "maximum": state.get("maximum", "corners")}
        return cls(restore(FuzzyData, state), objectives=objectives, **rules)

    def _starts(self, order: Ints) -> Floats:
        """Return the starts by corner, job and machine."""
        if self.maximum == "ranking":
            return starts_by_ranking(order, self.data.durations, self.data.release, self._scoring)
        no_holds = np.zeros(len(order))
        return np.array(
            [
                start_times(order[None], no_holds[None], times, self.data.release, None)[0]
                for times in self.data.durations
            ]
        )
