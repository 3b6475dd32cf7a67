"""A schedule's table laid over its shop, in plain Python that shares no code with the decoders."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby, permutations
from typing import NamedTuple

import pandas as pd

from ..flexible_shop.data import NONE, FlexibleData
from ..flexible_shop.messages import operation_name
from ..flexible_shop.working_time import machine_hours
from ..tables import quote
from ..tables.cells import to_cell
from ..tables.wording import listing

COLUMNS = ("job", "operation", "machine", "start")


class Fault(NamedTuple):
    """A broken rule, with the position of the row that breaks it if there is one."""

    row: int | None
    text: str


@dataclass(eq=False)
class Step:
    """An operation as it is scheduled."""

    row: int
    operation: int
    option: int
    machine: int
    start: float
    end: float
    setup_start: float  # NaN until it is worked out, if the table does not say
    is_pinned: bool
    setup: float = 0.0  # the working time that its setup takes


def labels_of(schedule: pd.DataFrame, column: str) -> list[str]:
    """A column of a schedule as text: operation 10 may have become 10.0 on its way."""
    if column not in schedule:
        raise ValueError(f'The schedule has no column "{column}".')
    values = schedule[column].tolist()
    texts = {value: value if isinstance(value, str) else to_cell(value) for value in set(values)}
    return [texts[value] for value in values]


def operation_index(data: FlexibleData) -> dict[tuple[str, str], int]:
    """The number of each operation, by its job's label and its own."""
    jobs = [data.jobs[job] for job in data.job_of.tolist()]
    return {key: operation for operation, key in enumerate(zip(jobs, data.operations, strict=True))}


