"""Process sequencing from its four tables: operations, parts, machines and transport."""

import re
from collections.abc import Sequence
from itertools import zip_longest
from typing import Any

import numpy as np

from ...toolboxes.jit import Floats
from ..references import bare_name, check_name, look_up, positive_numbers
from ..shop.readers.operations import SHEETS, fill_down, read_labels
from ..tables import (
    DURATION,
    JOB,
    MACHINE,
    Column,
    Grid,
    ReadOptions,
    Source,
    Table,
    Tables,
    quote,
    read_tables,
)
from ..tables.cells import NOTHING
from .data import ProcessData
from .generator import check_size, generate

PART = Column("part", ("job", "part type", *JOB.synonyms), label=True)
OPERATION = Column("operation", ("op", "step", "task", "sequence", "seq"))
TIME = Column("time", ("duration", "unit time", "time per unit", *DURATION.synonyms))
VOLUME = Column("volume", ("production volume", "quantity", "qty", "demand", "units", "amount"))
CAPACITY = Column("capacity", ("max workload", "maximum workload", "max load", "available time", "available"))
FROM = Column("from", ("from machine", "source", "origin"))
TO = Column("to", ("to machine", "target", "destination"))
TRIP = Column("time", ("transport time", "travel time", "transport", *TIME.synonyms))
_TRANSPORT = ("transportation", "links", "travel", "agv")

NAMES = ("m3o10", "m4o20", "m5o100", "m5o200", "m10o100", "m10o200")


def read_process(source: Source, **options: Any) -> ProcessData:
    """Read a workbook, a folder, a mapping of DataFrames, or a name such as "m5o100" or "m5o100s2"."""
    if name := bare_name(source):
        match = re.fullmatch(r"m(\d{1,9})o(\d{1,9})(?:s(\d{1,9}))?", name)
        check_name(name, match is not None, NAMES, options)
        return generate(*map(int, re.findall(r"\d+", name)))
    tables = read_tables(source, ReadOptions.of(options))
    table = tables.main("operations", [PART, OPERATION, MACHINE, TIME], synonyms=SHEETS)
    by_part = tables.require("parts", [PART, VOLUME], synonyms=("products", "jobs", "orders", "volumes"))
    by_machine = tables.require("machines", [MACHINE, CAPACITY], synonyms=("resources", "capacities"))
    parts, machines = by_part.labels(PART, unique=True), by_machine.labels(MACHINE, unique=True)
    fill_down(table, PART)
    routes = _routes(table, parts, machines)
    check_size(tables.place, len(machines), sum(map(len, routes.values())))
    for part in set(range(len(parts))) - set(routes):
        message = f"part {quote(parts[part])} has no operations. Add them, or remove the row."
        raise by_part.error(part, PART, message)
    volume, capacity = by_part.numbers(VOLUME), np.array(positive_numbers(by_machine, CAPACITY))
    capacity = by_machine.in_one_unit(CAPACITY, capacity)
    transport = _transport(tables, machines)
    links = f"{(transport >= 0).sum() - len(machines)} of {len(machines) * (len(machines) - 1)} one-way links"
    return ProcessData(
        parts=tuple(parts[part] for part in routes),
        machines=tuple(machines),
        operations=tuple(operation for route in routes.values() for operation in route),
        part=np.repeat(np.arange(len(parts), dtype=np.int32), [len(route) for route in routes.values()]),
        eligible=tuple(tuple(times.items()) for route in routes.values() for times in route.values()),
        volume=volume[list(routes)],
        capacity=capacity,
        transport=transport,
        name=tables.name,
        reading=tables.describe(links),
        warnings=tables.warnings(),
    )


def _routes(
    table: Table, parts: Sequence[str], machines: Sequence[str]
) -> dict[int, dict[str, dict[int, float]]]:
    """Return the time by part, operation and machine, with each part's operations in their order."""
    owners, operations = look_up(table, PART, parts, "part", "parts"), read_labels(table, OPERATION)

    def name(row: int) -> str:
        return f"operation {quote(operations[row])} of part {quote(parts[owners[row]])}"

    for row, cell in enumerate(table.texts(MACHINE)):
        if cell.lower() in NOTHING and cell not in machines:
            raise table.error(row, MACHINE, f"{name(row)} has no machine. Name one that can do it.")
    routes: dict[int, dict[str, dict[int, float]]] = {}
    able = look_up(table, MACHINE, machines, "machine", "machines")
    for row, (machine, time) in enumerate(zip(able, table.times(TIME).tolist(), strict=True)):
        times = routes.setdefault(owners[row], {}).setdefault(operations[row], {})
        if times.setdefault(machine, time) != time:
            message = f"{name(row)} has another time on machine {quote(machines[machine])} already. Keep one."
            raise table.error(row, TIME, message)
    return {part: {label: route[label] for label in _in_order(list(route))} for part, route in routes.items()}


def _in_order(operations: list[str]) -> list[str]:
    """Sort labels such as 10, 20 or Op1, Op2 by their numbers; leave names such as "drill" as they come."""
    matches = [match for label in operations if (match := re.fullmatch(r"(\D*)(\d+(?:\.\d+)?)", label))]
    if len(matches) < len(operations) or len({match[1].lower() for match in matches}) > 1:
        return operations
    return [match[0] for match in sorted(matches, key=lambda match: float(match[2]))]


def _list_links(grid: Grid, machines: Sequence[str]) -> None:
    """Rewrite a matrix, from the row's machine to the column's, as a row for each link."""
    known = {machine.casefold() for machine in machines}
    top = next((i for i, row in enumerate(grid.rows) if {cell.casefold() for cell in row[1:]} == known), None)
    if (
        top is None
        or len(known) < 2
        or any(FROM.rank(row[0]) and TO.rank(row[1]) for row in grid.rows if row[1:])
    ):
        return
    links = [(grid.lines[top], [FROM.name, TO.name, TRIP.name])]
    for line, row in zip(grid.lines[top + 1 :], grid.rows[top + 1 :], strict=True):
        cells = zip_longest(grid.rows[top][1:], row[1:], fillvalue="")
        links += [(line, [row[0], target, time]) for target, time in cells if time]
    grid.rows, grid.lines = [], []
    grid.fill(links).notes.append("transport from the row's machine to the column's")


def _transport(tables: Tables, machines: Sequence[str]) -> Floats:
    transport = np.eye(len(machines)) - 1
    for grid in tables.named("transport", *_TRANSPORT):
        _list_links(grid, machines)
    ask = tables.require if len(machines) > 1 else tables.optional
    table = ask("transport", [FROM, TO, TRIP], synonyms=_TRANSPORT)
    if table is None:
        return transport
    origins, targets = (look_up(table, column, machines, "machine", "machines") for column in (FROM, TO))
    times = table.parse(TRIP, lambda cell: -1 if cell == "-" else table.number(cell, negative=True))
    times = table.in_one_unit(TRIP, np.array(times, np.float64)).tolist()
    given: dict[tuple[int, int], float] = {}
    for row, pair in enumerate(zip(origins, targets, strict=True)):
        time = float(times[row]) if times[row] >= 0 else -1.0
        if given.setdefault(pair, time) != time:
            raise table.error(row, TRIP, "this link has another time already. Keep one.")
        if pair[0] != pair[1]:
            transport[pair] = time
        elif time > 0:
            table.notes.append("times from a machine to itself ignored")
    return transport
