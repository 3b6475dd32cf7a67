"""A shop's numbers as the cells that a planner would write."""

from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from datetime import datetime
from functools import cached_property
from itertools import groupby
from typing import Any

import numpy as np

from ...tables import to_dates
from ...tables.dates import to_time
from ..data import NONE, FlexibleData


def unless(value: float, default: float) -> float | None:
    """Return a number, or a blank for its default and for NaN."""
    return None if value == default or np.isnan(value) else float(value)


def label(labels: tuple[str, ...], number: float, otherwise: str | None = None) -> str | None:
    """Return the label of a number that may be NONE."""
    return otherwise if number == NONE else labels[int(number)]


class Cells:
    """Writes the moments of one shop, and lists of its machines, people and tools."""

    def __init__(self, data: FlexibleData) -> None:
        self._data, self._labels = data, data.owners
        self._groups = (*data.groups, *data.teams, *[""] * len(data.tools))

    @cached_property
    def _sizes(self) -> Counter[str]:
        """How many owners each name stands for."""
        return Counter(self._groups) + Counter(self._labels)

    def moment(self, time: float) -> datetime | str | float | None:
        """Return a time as a date if the shop has a calendar and the date is exact, and NaN as a blank."""
        start, unit = self._data.start, self._data.time_unit
        if np.isnan(time):
            return None
        if start is not None and unit is not None:
            with suppress(ValueError):  # it lies beyond the year 9999
                date = to_dates([time], start, unit)[0]
                if date.year > 1999 and to_time(date, datetime.fromisoformat(start), unit) == time:
                    return date.isoformat() if date.tzinfo else date
        return float(time)

    def owner_cells(self, owners: list[int]) -> list[dict[str, Any]]:
        """Return the cells that name owners of hours: one row's, unless a machine shares another's name."""
        if NONE in owners:
            return [{}]
        if not self._shares_names:
            return [{"machine": self.names(owners)}]
        data = self._data
        headings = (
            ["machine"] * len(data.machines) + ["person"] * len(data.people) + ["tool"] * len(data.tools)
        )
        return [{heading: self.names(own)} for heading, own in groupby(owners, headings.__getitem__)]

    @cached_property
    def _shares_names(self) -> bool:
        machines = {name.casefold() for name in (*self._data.machines, *self._data.groups)}
        return any(name.casefold() in machines for name in (*self._data.people, *self._data.tools))

    def names(self, owners: Iterable[int], *, by_group: bool = True) -> str:
        """Return a list such as "Saw|Lathes", in which a group or a team stands for all its members."""
        owners = list(owners)
        counts = Counter(self._groups[owner] for owner in owners if by_group)
        whole = {group for group, count in counts.items() if group and count == self._sizes[group] > 1}
        names = (self._groups[k] if self._groups[k] in whole else self._labels[k] for k in owners)
        return "|".join(dict.fromkeys(names))
