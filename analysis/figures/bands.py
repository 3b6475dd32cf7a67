"""A median line within the band of the middle half of the runs."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D


def draw_band(ax: Axes, x: "pd.Series[Any]", y: "pd.Series[Any]", *, colour: str, **look: Any) -> Line2D:
    """Draw the median of y at each x, and shade between its quartiles. Infinite values leave a gap."""
    runs = y.groupby(x.to_numpy())
    # Quartiles that are values of runs: interpolating towards an infinite one would give NaN.
    curves = [runs.quantile(0.25, "lower"), runs.median(), runs.quantile(0.75, "higher")]
    low, median, high = (curve.where(np.isfinite(curve)) for curve in curves)
    ax.fill_between(median.index, low, high, color=colour, alpha=0.16, linewidth=0)
    look = look if len(median) > 1 else look | {"marker": look.get("marker", "o"), "markevery": None}
    return ax.plot(median.index, median, color=colour, markersize=4.5, **look)[0]
