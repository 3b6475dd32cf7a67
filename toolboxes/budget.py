"""When a run stops."""

import math
from dataclasses import dataclass

from .checks import check_between, check_whole


@dataclass(frozen=True, kw_only=True)
class Budget:
    """Limits on a run, which stops at the first that it reaches.

    A budget keeps no state, so one serves any number of runs.

    Args:
        evaluations: The most evaluations.
        generations: The most generations after the initial population.
        seconds: The time limit, which leaves out compilation.
        stagnation: The most generations in a row that add nothing to the front.
    """

    evaluations: int | None = None
    generations: int | None = None
    seconds: float | None = None
    stagnation: int | None = None

    def __post_init__(self) -> None:
        if all(limit is None for limit in vars(self).values()):
            raise ValueError("A budget needs a limit: evaluations, generations, seconds or stagnation.")
        for name, least in (("evaluations", 1), ("generations", 0), ("stagnation", 1)):
            if getattr(self, name) is not None:
                check_whole(least, **{name: getattr(self, name)})
        if self.seconds is not None:
            check_between(0.001, math.inf, seconds=self.seconds)
