"""A schedule's table matched to its shop, in plain Python that shares no code with the decoders."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from itertools import permutations
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..flexible_shop.bookings import Bookings
from ..flexible_shop.data import FlexibleData
from ..flexible_shop.lookup import Lookup, lookup
from ..flexible_shop.messages import operation_name
from ..flexible_shop.working_time import Resource, WorkingTime
from ..tables import quote
from ..tables.wording import listing
from .flow_shops import FlowVariant
from .rows import STATED_END, labels_of, machines_of, operation_keys, slack_of, times_of

_MOST_PERMUTED = 6


class Fault(NamedTuple):
    """A broken rule, with the position of the row that breaks it if there is one."""

    row: int | None
    text: str


@dataclass(eq=False, slots=True)
class Step:
    """An operation as it is scheduled."""

    row: int
    operation: int
    mode: int
    machine: int
    resources: tuple[Resource, ...]
    hours: WorkingTime  # common to the machine and the resources
    setup_start: float
    start: float
    end: float
    is_pinned: bool


class Timetable:
    """The steps of a schedule by operation and by machine, with what the table leaves out worked out.

    That may be the ends, the starts of setups, and who does the work. Rows that fit no operation, or none of
    its modes, are set aside and named in `unmatched`.
    """

    def __init__(self, data: FlexibleData, schedule: pd.DataFrame) -> None:
        self.data, self.shop, self.slack = data, lookup(data), slack_of(schedule)
        self.hours = self.shop.hours(self.slack)
        self.steps, self.unmatched = dict[int, Step](), list[Fault]()
        self._has_ends = "end" in schedule
        self._other_modes: dict[int, list[int]] = {}  # by operation: several that fit its row
        self._match(schedule)
        if self._other_modes:
            self._settle_modes(times_of(schedule, "end" if self._has_ends else STATED_END))
        if data.names_resources and "resources" not in schedule:
            self._choose_resources()
        if any(math.isnan(step.setup_start) for step in self.steps.values()):
            self._fill_setup_starts()

    def array(self, name: str) -> NDArray[Any]:
        """Return a field of the steps by operation. The schedule must have every operation."""
        if self.unmatched:
            raise ValueError(f"The schedule does not fit {self.data.name}: {self.unmatched[0].text}")
        return self._column(name)

    def end_by_rules(self, step: Step) -> float:
        """Return when a step ends, going by its start."""
        if step.is_pinned and not math.isnan(end := self.shop.pins[step.operation][1]):
            return float(end)
        return step.hours.after(step.start, self.shop.duration[step.mode])

    @cached_property
    def queues(self) -> dict[int, list[Step]]:
        """The steps of each machine in their order."""
        steps, planned = list(self.steps.values()), np.full(len(self.data.operations), np.inf)
        planned[self.data.plan[:, 0].astype(int)] = np.arange(len(self.data.plan))
        operation, machine = (self._column(name).astype(int) for name in ("operation", "machine"))
        setup_start, start, end = map(self._column, ("setup_start", "start", "end"))
        # By its middle, an operation of no length precedes one that starts with it, whatever the rounding.
        middle, ranks = (start + np.fmax(start, end)).round(8), np.array(self.shop.ranks)[operation]
        if isinstance(
            self.data, FlowVariant
        ):  # steps of no length at one moment follow the order of the jobs
            job = self.data.job_of[operation]
            turns = np.column_stack((middle, np.bincount(job, middle)[job]))
            middle = np.unique(turns, axis=0, return_inverse=True)[1].ravel()
        order = np.lexsort((ranks, planned[operation], np.fmin(start, setup_start), middle, machine))
        queues = {}
        for rows in np.split(order, np.flatnonzero(np.diff(machine[order])) + 1) if steps else ():
            queue = [steps[row] for row in rows.tolist()]
            if self.shop.has_setups and not np.diff(middle[rows]).all():
                queue = self._untied(queue, np.unique(middle[rows], return_counts=True)[1].tolist())
            queues[queue[0].machine] = queue
        return queues

    @cached_property
    def setups(self) -> dict[Step, float]:
        """The working time that each step's setup takes."""
        pairs = (pair for queue in self.queues.values() for pair in _with_previous(None, queue))
        return {step: self._setup(before, step) for before, step in pairs}

    def _column(self, name: str) -> NDArray[Any]:
        return np.array(list(map(attrgetter(name), self.steps.values())))

    def _match(self, schedule: pd.DataFrame) -> None:
        shop, seen, steps = self.shop, set[int](), list[Step]()
        cells = (labels_of(schedule, name) for name in ("mode", "resources"))
        choices = zip(machines_of(self.data, schedule), *cells, strict=True)
        times = zip(*(times_of(schedule, name) for name in ("setup_start", "start", "end")), strict=True)
        rows = zip(operation_keys(self.data, schedule), choices, times, strict=True)
        resolve, common = _resolver(shop), lru_cache(maxsize=None)(self.hours.common)
        for row, (key, choice, (setup_start, start, end)) in enumerate(rows):
            if (operation := shop.operations.get(key)) is None:
                name = f"job {quote(key[0])}, operation {key[1]}" + f", lot {key[2]}" * (key[2] != 1)
                self.unmatched.append(Fault(row, f"{name} is not part of the shop."))
                continue
            modes, resources, fault = resolve(operation, *choice)
            if operation in seen:
                fault = "occurs twice"
            elif not math.isfinite(start) and not fault:
                fault = "takes nan, as it has no start" if self._has_ends else "has no start"
            elif len(modes) > 1 and not self._has_ends and len(labels := set(map(shop.label, modes))) > 1:
                fault = f'has no mode. Write one of {listing(sorted(labels))} in a column "mode"'
            seen.add(operation)
            if fault:
                self.unmatched.append(Fault(row, f"{operation_name(self.data, operation)} {fault}."))
                continue
            machine, is_pinned = shop.machine[modes[0]], operation in shop.pins
            hours = common(machine, shop.pinned_resources[operation] if is_pinned else resources)
            step = Step(
                row, operation, modes[0], machine, resources, hours, setup_start, start, end, is_pinned
            )
            step.end = end if self._has_ends else self.end_by_rules(step)
            steps.append(step)
            if len(modes) > 1:
                self._other_modes[operation] = modes
        self.steps = {step.operation: step for step in sorted(steps, key=attrgetter("operation"))}
        missing = sorted(set(range(len(self.data.operations))) - seen)
        self.unmatched += [Fault(None, f"{operation_name(self.data, each)} is missing.") for each in missing]

    def _settle_modes(self, ends: list[float]) -> None:
        """Where the same resources meet the needs of several modes, take the one that fits the times."""

        def mismatch(before: Step | None, step: Step, mode: int) -> tuple[float, float]:
            run = step.hours.between(step.start, ends[step.row]) - self.shop.duration[mode]
            setup = self.shop.setup(step.machine, None if before is None else before.mode, mode)
            spare = step.hours.between(min(step.start, step.setup_start), step.start) - setup
            return 0.0 if math.isnan(run) else round(abs(run), 6), round(abs(spare), 6)

        for queue in self.queues.values():
            for before, step in _with_previous(None, queue):
                modes = self._other_modes.get(step.operation, [step.mode])
                step.mode = min(modes, key=partial(mismatch, before, step))
                step.end = step.end if self._has_ends else self.end_by_rules(step)

    def _choose_resources(self) -> None:
        """Give each step, in the order of their starts, people and tools that are free."""
        bookings = Bookings(self.shop.needs, self.hours)
        for step in sorted(self.steps.values(), key=lambda step: (not step.is_pinned, step.start)):
            setup, run = self.setups[step], self.shop.duration[step.mode]
            if not step.is_pinned:
                end = step.end if self._has_ends else math.nan
                crew = bookings.choose(
                    step.mode, step.machine, (), start=step.start, setup=setup, run=run, end=end
                )
                step.resources, step.hours = crew.resources, self.hours.common(step.machine, crew.resources)
                step.end = step.end if self._has_ends else self.end_by_rules(step)
            bookings.book(step.resources, step.hours.before(step.start, setup), step.end)

    def _fill_setup_starts(self) -> None:
        """Set up just in time. A pin is set up in its machine's own hours, as far as they leave room."""
        if not self.shop.has_setups:
            for step in self.steps.values():
                step.setup_start = min(step.start, step.setup_start)
            return
        for queue in self.queues.values():
            for before, step in _with_previous(None, queue):
                if math.isnan(step.setup_start) and step.is_pinned:
                    begin = self.hours.common(step.machine).before(step.start, self.setups[step])
                    step.setup_start = min(step.start, max(begin, 0.0 if before is None else before.end))
                elif math.isnan(step.setup_start):
                    step.setup_start = step.hours.before(step.start, self.setups[step])

    def _untied(self, queue: list[Step], ties: list[int]) -> list[Step]:
        """Order the steps of no length at one moment so that their setups fit the time that they have."""
        done: list[Step] = []
        for length in ties:
            tied: Sequence[Step] = queue[len(done) : len(done) + length]
            if 1 < len(tied) <= _MOST_PERMUTED:
                last, following = done[-1] if done else None, queue[len(done) + len(tied) :][:1]
                tied = min(permutations(tied), key=lambda each: self._mismatch(last, [*each, *following]))
            done += tied
        return done

    def _mismatch(self, last: Step | None, steps: list[Step]) -> tuple[float, float]:
        """Return the time that the setups of steps in this order lack, and that they have to spare."""
        lacking = spare = 0.0
        for before, step in _with_previous(last, steps):
            free = min(self.data.now, step.start) if before is None else before.end
            begin = free if math.isnan(step.setup_start) else step.setup_start
            room = step.hours.between(begin, step.start) - self._setup(before, step)
            lacking += max(-room, 0.0) + max(free - begin, 0.0)
            spare += 0.0 if math.isnan(step.setup_start) else max(room, 0.0)
        return round(lacking, 6), round(spare, 6)

    def _setup(self, before: Step | None, step: Step) -> float:
        return self.shop.setup(step.machine, None if before is None else before.mode, step.mode)


