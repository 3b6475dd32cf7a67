"""The numbers and labels of a flexible shop, with groups, products and quantities worked out."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..tables.limits import MAX_NUMBER, check_limit, check_shop_size

NONE = -1  # in place of an index: no family, no tool, no table; in a rule, any family or every machine
MAX_OPTIONS = 5_000_000
MAX_FAMILIES = 100_000
MAX_CHANGEOVERS = 25_000_000  # for each table of changeovers, the square of the families that meet in it
MAX_TOOLS = 1_000
MAX_TOOL_COUNT = 100  # of a tool that more machines than this can need at once
MAX_WEEKS = 520  # from time 0 to the end of the last downtime, in a shop with shifts


@dataclass(frozen=True, eq=False, kw_only=True)
class FlexibleData:
    """Jobs, their operations, and each operation's options: the machines that can do it.

    Operations are numbered job by job, each after its predecessors, and options operation by operation.
    The reader refuses bad input by its place. Compiled code does not check bounds, so whatever it could
    trip over is refused here once more, for the sake of stored shops that were damaged.
    """

    jobs: tuple[str, ...]
    first: NDArray[np.int32]  # job j owns operations first[j] to first[j + 1] - 1
    release: NDArray[np.float64]
    due: NDArray[np.float64]  # NaN where a job has no due date
    weight: NDArray[np.float64]
    precedences: NDArray[np.int32]  # rows of two jobs: before, after

    operations: tuple[str, ...]  # labels, unique within a job
    quantity: NDArray[np.float64]  # for the foreman's list alone; NaN where there is none
    arcs: NDArray[np.int32]  # rows of two operations of one job, before and after; plain routes have them too
    first_option: NDArray[np.int32]  # operation o owns options first_option[o] to first_option[o + 1] - 1

    machine: NDArray[np.int32]  # by option, as are the next five; no machine twice for one operation
    duration: NDArray[np.float64]  # the run time, with quantity and speed applied
    setup: NDArray[np.float64]
    family: NDArray[np.int32]
    lag: NDArray[np.float64]
    tool: NDArray[np.int32]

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
    pins: NDArray[np.float64]  # rows of operation, start, and end or NaN; such an operation has one option
    # The present plan: rows of operation, machine, start and end, in the order of their starts.
    # A machine that the shop no longer has is numbered from len(machines).
    plan: NDArray[np.float64]
    former_machines: tuple[str, ...] = ()  # the labels of those

    objectives: str | None = None  # those that the source asks for
    name: str = "shop"
    reading: str = ""  # one line that says how the source was understood
    best_known: tuple[tuple[str, float], ...] = ()  # published values, by objective
    warnings: tuple[str, ...] = ()  # what the source holds that may make the plan wrong

    def __post_init__(self) -> None:
        for field, kind in self.__annotations__.items():
            if dtype := {NDArray[np.int32]: np.int32, NDArray[np.float64]: np.float64}.get(kind):
                values: Any = np.array(getattr(self, field), dtype, order="C")
                shape = (-1, _COLUMNS[field]) if field in _COLUMNS else (-1,)
                object.__setattr__(self, field, values.reshape(shape))
        check_shop_size(self.name, len(self.jobs), len(self.machines), len(self.operations))
        check_limit(self.name, len(self.machine), MAX_OPTIONS, "pairs of operation and machine")
        check_limit(self.name, len(self.families), MAX_FAMILIES, "families")
        check_limit(self.name, len(self.tools), MAX_TOOLS, "tools")
        for field, valid in self._soundness().items():
            if not valid:
                raise ValueError(f'{self.name}: "{field}" does not fit the rest of the shop.')

    @property
    def job_of(self) -> NDArray[np.int32]:
        """The job of each operation."""
        return np.repeat(np.arange(len(self.jobs), dtype=np.int32), np.diff(self.first))

    @property
    def operation_of(self) -> NDArray[np.int32]:
        """The operation of each option."""
        return np.repeat(np.arange(len(self.operations), dtype=np.int32), np.diff(self.first_option))

    def _soundness(self) -> dict[str, bool]:
        jobs, operations, options = len(self.jobs), len(self.operations), len(self.machine)
        machines, families, most = len(self.machines), len(self.families), 2 * MAX_NUMBER

        def within(values: Any, least: float, beyond: float, length: int | None = None) -> bool:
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
        }


_COLUMNS = {"precedences": 2, "arcs": 2, "changeovers": 4, "shifts": 3, "downtime": 3, "pins": 3, "plan": 4}
