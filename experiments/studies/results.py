"""What a study found, read from its folder."""

import io
import os
from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from typing import Any, Self

import numpy as np
import pandas as pd
from deap.tools import Logbook

from ... import analysis
from ...toolboxes.checks import unknown
from ..results.result import Result
from .folder import stored_runs
from .manifest import Manifest
from .series import Series

_KEYS = ["instance", "algorithm", "run"]
_FACTS = ["seed", "evaluations", "seconds", "stop_reason", "feasible", "points"]
Stored = dict[int, dict[str, Any]]


class StudyResult:
    """The runs that a study's folder holds. Each table is read when it is first asked for.

    `instances` and `algorithms` are the labels, and `groups` maps each instance to its group, or is None.
    `fronts` and `history` suit every function of `analysis`.

    Args:
        folder: The study's folder.
    """

    def __init__(self, folder: str | os.PathLike[str]) -> None:
        self.folder = Path(folder).absolute()
        self._manifest = manifest = Manifest.read(Path(folder))
        self.instances = tuple(dict.fromkeys(series.instance for series in manifest.series))
        self.algorithms = tuple(dict.fromkeys(series.algorithm for series in manifest.series))
        self.groups = manifest.groups
        self._stored: list[tuple[Series, Stored]] = []
        for series in manifest.series:
            runs = stored_runs(self.folder, series, manifest.runs).items()
            self._stored.append((series, {run: {key: about[key] for key in _FACTS} for run, about in runs}))

    @classmethod
    def load(cls, folder: str | os.PathLike[str]) -> Self:
        """Open a study.

        Args:
            folder: A folder that `run_study` or `shopfront run` wrote, or is still writing.

        Returns:
            The runs that it holds now.
        """
        return cls(folder)

    @cached_property
    def runs(self) -> pd.DataFrame:
        """A row a stored run: its `seed`, what it spent, why it stopped, and the `folder` that holds it."""
        rows = [
            (series.instance, series.algorithm, run, *facts.values(), f"{series.folder}/{run}")
            for series, stored in self._stored
            for run, facts in stored.items()
        ]
        return pd.DataFrame(rows, columns=[*_KEYS, *_FACTS, "folder"])

    @cached_property
    def missing(self) -> pd.DataFrame:
        """The `instance`, `algorithm` and `run` of each run that has failed or is still to be done."""
        numbers = range(1, self._manifest.runs + 1)
        rows = [
            (s.instance, s.algorithm, n) for s, stored in self._stored for n in numbers if n not in stored
        ]
        return pd.DataFrame(rows, columns=_KEYS)

    @cached_property
    def settings(self) -> pd.DataFrame:
        """A row for each instance and algorithm, with the budget and the settings, defaults included."""
        return pd.DataFrame(
            {"instance": s.instance, "algorithm": s.algorithm}
            | s.identity["budget"]
            | s.identity["settings"]
            | s.swept
            for s in self._manifest.series
        )

    @cached_property
    def sweeps(self) -> pd.DataFrame:
        """A row for each `algorithm` of a sweep, with its `base` label and values, for `plot_sweep`."""
        swept = {s.algorithm: {"base": s.base} | s.swept for s in self._manifest.series if s.swept}
        rows = [{"algorithm": algorithm} | values for algorithm, values in swept.items()]
        return pd.DataFrame(rows, columns=None if rows else ["algorithm", "base"])

    @cached_property
    def fronts(self) -> pd.DataFrame:
        """A row a point, with its `solution`. A run with nothing feasible has one row without values."""
        return self._table(self._fronts, [*_KEYS, *self._objectives, "solution"])

    @cached_property
    def history(self) -> pd.DataFrame:
        """Every point that entered a front, and the `evaluations` by then. An empty row ends a run."""
        return self._table(self._history, [*_KEYS, "evaluations", *self._objectives])

    @cached_property
    def coverage(self) -> pd.DataFrame:
        """The C-metric of each ordered pair of algorithms, paired by run."""
        return analysis.coverage_table(self.fronts)

    @cached_property
    def indicators(self) -> pd.DataFrame:
        """The quality indicators of each run."""
        return analysis.indicator_table(self.fronts)

    @cached_property
    def logbooks(self) -> dict[str, dict[str, list[Logbook]]]:
        """The logbooks by instance and algorithm. For a large study, `history` is far lighter."""
        logbooks: dict[str, dict[str, list[Logbook]]] = {instance: {} for instance in self.instances}
        for series, stored in self._stored:
            results = (Result.load(self.folder / series.folder / str(run)) for run in stored)
            logbooks[series.instance][series.algorithm] = [result.logbook for result in results]
        return logbooks

    def result(self, instance: str, algorithm: str, run: int = 1) -> Result:
        """Load one run.

        Args:
            instance: The instance's label.
            algorithm: The algorithm's label.
            run: The run's number, from 1.

        Returns:
            The result, as `solve` returned it.
        """
        if instance not in self.instances:
            raise unknown("instance", instance, self.instances)
        if algorithm not in self.algorithms:
            raise unknown("algorithm", algorithm, self.algorithms)
        for series, stored in self._stored:
            if (series.instance, series.algorithm) == (instance, algorithm) and run in stored:
                return Result.load(self.folder / series.folder / str(run))
        raise ValueError(f"{algorithm} on {instance} has no run {run!r}. `runs` lists those that are stored.")

    def __repr__(self) -> str:
        planned = len(self._stored) * self._manifest.runs
        return f"<StudyResult in {self.folder}: {len(self.runs):,} of {planned:,} runs>"

    @property
    def _objectives(self) -> list[str]:
        return list(dict.fromkeys(name for s, _ in self._stored for name in self._columns(s)))

    @cached_property
    def _minimised(self) -> set[str]:
        return {name for s, _ in self._stored for name, more in s.maximises.items() if not more}

    def _columns(self, series: Series) -> list[str]:
        """Name the objectives. A column has one sense, and two toolboxes may disagree about f1."""
        senses = series.maximises.items()
        return [f"{name}_maximised" if more and name in self._minimised else name for name, more in senses]

    def _table(self, read: Callable[[Series, Stored], pd.DataFrame], columns: list[str]) -> pd.DataFrame:
        parts = [
            read(series, stored).assign(instance=series.instance, algorithm=series.algorithm)
            for series, stored in self._stored
            if stored
        ]
        if not parts:
            raise ValueError(f"{self.folder} holds no finished run yet. Run the study first.")
        table = pd.concat(parts, ignore_index=True).reindex(columns=columns)
        table.attrs["algorithms"] = self.algorithms
        if maximised := tuple(name for name in self._objectives if name not in self._minimised):
            table.attrs["maximise"] = maximised
        return table

    def _fronts(self, series: Series, stored: Stored) -> pd.DataFrame:
        names = ["point", *self._columns(series), "solution"]
        nothing = b"1" + b"," * (len(names) - 1) + b"\n"
        rows = [self._rows(series, run, "front") if stored[run]["feasible"] else nothing for run in stored]
        counts = [facts["points"] if facts["feasible"] else 1 for facts in stored.values()]
        return self._parse(series, rows, names).assign(run=np.repeat(list(stored), counts))

    def _history(self, series: Series, stored: Stored) -> pd.DataFrame:
        names = ["gen", "evaluations", *self._columns(series)]
        blanks = b"," * (len(names) - 2)
        rows = [
            self._rows(series, n, "history") + b"0,%d%b\n" % (stored[n]["evaluations"], blanks)
            for n in stored
        ]
        counts = [each.count(b"\n") for each in rows]
        return self._parse(series, rows, names).assign(run=np.repeat(list(stored), counts))

    def _rows(self, series: Series, run: int, table: str) -> bytes:
        return (self.folder / series.folder / str(run) / f"{table}.csv").read_bytes().partition(b"\n")[2]

    def _parse(self, series: Series, rows: list[bytes], names: list[str]) -> pd.DataFrame:
        """Parse the rows of all runs in one call, since each call costs about a millisecond."""
        # Python's own float is exact to the last digit, whichever pandas is installed.
        readers: Any = dict.fromkeys(self._columns(series), lambda text: float(text or "nan"))
        readers["solution"] = lambda text: text or None
        try:
            return pd.read_csv(io.BytesIO(b"".join(rows)), names=names, converters=readers, na_filter=False)
        except ValueError as error:
            raise ValueError(
                f"{self.folder / series.folder} holds a damaged run: {error}. "
                "Remove it and run the study again."
            ) from error
