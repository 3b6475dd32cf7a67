"""Which operations must come before which, and so which families can follow each other on a machine."""

from collections import defaultdict
from functools import cached_property

from ..data import FlexibleData


class _Ancestors(dict[int, set[int]]):
    """For each node, all that lie before it. They are found when they are first asked for."""

    def __init__(self, arcs: list[list[int]]) -> None:
        self._parents = defaultdict(list)
        for before, after in arcs:
            self._parents[after].append(before)

    def __missing__(self, node: int) -> set[int]:
        found, stack = self.setdefault(node, set()), [node]
        while stack:
            new = set(self._parents[stack.pop()]) - found
            found |= new
            stack += new
        return found


class Succession:
    """The order that routes and precedences force on a shop's operations."""

    def __init__(self, data: FlexibleData) -> None:
        self._data = data

    @cached_property
    def _order(self) -> tuple[list[int], _Ancestors, _Ancestors]:
        data = self._data
        return data.job_of.tolist(), _Ancestors(data.arcs.tolist()), _Ancestors(data.precedences.tolist())

    @cached_property
    def _on_machines(self) -> tuple[dict[tuple[int, int], list[int]], dict[int, list[int]]]:
        """The operations by machine and family, and by machine those that have no other."""
        data, by_family, bound = self._data, defaultdict(list), defaultdict(list)
        first = data.first_option.tolist()
        options = zip(data.operation_of.tolist(), data.machine.tolist(), data.family.tolist(), strict=True)
        for operation, machine, family in options:
            by_family[machine, family].append(operation)
            if first[operation + 1] - first[operation] == 1:
                bound[machine].append(operation)
        return by_family, bound

    def precedes(self, a: int, b: int) -> bool:
        """Whether operation a must end before operation b starts."""
        job, operations, jobs = self._order
        return a in operations[b] if job[a] == job[b] else job[a] in jobs[job[b]]

    def can_follow(self, machine: int, old: int, new: int) -> bool:
        """Whether a machine that is set up for one family can have an operation of the other next."""
        (by_family, bound), precedes = self._on_machines, self.precedes
        for b in by_family[machine, new]:
            if old == self._data.first_family[machine] and not any(precedes(x, b) for x in bound[machine]):
                return True
            for a in by_family[machine, old]:
                is_parted = precedes(a, b) and any(precedes(a, x) and precedes(x, b) for x in bound[machine])
                if not (precedes(b, a) or is_parted):
                    return True
        return False
