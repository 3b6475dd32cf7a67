"""The numbers and labels of a flexible shop, with groups, products and quantities worked out."""

from dataclasses import dataclass, field, fields, replace
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from ..tables.limits import MAX_NUMBER, check_limit, check_shop_size

NONE = -1  # in place of an index: no family, no tool, no table; in a rule, any family or every machine
MAX_OPTIONS = 5_000_000
MAX_FAMILIES = 100_000
MAX_CHANGEOVERS = 25_000_000  # for each table of changeovers, the square of the families that meet in it
MAX_TOOLS = 1_000
MAX_TOOL_COUNT = 100  # of a tool that more machines than this can need at once
MAX_PEOPLE = 2_000
MAX_NEED_PARTS = 8  # the parts of one `needs`
MAX_CREW = 32  # the people and tool units that one operation holds at once
MAX_LOCATIONS = 2_000  # machines or groups with transport times of their own
MAX_WEEKS = 520  # from time 0 to the end of the last downtime, in a shop with shifts

TOOL, SKILL, PERSON = range(3)  # the kinds of a part of `needs`
WEEKLY_SHIFT, DATED_SHIFT, WEEKLY_BREAK, DOWNTIME = range(4)  # the kinds of a row of `hours`


class Hours(NamedTuple):
    """The rows of from and to that apply to one machine, one person, or one unit of a tool.

    It is there in its weekly and dated shifts, except in its breaks and its downtime. Weekly rows begin
    within a week of time 0, and repeat in both directions.
    """

    has_shifts: bool  # if not, it is there at all times outside its breaks and its downtime
    weekly: NDArray[np.float64]
    dated: NDArray[np.float64]
    breaks: NDArray[np.float64]
    downtime: NDArray[np.float64]


def _optional(by: str, default: float) -> Any:
    """Declare a column that has a value for each row of the field `by`, or is empty if all are `default`."""
    return field(default=(), metadata={"by": by, "default": default})


def _no_rows() -> Any:
    return field(default=())


