"""A problem's numbers as a planner reads them: with units, in hours and minutes, and as days of the week."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any, Self

import numpy as np
import pandas as pd

from ...analysis.durations import duration_text
from ...problems import Problem
from ...problems.planning.shops import is_shop
from ...problems.shop.calendar import to_date_array
from ...problems.tables.dates import SECONDS, unit_name
from .terminal import number

SYMBOLS = {"seconds": "s", "minutes": "min", "hours": "h", "days": "d", "weeks": "wk"}
_WEIGHTED = ("total_flow_time", "total_tardiness", "mean_absolute_deviation")
_TIMES = (*_WEIGHTED, "makespan", "max_tardiness", "total_setup_time", "total_workload", "max_workload")
_COUNTS = {"plan_change": "operations"}
_WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


@dataclass(frozen=True)
class Units:
    """What the numbers of a shop measure. Other problems, and shops with no time unit, have bare numbers."""

    time_unit: str | None = None
    start: str | None = None  # the calendar time of time 0, in ISO format
    has_weights: bool = False  # some job has a weight other than 1

    @classmethod
    def of(cls, problem: Problem | None) -> Self:
        """Return the units of a problem."""
        if not is_shop(problem):
            return cls()
        data: Any = getattr(problem, "data", None)
        time_unit = unit_name(data.time_unit) if data.time_unit else None
        return cls(time_unit, data.start if time_unit else None, bool((data.weight != 1).any()))

    @property
    def seconds(self) -> int:
        """The seconds in a unit of time, or 0 if there is no unit."""
        return SECONDS.get(self.time_unit or "", 0)

    @property
    def symbol(self) -> str:
        """The short name of the time unit, or nothing."""
        return SYMBOLS.get(self.time_unit or "", "")

    def is_time(self, objective: str) -> bool:
        """Tell whether an objective is measured in the time unit."""
        return objective in _TIMES

    def is_weighted(self, objective: str) -> bool:
        """Tell whether the jobs count with unequal weights in an objective."""
        return self.has_weights and objective in _WEIGHTED

    def unit(self, objective: str) -> str:
        """Return the short name of an objective's unit, or nothing."""
        return self.symbol if self.is_time(objective) else _COUNTS.get(objective, "")

    def words(self, objective: str) -> str:
        """Name an objective in words: "weighted total tardiness"."""
        return "weighted " * self.is_weighted(objective) + objective.replace("_", " ")

    def label(self, objective: str) -> str:
        """Name an objective for an axis: "weighted total tardiness (min)"."""
        return self.words(objective) + f" ({self.unit(objective)})" * bool(self.unit(objective))

    def heading(self, objective: str) -> str:
        """Name an objective as options spell it, for the terminal: "total_tardiness (weighted, min)"."""
        notes = ", ".join(filter(None, ("weighted" * self.is_weighted(objective), self.unit(objective))))
        return f"{objective} ({notes})" if notes else objective

    def value(self, objective: str, value: float) -> str:
        """Write an objective's value with its unit."""
        unit = self.unit(objective)
        return f"{number(value)} {unit.removesuffix('s') if value == 1 and len(unit) > 3 else unit}".rstrip()

    def duration(self, time: float) -> str:
        """Write a length of time as "3 h 20 min", or without a time unit as its number."""
        seconds = time * self.seconds
        return duration_text(seconds) if seconds > 0 else f"{number(time)} {self.symbol}".rstrip()

    def lateness(self, late_by: float) -> str:
        """Write "3 h 20 min late", or "on time" for 0."""
        return f"{self.duration(late_by)} late" if late_by > 0 else "on time"

    def date(self, time: float) -> datetime | None:
        """Return a time's date to the second, or None without a calendar."""
        if self.start is None:
            return None
        zero = datetime.fromisoformat(self.start).replace(tzinfo=None, microsecond=0)
        return zero + timedelta(seconds=round(time * self.seconds))

    def dates(self, times: "pd.Series[float]") -> "pd.Series[Any]":
        """Return the dates of a column of times, which may have gaps. The shop must have a calendar."""
        assert self.start
        assert self.time_unit
        dates = to_date_array(np.nan_to_num(times.to_numpy(float)), self.start, self.time_unit)
        return pd.Series(dates, times.index).where(times.notna())

    def moment(self, time: float) -> str:
        """Write a time as "Fri 2027-03-05 11:15", or without a calendar as its number and unit."""
        if (date := self.date(time)) is None:
            return f"{number(time)} {self.symbol}".rstrip()
        return f"{_WEEKDAYS[date.weekday()]} {date.isoformat(' ', 'minutes')}"