@lru_cache(maxsize=1)
def _resolver(shop: Lookup) -> Any:
    """Return `_resolve` for one shop, with a cache: the schedules of one front share most of their rows."""
    return lru_cache(maxsize=200_000)(partial(_resolve, shop))


def _resolve(
    shop: Lookup, operation: int, machine: str, label: str, cell: str
) -> tuple[list[int], tuple[Resource, ...], str]:
    """Return the modes that fit a row's cells best and the resources that it names, or else its fault."""
    if not (on_machine := shop.modes(operation, shop.machine_numbers.get(machine, -1))):
        able = list(dict.fromkeys(shop.data.machines[shop.machine[mode]] for mode in shop.modes(operation)))
        return [], (), f"runs on machine {quote(machine)}, not {_one_of(able)}"
    if not (modes := shop.labelled(on_machine, label if shop.data.mode_labels else "")):
        labels = list(dict.fromkeys(map(shop.label, on_machine)))
        return [], (), f"runs in mode {quote(label)} on machine {quote(machine)}, not {_one_of(labels)}"
    resources, unknown = shop.needs.read(cell) if cell and shop.data.names_resources else ((), [])
    if unknown:
        return [], (), f"cannot hold what it names: {shop.needs.unknown(unknown[0]).removesuffix('.')}"
    if operation in shop.pins and all(shop.needs.is_anonymous(owner) for owner, _ in resources):
        resources = tuple(dict.fromkeys(shop.pinned_resources[operation] + resources))
    return shop.best_met(modes, resources) if len(modes) > 1 else modes, resources, ""


def _one_of(labels: list[str]) -> str:
    return "one of " * (len(labels) > 1) + listing(labels)


def _with_previous(first: Step | None, steps: list[Step]) -> Iterable[tuple[Step | None, Step]]:
    return zip([first, *steps], steps, strict=False)
