"""What a run found."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd
from deap.tools import Logbook

from ...problems import Problem
from ...problems.display import card
from ...toolboxes import Budget, Individual
from . import choosing


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Result:
    """The front of a run, with its history and all that it takes to repeat it.

    `front` has a row for each point, numbered from 1, with a column for each objective and `solution`.
    `initial` holds the solutions that the run was given, in the same form. `infeasibility` is None,
    or says which constraints the front breaks when no feasible solution was found. `problem` is None
    only in a loaded result of a problem class that is not Shopfront's.
    """

    problem: Problem | None
    instance: str
    algorithm: str
    front: pd.DataFrame
    initial: pd.DataFrame
    logbook: Logbook
    settings: dict[str, Any]
    budget: Budget
    seed: int
    evaluations: int
    seconds: float
    stop_reason: str
    infeasibility: str | None
    _folder: Path | None = field(default=None)  # where it was loaded from
    _parsed: Mapping[str, Individual] = field(default_factory=dict)  # solutions that need no parsing

    @property
    def objectives(self) -> tuple[str, ...]:
        """The names of the objectives."""
        return tuple(self.front.columns[:-1])

    @property
    def feasible(self) -> bool:
        """Whether the front keeps to all constraints."""
        return self.infeasibility is None

    def pick(
        self, *, weights: Mapping[str, float] | None = None, at_most: Mapping[str, float] | None = None
    ) -> int:
        """Choose a point of the front, and return its number.

        Each objective is scaled from 0, its best on the front, to 1, its worst, so units do not matter.
        The balanced point, the default, is the one whose worst scaled value is least. With `weights` by
        objective it is the one whose weighted sum is least. `at_most` leaves out the points beyond these
        bounds; without weights, the objectives that have no bound then decide.
        """
        return choosing.pick(self.front[list(self.objectives)], weights=weights, at_most=at_most)

    def schedule(self, point: int) -> pd.DataFrame:
        """Return the schedule of one point of the front as a table.

        Due dates go with it in `attrs["due"]`, from which `plot_gantt` marks the late jobs.
        """
        from .schedules import due_dates
        from .storage import stored_schedules

        if point not in self.front.index:
            raise ValueError(f"There is no point {point!r}: the front has points 1 to {len(self.front)}.")
        if self.problem is None:
            stored = stored_schedules(self._folder)
            return stored[stored["point"] == point].drop(columns="point").reset_index(drop=True)
        schedule = self.problem.schedule(str(self.front.at[point, "solution"]))
        if due := due_dates(self.problem):
            schedule.attrs["due"] = due
        return schedule

    def export(self, point: int, path: str | os.PathLike[str]) -> list[Path]:
        """Write one point's schedule to hand out, and return the files. No file is ever replaced.

        A path that ends in .csv, .xlsx, .png, .pdf or .svg gets that one file. Any other is a folder,
        and gets schedule.csv, schedule.xlsx and schedule.png.
        """
        from .exporting import export

        return export(self, point, Path(path))

    def save(self, folder: str | os.PathLike[str]) -> None:
        """Write the result and its report into a folder that holds no earlier result."""
        from .storage import save_result

        save_result(self, Path(folder))

    @staticmethod
    def load(folder: str | os.PathLike[str]) -> "Result":
        """Read a result that `save`, `shopfront solve` or a study wrote."""
        from .storage import load_result

        return load_result(Path(folder))

    def __repr__(self) -> str:
        found = f"{len(self.front)} {'' if self.feasible else 'infeasible '}points"
        return (
            f"<Result of {self.algorithm} on {self.instance}: {found} after {self.evaluations:,} evaluations>"
        )

    def _repr_html_(self) -> str:
        facts = {
            "points": len(self.front),
            "evaluations": f"{self.evaluations:,}",
            "seconds": f"{self.seconds:.2f}",
            "seed": self.seed,
            "stopped by": self.stop_reason,
            "infeasible": self.infeasibility,
        }
        return card(f"{self.algorithm} on {self.instance}", facts, self.front)
