"""A solution as text: a word `job/operation@machine` for each operation, in the order of decoding.

Where they apply, a word also has the lot, the mode and the people: `job/operation[lot]@machine:mode+person`.
Users may leave things out. Without `@machine` an operation takes its first mode, without `/operation` a word
means the job's next operation, and people who are not named are the earliest that are free.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...toolboxes.checks import unknown
from ...toolboxes.jit import Ints
from ..solutions import quote
from .constraints.feasibility import match
from .constraints.resources import list_needs
from .data import NONE, FlexibleData


class Choices(NamedTuple):
    """What the words of a solution say."""

    order: Ints  # of the operations
    modes: Ints  # by operation
    resources: dict[int, list[tuple[int, int]]]  # by operation: owners and units


class SolutionText:
    """Reads and writes the solutions of one shop. Pinned operations need no word."""

    def __init__(self, data: FlexibleData) -> None:
        self._data = data
        self._pinned = set(data.pins[:, 0].astype(int).tolist())
        rows = zip(data.job_of.tolist(), data.operations, data.column("lot").tolist(), strict=True)
        self.operations = [f"{data.jobs[job]}/{label}" + f"[{lot}]" * (lot > 0) for job, label, lot in rows]

    def write(self, modes: Ints, resources: Sequence[Sequence[tuple[int, int]]] | None = None) -> str:
        """Write the chosen modes in their order, each with the owners and units that it holds."""
        if resources is None:
            return " ".join(self._quoted[modes])
        words, name = list(self._modes), self._data.resource_name
        pairs = zip(modes.tolist(), resources, strict=True)
        return " ".join(
            quote("+".join([words[mode], *(name(*each) for each in held)])) for mode, held in pairs
        )

    def read(self, words: Sequence[str]) -> Choices:
        """Return what the words choose, and refuse a solution that is incomplete or against the routes."""
        data, order, resources = self._data, list[int](), {}
        modes, seen = data.first_option[:-1].copy(), set[int]()
        operation_of, following = data.operation_of.tolist(), data.first[:-1].tolist()
        for word in words:
            head, held = self._split(word)
            mode = self._modes.get(head)
            alternatives = self._short(head, following, seen) if mode is None else self._alike(mode)
            mode = self._first_that_holds(alternatives, held, word) if held else alternatives[0]
            operation = operation_of[mode]
            if operation in seen:
                raise ValueError(f'In the solution, "{self.operations[operation]}" occurs twice.')
            seen.add(operation)
            order.append(operation)
            modes[operation], resources[operation] = mode, held
        missing = sorted(set(range(len(data.operations))) - seen - self._pinned)
        if missing:
            more = f" and {len(missing) - 1} more" * (len(missing) > 1)
            raise ValueError(f'The solution leaves out the operation "{self.operations[missing[0]]}"{more}.')
        self._check_routes(order)
        return Choices(np.array(order, np.int32), modes, resources)

    def _split(self, word: str) -> tuple[str, list[tuple[int, int]]]:
        """Take the names of resources off the end of a word. Any label may itself hold a plus."""
        held: list[tuple[int, int]] = []
        while self._resources and word not in self._modes and word not in self._names:
            cuts = [k for k, letter in enumerate(word) if letter == "+" and word[k + 1 :] in self._resources]
            if not cuts:
                head, _, name = word.rpartition("+")
                if head in self._modes:
                    raise ValueError(f'In the solution, "{word}": {unknown("person", name, self._resources)}')
                break
            word, held = word[: cuts[0]], [self._resources[word[cuts[0] + 1 :]], *held]
        return word, held

    def _alike(self, mode: int) -> list[int]:
        """Return a mode, and its operation's later ones that differ from it only in what they need."""
        labels, stop = self._labels, mode + 1
        while stop < len(labels) and self._operation_of[stop] == self._operation_of[mode]:
            stop += 1
        return [each for each in range(mode, stop) if labels[each] == labels[mode]]

    def _first_that_holds(self, modes: list[int], held: list[tuple[int, int]], word: str) -> int:
        needs = list_needs(self._data)
        wanted = [self._resource_numbers[each] for each in held]
        for mode in modes:
            able = [demand.candidates for demand in needs.demands[needs.of_mode[mode]]]
            if len(set(match(able, dict.fromkeys(wanted))) - {NONE}) == len(wanted):
                return mode
        raise ValueError(
            f'In the solution, "{word}" names people or tools that this operation does not need.'
        )

    def _short(self, word: str, following: list[int], seen: set[int]) -> list[int]:
        """Return the modes that a word can mean which leaves something out."""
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
        own = range(*data.first_option[operation : operation + 2].tolist())
        modes = [
            each for each in own if machine in (None, self._labels[each], data.machines[data.machine[each]])
        ]
        if not modes:
            able = [self._labels[each] for each in own]
            raise ValueError(f'In the solution, "{word}": {unknown("machine for it", str(machine), able)}')
        return modes

    def _check_routes(self, order: list[int]) -> None:
        turn = np.full(len(self.operations), np.nan)
        turn[order] = np.arange(len(order))
        turn[list(self._pinned)] = np.nan
        for before, after in self._data.arcs[np.diff(turn[self._data.arcs]).ravel() < 0][:1]:
            names = self.operations[after], self.operations[before]
            raise ValueError('In the solution, "{}" stands before "{}", which it must follow.'.format(*names))

    @cached_property
    def _operation_of(self) -> list[int]:
        return list(self._data.operation_of.tolist())

    @cached_property
    def _labels(self) -> list[str]:
        """By mode, what follows the `@`."""
        data, endings = self._data, [*(f":{label}" for label in self._data.mode_labels), ""]
        pairs = zip(data.machine.tolist(), data.column("mode_label").tolist(), strict=True)
        return [data.machines[machine] + endings[label] for machine, label in pairs]

    @cached_property
    def _modes(self) -> dict[str, int]:
        """Each mode by its word. Those that would have the same word are numbered: `#2`, `#3` and so on."""
        words, taken = dict[str, int](), defaultdict[str, int](int)
        for operation, label in zip(self._operation_of, self._labels, strict=True):
            word = plain = f"{self.operations[operation]}@{label}"
            while word in words:
                taken[plain] += 1
                word = f"{plain}#{taken[plain] + 1}"
            words[word] = len(words)
        return words

    @cached_property
    def _quoted(self) -> np.ndarray:
        return np.array([quote(word) for word in self._modes], object)

    @cached_property
    def _resource_numbers(self) -> dict[tuple[int, int], int]:
        resources = list_needs(self._data).resources
        return {(each.owner, each.unit): k for k, each in enumerate(resources) if each.unit != NONE}

    @cached_property
    def _resources(self) -> dict[str, tuple[int, int]]:
        """The owner and the unit of each resource that a word can name."""
        return {self._data.resource_name(*each): each for each in self._resource_numbers}

    @cached_property
    def _names(self) -> dict[str, tuple[int, int | None]]:
        """The job and the operation that a name means."""
        jobs = self._data.job_of.tolist()
        named = {name: (jobs[operation], operation) for operation, name in enumerate(self.operations)}
        return {**named, **{name: (job, None) for job, name in enumerate(self._data.jobs)}}
