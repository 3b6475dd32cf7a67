"""Box plots that keep their colour when every run has the same value.

seaborn 0.13 cannot draw them: its `boxplot` passes an argument that matplotlib 3.11 warns of and 3.13 drops.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.patches import Patch


def box_style(colour: str, hatch: str = "") -> dict[str, Any]:
    """The look of a box and of its key in the legend."""
    return {"facecolor": to_rgba(colour, 0.3), "edgecolor": colour, "hatch": hatch}


def key(colour: str, hatch: str = "") -> Patch:
    """A box for the legend."""
    return Patch(**box_style(colour, hatch))


def draw_boxes(
    ax: Axes, samples: Sequence[Any], positions: Any, *, colour: str, width: float, hatch: str = ""
) -> None:
    """A box for each sample's finite values, with whiskers of at most 1.5 interquartile ranges."""
    values = [np.asarray(sample, dtype=float) for sample in samples]
    ax.boxplot(
        [sample[np.isfinite(sample)] for sample in values],
        positions=positions,
        widths=width,
        manage_ticks=False,
        patch_artist=True,
        boxprops=box_style(colour, hatch),
        medianprops={"color": colour, "linewidth": 2.2, "solid_capstyle": "butt"},
        whiskerprops={"color": colour},
        capprops={"color": colour},
        flierprops={"markeredgecolor": colour, "markersize": 3, "markeredgewidth": 0.7},
    )


def places(count: int) -> tuple[Any, float]:
    """The offsets from a tick at which this many boxes stand side by side, and their width."""
    step = min(0.8 / count, 0.35)
    return (np.arange(count) - (count - 1) / 2) * step, 0.8 * step
