"""A run as a worker sees it: all that it needs comes in, and the files of its result go back."""

import copy
import dataclasses
import sys
import tempfile
import traceback
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import cloudpickle  # type: ignore[import-untyped]

from ...problems import Problem
from ...toolboxes import Budget
from ...toolboxes.algorithms.algorithm import Loop
from ..results.storage import save_result
from ..solving.solve import solve
from .outcomes import Failure, Outcome


@dataclass(frozen=True, eq=False)
class Job:
    """The arguments of `solve`, but for the seed. `modules` are those of the user's own code."""

    problem: Problem
    algorithm: str | Loop
    settings: dict[str, Any]
    budget: Budget
    modules: set[str]

    def __call__(self, seed: int) -> Outcome:
        """Run once, and return the result's files or what went wrong."""
        try:
            return self._files(seed)
        except (Exception, SystemExit) as error:
            mistake = isinstance(error, ValueError)
            cause = str(error) if mistake else f"{type(error).__name__}: {error}"
            return Failure(cause, traceback.format_exc(), mistake)

    def trial(self) -> "Job":
        """Return the same job with one evaluation: enough for a loop to check its parameters."""
        generations = None if self.budget.generations is None else 1
        budget = dataclasses.replace(self.budget, evaluations=1, generations=generations)
        return dataclasses.replace(self, budget=budget)

    def copy(self) -> "Job":
        """Copy the problem as a worker would, so that whatever it caches or counts stays within one run."""
        try:
            return dataclasses.replace(self, problem=copy.deepcopy(self.problem))
        except (TypeError, ValueError, RuntimeError):  # it holds a file or a lock, say
            return self

    def packed(self, *, with_code: bool) -> bytes:
        """Pickle the job for a worker; `with_code`, for one that cannot import the user's files."""
        names = self.modules - {"__main__", *cloudpickle.list_registry_pickle_by_value()}
        modules = [sys.modules[name] for name in names if with_code and name in sys.modules]
        for module in modules:
            cloudpickle.register_pickle_by_value(module)
        try:
            return bytes(cloudpickle.dumps(self))
        except Exception as error:
            raise ValueError(
                f"A problem, objective or loop of yours cannot be sent to a worker: {error}. "
                "Open files and connections inside the function, or run with workers=1."
            ) from error
        finally:
            for module in modules:
                cloudpickle.unregister_pickle_by_value(module)

    def _files(self, seed: int) -> dict[str, bytes]:
        options = {**vars(self.budget), **self.settings}
        result = solve(self.problem, self.algorithm, seed=seed, workers=1, progress=False, **options)
        if result.stop_reason == "interrupted":
            raise KeyboardInterrupt
        with tempfile.TemporaryDirectory(prefix="shopfront-") as scratch:
            save_result(result, Path(scratch))
            return {file.name: file.read_bytes() for file in Path(scratch).iterdir()}
