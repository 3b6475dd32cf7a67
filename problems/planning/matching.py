"""An earlier plan's rows, matched to the shop as it is now."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import groupby
from typing import NamedTuple

import pandas as pd

from ..flexible_shop.data import FlexibleData
from ..flexible_shop.lookup import Lookup, lookup
from ..flexible_shop.working_time import Resource
from ..tables import quote
from .rows import labels_of, machines_of, operation_keys, slack_of, times_of
from .timetable import Timetable


class Planned(NamedTuple):
    """An operation as an earlier plan has it."""

    operation: int
    machine: int  # from len(machines) on, one that the shop no longer has
    mode: int | None  # None if the machine cannot do the operation any more
    resources: tuple[Resource, ...]
    has_left: bool  # whether it also names somebody whom the shop no longer has
    start: float
    end: float


class MatchedPlan:
    """The rows of a plan for the operations that the shop still has.

    Attributes:
        schedule: The plan's table, with today's labels for its machines and operations.
        steps: Its operations in the order of their starts.
        former_machines: Its machines that the shop no longer has, in the order of their numbers.
        former_resources: Its people and units of tools that the shop no longer has.
        doubts: For each job whose rows may stand for other work than their labels say, why.
    """

    def __init__(self, data: FlexibleData, schedule: pd.DataFrame) -> None:
        self._shop, self.doubts, self.former_resources = lookup(data), dict[str, str](), set[str]()
        machines = [_renamed(self._shop, name) for name in machines_of(data, schedule)]
        self.schedule = schedule.assign(machine=machines, operation=self._renumbered(schedule, machines))
        numbers = dict(self._shop.machine_numbers)
        steps = self._read(numbers)
        if not steps:
            raise ValueError(
                f"The present plan has none of the operations of {data.name}. Is it this shop's?"
            )
        self.steps, self.former_machines = self._in_order(steps), tuple(numbers)[len(data.machines) :]

    def _read(self, numbers: dict[str, int]) -> list[Planned]:
        shop, schedule, steps = self._shop, self.schedule, dict[int, Planned]()
        hours, keys = shop.hours(slack_of(schedule)), operation_keys(shop.data, schedule)
        cells = (labels_of(schedule, column) for column in ("machine", "mode", "resources"))
        rows = zip(keys, *cells, times_of(schedule, "start"), times_of(schedule, "end"), strict=True)
        listed = set(keys)
        for row, ((job, label, lot), name, mode_label, cell, start, end) in enumerate(rows):
            if (operation := shop.operations.get((job, label, lot))) is None:
                continue
            if operation in steps or not math.isfinite(start):
                fault = "occurs twice" if operation in steps else "has no start"
                place = f"{schedule.index.name or 'row'} {schedule.index[row]}"
                raise ValueError(
                    f"In the present plan, {place}: job {quote(job)}, operation {label} {fault}."
                )
            if "lot" not in schedule and (job, label, 2) in shop.operations and (job, label, 2) not in listed:
                self.doubts[job] = (
                    'it is cut into lots now. Give each lot a row, and its number in a column "lot"'
                )
            machine = numbers.setdefault(name, len(numbers))
            resources, unknown = shop.needs.read(cell) if cell and shop.data.names_resources else ((), [])
            self.former_resources.update(unknown)
            mode, run = None, shop.duration[shop.modes(operation)[0]]
            if modes := shop.modes(operation, machine):
                clock = hours.common(machine, resources)
                if len(modes) > 1:
                    modes = shop.best_met(shop.labelled(modes, mode_label) or modes, resources)
                    worked = clock.between(start, end) if end >= start else 0.0
                    modes.sort(key=lambda mode: round(abs(shop.duration[mode] - worked), 6))
                mode = modes[0]
                end = end if end >= start else clock.after(start, shop.duration[mode])
            end = end if start <= end < math.inf else start + run
            steps[operation] = Planned(operation, machine, mode, resources, bool(unknown), start, end)
        return list(steps.values())

    def _in_order(self, steps: list[Planned]) -> list[Planned]:
        """Sort by time. At one moment, steps of no length follow their precedences and their setups."""

        def times(step: Planned) -> tuple[float, float]:
            return round(step.start, 8), round(step.end, 8)

        steps.sort(key=lambda step: (times(step), self._shop.ranks[step.operation]))
        if not self._shop.has_setups or len({(times(step), step.machine) for step in steps}) == len(steps):
            return steps
        queues = Timetable(self._shop.data, self.schedule).queues.values()
        turn, ordered = {step.operation: k for queue in queues for k, step in enumerate(queue)}, []
        for _, group in groupby(steps, key=times):
            tied, by_machine = list(group), defaultdict(list)
            for step in sorted(tied, key=lambda step: turn.get(step.operation, 0)):
                by_machine[step.machine].append(step)
            ordered += [by_machine[step.machine].pop(0) for step in tied]
        return ordered

    def _renumbered(self, schedule: pd.DataFrame, machines: list[str]) -> list[str]:
        """Return the rows' operations. Those numbered 1, 2, 3 shift when a route gains or loses a step."""
        shop, labels, rows = self._shop, labels_of(schedule, "operation"), defaultdict(list)
        for row, job in enumerate(labels_of(schedule, "job")):
            rows[job].append(row)
        for number, job in enumerate(shop.data.jobs):
            route = list(dict.fromkeys(shop.data.operations[slice(*shop.data.first[number : number + 2])]))
            planned = {labels[row]: shop.machine_numbers.get(machines[row]) for row in rows.get(job, ())}
            if not (_counts_up(route) and planned and _counts_up(sorted(planned, key=lambda k: (len(k), k)))):
                continue
            operations = [shop.operations[job, label, 1] for label in route]
            places = _align(shop, [planned[str(k + 1)] for k in range(len(planned))], operations)
            if places is None:
                self.doubts[job] = (
                    "its route has other steps now, and their machines do not show which is which. Label the "
                    "operations 10, 20, 30 in both the routes and the plan, or take the job out of the plan"
                )
            for row in rows[job] if places else ():
                place = (places or {}).get(int(labels[row]) - 1)
                labels[row] = f"former {labels[row]}" if place is None else route[place]
        return labels


