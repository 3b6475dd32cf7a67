"""What a run found, as plain data. Storing, exporting and the report take this."""

from dataclasses import dataclass
from typing import Any

import pandas as pd
from deap.tools import Logbook

from ...problems import Problem
from ...toolboxes import Budget


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Record:
    """The facts of a run. `Result` describes them, and adds what can be done with them."""

    problem: Problem | None
    instance: str
    algorithm: str
    front: pd.DataFrame
    initial: pd.DataFrame
    logbook: Logbook
    settings: dict[str, Any]
    budget: Budget
    seed: int
    evaluations: int
    seconds: float
    stop_reason: str
    infeasibility: str | None
    from_toolbox: bool = False

    @property
    def objectives(self) -> tuple[str, ...]:
        """The names of the objectives."""
        return tuple(self.front.columns[:-1])

    @property
    def maximised(self) -> tuple[str, ...]:
        """The objectives in which more is better, which only a toolbox can have."""
        weights = self.logbook[0]["weights"] if self.from_toolbox else ()
        return tuple(name for name, weight in zip(self.objectives, weights, strict=False) if weight > 0)

    @property
    def feasible(self) -> bool:
        """Whether the front keeps to all constraints."""
        return self.infeasibility is None


def scores(record: Record) -> pd.DataFrame:
    """Return the front's values, without its solutions."""
    return record.front[list(record.objectives)]