class Timetable:
    """The steps of a schedule by operation and by machine, with the ends and setups that it leaves out.

    Rows that fit no operation or none of its machines are set aside, and are named in `misfits`.
    """

    def __init__(self, data: FlexibleData, schedule: pd.DataFrame) -> None:
        self.data, self.misfits = data, list[Fault]()
        starts = times_of(schedule, "start", needed=True)
        self.slack = slack_of(schedule)
        self.hours = machine_hours(data, self.slack)
        self.pins = {int(operation): (start, end) for operation, start, end in data.pins.tolist()}
        self._families, self._setups = data.family.tolist(), data.setup.tolist()
        self._changeovers = {(int(k), int(a), int(b)): time for k, a, b, time in data.changeovers.tolist()}
        self.steps = {step.operation: step for step in self._match(schedule, starts)}
        queues = defaultdict(list)
        for step in sorted(self.steps.values(), key=_order):
            queues[step.machine].append(step)
        self.queues = {machine: self._set_up(machine, queue) for machine, queue in sorted(queues.items())}

    def due_end(self, step: Step) -> float:
        """When a step ends by the rules."""
        if step.is_pinned and not math.isnan(end := self.pins[step.operation][1]):
            return float(end)
        return self.hours[step.machine].after(step.start, float(self.data.duration[step.option]))

    def _match(self, schedule: pd.DataFrame, starts: list[float]) -> Iterator[Step]:
        data, index, seen, columns = self.data, operation_index(self.data), set(), set(schedule.columns)
        first, machines = data.first_option.tolist(), data.machine.tolist()
        names = [data.machines[machine] for machine in machines]
        labels = (labels_of(schedule, column) for column in COLUMNS[:3])
        rows = zip(*labels, starts, times_of(schedule, "end"), times_of(schedule, "setup_start"), strict=True)
        for row, (job, label, machine, start, end, setup_start) in enumerate(rows):
            if (operation := index.get((job, label))) is None:
                self.misfits.append(
                    Fault(row, f"job {quote(job)}, operation {label} is not part of the shop.")
                )
                continue
            able = names[first[operation] : first[operation + 1]]
            if operation in seen:
                fault = "occurs twice"
            elif machine not in able:
                fault = f"runs on machine {quote(machine)}, not {'one of ' * (len(able) > 1)}{listing(able)}"
            elif not math.isfinite(start):
                fault = "takes nan, as it has no start" if "end" in columns else "has no start"
            else:
                fault, option = "", first[operation] + able.index(machine)
                step = Step(
                    row, operation, option, machines[option], start, end, setup_start, operation in self.pins
                )
                step.end = end if "end" in columns else self.due_end(step)
                yield step
            seen.add(operation)
            if fault:
                self.misfits.append(Fault(row, f"{operation_name(data, operation)} {fault}."))
        missing = (operation for operation in index.values() if operation not in seen)
        self.misfits += [
            Fault(None, f"{operation_name(data, operation)} is missing.") for operation in missing
        ]

    def _set_up(self, machine: int, queue: list[Step]) -> list[Step]:
        """Settle the order of a machine's steps, and the setup of each."""
        family, done, hours = int(self.data.first_family[machine]), list[Step](), self.hours[machine]
        for _, tied in groupby(queue, key=lambda step: _order(step)[0]):
            steps = list(tied)
            if 1 < len(steps) <= 6 and self.data.families:  # of no length: only their setups tell their order
                following = queue[len(done) + len(steps) :][:1]
                steps = list(
                    min(permutations(steps), key=lambda each: self._misfit(family, [*each, *following]))
                )
            for step in steps:
                step.setup, family = self._setup(family, step), self._families[step.option]
                if math.isnan(step.setup_start):
                    step.setup_start = hours.before(step.start, step.setup)
            done += steps
        return done

    def _misfit(self, family: int, steps: list[Step]) -> float:
        """How far the setups of steps in this order are from the time that they are given."""
        misfit = 0.0
        for place, step in enumerate(steps):
            begin = steps[place - 1].end if place and math.isnan(step.setup_start) else step.setup_start
            if not math.isnan(begin):
                spare = self.hours[step.machine].between(begin, step.start) - self._setup(family, step)
                misfit += abs(spare) + (step.start - begin if place and begin < steps[place - 1].end else 0)
            family = self._families[step.option]
        return round(misfit, 6)

    def _setup(self, old: int, step: Step) -> float:
        new, own = self._families[step.option], float(self._setups[step.option])
        if NONE in (old, new):
            return own
        table = int(self.data.table[step.machine])
        if old == new:
            return float(self._changeovers.get((table, old, new), 0.0))
        rules = ((table, old, new), (table, old, NONE), (table, NONE, new), (table, NONE, NONE))
        return own + float(
            next((self._changeovers[rule] for rule in rules if rule in self._changeovers), 0.0)
        )


def _order(step: Step) -> tuple[float, float, int]:
    # By its middle, an operation of no length comes before one that starts with it, whatever the rounding.
    middle = step.start + (step.end if step.end >= step.start else step.start)
    return round(middle, 8), min(step.start, step.setup_start), step.operation


def times_of(schedule: pd.DataFrame, column: str, *, needed: bool = False) -> list[float]:
    """A column of a schedule's times, all NaN if it lacks one that is not needed."""
    if column not in schedule:
        if needed:
            raise ValueError(f'The schedule has no column "{column}".')
        return [math.nan] * len(schedule)
    if len(schedule) and not pd.api.types.is_numeric_dtype(schedule[column].infer_objects()):
        raise ValueError(
            f'The schedule\'s column "{column}" must hold numbers. read_schedule takes dates too.'
        )
    return list(map(float, schedule[column].tolist()))


def slack_of(schedule: pd.DataFrame) -> float:
    """How far a schedule's times may be off: exports have twelve digits, and dates are exact to a second."""
    starts = times_of(schedule, "start", needed=True)
    latest = max((abs(start) for start in starts if math.isfinite(start)), default=0.0)
    return float(max(1e-9 + 2e-11 * latest, schedule.attrs.get("precision", 0.0)))