def _renamed(shop: Lookup, name: str) -> str:
    """Return a machine's label. "Mill" is "Mill 1" once it has a count, and the other way round."""
    spellings = (name, f"{name} 1", name.removesuffix(" 1"))
    return next((each for each in spellings if each in shop.machine_numbers), name)


def _counts_up(labels: list[str]) -> bool:
    return all(label == str(k + 1) for k, label in enumerate(labels))


def _align(shop: Lookup, machines: list[int | None], route: list[int]) -> dict[int, int] | None:
    """Return the place in a route of each planned step, going by the machines. None stands for a former one.

    The result is empty if the steps have kept their places, and None if these cannot be told.
    """

    def fits(step: int, place: int) -> bool:
        return machines[step] is None or bool(shop.modes(route[place], machines[step]))

    misplaced = [step for step in range(min(len(machines), len(route))) if not fits(step, step)]
    if not misplaced or len(machines) == len(route):
        return None if any(fits(step, place) for step in misplaced for place in misplaced) else {}
    steps, places = range(len(machines)), range(len(route))
    if len(steps) < len(places):
        return _only_embedding(steps, places, fits)
    found = _only_embedding(places, steps, lambda place, step: fits(step, place))
    return found and {step: place for place, step in found.items()}


def _only_embedding(short: range, long: range, fits: Callable[[int, int], bool]) -> dict[int, int] | None:
    """Match each of `short`, in order, to one of `long`; return None unless there is exactly one way."""

    def greedy(items: Sequence[int], places: Sequence[int]) -> dict[int, int]:
        left = iter(places)
        return {item: next((place for place in left if fits(item, place)), -1) for item in items}

    first = greedy(short, long)
    return first if first == greedy(short[::-1], long[::-1]) and -1 not in first.values() else None
