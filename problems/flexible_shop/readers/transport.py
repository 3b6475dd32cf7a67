"""The table `transport`: the times from machine to machine."""

from itertools import product
from typing import Any

import numpy as np

from ....toolboxes.jit import Floats
from ...tables import Table, quote
from ...tables.limits import check_limit
from ..data import MAX_LOCATIONS, NONE
from . import columns as c
from .machines import FOR_ALL, Machines
from .pairs import PairTable

TRANSPORT = PairTable((c.ORIGIN, c.DESTINATION, c.TRAVEL_TIME), "transport times", "machine")


def read_transport(table: Table, machines: Machines) -> dict[str, Any]:
    """Return the fields `location` and `transport`.

    Of the rows that fit a pair, those that name its first machine most closely count: by its own name, else
    by its group's, else by `*`. Among those, the same rule holds for the second machine.
    """
    names, listed = _listed_times(table, machines)
    called = np.full((len(machines.labels), FOR_ALL + 1), NONE)  # by machine and closeness: its name there
    for number, name in enumerate(names):
        for machine, distance in machines.named(name).items():
            called[machine, distance] = number
    kinds, kind, sizes = np.unique(called, axis=0, return_inverse=True, return_counts=True)
    times = np.full((len(kinds), len(kinds)), np.nan)
    for source, target in product(kinds.T, repeat=2):
        times = np.where(np.isnan(times), listed[np.ix_(source, target)], times)
    alone = np.flatnonzero(sizes == 1)
    times[alone, alone] = 0  # staying on a machine
    return _by_location(np.nan_to_num(times), kind.ravel().tolist())


def _listed_times(table: Table, machines: Machines) -> tuple[list[str], Floats]:
    """Return the names in the table, and the times between them. A last row and column have only NaN."""
    numbers: dict[str, int] = {}
    in_cell: dict[str, list[int]] = {}
    times: dict[tuple[int, int], float] = {}
    for row, entries in enumerate(TRANSPORT.entries(table)):
        for source, target, time in entries:
            for cell in {source, target} - in_cell.keys():
                try:
                    in_cell[cell] = [
                        numbers.setdefault(name, len(numbers)) for name in machines.names_in(cell)
                    ]
                except ValueError as error:
                    raise table.error(row, None, str(error)) from None
                check_limit(table.grid.place, len(numbers), MAX_LOCATIONS - 1, "machines and groups or more")
            if any(
                times.setdefault(pair, time) != time for pair in product(in_cell[source], in_cell[target])
            ):
                raise table.error(
                    row, None, f"{quote(source)} to {quote(target)} has another time already. Keep one."
                )
    listed = np.full((len(numbers) + 1, len(numbers) + 1), np.nan)
    listed[tuple(np.array(list(times), int).reshape(-1, 2).T)] = list(times.values())
    return list(numbers), listed


def _by_location(times: Floats, kind: list[int]) -> dict[str, Any]:
    """Give machines with equal times one location, and number the locations in the machines' order."""
    first: dict[bytes, int] = {}
    same = {k: first.setdefault(times[k].tobytes() + times[:, k].tobytes(), k) for k in dict.fromkeys(kind)}
    number = {k: location for location, k in enumerate(first.values())}
    between = times[np.ix_(list(number), list(number))]
    return {
        "location": [number[same[k]] for k in kind],
        "transport": np.column_stack((*np.nonzero(between), between[between > 0])),
    }
