"""The data of a flow shop: those of any shop, with its setups, its rule for waiting and its factories."""

from dataclasses import dataclass, field, fields, replace
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...toolboxes.checks import check_switch, check_whole
from ..flexible_shop.data import MAX_OPTIONS
from ..shop.data import ShopData
from ..tables import count, quote
from ..tables.limits import MAX_MACHINES, MAX_NUMBER, check_limit

MAX_SETUP_TIMES = 25_000_000  # families times families times machines


def _empty() -> Any:
    return field(default=())


@dataclass(frozen=True, eq=False)
class FlowShopData(ShopData):
    """A shop in which every job visits machines 0, 1, ... in that order.

    The jobs of one family have the same setups on every machine. One more family, the last, stands for the
    empty line: the setups from it are those of a line's first job, and those to it are 0.
    """

    family: NDArray[np.int32] = _empty()  # by job; empty without setups
    setups: NDArray[np.float64] = _empty()  # by the family before, the family after and the machine
    no_wait: bool = False
    blocking: bool = False
    factories: int = 1

    def __post_init__(self) -> None:
        super().__post_init__()
        jobs, machines = len(self.jobs), len(self.machines)
        if not np.array_equal(self.machine, np.tile(np.arange(machines), jobs)):
            raise ValueError(f"{self.name}: the jobs do not all take one route. Read it as a job shop.")
        check_switch(no_wait=self.no_wait, blocking=self.blocking)
        check_whole(1, factories=self.factories)
        if self.no_wait and self.blocking:
            raise ValueError("Set no_wait or blocking, not both: a job that never waits blocks no machine.")
        if self.factories > jobs:
            raise ValueError(
                f"{self.name}: factories={self.factories} is more than its {count(jobs, 'job')}. "
                f"Set factories to at most {jobs}."
            )
        check_limit(self.name, machines * self.factories, MAX_MACHINES, "machines in all factories")
        check_limit(self.name, len(self.duration) * self.factories, MAX_OPTIONS, "operations times factories")
        for name, kind in (("no_wait", bool), ("blocking", bool), ("factories", int)):
            object.__setattr__(self, name, kind(getattr(self, name)))
        object.__setattr__(self, "family", np.array(self.family, np.int32))
        object.__setattr__(self, "setups", np.array(self.setups, np.float64, order="C"))
        if (self.family.size or self.setups.size) and not self._setups_fit():
            raise ValueError(f'{self.name}: "setups" does not fit the rest of the shop.')

    @classmethod
    def of(cls, shop: ShopData) -> Self:
        """Return a shop's data as a flow shop's."""
        return cls(**{each.name: getattr(shop, each.name) for each in fields(shop)})

    @property
    def has_setups(self) -> bool:
        """Whether the shop was given setups, even if all are 0."""
        return bool(self.family.size)

    @property
    def is_plain(self) -> bool:
        """Whether this is the textbook's flow shop: one line with unlimited buffers and no setups."""
        return not self.variants

    @property
    def variants(self) -> list[str]:
        """The rules that the shop has beyond the textbook's, in words."""
        rules = {"setups": self.has_setups, "no waiting": self.no_wait, "blocking": self.blocking}
        rules[f"{self.factories} factories"] = self.factories > 1
        return [name for name, applies in rules.items() if applies]

    def with_setups(self, family: ArrayLike, between: ArrayLike, first: ArrayLike = 0.0) -> Self:
        """Return the shop with setups.

        Args:
            family: The family of each job, from 0.
            between: The setups by the family before, the family after and the machine.
            first: The setups of a line's first job, by its family and the machine.
        """
        setups = np.pad(np.asarray(between, np.float64), ((0, 1), (0, 1), (0, 0)))
        setups[-1, :-1] = first
        return replace(self, family=np.asarray(family), setups=setups)

    def with_setup_matrices(self, matrices: ArrayLike) -> Self:
        """Return the shop with a matrix of setups from job to job: one for each machine, or one for all."""
        jobs, machines = len(self.jobs), len(self.machines)
        check_setup_size(self.name, jobs, machines)
        try:
            given = np.array(matrices, np.float64)
        except (TypeError, ValueError):
            given = np.empty(0)
        if given.shape not in ((jobs, jobs), (machines, jobs, jobs)):
            raise ValueError(
                f"setups must hold a matrix of {jobs} by {jobs} numbers, from the row's job to the column's: "
                f"one for all machines, or {machines}, one for each."
            )
        times = np.where(np.eye(jobs, dtype=bool), 0.0, np.broadcast_to(given, (machines, jobs, jobs)))
        for machine, before, after in np.argwhere(~((times >= 0) & (times <= MAX_NUMBER)))[:1]:
            time = times[machine, before, after]
            raise ValueError(
                f"The setup from job {quote(self.jobs[before])} to job {quote(self.jobs[after])} on machine "
                f"{quote(self.machines[machine])} is {'missing' if np.isnan(time) else format(time, 'g')}. "
                f"Give a number from 0 to {MAX_NUMBER:g}."
            )
        return self.with_setups(np.arange(jobs), times.transpose(1, 2, 0))

    def _setups_fit(self) -> bool:
        """Kernels check no bounds, so a stored shop that was damaged is refused here."""
        size = len(self.setups) if self.setups.ndim else 0
        return bool(
            self.setups.shape == (size, size, len(self.machines))
            and self.family.shape == (len(self.jobs),)
            and ((self.family >= 0) & (self.family < size - 1)).all()
            and ((self.setups >= 0) & (self.setups <= 2 * MAX_NUMBER)).all()
            and not self.setups[:, -1].any()
        )


def check_setup_size(place: str, families: int, machines: int) -> None:
    """Refuse a table of setups that is too large to hold."""
    check_limit(place, families**2 * machines, MAX_SETUP_TIMES, "setup times (pairs of families by machines)")
