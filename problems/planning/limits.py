"""What no schedule of a shop can do."""

import numpy as np
import pandas as pd

from ..flexible_shop.engine.bounds import lower_bound
from ..flexible_shop.engine.paths import longest_paths
from ..problem import Problem
from .shops import data_of, is_late


def makespan_bound(shop: Problem) -> float:
    """Compute a lower bound on the makespan, from the jobs' longest paths and the machines' loads.

    Args:
        shop: A flexible shop, a job shop or a flow shop.

    Returns:
        A makespan that no schedule can beat.
    """
    return lower_bound(data_of(shop))


def late_anyway(shop: Problem) -> pd.DataFrame:
    """Find the jobs that would be late even in an empty shop.

    Args:
        shop: A flexible shop, a job shop or a flow shop.

    Returns:
        A table of `job`, `earliest_end` and `due`.
    """
    data = data_of(shop)
    ends = np.maximum.reduceat(longest_paths(data).ends, data.first[:-1])
    table = pd.DataFrame({"job": data.jobs, "earliest_end": ends, "due": data.due})
    return table[is_late(ends, data.due)].reset_index(drop=True)