@dataclass(frozen=True, eq=False, kw_only=True)
class FlexibleData:
    """Jobs, their operations, and each operation's modes: the ways to do it, each on one machine.

    Operations are numbered job by job, each after its predecessors, and modes operation by operation.
    Stored results fix the names of the fields, which is why the first mode is called `first_option`.
    An *owner* of hours is a machine, a person or a tool, numbered together in that order.
    The reader refuses bad input by its place. Compiled code does not check bounds, so whatever it could
    trip over is refused here once more, for the sake of stored shops that were damaged.
    """

    jobs: tuple[str, ...]
    first: NDArray[np.int32]  # job j owns operations first[j] to first[j + 1] - 1
    release: NDArray[np.float64]
    due: NDArray[np.float64]  # NaN where a job has no due date
    weight: NDArray[np.float64]
    precedences: NDArray[np.int32]  # rows of two jobs: before, after

    operations: tuple[str, ...]  # labels, unique within a job and a lot
    quantity: NDArray[np.float64]  # for the foreman's list alone; NaN where there is none
    arcs: NDArray[np.int32]  # rows of two operations of one job, before and after; plain routes have them too
    first_option: NDArray[np.int32]  # operation o owns modes first_option[o] to first_option[o + 1] - 1

    machine: NDArray[np.int32]  # by mode, as are the next five
    duration: NDArray[np.float64]  # the run time, with quantity and speed applied
    setup: NDArray[np.float64]
    family: NDArray[np.int32]
    lag: NDArray[np.float64]
    tool: NDArray[np.int32]  # if one unit of one tool is all that the mode needs; otherwise see `need`

    machines: tuple[str, ...]
    groups: tuple[str, ...]  # by machine: its work centre, or ""
    rate: NDArray[np.float64]
    first_family: NDArray[np.int32]  # by machine: what it is set up for at time 0
    table: NDArray[np.int32]  # by machine: its table of changeovers
    families: tuple[str, ...]
    changeovers: NDArray[np.float64]  # rows of table, from, to and time; a family of NONE is `*`
    tools: tuple[str, ...]
    tool_count: NDArray[np.int32]

    # Rows of machine, from and to. A shift begins within a week of time 0, may end after that, and comes
    # back every week, also before time 0. Rows may overlap. A machine with no shift always works.
    shifts: NDArray[np.float64]
    downtime: NDArray[np.float64]  # the machine may be NONE, for all
    start: str | None = None  # the calendar time of time 0, in ISO format
    time_unit: str | None = None

    now: float = 0.0
    pins: NDArray[np.float64]  # rows of operation, start, and end or NaN; such an operation has one mode
    # The present plan: rows of operation, machine, start and end, in the order of their starts.
    # A machine that the shop no longer has is numbered from len(machines).
    plan: NDArray[np.float64]
    former_machines: tuple[str, ...] = ()  # the labels of those
    amends_plan: bool = False  # whether, beside the pins, what a present plan began before now has run

    # The further rules. `column` returns an optional column at its full length.
    lot: NDArray[np.int32] = _optional("operations", 0)  # from 1; each lot has its own copy of the route
    operation_release: NDArray[np.float64] = _optional("operations", 0.0)  # holds beside its job's release
    precedence_lag: NDArray[np.float64] = _optional("precedences", 0.0)
    mode_labels: tuple[str, ...] = ()
    mode_label: NDArray[np.int32] = _optional("machine", NONE)  # by mode, as are the next four
    mode_rate: NDArray[np.float64] = _optional("machine", np.nan)  # NaN where the machine's rate holds
    transfer: NDArray[np.float64] = _optional("machine", 1.0)  # the share of the run that successors await
    uninterrupted: NDArray[np.int32] = _optional("machine", 0)  # 1 if the run may not pause
    need: NDArray[np.int32] = _optional("machine", NONE)  # its number in `needs`; its `tool` is then NONE
    needs: NDArray[np.int32] = _no_rows()  # rows of need, kind, tool or skill or person, and count
    people: tuple[str, ...] = ()
    teams: tuple[str, ...] = ()  # by person: their team, or ""
    skills: tuple[str, ...] = ()
    has_skill: NDArray[np.int32] = _no_rows()  # rows of person and skill
    # Rows of kind, owner, from, to and count, for all that `shifts` and `downtime` cannot say. Only a break
    # or downtime may have the owner NONE, for all. A tool's shift holds for its units 1 to count.
    hours: NDArray[np.float64] = _no_rows()
    pinned_resources: NDArray[np.int32] = _no_rows()  # rows of pinned operation, owner, and unit from 0
    idle_rate: NDArray[np.float64] = _optional("machines", 0.0)
    location: NDArray[np.int32] = _optional("machines", 0)  # shared by machines with equal transport times
    transport: NDArray[np.float64] = _no_rows()  # rows of from and to, both locations, and time

    objectives: str | None = None  # those that the source asks for
    name: str = "shop"
    reading: str = ""  # one line that says how the source was understood
    day_first: bool | None = None  # how the source writes dates, for reading its plans alike
    best_known: tuple[tuple[str, float], ...] = ()  # published values, by objective
    warnings: tuple[str, ...] = ()  # what the source holds that may make the plan wrong
    kept: tuple[tuple[str, tuple[str, ...]], ...] = ()  # headings, each with a text for each operation

    def __post_init__(self) -> None:
        for each in fields(self):
            if dtype := _TYPES.get(each.type):
                values: Any = np.array(getattr(self, each.name), dtype, order="C")
                values = values.reshape((-1, _COLUMNS[each.name]) if each.name in _COLUMNS else (-1,))
                default = each.metadata.get("default")
                if default is not None and np.isclose(values, default, 0, 0, equal_nan=True).all():
                    values = values[:0]
                object.__setattr__(self, each.name, values)
        check_shop_size(self.name, len(self.jobs), len(self.machines), len(self.operations))
        check_limit(self.name, len(self.machine), MAX_OPTIONS, "pairs of operation and machine")
        check_limit(self.name, len(self.families), MAX_FAMILIES, "families")
        check_limit(self.name, len(self.tools), MAX_TOOLS, "tools")
        check_limit(self.name, len(self.people), MAX_PEOPLE, "people")
        for name, valid in self._soundness().items():
            if not valid:
                raise ValueError(f'{self.name}: "{name}" does not fit the rest of the shop.')

    @property
    def job_of(self) -> NDArray[np.int32]:
        """The job of each operation."""
        return np.repeat(np.arange(len(self.jobs), dtype=np.int32), np.diff(self.first))

    @property
    def operation_of(self) -> NDArray[np.int32]:
        """The operation of each mode."""
        return np.repeat(np.arange(len(self.operations), dtype=np.int32), np.diff(self.first_option))

    @property
    def is_pinned(self) -> NDArray[np.bool_]:
        """Whether each operation is pinned."""
        return np.isin(np.arange(len(self.operations)), self.pins[:, 0])

    @property
    def owners(self) -> tuple[str, ...]:
        """The labels of the machines, the people and the tools."""
        return (*self.machines, *self.people, *self.tools)

    @property
    def names_resources(self) -> bool:
        """Whether schedules say which people and which units of tools each operation holds."""
        return bool(self.people or len(self.need) or (self.hours[:, 1] >= len(self.machines)).any())

    @property
    def roster_end(self) -> float:
        """The end of the last shift, if all shifts are dated; otherwise infinity."""
        dated = self.hours[self.hours[:, 0] == DATED_SHIFT, 3]
        weekly = len(self.shifts) or (self.hours[:, 0] == WEEKLY_SHIFT).any()
        return float(dated.max()) if len(dated) and not weekly else np.inf

    def column(self, name: str) -> Any:
        """Return an optional column at its full length."""
        values, declared = getattr(self, name), self.__dataclass_fields__[name].metadata
        count = len(getattr(self, declared["by"]))
        return values if len(values) else np.full(count, declared["default"], values.dtype)

    def resource_name(self, owner: int, unit: int = 0) -> str:
        """Return the label of a person, or of a tool with the number of its unit if it has several."""
        person, tool = owner - len(self.machines), owner - len(self.machines) - len(self.people)
        if tool < 0:
            return self.people[person]
        return f"{self.tools[tool]} {unit + 1}" if self.tool_count[tool] > 1 else self.tools[tool]

    def hours_of(self, owner: int, unit: int = 0) -> Hours:
        """Return the hours of a machine, of a person, or of a tool's unit, which counts from 0.

        Dated shifts add hours, so they do nothing for an owner that is always there, unless they are the
        shop's whole roster. After the end of a roster all count as present, so that a plan that outruns it
        can still be timed; such a plan is infeasible.
        """
        rows = self.hours[(self.hours[:, 1] == owner) | (self.hours[:, 1] == NONE)]
        counted = (rows[:, 4] > unit) | (owner < len(self.machines) + len(self.people))
        kind, spans = rows[:, 0], rows[:, 2:4]
        weekly = self.shifts[self.shifts[:, 0] == owner, 1:]
        downtime = self.downtime[(self.downtime[:, 0] == owner) | (self.downtime[:, 0] == NONE), 1:]
        is_rostered = (kind == DATED_SHIFT).any() and self.roster_end < np.inf
        has_shifts = bool(len(weekly) or (kind == WEEKLY_SHIFT).any() or is_rostered)
        return Hours(
            has_shifts,
            weekly=np.concatenate((weekly, spans[(kind == WEEKLY_SHIFT) & counted])),
            dated=spans[(kind == DATED_SHIFT) & counted & has_shifts],
            breaks=spans[kind == WEEKLY_BREAK],
            downtime=np.concatenate((downtime, spans[kind == DOWNTIME])),
        )

    def with_modes(self, kept: NDArray[np.bool_], **changes: Any) -> Self:
        """Return the shop with only the marked modes. Changed columns by mode still have all their rows."""
        names = ["machine", "duration", "setup", "family", "lag", "tool"]
        names += [each.name for each in fields(self) if each.metadata.get("by") == "machine"]
        columns = {name: changes.pop(name, getattr(self, name)) for name in names}
        changes |= {name: values[kept] for name, values in columns.items() if len(values)}
        return replace(self, first_option=np.append(0, np.cumsum(kept))[self.first_option], **changes)

    def _soundness(self) -> dict[str, bool]:
        jobs, operations, options = len(self.jobs), len(self.operations), len(self.machine)
        machines, families, most = len(self.machines), len(self.families), 2 * MAX_NUMBER
        named, owners = np.array([len(self.tools), len(self.skills), len(self.people)]), len(self.owners)
        weekly = np.isin(self.hours[:, 0], (WEEKLY_SHIFT, WEEKLY_BREAK))
        units = np.append(np.ones(len(self.people), int), self.tool_count)

        def within(values: Any, least: float, beyond: Any, length: int | None = None) -> bool:
            return length in (None, len(values)) and bool(np.all((values >= least) & (values < beyond)))

        def parts(first: Any, count: int, total: int) -> bool:
            return within(np.diff(first), 1, total + 1, count) and first[0] == 0 and first[-1] == total > 0

        return {
            "first": parts(self.first, jobs, operations),
            "first_option": parts(self.first_option, operations, options),
            **{name: within(getattr(self, name), 0, most, jobs) for name in ("release", "weight")},
            **{name: within(getattr(self, name), 0, most, options) for name in ("duration", "setup", "lag")},
            "due": within(np.nan_to_num(self.due), -most, most, jobs),
            "precedences": within(self.precedences, 0, jobs),
            "arcs": within(self.arcs, 0, operations) and within(np.diff(self.arcs), 1, operations),
            "machine": within(self.machine, 0, machines),
            "family": within(self.family, NONE, families, options),
            "tool": within(self.tool, NONE, len(self.tools), options),
            "tool_count": within(self.tool_count, 1, most, len(self.tools)),
            "rate": within(self.rate, 0, most, machines),
            "first_family": within(self.first_family, NONE, families, machines),
            "table": within(self.table, NONE, most, machines),
            "changeovers": within(self.changeovers[:, 1:3], NONE, families)
            and within(self.changeovers[:, 3], 0, most),
            "shifts": within(self.shifts[:, 0], 0, machines)
            and within(np.diff(self.shifts[:, 1:]), 1e-9, most)
            and (self.time_unit is not None or not len(self.shifts)),
            "downtime": within(self.downtime[:, 0], NONE, machines)
            and within(self.downtime[:, 1:], -most, most),
            "now": 0 <= self.now < most,
            "pins": within(self.pins[:, 0], 0, operations) and within(self.pins[:, 1], -most, most),
            "plan": within(self.plan[:, 0], 0, operations) and within(self.plan[:, 1], 0, most),
            "lot": within(self.column("lot"), 0, most, operations),
            "operation_release": within(self.column("operation_release"), 0, most, operations),
            "precedence_lag": within(self.column("precedence_lag"), 0, most, len(self.precedences)),
            "mode_label": within(self.column("mode_label"), NONE, len(self.mode_labels), options),
            "mode_rate": within(np.nan_to_num(self.column("mode_rate")), 0, most, options),
            "transfer": within(-self.column("transfer"), -1, 0, options),
            "uninterrupted": within(self.column("uninterrupted"), 0, 2, options),
            "need": within(self.column("need"), NONE, self.needs[:, 0].max(initial=NONE) + 1, options),
            "needs": within(self.needs[:, 0], 0, len(self.needs))
            and within(self.needs[:, 1], 0, len(named))
            and within(self.needs[:, 2], 0, named[self.needs[:, 1]])
            and within(self.needs[:, 3], 1, MAX_CREW + 1),
            "teams": len(self.teams) == len(self.people),
            "has_skill": within(self.has_skill, 0, named[[PERSON, SKILL]]),
            "hours": within(self.hours[:, 0], 0, DOWNTIME + 1)
            and within(self.hours[:, 1], NONE, owners)
            and within(self.hours[:, 2:], -most, most)
            and (self.time_unit is not None or not weekly.any()),
            "pinned_resources": bool(np.isin(self.pinned_resources[:, 0], self.pins[:, 0]).all())
            and within(self.pinned_resources[:, 1], machines, owners)
            and within(self.pinned_resources[:, 2], 0, units[self.pinned_resources[:, 1] - machines]),
            "idle_rate": within(self.column("idle_rate"), 0, most, machines),
            "location": within(self.column("location"), 0, MAX_LOCATIONS, machines),
            "transport": within(self.transport[:, :2], 0, self.location.max(initial=0) + 1)
            and within(self.transport[:, 2], 0, most),
        }


_COLUMNS = {"precedences": 2, "arcs": 2, "changeovers": 4, "shifts": 3, "downtime": 3, "pins": 3, "plan": 4}
_COLUMNS |= {"needs": 4, "has_skill": 2, "hours": 5, "pinned_resources": 3, "transport": 3}
_TYPES: dict[Any, Any] = {NDArray[np.int32]: np.int32, NDArray[np.float64]: np.float64}
