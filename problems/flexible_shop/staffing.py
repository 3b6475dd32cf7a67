"""Which people and tools meet an operation's needs, in plain Python that shares no code with the decoder."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..references import index_of
from ..tables import quote
from ..tables.wording import suggestion
from .data import NONE, PERSON, SKILL, TOOL, FlexibleData
from .working_time import Resource

Need = tuple[int, int]  # for one person or one unit: its kind, and the number of the tool, skill or person
ANY = -1  # in place of a unit, for a tool whose units are counted and not named


class CrewMatching(NamedTuple):
    """People and units of tools, matched to the needs of a mode."""

    resources: tuple[Resource, ...]  # those that meet a need
    met: tuple[Need, ...]  # the need that each of them meets
    unmet: tuple[Need, ...]  # without needs for a tool that has no hours, whose units need not be named


class Needs:
    """The needs of a shop's modes, and the people and units of tools that can meet them."""

    def __init__(self, data: FlexibleData) -> None:
        self._data, self._index = data, index_of((*data.people, *data.tools))
        self.first_person, self.first_tool = len(data.machines), len(data.machines) + len(data.people)
        self._need, self._tool = data.column("need").tolist(), data.tool.tolist()
        self._needs = defaultdict[int, tuple[Need, ...]](tuple)
        for need, kind, which, count in data.needs.tolist():
            self._needs[need] += ((kind, which),) * count
        self._owners = {(SKILL, skill): set[int]() for skill in range(len(data.skills))}
        self._owners |= {(PERSON, k): {self.first_person + k} for k in range(len(data.people))}
        self._owners |= {(TOOL, k): {self.first_tool + k} for k in range(len(data.tools))}
        for person, skill in data.has_skill.tolist():
            self._owners[SKILL, skill].add(self.first_person + person)
        self.skill_count = Counter((self.first_person + data.has_skill[:, 0]).tolist())
        self._with_hours = set(data.hours[:, 1].astype(int).tolist())

    def of(self, mode: int) -> tuple[Need, ...]:
        """Return a need for each person and each unit that a mode holds."""
        return self._needs[self._need[mode]] if self._tool[mode] == NONE else ((TOOL, self._tool[mode]),)

    def is_anonymous(self, owner: int) -> bool:
        """Whether an owner is a tool without hours, so that one of its units is as good as another."""
        return owner >= self.first_tool and owner not in self._with_hours

    def able(self, need: Need) -> list[Resource]:
        """Return the people, or the units of a tool with hours, that can meet a need."""
        owners = sorted(owner for owner in self._owners[need] if not self.is_anonymous(owner))
        return [(owner, unit) for owner in owners for unit in range(self.units(owner))]

    def owners(self, need: Need) -> set[int]:
        """Return the people, or the tool, that can meet a need."""
        return self._owners[need]

    def units(self, owner: int) -> int:
        """Return how many units a tool has; 1 for a person or a machine."""
        return int(self._data.tool_count[owner - self.first_tool]) if owner >= self.first_tool else 1

    def anonymous(self, mode: int) -> list[Resource]:
        """Return the tools without hours that a mode needs, once for each unit and with the unit `ANY`."""
        tools = (self.first_tool + which for kind, which in self.of(mode) if kind == TOOL)
        return [(owner, ANY) for owner in tools if self.is_anonymous(owner)]

    def met_by(self, mode: int, resource: Resource, resources: Sequence[Resource]) -> Need:
        """Return the need that one of a mode's resources meets."""
        fitting = {need for need in self.of(mode) if resource[0] in self._owners[need]}
        if len(fitting) > 1:
            crew = self.match(mode, resources)
            fitting = {need for each, need in zip(crew.resources, crew.met, strict=True) if each == resource}
        is_tool = resource[0] >= self.first_tool
        own = (TOOL, resource[0] - self.first_tool) if is_tool else (PERSON, resource[0] - self.first_person)
        return min(fitting, default=own)

    def match(self, mode: int, offered: Iterable[Resource]) -> CrewMatching:
        """Meet as many needs as possible, preferring what is offered first (Kuhn's augmenting paths)."""
        needs, met = self.of(mode), dict[int, Resource]()

        def augment(resource: Resource, tried: set[int]) -> bool:
            for slot, need in enumerate(needs):
                if slot not in tried and resource[0] in self._owners[need]:
                    tried.add(slot)
                    if slot not in met or augment(met[slot], tried):
                        met[slot] = resource
                        return True
            return False

        for resource in dict.fromkeys(offered):
            if len(met) < len(needs):
                augment(resource, set())
        unmet = (need for slot, need in enumerate(needs) if slot not in met)
        named = (
            need for need in unmet if need[0] != TOOL or not self.is_anonymous(self.first_tool + need[1])
        )
        return CrewMatching(tuple(met.values()), tuple(needs[slot] for slot in met), tuple(named))

    def label(self, need: Need) -> str:
        """Return the label of the tool, the skill or the person."""
        return {TOOL: self._data.tools, SKILL: self._data.skills, PERSON: self._data.people}[need[0]][need[1]]

    def describe(self, needs: Iterable[Need]) -> str:
        """Write needs as in the column `needs`: "Jig + 2 Welder"."""
        return " + ".join(f"{n} " * (n > 1) + self.label(need) for need, n in Counter(needs).items())

    def names(self, resources: Iterable[Resource]) -> str:
        """Write resources as in the column `resources`: "Jig 2 + P1"."""
        return " + ".join(self._data.resource_name(*resource) for resource in resources)

    def read(self, cell: str) -> tuple[tuple[Resource, ...], list[str]]:
        """Return the resources that a cell of `resources` names, and the names that the shop does not know.

        A name that exists as written wins, even if it holds a `+` or a comma. A tool of several units that
        is named without a number stands for none of them in particular.
        """
        pieces, found, unknown = re.split("([+,|;])", cell), list[Resource](), list[str]()
        while pieces:
            for length in range(min(len(pieces), 15), 0, -2):
                if (named := self._find("".join(pieces[:length]).strip())) is not None:
                    break
            found += named or ()
            unknown += [pieces[0].strip()] * (named is None)
            pieces = pieces[length + 1 :]
        return tuple(found), unknown

    def unknown(self, name: str) -> str:
        """Say that a name is no person's and no tool's."""
        hint = suggestion(name, (*self._data.people, *self._data.tools))
        return f"{quote(name)} is no person and no unit of a tool.{hint}"

    def _find(self, name: str) -> list[Resource] | None:
        stem, _, number = name.rpartition(" ")
        for label, unit in ((name, None), (name.removeprefix("'"), None), (stem.removeprefix("'"), number)):
            if (place := self._index.get(label, self._index.get(label.casefold()))) is None:
                continue
            owner = self.first_person + place
            units = self.units(owner) if owner >= self.first_tool else 0
            if unit is None:
                return [(owner, 0)] if units <= 1 else []
            if unit.isdecimal() and len(unit) < 10 and 1 <= int(unit) <= units:
                return [(owner, int(unit) - 1)]
        return None if name.strip("-–— ") else []
