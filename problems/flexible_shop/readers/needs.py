"""The column `needs`: the tools, skills and people that an operation holds at once."""

import re
from collections import Counter
from functools import cache
from typing import Any

import numpy as np

from ....toolboxes.jit import Ints
from ...tables import Table, quote
from ...tables.wording import count, suggestion
from ..data import MAX_CREW, MAX_NEED_PARTS, MAX_TOOL_COUNT, NONE, PERSON, SKILL, TOOL
from . import columns as c
from .cells import is_blank, members
from .resources import Resources

Need = tuple[
    tuple[int, int, int], ...
]  # its parts in order, each as kind, tool or skill or person, and count
_COUNTED = re.compile(r"(\d{1,9})(?: ?[x×*] | ?[×*]| )(.+)", re.IGNORECASE)


class NeedReader:
    """Reads cells such as "Mould 7 + 2 Welder"."""

    def __init__(self, resources: Resources) -> None:
        self._resources = resources
        self._kinds = {TOOL: resources.tools, SKILL: resources.skills, PERSON: resources.people}
        self._skilled = Counter(skill for _, skill in resources.has_skill)

    def by_row(self, table: Table) -> list[Need]:
        """Return the need of each row. A column of skills or people adds to the column `needs`."""
        columns = [self._column(table), table.find(c.LABOUR) if self._resources.people.labels else None]
        parts = [table.parse(j, cache(self._parts)) for j in columns if j is not None]
        if not parts:
            return [()] * len(table)
        merged, needs = cache(self._merged), list[Need]()
        try:
            for each in zip(*parts, strict=True):
                needs.append(merged(sum(each, ())))
        except ValueError as error:
            raise table.error(len(needs), columns[columns[0] is None], str(error)) from None
        return needs

    def _column(self, table: Table) -> int | None:
        """Find the column `needs`. In a shop without tools, a synonym such as "Tool" may head remarks."""
        column = table.find(c.NEEDS)
        if column is None or self._resources.tools_table is not None:
            return column
        heading = table.header[column]
        is_synonym = c.NEEDS.rank(heading, table.grid.options.headings) == 3
        words = {word.strip() for cell in set(table.cells[column]) for word in re.split("[+,;]", cell)}
        if is_synonym and not any(map(self._part, words)):
            table.grid.warn(f'column {quote(heading)} is not used, as there is no table "tools".', heading)
            return None
        return column

    def _parts(self, cell: str) -> Need:
        """Split a cell at + and commas, except where they belong to a name."""
        if is_blank(cell):
            return ()
        if whole := self._part(cell):
            return (whole,)
        if "|" in cell and len(members(cell)) > 1:
            raise ValueError(
                f"{quote(cell)} reads as a choice. Join what is needed at once with +. For a choice, give "
                "each alternative its own row, or give the people a common skill."
            )
        is_list = cell[0] + cell[-1] in ("[]", "()", "{}")
        pieces, parts = re.split("([+,;|])", "+".join(members(cell)) if is_list else cell), []
        while pieces:
            stops = range(min(len(pieces), 9), 0, -2)  # a name may hold up to four of the marks
            found = ((stop, self._part("".join(pieces[:stop]).strip(" '\""))) for stop in stops)
            stop, part = next((each for each in found if each[1]), (1, None))
            if part:
                parts.append(part)
            elif not is_blank(pieces[0].strip()):
                raise self._unknown(pieces[0].strip())
            del pieces[: stop + 1]
        return tuple(parts)

    def _part(self, text: str) -> tuple[int, int, int] | None:
        """Return what a name stands for, with the count before it. A name that exists as written wins."""
        readings = [(text, 1)]
        if match := _COUNTED.fullmatch(text):
            readings += [(name, int(match[1])) for name in (match[2], match[2].removesuffix("s"))]
        for name, number in readings:
            kinds = [kind for kind, names in self._kinds.items() if name in names]
            if kinds[:2] == [TOOL, SKILL]:
                raise ValueError(f"{quote(name)} is both a tool and a skill. Rename one of them.")
            if kinds and not number:
                raise ValueError(f"{quote(text)} asks for none. Give a count from 1, or remove it.")
            if kinds:
                return kinds[0], self._kinds[kinds[0]].place(name), number
        return None

    def _unknown(self, text: str) -> ValueError:
        name = match[2] if (match := _COUNTED.fullmatch(text)) else text
        hint = suggestion(name, [label for names in self._kinds.values() for label in names.labels[:2000]])
        if self._resources.people_table is None:
            fault, way_out = (
                f"tool {quote(name)} is not among the tools",
                'or list "people" with their skills',
            )
        else:
            fault = f"nobody has the skill {quote(name)}, and it is no person or tool"
            way_out = "or to somebody's skills"
        return ValueError(f"{fault}.{hint or f' Add it to the tools, {way_out}.'}")

    def _merged(self, parts: Need) -> Need:
        """Add up equal parts, and refuse a need for more than the shop has."""
        numbers = Counter[tuple[int, int]]()
        for kind, which, number in parts:
            numbers[kind, which] += number
        for (kind, which), number in numbers.items():
            name = quote(self._kinds[kind].labels[which])
            if kind == PERSON and number > 1:
                raise ValueError(f"{name} is one person, and is needed {number} times. Name a skill instead.")
            if kind == SKILL and number > (most := self._skilled[which]):
                raise ValueError(
                    f"this needs {number} people with the skill {name} at once, and only {most} "
                    f"{'has' if most == 1 else 'have'} it. Lower the count, or give more people the skill."
                )
            if kind == TOOL and number > (most := self._resources.units[which]):
                raise ValueError(
                    f"this needs {number} units of {name} at once, and the shop has {count(most, 'unit')}. "
                    "Mend either count."
                )
        if len(numbers) > MAX_NEED_PARTS or numbers.total() > MAX_CREW:
            raise ValueError(
                f"this has {count(len(numbers), 'part')} and {numbers.total()} people and tool units, where "
                f"the limits are {MAX_NEED_PARTS} and {MAX_CREW}. Leave out what is never short."
            )
        return tuple(sorted((*key, number) for key, number in numbers.items()))


