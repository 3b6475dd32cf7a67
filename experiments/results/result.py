"""What a run found, and what can be done with it."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

from ...problems.display import card
from ...toolboxes import Individual
from . import choosing, exporting, storage
from .record import Record, scores
from .schedules import decode_all, due_dates


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Result(Record):
    """The front of a run, with its history and all that it takes to repeat it.

    `front` has a row for each point, numbered from 1, with a column for each objective and `solution`.
    `initial` holds the solutions that the run was given, in the same form. `infeasibility` is None,
    or says which constraints the front breaks when no feasible solution was found. `problem` is None
    only in a loaded result of a problem class that is not Shopfront's.
    """

    _folder: Path | None = field(default=None)  # where it was loaded from
    _parsed: Mapping[str, Individual] = field(default_factory=dict)  # solutions that need no parsing

    def pick(
        self, *, weights: Mapping[str, float] | None = None, at_most: Mapping[str, float] | None = None
    ) -> int:
        """Choose a point of the front, and return its number.

        Each objective is scaled from 0, its best on the front, to 1, its worst, so units do not matter.
        The balanced point, the default, is the one whose worst scaled value is least. With `weights` by
        objective it is the one whose weighted sum is least. `at_most` leaves out the points beyond these
        bounds; without weights, the objectives that have no bound then decide.
        """
        return choosing.pick(scores(self), weights=weights, at_most=at_most)

    def schedule(self, point: int) -> pd.DataFrame:
        """Return the schedule of one point of the front as a table.

        Due dates go with it in `attrs["due"]`, from which `plot_gantt` marks the late jobs.
        """
        if point not in self.front.index:
            raise ValueError(f"There is no point {point!r}: the front has points 1 to {len(self.front)}.")
        if self.problem is None:
            stored = storage.stored_schedules(self._folder)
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
        return exporting.export(self, point, self.schedule(point), Path(path))

    def save(self, folder: str | os.PathLike[str]) -> None:
        """Write the result and its report into a folder that holds no earlier result."""
        if self.problem is None:
            schedules = storage.stored_schedules(self._folder)
        else:
            schedules = decode_all(self.problem, self.front["solution"], self._parsed)
        storage.save_result(self, Path(folder), schedules=schedules, origin=self._folder)

    @staticmethod
    def load(folder: str | os.PathLike[str]) -> "Result":
        """Read a result that `save`, `shopfront solve` or a study wrote."""
        return Result(**storage.load_fields(Path(folder)), _folder=Path(folder).absolute())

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
