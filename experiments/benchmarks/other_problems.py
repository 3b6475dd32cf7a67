"""The default solver on setup coordination and process sequencing."""

import numpy as np
import pandas as pd

from ...analysis import coverage
from ...problems import ProcessSequencing, SetupCoordination
from .measuring import fronts, table

_MELONI26 = {(shape, 25 - shape) for shape in range(9, 21)}  # the exact front


def run() -> pd.DataFrame:
    """Count the runs that find a known front, and compare with MEFI at equal time."""
    found = fronts(SetupCoordination.load("meloni26"), 1.0, seeds=range(1, 11))
    whole = sum({tuple(point) for point in front.tolist()} == _MELONI26 for front in found)
    plant = ProcessSequencing.load("m10o200")
    pairs = zip(fronts(plant, 5.0), fronts(plant, 5.0, algorithm="mefi"), strict=True)
    covered = float(np.mean([coverage(*pair) for pair in pairs]))
    return table(
        [
            ("meloni26, all twelve points in 1 s", f"{whole} runs of 10", "10 of 10", whole == 10),
            ("m10o200, C(memetic, MEFI) at 5 s each", f"{covered:.3f}", "at least 0.95", covered >= 0.95),
        ]
    )
