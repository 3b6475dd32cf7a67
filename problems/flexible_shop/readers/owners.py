"""Whose hours a row gives: machines, groups, people, teams or tools."""

from collections.abc import Iterable
from functools import cache, partial

from ...tables import Column, Table, quote
from ...tables.wording import suggestion
from . import columns as c
from .cells import Names, members
from .machines import FOR_ALL, Machines, names_all
from .resources import Resources

Named = dict[int, int]  # owners, each with how closely a name fits it: 0 for its own, up to FOR_ALL


class Owners:
    """A shop's machines, people and tools, numbered together in that order."""

    def __init__(self, machines: Machines, resources: Resources, in_use: Iterable[int]) -> None:
        """`in_use` has the machines that some operation can run on."""
        self._in_use = set(in_use)
        self.machines, self.units = machines, resources.units
        self.labels = [*machines.labels, *resources.people.labels, *resources.tools.labels]
        self.first_person = len(machines.labels)
        self.first_tool = self.first_person + len(resources.people.labels)
        self._has_people = self.first_tool > self.first_person
        self.nobody: Named = dict.fromkeys(range(self.first_tool), FOR_ALL)  # a blank is for no tool
        self._others: dict[str, Named] = {}
        for owner in range(self.first_person, len(self.labels)):
            self._others[self.labels[owner]] = {owner: 0}
        for person, team in enumerate(resources.teams, self.first_person):
            if team:
                self._others.setdefault(team, {}).setdefault(person, 2)
        self._names = Names("person", "people", list(self._others))

    def __contains__(self, name: object) -> bool:
        return name in self.machines or name in self._names

    def by_row(self, table: Table) -> list[Named]:
        """Return the owners that each row names, in the first of its columns of names that is filled."""
        rows = [self.nobody] * len(table)
        for j, column in self._columns(table).items():
            read = cache(partial(self._named, table, column))
            for row, cell in enumerate(table.texts(j)):
                try:
                    rows[row] = read(cell) if rows[row] is self.nobody else rows[row]
                except ValueError as error:
                    raise table.error(row, j, str(error)) from None
        return rows

    def _columns(self, table: Table) -> dict[int, Column]:
        """Find the columns of names. One that names nothing of the shop may be about the kinds of shift."""
        found: dict[int, Column] = {}
        for column in (c.MACHINES, c.WORKER, c.HELD_TOOL, c.GROUP_OR_TEAM):
            if (j := table.find(column)) is None:
                continue
            is_sure = column is c.MACHINES or (column is c.WORKER and not found and self._has_people)
            if is_sure or any(name in self for name in _names(table.cells[j])) or not any(table.cells[j]):
                found[j] = column
            else:
                del table.used[j]
        if not found and self._has_people and (j := table.find(c.PERSON)) is not None:  # headed "Name"
            if any(name in self._names and not name.isdecimal() for name in _names(table.cells[j])):
                return {j: c.WORKER}
            del table.used[j]
        return found

    def _named(self, table: Table, column: Column, cell: str) -> Named:
        """Return all that bear the names in a cell."""
        if cell not in self and names_all(cell):
            return self.nobody
        found: Named = {}
        for name in members(cell, self) or [cell]:
            others = self._others[self._names.labels[self._names.place(name)]] if name in self._names else {}
            is_machine = name in self.machines and not (others and column in (c.WORKER, c.HELD_TOOL))
            if not others and not is_machine:
                raise self._unknown(name)
            machines = self.machines.named(name) if is_machine else {}
            if 0 in others.values() and not self._in_use.isdisjoint(machines):
                others = {}
                table.grid.warn(
                    f"{quote(name)} is taken as the machine, and not as the person or the tool of that name. "
                    'Name those in a column "person" or "tool".',
                    "shared names",
                )
            for owner, distance in (machines | others).items():
                found[owner] = min(distance, found.get(owner, distance))
        return found

    def _unknown(self, name: str) -> ValueError:
        known = [*self.machines.names.labels[:2000], *self._names.labels[:2000]]
        others = ", and no person, team or tool of that name" if self._others else ""
        hint = suggestion(name, known) or " Add it to its table, or mend this."
        return ValueError(f"there is no machine or group {quote(name)}{others}.{hint}")


def _names(cells: list[str]) -> set[str]:
    return {name for cell in set(cells) for name in (cell, *members(cell))}
