"""Shifts, overtime, breaks and downtime, resolved into rows for each machine, person and tool."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from ...tables import Table, quote
from ...tables.limits import check_limit
from ...tables.wording import count, listing
from ..data import DATED_SHIFT, DOWNTIME, NONE, WEEKLY_BREAK, WEEKLY_SHIFT
from . import columns as c
from .cells import optional_numbers
from .machines import FOR_ALL
from .owners import Named, Owners
from .periods import Period, PeriodReader, check_horizon

MAX_SPANS = 2_000_000  # one for each owner and each day that a row names
_BREAK = re.compile(r"((lunch|meal|tea|coffee|rest) ?)?break( ?\d)?|lunch|(mittags)?pause", re.IGNORECASE)


class _Row(NamedTuple):
    table: Table
    number: int
    owners: Named
    period: Period
    units: float = np.nan  # how many of a tool's units it is for; NaN for all


def read_hours(tables: Mapping[str, Table], owners: Owners) -> dict[str, Any]:
    """Return the fields `shifts`, `downtime` and `hours`, from those of the tables that speak of hours."""
    kinds = ("shifts", "overtime", "downtime", "breaks", "holidays", "absences")
    rows = {kind: _read_rows(tables[kind], kind, owners) if kind in tables else [] for kind in kinds}
    every = [row for each in rows.values() for row in each]
    if not every:
        return {}
    size = sum(len(row.owners) * len(row.period.spans) for row in rows["shifts"] + rows["overtime"])
    check_limit(every[0].table.grid.place, size, MAX_SPANS, "shifts of single machines, people and tools")
    if any(row.period.weekdays for row in every):
        for kind in filter(rows.get, kinds):
            check_horizon(tables[kind], [row.period for row in rows[kind]])
    closed = [row for kind in kinds[2:] for row in rows[kind]]
    hours = np.array([*_open_hours(rows["shifts"], rows["overtime"], owners), *_closed_hours(closed, owners)])
    hours = hours.reshape(-1, 5)
    of_machines = hours[:, 1] < owners.first_person
    is_shift, is_downtime = (of_machines & (hours[:, 0] == kind) for kind in (WEEKLY_SHIFT, DOWNTIME))
    rest = hours[~is_shift & ~is_downtime]
    return {
        "shifts": hours[is_shift, 1:4],
        "downtime": hours[is_downtime, 1:4],
        "hours": rest[np.lexsort(rest.T[::-1])],
    }


def _read_rows(table: Table, kind: str, owners: Owners) -> list[_Row]:
    if not len(table):
        table.used |= dict.fromkeys(table.unused(), "")
        return []
    is_open = kind in ("shifts", "overtime")
    named = owners.by_row(table)
    workers = [owners.labels[min(each)] for each in named] if is_open else []
    periods = PeriodReader(table, workers).periods(
        whole_days=not is_open, plain_numbers=kind != "shifts", daily=kind == "breaks"
    )
    units = _read_units(table, named, owners) if is_open else [np.nan] * len(table)
    return [_Row(table, *row) for row in zip(range(len(table)), named, periods, units, strict=True)]


def _read_units(table: Table, named: list[Named], owners: Owners) -> list[float]:
    """Read the column `count`, which says how many of a tool's units a row is for."""
    tools = [[owner for owner in each if owner >= owners.first_tool] for each in named]
    if not any(tools) and (j := table.find(c.PRESENT)) is not None and any(table.cells[j]):
        del table.used[j]
        return [np.nan] * len(table)
    numbers: list[float] = optional_numbers(table, c.PRESENT, np.nan).tolist()
    for row, number in enumerate(numbers):
        if number % 1 > 0:
            raise table.error(row, c.PRESENT, "a count must be a whole number. Mend it.")
        if not tools[row] and number != 1 and not np.isnan(number):
            raise table.error(row, c.PRESENT, "only a tool has a count of units. Leave this cell blank.")
        for tool in tools[row]:
            if number > (units := owners.units[tool - owners.first_tool]):
                fault = f"{quote(owners.labels[tool])} has only {count(units, 'unit')} in the table of tools"
                raise table.error(row, c.PRESENT, f"{fault}. Mend either count.")
    return numbers


