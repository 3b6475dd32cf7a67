"""The front so far, kept on disk in case the run is killed."""

import itertools
import os
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ...problems import Problem
from ...problems.fronts import front_table
from ...toolboxes import Individual, Run
from ...toolboxes.files import write_whole
from ..results.files import csv_text
from ..results.storage import FILES

_INTERVAL = 10.0  # seconds


class _Keeper:
    def __init__(self, problem: Problem, folder: Path) -> None:
        self._problem, self._folder = problem, folder
        self._run: Run | None = None
        self._written: list[Individual] = []
        self._path: Path | None = None

    def follow(self, run: Run) -> None:
        self._run = run

    def write(self) -> None:
        """Replace the file in one step, if the front has changed."""
        front = list(self._run.front) if self._run else []
        if not front or list(map(id, front)) == list(map(id, self._written)):
            return
        table = front_table(self._problem, front, [each.fitness.values for each in front])
        text = csv_text(table.reset_index())
        try:
            self._path = write_whole(self._path or self._free_name(), text, durable=True)
            self._written = front
        except OSError as error:
            warnings.warn(
                f"The front so far cannot be kept in {self._folder}: {error.strerror}.", stacklevel=1
            )

    def withdraw(self) -> None:
        """Remove the file, after the result's own files have been synced to the disk."""
        if self._path is not None:
            with suppress(OSError):
                for path in (self._folder / name for name in FILES):
                    with path.open("r+b") as file:
                        os.fsync(file.fileno())
            with suppress(OSError):  # on Windows, a spreadsheet may hold it open
                self._path.unlink()

    def _free_name(self) -> Path:
        """Return a path for the file that no earlier run has used."""
        names = (f"unfinished-front{f'-{number}' * (number > 1)}.csv" for number in itertools.count(1))
        return next(self._folder / name for name in names if not (self._folder / name).exists())


@contextmanager
def keeping_front(problem: Problem, folder: Path) -> Iterator[Callable[[Run], None]]:
    """Yield a callback for `solve` that keeps the front in unfinished-front.csv, until the block succeeds.

    `problem` is the one that is solved, as `starting_point` returns it.
    A thread does the writing, since one generation may take longer than the interval.
    """
    keeper, ended = _Keeper(problem, folder), threading.Event()

    def keep() -> None:
        while not ended.wait(_INTERVAL):
            keeper.write()

    thread = threading.Thread(target=keep, daemon=True)
    thread.start()
    well = False
    try:
        yield keeper.follow
        well = True
    finally:
        ended.set()
        thread.join()
        if well:
            keeper.withdraw()
        else:
            keeper.write()
