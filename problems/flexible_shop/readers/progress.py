"""The table `progress`: work that is done, running or pinned."""

import math
from collections import defaultdict
from itertools import pairwise

import numpy as np

from ...tables import JOB, Column, Table, quote
from ...tables.wording import listing
from ..bookings import Bookings
from ..data import FlexibleData
from ..lookup import Lookup
from ..messages import moment, operation_name, owner_name
from ..pinning import Pin, with_pins
from ..working_time import Resource
from . import columns as c
from .cells import Names, optional_texts
from .machines import Machines
from .times import moments

LOT = Column("lot", ("sublot", "transfer lot"))
RESOURCES = Column("resources", ("people", "person", "crew", "operator", "worker", "who"))
_PIECES_LEFT = Column(
    "remaining_pieces",
    tuple(
        words
        for pieces in ("pieces", "quantity", "qty")
        for left in ("remaining", "left", "open")
        for words in (f"{pieces} {left}", f"{left} {pieces}")
    ),
)
_TIME_LEFT = Column("remaining", ("remaining time", "time remaining", "time left", "remaining duration"))


def amends_plan(setting: object) -> bool:
    """Read the setting `progress`: whether the table only amends a present plan, or is complete."""
    word = "complete" if setting is None else str(setting).strip().lower()
    if word not in ("complete", "amend", "amends"):
        raise ValueError(f"progress={quote(setting)} is not understood. Write complete or amend.")
    return word != "complete"


def with_progress(data: FlexibleData, table: Table, machines: Machines) -> FlexibleData:
    """Pin the operations of the table. They are facts, and are refused only if they contradict each other."""
    shop = Lookup(data)
    pins = _read_pins(shop, table, machines)
    left = _time_left(shop, table, pins)
    ends = _staff(shop, table, pins, left)
    _refuse_contradictions(shop, table, pins, ends)
    return with_pins(data, pins)


def _read_pins(shop: Lookup, table: Table, machines: Machines) -> dict[int, Pin]:
    """Return a pin for each row, by operation and in the order of the rows."""
    data, starts, ends = shop.data, moments(table, c.START).tolist(), [math.nan] * len(table)
    table.labels(c.MACHINES)
    if table.find(c.END) is not None:
        ends = moments(table, c.END, needed=False).tolist()
    # Blank ones count as read: the template has them, whether or not the shop has lots, modes or people.
    for column in (LOT, c.MODE, RESOURCES):
        if (j := table.find(column)) is not None and any(table.cells[j]):
            del table.used[j]
    labels = optional_texts(table, c.MODE) if data.mode_labels else [""] * len(table)
    cells = optional_texts(table, RESOURCES) if data.names_resources else [""] * len(table)
    pins: dict[int, Pin] = {}
    rows = zip(_operations(shop, table), machines.by_row(table), strict=True)
    for row, (operation, named) in enumerate(rows):
        own = [machine for machine, distance in named.items() if not distance or len(named) == 1]
        if len(own) != 1:
            raise table.error(row, c.MACHINES, "these are several machines. Name the one that does the work.")
        if operation in pins:
            raise table.error(row, c.STEP, f"{operation_name(data, operation)} is listed twice. Keep one.")
        if ends[row] < starts[row]:
            raise table.error(row, c.END, "the end lies before the start. Mend either.")
        resources, unknown = shop.needs.read(cells[row])
        if unknown:
            raise table.error(row, RESOURCES, shop.needs.unknown(unknown[0]))
        machine, is_done = own[0], ends[row] <= data.now
        if not (able := shop.modes(operation, machine)):
            able = shop.modes(operation, shop.machine[shop.modes(operation)[0]])
            table.notes.append(f"{operation_name(data, operation)} taken on a machine outside its route")
        modes = shop.labelled(able, labels[row])
        modes = modes and shop.best_met(modes, resources)
        if not modes or (len(set(map(shop.label, modes))) > 1 and not is_done):
            choices = listing(list(dict.fromkeys(map(shop.label, able))))
            which = f"{operation_name(data, operation)} has the modes {choices} on this machine"
            raise table.error(
                row, c.MODE if labels[row] else c.MACHINES, f'{which}. Name one in a column "mode".'
            )
        duration = shop.duration[modes[0]] * (
            machines.speed[shop.machine[modes[0]]] / machines.speed[machine]
        )
        held = tuple(each for each in dict.fromkeys(resources) if not shop.needs.is_anonymous(each[0]))
        pins[operation] = Pin(modes[0], machine, duration, starts[row], ends[row], held)
    return pins


