"""The people with their skills and teams, and the tools."""

from typing import Any

import numpy as np

from ...tables import Table, quote
from ...tables.limits import check_limit
from ..data import MAX_PEOPLE, MAX_TOOLS
from . import columns as c
from .cells import Names, counts, members, optional_texts


class Resources:
    """What operations may need beside their machines."""

    def __init__(self, people: Table | None, tools: Table | None) -> None:
        self.people_table, self.tools_table = people, tools
        self.tools, self.units = Names("tool", "tools"), list[int]()
        self.people, self.teams = Names("person", "people"), list[str]()  # by person: their team, or ""
        self.skills, self.has_skill = Names("skill", "skills"), list[tuple[int, int]]()
        if tools is not None:
            check_limit(tools.grid.place, len(tools), MAX_TOOLS, "tools")
            self.tools = Names("tool", "tools", tools.labels(c.TOOL, unique=True))
            self.units = counts(tools, c.COUNT)
        if people is not None:
            self._read_people(people)

    def _read_people(self, table: Table) -> None:
        check_limit(table.grid.place, len(table), MAX_PEOPLE, "people")
        skills, teams = optional_texts(table, c.SKILLS), optional_texts(table, c.TEAM)
        self.people = Names("person", "people", table.labels(c.PERSON, unique=True))
        names = Names("team", "teams")
        self.teams = [team and names.labels[names.add(team)] for team in teams]
        for person, (name, cell) in enumerate(zip(self.people.labels, skills, strict=True)):
            if name in self.tools:
                raise table.error(person, c.PERSON, f"{quote(name)} is a tool too. Rename one of them.")
            own = {self.skills.add(skill) for part in cell.split(" + ") for skill in members(part)}
            self.has_skill += [(person, skill) for skill in sorted(own)]
        table.grid.warn_of_lookalikes(self.skills.labels)
        table.grid.warn_of_lookalikes(names.labels)

    @property
    def fields(self) -> dict[str, Any]:
        """The fields of a `FlexibleData` that hold the people and the tools."""
        return {
            "tools": tuple(self.tools.labels),
            "tool_count": np.minimum(self.units, 2**31 - 1),
            "people": tuple(self.people.labels),
            "teams": tuple(self.teams),
            "skills": tuple(self.skills.labels),
            "has_skill": self.has_skill,
        }