def _open_hours(shifts: list[_Row], overtime: list[_Row], owners: Owners) -> Iterator[tuple[float, ...]]:
    """Give each owner the weekly shifts that name it most closely, and all the dated ones that name it."""
    pauses = _rows_of_breaks(shifts[0].table) if shifts else set()
    working = [row for row in shifts if row.number not in pauses]
    added = [row for row in working if not row.period.weekdays] + overtime
    weekly: dict[int, dict[int, list[_Row]]] = {}  # by owner, and by how closely the rows name it
    for row in working:
        for owner, distance in row.owners.items() if row.period.weekdays else ():
            weekly.setdefault(owner, {}).setdefault(distance, []).append(row)
    for owner, by_distance in sorted(weekly.items()):
        for row in by_distance[min(by_distance)]:
            yield from _spans(WEEKLY_SHIFT, row, [owner], owners)
    _warn_of_lost_days(weekly, owners)
    for row in added:
        named = [owner for owner in row.owners if owner in weekly or not weekly]
        yield from _spans(WEEKLY_SHIFT if row.period.weekdays else DATED_SHIFT, row, named, owners)
        if not named:
            row.table.grid.warn(
                f"the hours that are added for {listing([owners.labels[owner] for owner in row.owners], 3)} "
                "change nothing: whoever has no weekly shift is always there.",
                "added hours",
            )
    for row in (shifts[number] for number in sorted(pauses)):
        named = [
            owner for owner, distance in row.owners.items() if distance <= min(weekly.get(owner, [FOR_ALL]))
        ]
        yield from _spans(WEEKLY_BREAK if row.period.weekdays else DOWNTIME, row, named, owners)


def _closed_hours(rows: list[_Row], owners: Owners) -> Iterator[tuple[float, ...]]:
    for row in rows:
        is_for_all = row.owners.keys() == owners.nobody.keys()
        kind = WEEKLY_BREAK if row.period.weekdays else DOWNTIME
        yield from _spans(kind, row, [NONE] if is_for_all else row.owners, owners)


def _spans(kind: int, row: _Row, named: Iterable[int], owners: Owners) -> Iterator[tuple[float, ...]]:
    """Return rows of kind, owner, from, to and count."""
    for owner in named:
        units = 1.0 if owner < owners.first_tool else row.units
        units = owners.units[owner - owners.first_tool] if np.isnan(units) else units
        yield from ((kind, owner, begin, end, units) for begin, end in row.period.spans)


def _rows_of_breaks(table: Table) -> set[int]:
    """Find the rows of shifts that a further column calls a break."""
    for j in table.unused():
        rows = {row for row, cell in enumerate(table.cells[j]) if _BREAK.fullmatch(cell)}
        if 0 < len(rows) < len(table) and not _BREAK.search(table.header[j]):
            table.used[j] = "kind of period"
            table.notes.append(f"{count(len(rows), 'row')} taken as breaks by column {table.heading(j)}")
            return rows
    return set()


def _warn_of_lost_days(weekly: dict[int, dict[int, list[_Row]]], owners: Owners) -> None:
    """Warn where a row that was most likely meant to add a day takes all the usual ones away."""
    for owner, by_distance in weekly.items():
        own, *others = (rows for _, rows in sorted(by_distance.items()))
        days = {day for row in own for day in row.period.weekdays}
        if others and len(days) < 3 and all(days.isdisjoint(row.period.weekdays) for row in others[0]):
            grid = own[0].table.grid
            lines = (grid.line_name(rows[0].table.lines[rows[0].number]) for rows in (own, others[0]))
            grid.warn(
                f"{quote(owners.labels[owner])} works only on the days of {next(lines)}, which displaces "
                f'{next(lines)}. To add hours, put them in a table "overtime", or repeat the usual '
                "rows for it.",
                "displaced shifts",
            )
            return
