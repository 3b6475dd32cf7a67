"""Changeovers between families, from a list or a matrix."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from ...tables import Table, quote
from ...tables.limits import check_limit
from ...tables.wording import listing
from ..data import MAX_CHANGEOVERS, NONE, FlexibleData
from . import columns as c
from .cells import Names, members
from .machines import Machines
from .pairs import NO_TIME, PairTable
from .succession import Succession

CHANGEOVERS = PairTable((c.FROM, c.TO, c.TIME), "changeovers", "family")


def with_changeovers(data: FlexibleData, table: Table, machines: Machines) -> FlexibleData:
    """Give each machine its table of changeovers, and refuse one that lacks a pair which can occur."""
    own_rows = machines.own_rows(table)
    entries = CHANGEOVERS.entries(table)
    families, numbers = Names("family", "families", data.families), dict[tuple[int, ...], int]({(): NONE})
    rules: dict[tuple[int, int, int], float] = {}

    def named(cell: str) -> list[int]:
        names = members(cell, families)
        return [NONE] if cell == "*" else [families.place(name) for name in names if name in families]

    places = {cell: named(cell) for cell in {cell for row in entries for entry in row for cell in entry[:2]}}
    if strangers := sorted(cell for cell, named in places.items() if not named):
        table.notes.append(f"changeovers of {listing(strangers, 3)} not needed, as nothing has that family")
        table.grid.warn_of_lookalikes([*data.families, *strangers])
    for rows in filter(None, dict.fromkeys(own_rows)):
        number = numbers[rows] = len(numbers) - 1
        for row, (old, new, time) in ((i, entry) for i in rows for entry in entries[i]):
            if any(rules.setdefault((number, a, b), time) != time for a in places[old] for b in places[new]):
                raise table.error(
                    row, None, f"{quote(old)} to {quote(new)} has another time already. Keep one."
                )
    if len(table) and (data.family == NONE).all():
        table.grid.warn(
            'the changeovers are not used, as no job or operation has a "family".', table.grid.name
        )
    data = replace(
        data,
        table=np.array([numbers[rows] for rows in own_rows]),
        changeovers=np.array([(*key, time) for key, time in rules.items()]),
    )
    succession = Succession(data)
    for machine, a, b in _gaps(data, table.grid.place):
        if succession.can_follow(machine, a, b):
            raise ValueError(
                f"{table.grid.place}: machine {quote(data.machines[machine])} has no changeover from "
                f"{quote(data.families[a])} to {quote(data.families[b])}. Add its time, a long one if it "
                "should not happen, or a row from * to * for all that are not listed."
            )
    if "*" in places and not CHANGEOVERS.is_list(table.grid):
        _warn_of_forbidden_pairs(table, families)
    return data


def _warn_of_forbidden_pairs(table: Table, families: Names) -> None:
    """Warn of an X or a dash in a matrix, which is meant to forbid a changeover but takes the time of `*`."""
    side, *columns = (j for j, name in sorted(table.used.items()) if not name)
    for j in (j for j in columns if table.header[j] in families):
        for old, cell in zip(table.cells[side], table.cells[j], strict=True):
            is_change = old in families and families.place(old) != families.place(table.header[j])
            if cell and cell.lower() in NO_TIME and is_change:
                table.grid.warn(
                    f"{quote(cell)} from {quote(old)} to {quote(table.header[j])} does not forbid that "
                    "changeover, which takes the time of *. Give it a time so long that no plan chooses it.",
                    "forbidden changeovers",
                )
                return


def _gaps(data: FlexibleData, place: str) -> Iterator[tuple[int, int, int]]:
    """Each machine with two families that meet on it and have no time."""
    met = [{family} for family in data.first_family.tolist()]
    has_table, kinds = data.table[data.machine] != NONE, len(data.families) + 1
    for pair in pd.unique(
        data.machine[has_table].astype(np.int64) * kinds + data.family[has_table] + 1
    ).tolist():
        met[pair // kinds].add(pair % kinds - 1)
    size = 0
    for number in range(data.table.max() + 1):
        machines = np.flatnonzero(data.table == number).tolist()
        families = np.array(sorted({NONE}.union(*(met[machine] for machine in machines))))
        size += (len(families) - 1) ** 2
        check_limit(place, size, MAX_CHANGEOVERS, "pairs of families that meet on a machine")
        pairs = data.changeovers[data.changeovers[:, 0] == number, 1:3]
        old, new = np.searchsorted(families, pairs[np.isin(pairs, families).all(axis=1)]).T
        listed = np.zeros((len(families),) * 2, bool)  # place 0 is that of `*`
        listed[old, new] = True
        listed |= listed[:, :1] | listed[:1] | listed[0, 0]
        np.fill_diagonal(listed, True)
        for machine in machines if not listed[1:, 1:].all() else ():
            own = np.searchsorted(families, sorted(met[machine] - {NONE}))
            for a in own:
                yield from ((machine, families[a], b) for b in families[own[~listed[a, own]]])
