"""Where in objective space one algorithm does better than another."""

from collections.abc import Collection

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap

from ..dominance import Points
from ..instances import choose, one_instance
from ..sources import Source
from .style import INK, Palette, colours_of, plain
from .surfaces import attainment_surface, draw_surface, surface_axes

_MOST_CELLS = 600  # along an axis; finer than that cannot be seen


def plot_attainment_difference(
    data: Source,
    a: str | None = None,
    b: str | None = None,
    *,
    instance: str | None = None,
    evaluations: int | None = None,
    palette: Palette | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Shade each point by how much more often one of two algorithms reaches it, in that one's colour.

    The lines bound what any run and every run reached.

    Args:
        data: Runs as for `as_fronts`.
        a: One algorithm, if the data hold more than two.
        b: The other algorithm.
        instance: The instance to draw, if the data hold several.
        evaluations: Take the fronts as they were after this many evaluations.
        palette: Colours by algorithm, in place of the default ones.
        ax: The Axes to draw in; by default those of a new figure.

    Returns:
        The Axes.
    """
    chosen = one_instance(data, instance, evaluations)
    names = list(chosen.fronts)
    if len(names) < 2:
        raise ValueError('A difference needs two algorithms. Pass {"A": logbooks, "B": logbooks}.')
    if a is None and b is None and len(names) == 2:
        a, b = names
    a = choose("algorithm", a, [name for name in names if name != b])
    b = choose("algorithm", b, [name for name in names if name != a])
    colours = colours_of(chosen.all_algorithms, palette)
    ax, edge = surface_axes(ax, chosen, [a, b])
    runs_a, runs_b = list(chosen.fronts[a].values()), list(chosen.fronts[b].values())
    x, y = (_cell_edges(values) for values in np.vstack([*runs_a, *runs_b, edge - 1e-9, edge]).T)
    difference = attained_share(runs_a, x[:-1], y[:-1]) - attained_share(runs_b, x[:-1], y[:-1])

    shades = LinearSegmentedColormap.from_list("difference", [colours[b], "white", colours[a]], N=21)
    x, y = x * chosen.signs[0], y * chosen.signs[1]
    mesh = ax.pcolormesh(x, y, difference.T, cmap=shades, vmin=-1, vmax=1, rasterized=True)
    for percentile, dashes in ((0, "-"), (100, "--")):
        corners = attainment_surface([*runs_a, *runs_b], percentile)
        draw_surface(ax, corners, edge, chosen.signs, color=INK, linewidth=0.8, linestyle=dashes)
    bar = ax.figure.colorbar(mesh, ax=ax, label="difference in the share of runs")
    bar.set_ticks(
        [-1, -0.5, 0, 0.5, 1], labels=[f"100%\n{plain(b, 16)}", "50%", "0", "50%", f"{plain(a, 16)}\n100%"]
    )
    ax.grid(False)
    return ax


def attained_share(fronts: Collection[Points], x: Points, y: Points) -> Points:
    """For each x and y of a grid, the share of the sorted fronts that dominate or equal that point."""
    reached = np.zeros((len(x), len(y) + 1))
    for front in fronts:
        lowest = np.append(np.inf, front[:, 1])[np.searchsorted(front[:, 0], x, side="right")]
        reached[np.arange(len(x)), np.searchsorted(y, lowest)] += 1
    counts: Points = reached.cumsum(axis=1)[:, :-1]
    return counts / len(fronts)


def _cell_edges(values: Points) -> Points:
    edges = np.unique(values)
    return edges if len(edges) <= _MOST_CELLS else np.linspace(edges[0], edges[-1], _MOST_CELLS)
