"""A run as a worker sees it: all that it needs comes in, and the files of its result go back."""

import dataclasses
import tempfile
import traceback
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...toolboxes import Budget
from ...toolboxes.algorithms.algorithm import Loop
from ..results.storage import save_result
from ..solving.bare_loops import BudgetWarning
from ..solving.configuration import Solvable
from ..solving.solve import solve
from . import packing
from .outcomes import RunFailure, RunOutcome

CONSTRUCTIVE = "constructive"
"""As `initial`: the solutions that the problem's constructive heuristic builds under a run's seed."""
_DIRECTIONS = 10  # in which they are built


@dataclass(frozen=True, eq=False)
class Job:
    """The arguments of `solve`, but for the seed. `modules` are those of the user's own code."""

    problem: Solvable
    algorithm: str | Loop
    settings: dict[str, Any]
    budget: Budget
    modules: set[str]
    initial: list[Any] | str = dataclasses.field(default_factory=list)  # solutions, or CONSTRUCTIVE

    def __call__(self, seed: int) -> RunOutcome:
        """Run once, and return the result's files or what went wrong."""
        try:
            return self._files(seed)
        except (Exception, SystemExit) as error:
            mistake = isinstance(error, ValueError)
            cause = str(error) if mistake else f"{type(error).__name__}: {error}"
            return RunFailure(cause, traceback.format_exc(), mistake)

    def trial(self) -> "Job":
        """Return the same job with one evaluation: enough for a loop to check its parameters."""
        generations = None if self.budget.generations is None else 1
        budget = dataclasses.replace(self.budget, evaluations=1, generations=generations)
        return dataclasses.replace(self, budget=budget, initial=[])

    def copy(self) -> "Job":
        """Copy the problem as a worker would, so that whatever it caches or counts stays within one run."""
        return dataclasses.replace(self, problem=packing.copied(self.problem))

    def packed(self, *, with_code: bool) -> bytes:
        """Pickle the job for a worker; `with_code`, for one that cannot import the user's files."""
        return packing.packed(self, self.modules if with_code else set())

    def _constructed(self, seed: int) -> list[str]:
        """Return the front after the memetic algorithm's first generation, which only constructs."""
        first = solve(
            self.problem,
            "memetic",
            generations=1,
            population=_DIRECTIONS,
            seed=seed,
            workers=1,
            progress=False,
        )
        if first.stop_reason == "interrupted":
            raise KeyboardInterrupt
        return list(first.front["solution"])

    def _files(self, seed: int) -> dict[str, bytes]:
        options = {**vars(self.budget), **self.settings}
        if self.initial:
            options["initial"] = self._constructed(seed) if self.initial == CONSTRUCTIVE else self.initial
        with warnings.catch_warnings(action="ignore", category=BudgetWarning):  # the study gives it, once
            result = solve(self.problem, self.algorithm, seed=seed, workers=1, progress=False, **options)
        if result.stop_reason == "interrupted":
            raise KeyboardInterrupt
        with tempfile.TemporaryDirectory(prefix="shopfront-") as scratch:
            save_result(result, Path(scratch))
            return {file.name: file.read_bytes() for file in Path(scratch).iterdir()}
