"""What a run found, and what can be done with it."""

import copy
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

from ...problems.display import card
from ...toolboxes import Individual
from . import choosing, exporting, storage
from .lanes import annotated
from .record import Record, scores
from .schedules import decode_all


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Result(Record):
    """The front of a run, with its history and all that it takes to repeat it.

    `front` has a row for each point, numbered from 1, with a column for each objective and `solution`.
    `initial` holds the solutions that the run was given, in the same form. `infeasibility` is None,
    or says which constraints the front breaks when no feasible solution was found. `problem` is None
    in a loaded result of a problem class that is not Shopfront's, and in one that is `from_toolbox`.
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
        for name in set(self.maximised).intersection(at_most or ()):
            raise ValueError(f'"{name}" is maximised: `at_most` bounds only objectives that are minimised.')
        signs = [-1 if name in self.maximised else 1 for name in self.objectives]
        return choosing.pick(scores(self) * signs, weights=weights, at_most=at_most)

    def individual(self, point: int) -> Individual:
        """Return a copy of the individual of one point. A toolbox's are at hand only until it is stored."""
        text = self._solution(point)
        if text in self._parsed:
            return copy.deepcopy(self._parsed[text])
        if self.problem is None:
            raise ValueError(
                "This result was loaded without its classes. Make the individual from `solution`."
            )
        return self.problem.parse(text)

    def schedule(self, point: int) -> pd.DataFrame:
        """Return the schedule of one point of the front as a table.

        Due dates, work centres, loads and closed hours go with it in `attrs`, for `plot_gantt`.
        """
        text = self._solution(point)
        if self.from_toolbox:
            raise ValueError(f"A toolbox has no schedules. The solution of point {point} is {text:.500}")
        if self.problem is None:
            stored = storage.stored_schedules(self._folder)
            return stored[stored["point"] == point].drop(columns="point").reset_index(drop=True)
        return annotated(self.problem, self.problem.schedule(text))

    def export(self, point: int, path: str | os.PathLike[str]) -> list[Path]:
        """Write one point's schedule to hand out, and return the files. No file is ever replaced.

        A path that ends in .csv, .xlsx, .png, .pdf or .svg gets that one file. Any other is a folder,
        and gets schedule.csv, schedule.xlsx and schedule.png.
        """
        return exporting.export(self, point, self.schedule(point), Path(path))

    def save(self, folder: str | os.PathLike[str]) -> None:
        """Write the result and its report into a folder that holds no earlier result."""
        if self.from_toolbox:
            schedules = None
        elif self.problem is None:
            schedules = storage.stored_schedules(self._folder)
        else:
            schedules = decode_all(self.problem, self.front["solution"], self._parsed)
        storage.save_result(self, Path(folder), report=True, schedules=schedules, origin=self._folder)

    @staticmethod
    def load(folder: str | os.PathLike[str]) -> "Result":
        """Read a result that `save`, `shopfront solve` or a study wrote."""
        return Result(**storage.load_fields(Path(folder)), _folder=Path(folder).absolute())

    def _solution(self, point: int) -> str:
        if point not in self.front.index:
            raise ValueError(f"There is no point {point!r}: the front has points 1 to {len(self.front)}.")
        return str(self.front.at[point, "solution"])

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
