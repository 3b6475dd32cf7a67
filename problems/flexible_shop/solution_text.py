"""A solution as text: a word `job/operation@machine` for each operation, in the order of decoding.

People may leave things out. Without `@machine` an operation takes its first option, and without
`/operation` a word means the job's next operation.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ...toolboxes.checks import unknown
from ...toolboxes.jit import Ints
from ..solutions import quote
from .data import FlexibleData


class SolutionText:
    """Reads and writes the solutions of one shop. Pinned operations need no word."""

    def __init__(self, data: FlexibleData) -> None:
        self._data = data
        self._pinned = set(data.pins[:, 0].astype(int).tolist())
        jobs = data.job_of.tolist()
        self.operations = [
            f"{data.jobs[job]}/{label}" for job, label in zip(jobs, data.operations, strict=True)
        ]

    def write(self, options: Ints) -> str:
        """Write the chosen options in their order."""
        return " ".join(self._quoted[options])

    def read(self, words: Sequence[str]) -> tuple[Ints, Ints]:
        """Return the operations in the order of the words, and the option of each operation."""
        data, order = self._data, list[int]()
        options, seen = data.first_option[:-1].copy(), set[int]()
        owner, following = data.operation_of.tolist(), data.first[:-1].tolist()
        for word in words:
            option = self._full.get(word)
            if option is None:
                option = self._short(word, following, seen)
            operation = owner[option]
            if operation in seen:
                raise ValueError(f'In the solution, "{self.operations[operation]}" occurs twice.')
            seen.add(operation)
            order.append(operation)
            options[operation] = option
        missing = sorted(set(range(len(data.operations))) - seen - self._pinned)
        if missing:
            more = f" and {len(missing) - 1} more" * (len(missing) > 1)
            raise ValueError(f'The solution leaves out the operation "{self.operations[missing[0]]}"{more}.')
        self._check_routes(order)
        return np.array(order, np.int32), options

    def _short(self, word: str, following: list[int], seen: set[int]) -> int:
        data = self._data
        name, machine = (word, None) if word in self._names or "@" not in word else word.rsplit("@", 1)
        if name not in self._names:
            raise ValueError(f"In the solution: {unknown('job or operation', name, self._names)}")
        job, operation = self._names[name]
        if operation is None:
            while following[job] in seen or following[job] in self._pinned:
                following[job] += 1
            if (operation := following[job]) >= data.first[job + 1]:
                raise ValueError(
                    f'In the solution, job "{name}" occurs more often than it has operations to plan.'
                )
        first, stop = data.first_option[operation : operation + 2].tolist()
        able = [data.machines[each] for each in data.machine[first:stop]]
        if machine is not None and machine not in able:
            raise ValueError(f'In the solution, "{word}": {unknown("machine for it", machine, able)}')
        return int(first if machine is None else first + able.index(machine))

    def _check_routes(self, order: list[int]) -> None:
        turn = np.full(len(self.operations), np.nan)
        turn[order] = np.arange(len(order))
        turn[list(self._pinned)] = np.nan
        for before, after in self._data.arcs[np.diff(turn[self._data.arcs]).ravel() < 0][:1]:
            names = self.operations[after], self.operations[before]
            raise ValueError('In the solution, "{}" stands before "{}", which it must follow.'.format(*names))

    @cached_property
    def _full(self) -> dict[str, int]:
        """Each option by its word. Labels that hold `/` or `@` may make two alike, so those are numbered."""
        data, words, taken = self._data, dict[str, int](), defaultdict[str, int](int)
        for operation, machine in zip(data.operation_of.tolist(), data.machine.tolist(), strict=True):
            word = plain = f"{self.operations[operation]}@{data.machines[machine]}"
            while word in words:
                taken[plain] += 1
                word = f"{plain}#{taken[plain] + 1}"
            words[word] = len(words)
        return words

    @cached_property
    def _quoted(self) -> np.ndarray:
        return np.array([quote(word) for word in self._full], object)

    @cached_property
    def _names(self) -> dict[str, tuple[int, int | None]]:
        """The job and the operation that a name means."""
        jobs = self._data.job_of.tolist()
        named = {name: (jobs[operation], operation) for operation, name in enumerate(self.operations)}
        return {**named, **{name: (job, None) for job, name in enumerate(self._data.jobs)}}
