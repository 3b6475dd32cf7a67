"""What all shops have in common, be their times crisp or fuzzy."""

from typing import Any

from ..plain import plain_fields
from ..problem import Problem, Solution


class JobsOnMachines(Problem):
    """A problem whose `data` is a dataclass with the labels of its `jobs` and `machines`."""

    data: Any

    @property
    def jobs(self) -> tuple[str, ...]:
        """The labels of the jobs."""
        return tuple(self.data.jobs)

    @property
    def machines(self) -> tuple[str, ...]:
        """The labels of the machines."""
        return tuple(self.data.machines)

    def describe(self, solution: Solution | None = None) -> dict[str, Any]:
        """Return the numbers of jobs and machines, and a solution's values."""
        return {"jobs": len(self.jobs), "machines": len(self.machines), **super().describe(solution)}

    def state(self) -> dict[str, Any]:
        """Return the shop's data as JSON can hold them."""
        return plain_fields(self.data)