def _operations(shop: Lookup, table: Table) -> list[int]:
    data, operations = shop.data, []
    jobs, labels = table.parse(JOB, Names("job", "jobs", data.jobs).place), table.labels(c.STEP)
    lots = optional_texts(table, LOT) if len(data.lot) else [""] * len(table)
    for row, (job, label, lot) in enumerate(zip(jobs, labels, lots, strict=True)):
        first, stop = data.first[job : job + 2].tolist()
        names = Names("operation", f"operations of job {quote(data.jobs[job])}", data.operations[first:stop])
        try:
            label = names.labels[names.place(label)]
        except ValueError as error:
            raise table.error(row, c.STEP, str(error)) from None
        count = int(data.lot[first:stop].max(initial=1))
        number = lot.removesuffix(".0") or "1" * (count == 1)
        if not (number.isdecimal() and len(number) < 10 and 1 <= int(number) <= count):
            way_out = f'Give each a row, with its number from 1 to {count} in a column "lot".'
            lots_of = f"job {quote(data.jobs[job])} is cut into {count} lots. {way_out}"
            raise table.error(row, LOT if lot else JOB, lots_of if count > 1 else "the job has only lot 1.")
        operations.append(shop.operations[data.jobs[job], label, int(number)])
    return operations


def _time_left(shop: Lookup, table: Table, pins: dict[int, Pin]) -> dict[int, float]:
    """Return the working time that remains at now, for the operations whose rows give time or pieces."""
    data, left = shop.data, dict[int, float]()
    for column in (_PIECES_LEFT, _TIME_LEFT):
        if table.find(column) is None:
            continue
        read = table.numbers if column is _PIECES_LEFT else table.times
        values = read(column, default=math.nan).tolist()
        for row, ((operation, pin), value) in enumerate(zip(pins.items(), values, strict=True)):
            if math.isnan(value) or (not value and pin.end <= data.now):
                continue
            if operation in left or not math.isnan(pin.end):
                raise table.error(
                    row, column, "give only one of the end, the time and the pieces that remain."
                )
            if pin.start > data.now:
                now = f"now, which is {moment(data, data.now)}"
                raise table.error(row, column, f"the work starts after {now}. Set now, or clear this cell.")
            quantity = float(data.quantity[operation])
            if column is _PIECES_LEFT and not value <= quantity:
                has = "no quantity" if math.isnan(quantity) else f"only {quantity:.10g} pieces"
                way_out = 'Mend this, or give the time in a column "remaining".'
                raise table.error(row, column, f"{operation_name(data, operation)} has {has}. {way_out}")
            left[operation] = value and value * (pin.duration / quantity if column is _PIECES_LEFT else 1)
    return left


