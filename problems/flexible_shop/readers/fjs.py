"""The layout of the flexible job shop's benchmarks."""

from collections.abc import Iterator

from ....toolboxes.text.cells import readings
from ...tables import Grid, count, quote
from ...tables.cells import check_range, is_whole, looks_numeric
from ...tables.layouts import unknown_layout
from ...tables.limits import check_shop_size

_Job = list[list[tuple[str, float]]]


def read_fjs(grid: Grid) -> tuple[list[str], list[_Job]] | None:
    """Return the machines and each job's choices, or None if the grid has another layout.

    Below a size line, each job gives its number of operations, and for each of those a count and that many
    pairs of machine and time. Machines are numbered from 0 or from 1.
    """
    is_named = grid.place.lower().endswith((".fjs", ".fjsp"))
    size = " ".join(grid.rows[0]).split()
    if not (2 <= len(size) <= 4 and all(map(is_whole, size[:2])) and all(map(looks_numeric, size))):
        if is_named:
            raise grid.error(0, "the file must begin with its numbers of jobs and machines.")
        return None
    jobs, machines = int(size[0]), int(size[1])
    rows = [" ".join(row).split() for row in grid.rows[1:]]
    if not is_named and (not rows or not _reads_as_a_job(rows[0], machines)):
        return None
    check_shop_size(f"{grid.place}, {grid.row_name(0)}", jobs, machines, 0)
    try:
        return _read(grid, rows, jobs, machines)
    except ValueError:
        if is_named or (len(size) == 3 and len(rows[0]) not in (jobs, machines, 2 * machines)):
            raise
        return None


def _reads_as_a_job(words: list[str], machines: int) -> bool:
    numbers = _Numbers([words])
    try:
        return bool(numbers.job(machines)) and numbers.ends_a_row()
    except ValueError:
        return False


def _read(grid: Grid, rows: list[list[str]], jobs: int, machines: int) -> tuple[list[str], list[_Job]]:
    numbers, found, ends = _Numbers(rows, one_row_each=len(rows) <= jobs), list[_Job](), []
    promise = f"{grid.row_name(0)} promises {count(jobs, 'job')}"
    try:
        while numbers.are_left() or not found:
            found.append(numbers.job(machines))
            ends.append(numbers.row + 1)
            if not numbers.ends_a_row():
                raise ValueError("numbers are left over after the job's operations. Check its counts.")
    except ValueError as error:
        if 0 < jobs < len(rows) and len(ends) >= jobs and ends[jobs - 1] <= numbers.row:
            raise unknown_layout(grid.place, f"{promise}, and other numbers follow them") from None
        raise grid.error(min(numbers.row + 1, len(rows)), str(error)) from None
    if len(found) != jobs:
        raise grid.error(-1, f"{promise}, but there are {len(found)}. Check that the file is whole.")
    first = int(all(name != "0" for job in found for step in job for name, _ in step))
    labels = [str(first + k) for k in range(machines)]
    for job, row in zip(found, ends, strict=True):
        if stray := [name for step in job for name, _ in step if int(name) >= first + machines]:
            raise grid.error(
                row,
                f"there is no machine {stray[0]} among {first} to {labels[-1]}. Mend it, or the size line.",
            )
    return labels, found


class _Numbers:
    """The numbers of some rows, one after the other."""

    def __init__(self, rows: list[list[str]], *, one_row_each: bool = True) -> None:
        self.rows, self.one_row_each = rows, one_row_each
        self.row = self.place = 0

    def ends_a_row(self) -> bool:
        return self.place == len(self.rows[self.row])

    def are_left(self) -> bool:
        return bool(self.rows) and (self.row + 1 < len(self.rows) or not self.ends_a_row())

    def job(self, machines: int) -> _Job:
        words = self._words()
        job: _Job = []
        for _ in range(_whole(next(words), "number of operations", 1)):
            choices = _whole(next(words), "number of machines", 1)
            step = [(str(_whole(next(words), "machine", 0)), _time(next(words))) for _ in range(choices)]
            if len(dict(step)) < len(step) or choices > machines:
                raise ValueError(
                    f"operation {len(job) + 1} names a machine twice, or too many. Check its count."
                )
            job.append(step)
        return job

    def _words(self) -> Iterator[str]:
        may_move_on = True
        while self.are_left() and (may_move_on or not self.ends_a_row()):
            if self.ends_a_row():
                self.row, self.place = self.row + 1, 0
            may_move_on = not self.one_row_each
            self.place += 1
            yield self.rows[self.row][self.place - 1]
        raise ValueError("the numbers end before the job's operations do. Check that the file is whole.")


def _whole(word: str, noun: str, least: int) -> int:
    if not is_whole(word) or int(word) < least:
        raise ValueError(f"{quote(word)} is not a {noun}. Write a whole number from {least}.")
    return int(word)


def _time(word: str) -> float:
    if not (values := {".": float(word)} if is_whole(word) else readings(word)):
        raise ValueError(f"{quote(word)} is not a time. Write digits alone, such as 2 or 2.5.")
    return check_range(next(iter(values.values())), word, negative=False)
