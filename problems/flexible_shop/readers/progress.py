"""Work that is done, running or pinned."""

import math
from collections import defaultdict
from itertools import pairwise

import numpy as np

from ...tables import JOB, Table, quote
from ..data import FlexibleData
from ..messages import moment, operation_name
from ..pinning import Pin, option_on, with_pins
from ..working_time import machine_hours
from . import columns as c
from .cells import Names
from .machines import Machines
from .times import moments


def with_progress(data: FlexibleData, table: Table, machines: Machines) -> FlexibleData:
    """Pin the operations of the table. They are facts, and are refused only if they contradict each other."""
    starts = moments(table, c.START).tolist()
    ends = (
        [math.nan] * len(table) if table.find(c.END) is None else moments(table, c.END, needed=False).tolist()
    )
    pins: dict[int, Pin] = {}
    table.labels(c.MACHINES)
    for row, (operation, named) in enumerate(
        zip(_operations(data, table), machines.by_row(table), strict=True)
    ):
        own = [machine for machine, distance in named.items() if not distance or len(named) == 1]
        if len(own) != 1:
            raise table.error(row, c.MACHINES, "these are several machines. Name the one that does the work.")
        if operation in pins:
            raise table.error(row, c.STEP, f"{operation_name(data, operation)} is listed twice. Keep one.")
        if ends[row] < starts[row]:
            raise table.error(row, c.END, "the end lies before the start. Mend either.")
        machine, option = own[0], option_on(data, operation, own[0])
        if option is None:
            option = int(data.first_option[operation])
            table.notes.append(f"{operation_name(data, operation)} taken on a machine outside its route")
        duration = data.duration[option] * (machines.speed[data.machine[option]] / machines.speed[machine])
        pins[operation] = Pin(option, machine, duration, starts[row], ends[row])
    _refuse_contradictions(data, table, pins)
    return with_pins(data, pins)


def _operations(data: FlexibleData, table: Table) -> list[int]:
    jobs, operations = table.parse(JOB, Names("job", "jobs", data.jobs).place), []
    for row, (job, label) in enumerate(zip(jobs, table.labels(c.STEP), strict=True)):
        first, stop = data.first[job : job + 2].tolist()
        names = Names("operation", f"operations of job {quote(data.jobs[job])}", data.operations[first:stop])
        try:
            operations.append(first + names.place(label))
        except ValueError as error:
            raise table.error(row, c.STEP, str(error)) from None
    return operations


def _refuse_contradictions(data: FlexibleData, table: Table, pins: dict[int, Pin]) -> None:
    hours, rows = machine_hours(data), {operation: row for row, operation in enumerate(pins)}
    ends = {
        operation: hours[pin.machine].after(pin.start, pin.duration) if math.isnan(pin.end) else pin.end
        for operation, pin in pins.items()
    }

    def keep_apart(before: int, after: int, reason: str) -> None:
        if pins[after].start < ends[before] - 1e-6:
            raise table.error(
                rows[after],
                c.START,
                f"{operation_name(data, after)} starts at {moment(data, pins[after].start)}, but {reason} "
                f"{operation_name(data, before)} ({table.grid.line_name(table.lines[rows[before]])}), which "
                f"runs until {moment(data, ends[before])}. Mend a start, or give the true end.",
            )

    for before, after in pairwise(sorted(pins, key=lambda o: (pins[o].machine, pins[o].start, ends[o]))):
        if pins[before].machine == pins[after].machine:
            keep_apart(before, after, f"machine {quote(data.machines[pins[after].machine])} has")
    latest: dict[int, int] = {}  # by operation: the pin that ends last among those before it
    for before, after in data.arcs[np.argsort(data.arcs[:, 1], kind="stable")].tolist():
        if earlier := [o for o in (before, latest.get(before), latest.get(after)) if o in pins]:
            latest[after] = max(earlier, key=ends.__getitem__)
        if after in pins and before not in pins and pins[after].start <= data.now:
            table.grid.warn(
                f"{operation_name(data, after)} has begun, but {operation_name(data, before)} before it is "
                "not listed, and is planned as new work. List it if it is done.",
                table.grid.name,
            )
    for after in pins.keys() & latest.keys():
        keep_apart(latest[after], after, "it follows")
    by_job, job_of = defaultdict(list), data.job_of
    for operation in pins:
        by_job[job_of[operation]].append(operation)
    for before, after in data.precedences.tolist():
        for operation in by_job[after] if by_job[before] else ():
            keep_apart(max(by_job[before], key=ends.__getitem__), operation, "it follows")