def need_fields(needs: list[Need], row: Ints, machine: Ints, resources: Resources) -> dict[str, Any]:
    """Return the fields `tool`, `need` and `needs`, given the need of each row and the row of each mode."""
    numbers: dict[Need, int] = {}
    of_mode = np.array([numbers.setdefault(need, len(numbers)) for need in needs])[row]
    distinct = list(numbers)
    tool, need, rows = np.full(len(distinct), NONE), np.full(len(distinct), NONE), list[tuple[int, ...]]()
    for number, parts in enumerate(distinct):
        if len(parts) == 1 and parts[0][::2] == (TOOL, 1):
            tool[number] = parts[0][1]
        elif parts:
            need[number] = rows[-1][0] + 1 if rows else 0
            rows += [(need[number], *part) for part in parts]
    _check_units(distinct, of_mode, machine, resources)
    people = resources.people_table
    if people is not None and len(people) and all(kind == TOOL for _, kind, _, _ in rows):
        people.grid.warn(
            'the people change nothing, as no operation names a skill or a person in a column "needs".',
            people.grid.name,
        )
    return {"tool": tool[of_mode], "need": need[of_mode], "needs": rows}


def _check_units(needs: list[Need], of_mode: Ints, machine: Ints, resources: Resources) -> None:
    """Refuse a tool with too many units to keep apart, unless the machines can never need them all."""
    for tool, units in enumerate(resources.units):
        if units <= MAX_TOOL_COUNT or resources.tools_table is None:
            continue
        held = np.array([sum(part[2] for part in need if part[:2] == (TOOL, tool)) for need in needs])
        most = np.zeros(machine.max() + 1, int)
        np.maximum.at(most, machine, held[of_mode])
        if units < most.sum():
            raise resources.tools_table.error(
                tool, c.COUNT, f"a tool that can run short may have {MAX_TOOL_COUNT} units at most. Split it."
            )
