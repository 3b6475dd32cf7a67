"""What a timing rule declares, and the arrays in which kernels find the rules."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ....toolboxes.jit import Floats, Ints
from ....toolboxes.jit.records import Records
from ..data import FlexibleData


class RuleArrays(NamedTuple):
    """A shop's rules as kernels read them. `RuleTables` says how the rows are numbered.

    The last fields are None in a shop that does not use their rule. A step of such a rule takes its field as
    the first argument and returns at once if that is None, and then numba does not compile the rest of it.
    """

    operations: Records
    modes: Records
    machines: Records
    neighbours: Ints  # by arc: each operation's predecessors, and then its successors
    changeovers: Floats
    calendars: Any
    demands: Records
    candidates: Records
    operation_of: Ints  # by node
    pins: Records
    precedence_lags: Any = None
    lots: Any = None
    crews: Any = None
    common_hours: Any = None
    overlap: Any = None
    transport: Any = None
    idle_rates: Any = None


class RuleTables:
    """The columns that the rules add while a shop's arrays are built.

    Pinned operations are never placed: the first operation that would run into one lets it go first. So that
    none is left out, each machine with pins ends on a *closing* operation of no length. These and their modes
    are numbered after the real ones. A last mode for each machine says what it is set up for at the outset.

    `timing` has a row for each operation, and then one for each machine as it is at the outset. A *node* is a
    place in a queue. The rows of `timing` are the nodes of the machines' queues; after them comes one for the
    head of each resource's queue, and then one for each resource that each operation holds.
    """

    def __init__(self, data: FlexibleData) -> None:
        self.data = data
        self.pinned = data.pins[:, 0].astype(int)
        self.closed = np.unique(data.machine[data.first_option[self.pinned]])  # the machines with pins
        closing, machines = np.arange(len(self.closed)), np.arange(len(data.machines), dtype=np.int32)
        self.count = len(data.operations) + len(closing)
        self.rows = self.count + len(machines)
        self.closing = (len(data.machine) + closing).astype(np.int32)  # the modes of the closing operations
        self.operations: dict[str, Any] = {
            "job": self.by_operation(data.job_of, len(data.jobs)),
            "first_mode": np.append(data.first_option[:-1], self.closing),
            "modes": self.by_operation(np.diff(data.first_option), 1),
        }
        self.modes: dict[str, Any] = {
            "duration": self.by_mode(data.duration),
            "operation": np.concatenate((data.operation_of, len(data.operations) + closing, 0 * machines)),
            "machine": np.concatenate((data.machine, self.closed, machines)),
        }
        self.machines: dict[str, Any] = {}
        self.candidates: dict[str, Any] = {}
        self.timing: dict[str, Any] = {}
        self.arrays: dict[str, Any] = {}  # the other fields of `RuleArrays`
        self.shared: dict[str, Any] = {}  # what one rule works out for the rules after it

    def by_operation(self, values: NDArray[Any], fill: float = 0) -> Any:
        """Extend a column of the real operations to the closing ones."""
        return np.pad(values, (0, len(self.closed)), constant_values=fill)

    def by_mode(self, values: NDArray[Any], fill: float = 0) -> Any:
        """Extend a column of the real modes to those that close the machines and those of the outset."""
        return np.pad(values, (0, len(self.closed) + len(self.data.machines)), constant_values=fill)


def all_machines(tables: RuleTables) -> ArrayLike:
    """Declare that a rule's step must run on every machine."""
    return np.arange(len(tables.data.machines))


def no_machines(_: RuleTables) -> ArrayLike:
    """Declare that a rule only delays the moment at which a job is ready for its next operation."""
    return ()


@dataclass(frozen=True, kw_only=True)
class Rule:
    """The declaration of a timing rule. Nothing has a default, so that a new rule must answer each point.

    Attributes:
        is_used: Whether a shop uses the rule. A shop that uses none is *plain*, and has a faster decoder.
        always_compiled: Whether every shop's kernels hold the rule. That is so for the rules that come and go
            from one day to the next, so that a planner does not wait for the compiler again.
        in_graph: Whether the tabu search's graph has all of it that bears on the makespan. If not, that
            search only proposes schedules, and the decoder judges them.
        add_arrays: Adds the rule's columns and arrays to the `RuleTables`.
        machines: The machines on which its step must run. The others only append operations to their queues.
        times: The numbers by which it shifts operations. A bound is rounded up only if all are whole.
        fields: What it adds to each row of a schedule's `timing`, with the first values.
        reads_on_machine: The fields that its step reads of the machine's previous operation.
        reads_in_job: Those that it reads of predecessors. A change in either makes an operation stale.
        adds_up: The fields that count in the objectives or in the violation.
    """

    is_used: Callable[[FlexibleData], object]
    always_compiled: bool
    in_graph: bool
    add_arrays: Callable[[RuleTables], None]
    machines: Callable[[RuleTables], ArrayLike]
    times: Callable[[FlexibleData], Sequence[ArrayLike]]
    fields: Mapping[str, float]
    reads_on_machine: tuple[str, ...]
    reads_in_job: tuple[str, ...]
    adds_up: tuple[str, ...]