def _staff(shop: Lookup, table: Table, pins: dict[int, Pin], left: dict[int, float]) -> dict[int, float]:
    """Give free people to the pins that name too few, and an end to those with work left. Return all ends."""
    data, needs, hours = shop.data, shop.needs, shop.hours()
    bookings, ends, rows = Bookings(needs, hours), dict[int, float](), list(pins)
    lacking = {operation for operation, pin in pins.items() if needs.match(pin.mode, pin.resources).unmet}

    def end_of(operation: int, pin: Pin) -> float:
        since, work = (data.now, left[operation]) if operation in left else (pin.start, pin.duration)
        return hours.common(pin.machine, pin.resources).after(since, work) if math.isnan(pin.end) else pin.end

    for operation, pin in pins.items():
        bookings.book(pin.resources, pin.start, end_of(operation, pin))
    for operation in sorted(pins, key=lambda operation: pins[operation].start):
        pin = pins[operation]
        if operation in lacking and not pin.end <= data.now and left.get(operation) != 0:
            end = end_of(operation, pin) if operation in left else pin.end
            crew = bookings.choose(
                pin.mode, pin.machine, pin.resources, start=pin.start, setup=0, run=pin.duration, end=end
            )
            if crew.unmet and end_of(operation, pin) > data.now:
                wanted = quote(needs.describe(needs.of(pin.mode)))
                raise table.error(
                    rows.index(operation),
                    c.START,
                    f"{operation_name(data, operation)} needs {wanted}, and too few are free beside the "
                    'other rows. Say who does each in a column "resources", or mend a start.',
                )
            added = tuple(each for each in crew.resources if each not in pin.resources)
            pin = pin._replace(resources=pin.resources + added)
            bookings.book(added, pin.start, end_of(operation, pin))
        ends[operation] = end_of(operation, pin)
        if ends[operation] == math.inf:
            who = f"{owner_name(data, pin.machine)} and {quote(needs.names(pin.resources))}"
            raise table.error(
                rows.index(operation), c.START, f"{who} are never there together. Give the end."
            )
        pins[operation] = pin._replace(end=ends[operation]) if operation in left else pin
    return ends


def _refuse_contradictions(shop: Lookup, table: Table, pins: dict[int, Pin], ends: dict[int, float]) -> None:
    data, rows = shop.data, {operation: row for row, operation in enumerate(pins)}

    def keep_apart(before: int, after: int, reason: str, until: dict[int, float] = ends) -> None:
        if pins[after].start < until[before] - 1e-6:
            raise table.error(
                rows[after],
                c.START,
                f"{operation_name(data, after)} starts at {moment(data, pins[after].start)}, but {reason} "
                f"{operation_name(data, before)} ({table.grid.line_name(table.lines[rows[before]])}), which "
                f"runs until {moment(data, ends[before])}. Mend a start, or give the true end.",
            )

    queues = defaultdict[Resource, list[int]](list)
    for operation in sorted(pins, key=lambda operation: (pins[operation].start, ends[operation])):
        for resource in ((pins[operation].machine, 0), *pins[operation].resources):
            queues[resource].append(operation)
    for resource, queue in sorted(queues.items()):
        for before, after in pairwise(queue):
            keep_apart(before, after, f"{owner_name(data, *resource)} has")
    # With a transfer batch, the next operation may begin while this one runs.
    shares = data.column("transfer")
    passed = {each: pin.start if shares[pin.mode] < 1 else ends[each] for each, pin in pins.items()}
    latest: dict[int, int] = {}  # by operation: the pin that ends last among those before it
    for before, after in data.arcs[np.argsort(data.arcs[:, 1], kind="stable")].tolist():
        if earlier := [o for o in (before, latest.get(before), latest.get(after)) if o in pins]:
            latest[after] = max(earlier, key=passed.__getitem__)
        if after in pins and before not in pins and pins[after].start <= data.now and not data.amends_plan:
            table.grid.warn(
                f"{operation_name(data, after)} has begun, but {operation_name(data, before)} before it is "
                "not listed, and is planned as new work. List it if it is done.",
                table.grid.name,
            )
    for after in pins.keys() & latest.keys():
        keep_apart(latest[after], after, "it follows", passed)
    by_job = defaultdict(list)
    for operation in pins:
        by_job[shop.job_of[operation]].append(operation)
    for before, after in data.precedences.tolist():
        for operation in by_job[after] if by_job[before] else ():
            keep_apart(max(by_job[before], key=ends.__getitem__), operation, "it follows")
