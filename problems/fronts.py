"""Solutions and their values as a table."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..toolboxes import Individual
from .problem import Problem


def front_table(problem: Problem, individuals: Sequence[Individual], values: ArrayLike) -> pd.DataFrame:
    """Return a row for each `point`, numbered from 1, with its objectives and its `solution`."""
    points = pd.RangeIndex(1, len(individuals) + 1, name="point")
    matrix = np.array(values, np.float64).reshape(len(individuals), len(problem.objectives))
    table = pd.DataFrame(matrix + 0.0, points, list(problem.objectives))  # adding zero turns -0 into 0
    return table.assign(solution=pd.Series([problem.format(each) for each in individuals], points, "str"))
