"""What all shops have in common, be their times crisp or fuzzy."""

from typing import Any

import pandas as pd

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

    def kept_columns(self) -> pd.DataFrame:
        """Return the columns that were carried through from the source, such as the customer.

        Returns:
            A row for each operation, in the order of a schedule's rows, and a column of text for each kept
            heading of the jobs or the operations. There are no columns if nothing was kept.
        """
        data = self.data
        operations = data.first[-1] if hasattr(data, "first") else len(data.jobs) * len(data.machines)
        return pd.DataFrame(dict(data.kept), index=pd.RangeIndex(operations), dtype="str")

    def describe(self, solution: Solution | None = None) -> dict[str, Any]:
        """Return the numbers of jobs and machines, and a solution's values."""
        return {"jobs": len(self.jobs), "machines": len(self.machines), **super().describe(solution)}

    def state(self) -> dict[str, Any]:
        """Return the shop's data as JSON can hold them."""
        return plain_fields(self.data)
