"""Several results side by side, each by one point: its objectives, its late jobs and each job's end."""

from collections.abc import Sequence
from functools import cached_property

import pandas as pd

from ...analysis.schedules import kind_of, lateness
from ...problems.tables.wording import count, listing, quote
from .choosing import change
from .result import Result
from .schedules import due_dates
from .terminal import number
from .units import Units


class Scenario:
    """A result under a name, with its chosen point."""

    def __init__(self, name: str, result: Result, point: int) -> None:
        if point not in result.front.index:
            raise ValueError(f"{name} has no point {point}: its front has points 1 to {len(result.front)}.")
        self.name, self.result, self.point = name, result, point
        self.units, self.due = Units.of(result.problem), due_dates(result.problem)
        self.ends = self.late_by = pd.Series(dtype=float)  # by job; the second has only the late ones
        if (
            result.problem is not None
            and kind_of(schedule := result.problem.schedule(self.solution)) == "gantt"
        ):
            self.ends, self.late_by = (
                schedule.groupby("job", sort=False)["end"].max(),
                lateness(schedule, self.due),
            )

    @property
    def solution(self) -> str:
        """The chosen point's solution."""
        return str(self.result.front.at[self.point, "solution"])


class Comparison:
    """Scenarios set against the first of them, in whose time unit all values are given."""

    def __init__(self, scenarios: Sequence[Scenario]) -> None:
        self.scenarios, self.first = scenarios, scenarios[0]
        results = [each.result for each in scenarios]
        self.objectives = [
            name for name in results[0].objectives if all(name in each.objectives for each in results)
        ]
        if not self.objectives and not self._are_shops:
            own = "; ".join(f"{each.name} has {', '.join(each.result.objectives)}" for each in scenarios)
            raise ValueError(f"These results share no objective: {own}. Solve with the same --objectives.")

    def front(self, scenario: Scenario) -> pd.DataFrame:
        """Return a scenario's values of the objectives that all share."""
        units, first = scenario.units, self.first.units
        factor = units.seconds / first.seconds if units.seconds and first.seconds else 1.0
        factors = [factor if units.is_time(name) else 1.0 for name in self.objectives]
        return scenario.result.front[self.objectives] * factors

    def summary(self) -> pd.DataFrame:
        """Return a column of text for each scenario: its point, objectives, late jobs and last end."""
        rows = {"point": [f"{each.point} of {len(each.result.front)}" for each in self.scenarios]}
        for name in self.objectives:
            values = [float(self.front(each)[name][each.point]) for each in self.scenarios]
            rows[self.first.units.heading(name)] = _with_changes(values, name in self.first.result.maximised)
        if self._are_shops and any(each.due for each in self.scenarios):
            rows["late jobs"] = [f"{len(each.late_by)} of {len(each.ends)}" for each in self.scenarios]
        if self._are_shops:
            rows["last job ends"] = [each.units.moment(each.ends.max()) for each in self.scenarios]
        return pd.DataFrame(rows, [each.name for each in self.scenarios]).T.rename_axis("")

    def jobs(self) -> pd.DataFrame:
        """Return a column of text for each scenario: each job's end. Jobs that are late in any come first."""
        if not self._are_shops:
            return pd.DataFrame()
        late = [job for each in self.scenarios for job in each.late_by.sort_values(ascending=False).index]
        jobs = list(dict.fromkeys([*late, *(job for each in self.scenarios for job in each.ends.index)]))
        columns = [(each.name, _ends(each, jobs)) for each in self.scenarios]
        if any(each.due for each in self.scenarios):
            columns.insert(0, ("due", [self._due(job) for job in jobs]))
        table = pd.DataFrame(dict(enumerate(cells for _, cells in columns)), pd.Index(jobs, name="job"))
        return table.set_axis([name for name, _ in columns], axis=1)

    def verdicts(self) -> list[str]:
        """Say which jobs each further scenario saves, and which it makes late."""
        first, sentences = self.first, []
        for other in self.scenarios[1:] if self._are_shops and first.due else ():
            saved = [job for job in first.late_by.index if job in other.ends and job not in other.late_by]
            lost = [job for job in other.late_by.index if job not in first.late_by]
            sentences.append(
                f"Against {first.name}, {other.name} saves {count(len(saved), 'late job')}{_named(saved)} "
                f"and makes {count(len(lost), 'job')} late{_named(lost)}."
            )
        return sentences

    def notes(self) -> list[str]:
        """Name what makes the values less comparable than they look."""
        notes, first = [], self.first
        for each in self.scenarios:
            if not each.result.feasible:
                notes.append(f"{each.name} is infeasible. {each.result.infeasibility}")
            if left := [quote(name) for name in each.result.objectives if name not in self.objectives]:
                notes.append(f"{each.name} also has {' and '.join(left)}, which not all results have.")
            if each.units.date(0) != first.units.date(0) or bool(each.units.seconds) != bool(
                first.units.seconds
            ):
                notes.append(f"{each.name} and {first.name} count time differently: compare their dates.")
            if self._are_shops and (others := set(each.ends.index) ^ set(first.ends.index)):
                notes.append(f"{each.name} and {first.name} differ in {count(len(others), 'job')}.")
            if each.units.has_weights != first.units.has_weights:
                notes.append(f"Only one of {each.name} and {first.name} gives its jobs weights.")
        return notes

    @cached_property
    def _are_shops(self) -> bool:
        return all(len(each.ends) for each in self.scenarios)

    def _due(self, job: str) -> str:
        dates = (each.units.moment(each.due[job]) for each in self.scenarios if job in each.due)
        return " or ".join(dict.fromkeys(dates))


def _with_changes(values: list[float], is_maximised: bool) -> list[str]:
    sign, (first, *others) = -1 if is_maximised else 1, values
    return [number(first), *(f"{number(each)}, {change(sign * first, sign * each)}" for each in others)]


def _ends(scenario: Scenario, jobs: list[str]) -> list[str]:
    units, ends = scenario.units, {job: scenario.units.moment(end) for job, end in scenario.ends.items()}
    ends |= {job: f"{ends[job]}, {units.lateness(late_by)}" for job, late_by in scenario.late_by.items()}
    return [ends.get(job, "not planned") for job in jobs]


def _named(jobs: list[str]) -> str:
    return f" ({listing(jobs)})" if jobs else ""
