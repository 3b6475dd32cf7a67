"""A shop's rules as plain Python look-ups, for the code that reads, checks and explains schedules."""

from collections.abc import Sequence
from functools import cached_property, lru_cache

from ..precedence_order import topological_order
from .data import NONE, FlexibleData
from .staffing import Needs
from .working_time import Resource, ShopHours


class Lookup:
    """Finds operations and modes by their labels, and the setup and the transport between two modes."""

    def __init__(self, data: FlexibleData) -> None:
        self.data, self.needs = data, Needs(data)
        self.job_of: list[int] = data.job_of.tolist()
        self.machine: list[int] = data.machine.tolist()
        self.duration: list[float] = data.duration.tolist()
        self.machine_numbers = {name: machine for machine, name in enumerate(data.machines)}
        lots = data.column("lot").clip(min=1).tolist()
        keys = zip((data.jobs[job] for job in self.job_of), data.operations, lots, strict=True)
        self.operations = {key: operation for operation, key in enumerate(keys)}  # by job, label and lot
        self.pins = {int(operation): (start, end) for operation, start, end in data.pins.tolist()}
        self.pinned_resources: dict[int, tuple[Resource, ...]] = dict.fromkeys(self.pins, ())
        for operation, owner, unit in data.pinned_resources.tolist():
            self.pinned_resources[operation] += ((owner, unit),)
        self.has_setups = bool(data.setup.any() or len(data.changeovers))
        self._first, self._operation_of = data.first_option.tolist(), data.operation_of.tolist()
        self._family, self._setup = data.family.tolist(), data.setup.tolist()
        self._labels, self._location = data.column("mode_label").tolist(), data.column("location").tolist()
        self._changeovers = {(int(k), int(a), int(b)): time for k, a, b, time in data.changeovers.tolist()}
        self._transport = {(int(a), int(b)): time for a, b, time in data.transport.tolist()}
        self.hours = lru_cache(maxsize=4)(self._hours)

    def _hours(self, slack: float = 1e-7, *, downtime: bool = True) -> ShopHours:
        return ShopHours(self.data, slack, downtime=downtime)

    def modes(self, operation: int, machine: int | None = None) -> list[int]:
        """Return the modes of an operation, or those that it has on one machine."""
        modes = range(self._first[operation], self._first[operation + 1])
        return [mode for mode in modes if machine in (None, self.machine[mode])]

    def label(self, mode: int) -> str:
        """Return the label of a mode, or "" if it has none."""
        return "" if self._labels[mode] == NONE else self.data.mode_labels[self._labels[mode]]

    def labelled(self, modes: list[int], label: str) -> list[int]:
        """Return those of some modes that have a label. A blank means those without one, or else all."""
        fitting = [mode for mode in modes if self.label(mode) == label]
        folded = label.removeprefix("'").casefold()
        return fitting or [mode for mode in modes if folded in ("", self.label(mode).casefold())]

    def best_met(self, modes: list[int], resources: Sequence[Resource]) -> list[int]:
        """Return those of some modes whose needs fit these resources best, the shortest first."""
        crews = {mode: self.needs.match(mode, resources) for mode in modes}
        fits = {
            mode: (-len(crew.resources), len(self.needs.of(mode)) if resources else bool(crew.unmet))
            for mode, crew in crews.items()
        }
        best = min(fits.values())
        return sorted((mode for mode in modes if fits[mode] == best), key=self.duration.__getitem__)

    def setup(self, machine: int, before: int | None, mode: int) -> float:
        """Return the setup and changeover that a mode needs directly after another, or as the first."""
        if before is not None and len(self.data.lot) and self._step(before) == self._step(mode):
            return 0.0
        old = int(self.data.first_family[machine]) if before is None else self._family[before]
        new, own = self._family[mode], float(self._setup[mode])
        if NONE in (old, new):
            return own
        table = int(self.data.table[machine])
        if old == new:
            return float(self._changeovers.get((table, old, new), 0.0))
        rules = ((table, old, new), (table, old, NONE), (table, NONE, new), (table, NONE, NONE))
        return own + float(next((self._changeovers[key] for key in rules if key in self._changeovers), 0.0))

    def transport(self, source: int, target: int) -> float:
        """Return the time that a job takes from one machine to another."""
        if source == target:
            return 0.0
        return float(self._transport.get((self._location[source], self._location[target]), 0.0))

    @cached_property
    def ranks(self) -> list[int]:
        """For each operation a number that is higher than those of all that it must follow."""
        order = topological_order(len(self.data.jobs), self.data.precedences.tolist())
        turns = {job: turn for turn, job in enumerate(order)}
        return [turns[job] * len(self.job_of) + operation for operation, job in enumerate(self.job_of)]

    def _step(self, mode: int) -> tuple[int, str]:
        """The job and the label of a mode's operation, which all its lots share."""
        operation = self._operation_of[mode]
        return self.job_of[operation], self.data.operations[operation]


lookup = lru_cache(maxsize=1)(Lookup)
