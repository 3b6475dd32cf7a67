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
        """Choose a point of the front.

        Each objective is scaled from 0, its best on the front, to 1, its worst, so units do not matter.
        The balanced point, the default, is the one whose worst scaled value is least.

        Args:
            weights: A weight by objective. The point with the least weighted sum of scaled values is chosen.
            at_most: A limit by objective. Points beyond one are left out; without weights, the objectives
                that have no limit then decide.

        Returns:
            The point's number, as in the index of `front`.
        """
        for name in set(self.maximised).intersection(at_most or ()):
            raise ValueError(f'"{name}" is maximised: `at_most` bounds only objectives that are minimised.')
        signs = [-1 if name in self.maximised else 1 for name in self.objectives]
        return choosing.pick(scores(self) * signs, weights=weights, at_most=at_most)

    def individual(self, point: int) -> Individual:
        """Return a copy of a point's individual. A toolbox's are available only until the result is stored.

        Args:
            point: The point's number.
        """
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

        Args:
            point: The point's number.

        Returns:
            The columns that the problem's `decode` gives. For `plot_gantt`, `attrs` holds the due dates, and
            a flexible shop's work centres, people, loads, closed hours and downtime.
        """
        text = self._solution(point)
        if self.from_toolbox:
            raise ValueError(f"A toolbox has no schedules. The solution of point {point} is {text:.500}")
        if self.problem is None:
            stored = storage.stored_schedules(self._folder)
            return stored[stored["point"] == point].drop(columns="point").reset_index(drop=True)
        return annotated(self.problem, self.problem.schedule(text))

    def export(self, point: int, path: str | os.PathLike[str]) -> list[Path]:
        """Write one point's schedule to hand out. No file is ever replaced.

        Args:
            point: The point's number.
            path: One file that ends in .csv, .xlsx, .png, .pdf or .svg. Any other path is a folder, and gets
                schedule.csv, schedule.xlsx and schedule.png.

        Returns:
            The files that were written.
        """
        return exporting.export(self, point, self.schedule(point), Path(path))

    def save(self, folder: str | os.PathLike[str]) -> None:
        """Write the result and its report.

        Args:
            folder: A folder that holds no earlier result. It is made if it does not exist.
        """
        if self.from_toolbox:
            schedules = None
        elif self.problem is None:
            schedules = storage.stored_schedules(self._folder)
        else:
            schedules = decode_all(self.problem, self.front["solution"], self._parsed)
        storage.save_result(self, Path(folder), report=True, schedules=schedules, origin=self._folder)

    @staticmethod
    def load(folder: str | os.PathLike[str]) -> "Result":
        """Read a stored result.

        Args:
            folder: A folder that `save`, `shopfront solve` or a study wrote.
        """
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
