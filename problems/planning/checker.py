"""Every rule of a schedule, checked in plain Python that shares no code with the decoders."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

import pandas as pd

from ..flexible_shop.data import NONE
from ..flexible_shop.messages import moment, operation_name
from ..problem import Problem
from ..tables import count, quote
from .shops import data_of
from .timetable import Fault, Step, Timetable


def check_schedule(shop: Problem, schedule: pd.DataFrame) -> None:
    """Raise a ValueError that names the first fault of a job shop's, flow shop's or flexible shop's schedule.

    The table needs `job`, `operation`, `machine` and `start`; `end` and `setup_start` are checked if it has
    them. `broken_rules` lists all faults.
    """
    if faults := find_faults(shop, Timetable(data_of(shop), schedule)):
        raise ValueError(faults[0].text)


def broken_rules(shop: Problem, schedule: pd.DataFrame) -> list[str]:
    """Name every rule that a schedule breaks, each after its row: the label of the table's index."""
    noun = schedule.index.name or "row"
    faults = find_faults(shop, Timetable(data_of(shop), schedule))
    faults.sort(key=lambda fault: len(schedule) if fault.row is None else fault.row)
    return [text if row is None else f"{noun} {schedule.index[row]}: {text}" for row, text in faults]


def find_faults(shop: Problem, table: Timetable) -> list[Fault]:
    """Return the faults of a timetable. Pinned work is a fact: it must be kept, and breaks no rule."""
    rules = [_runs, _readiness, _machines, _tools, *[_one_order] * (shop.kind == "flow-shop")]
    return table.misfits + [
        Fault(step.row, f"{operation_name(table.data, step.operation)} {text}.")
        for rule in rules
        for step, text in rule(table)
    ]


_Faults = Iterator[tuple[Step, str]]


def _runs(table: Timetable) -> _Faults:
    """Work starts at a working moment from now on, and takes its time."""
    data, slack = table.data, table.slack
    for step in table.steps.values():
        hours, end = table.hours[step.machine], table.due_end(step)
        if step.is_pinned:
            if abs(step.start - (pinned := table.pins[step.operation][0])) > slack:
                yield (
                    step,
                    f"starts at {moment(data, step.start)}, but its progress says {moment(data, pinned)}",
                )
        elif step.start < data.now - slack and data.now:
            yield step, f"starts at {moment(data, step.start)}, before now, which is {moment(data, data.now)}"
        elif (opens := hours.next_open(step.start)) > step.start + slack:
            closed = f"machine {quote(data.machines[step.machine])} is closed until {moment(data, opens)}"
            yield step, f"starts at {moment(data, step.start)}, but {closed}"
        if not abs(step.end - end) <= slack:
            yield step, f"takes {step.end - step.start:.10g}, not {end - step.start:.10g}"


def _readiness(table: Timetable) -> _Faults:
    """An operation waits for its job's release, its predecessors and the jobs that its job follows."""
    data, steps = table.data, table.steps
    job_of, lags, release = data.job_of.tolist(), data.lag.tolist(), data.release.tolist()

    def free(step: Step) -> float:
        return float(step.end + lags[step.option])

    last: dict[int, Step] = {}  # by job
    for step in sorted(steps.values(), key=free):
        last[job_of[step.operation]] = step
    earlier_steps, earlier_jobs = (defaultdict[int, list[Step]](list) for _ in range(2))
    for before, after in data.arcs.tolist():
        earlier_steps[after] += [steps[before]] if before in steps else []
    for before, after in data.precedences.tolist():
        earlier_jobs[after] += [last[before]] if before in last else []

    for step in (step for step in steps.values() if not step.is_pinned):
        job, early = job_of[step.operation], step.start + table.slack
        if early < release[job]:
            released = f"the job is released at {moment(data, release[job])}"
            yield step, f"starts at {moment(data, step.start)}, before {released}"
        for other in earlier_steps[step.operation] + earlier_jobs[job]:
            if early < free(other):
                is_next = other.operation == step.operation - 1 and job_of[other.operation] == job
                name = "the operation before it" if is_next else operation_name(data, other.operation)
                event = f"the lag after {name}" if lags[other.option] else name
                until = moment(data, free(other))
                yield step, f"starts at {moment(data, step.start)}, before {event} ends at {until}"


def _machines(table: Timetable) -> _Faults:
    """A machine does one thing at a time, and each operation has time for its setup."""
    data, slack = table.data, table.slack
    for machine, queue in table.queues.items():
        name, hours = quote(data.machines[machine]), table.hours[machine]
        busy: Step | None = None  # the step that ends last so far
        for step in queue:
            before, busy = busy, step if busy is None or step.end >= busy.end else busy
            if step.is_pinned and (before is None or before.is_pinned):
                continue
            if before is not None and step.start < before.end - slack:
                new, other = (before, step) if step.is_pinned else (step, before)
                yield new, f"and {operation_name(data, other.operation)} overlap on machine {name}"
                continue
            if before is not None and before.end >= data.now:
                free, since = before.end, f"{operation_name(data, before.operation)} ends"
            else:
                free, since = data.now, "now" if data.now else "the schedule begins"
            begin = free if step.is_pinned else max(free, step.setup_start)
            if step.start < free - slack:
                continue  # it starts too early, which is named already
            if (room := hours.between(begin, step.start)) < step.setup - slack:
                lack = f"a setup of {step.setup:.10g} on machine {name}, but has {max(room, 0):.10g}"
                if step.is_pinned and before is not None:
                    yield (
                        before,
                        f"ends too late for {operation_name(data, step.operation)}, which needs {lack}",
                    )
                else:
                    yield step, f"needs {lack}" + f" after {since}" * (begin == free)
            elif not step.is_pinned and not free - slack <= step.setup_start <= step.start + slack:
                limit = f"before {since}" if step.setup_start < free else "after its start"
                yield step, f"is set up at {moment(data, step.setup_start)}, {limit}"


def _tools(table: Timetable) -> _Faults:
    """No more units of a tool are held than there are."""
    data, tools = table.data, table.data.tool.tolist()
    holders: dict[int, list[Step]] = defaultdict(list)
    for step in sorted(table.steps.values(), key=lambda step: step.setup_start):
        if (tool := tools[step.option]) == NONE or step.end <= step.setup_start + table.slack:
            continue
        held = holders[tool] = [
            *(each for each in holders[tool] if each.end > step.setup_start + table.slack),
            step,
        ]
        if len(held) > data.tool_count[tool] and (new := [each for each in held if not each.is_pinned]):
            rival = operation_name(data, next(each for each in held if each is not new[-1]).operation)
            taken = f"its {count(data.tool_count[tool], 'unit')}"
            yield (
                new[-1],
                (
                    f"needs tool {quote(data.tools[tool])} at {moment(data, step.setup_start)}, "
                    f"but {rival}{' and others hold' if len(held) > 2 else ' holds'} {taken}"
                ),
            )


def _one_order(table: Timetable) -> _Faults:
    """In a flow shop, no job overtakes another."""
    data = table.data
    routes = [[table.steps[o] for o in range(*ends)] for ends in pairwise(data.first) if not table.misfits]
    routes.sort(key=lambda route: sum(step.start + step.end for step in route))
    for earlier, later in pairwise(routes):
        for before, after in zip(earlier, later, strict=True):
            if after.start < before.end - table.slack and after.end <= before.start + table.slack:
                name = operation_name(data, before.operation)
                yield after, f"overtakes {name} on machine {quote(data.machines[after.machine])}"
                break
