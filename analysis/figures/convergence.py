"""Convergence with its spread."""

from matplotlib.axes import Axes
from matplotlib.ticker import EngFormatter, MaxNLocator

from ..convergence import convergence_table
from ..fronts import UNNAMED, algorithms_of, as_history
from ..indicators import IndicatorLike, name_of
from ..instances import rows_of
from ..normalisation import references_by_instance
from ..sources import Source
from .bands import draw_band
from .style import Palette, axes, colours_of, legend, markers_of, size_with_legend, tidy


def plot_convergence(
    data: Source,
    indicator: IndicatorLike = "hypervolume",
    *,
    instance: str | None = None,
    reference: Source = None,
    normalisation: Source = None,
    palette: Palette | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw the median and quartiles of an indicator over the runs, against the evaluations.

    Args:
        data: Runs as for `as_history`.
        indicator: The name of an indicator or an objective, or an `Indicator`.
        instance: The instance to draw, if the data hold several.
        reference: The true front, or `{instance: front}`.
        normalisation: An earlier `normalisation_table`, to measure on its scale.
        palette: Colours by algorithm, in place of the default ones.
        ax: The Axes to draw in; by default those of a new figure.

    Returns:
        The Axes.
    """
    history = as_history(data)
    references = references_by_instance(reference, list(history["instance"].unique()))
    history = rows_of(history, instance)
    reference = {name: references.get(name) for name in history["instance"].unique()}
    table = convergence_table(history, indicator, reference=reference, normalisation=normalisation)
    indicator = name_of(indicator)
    if table.empty:
        raise ValueError(f'The instance has no objective "{indicator}". Choose one of its own.')
    colours, markers = colours_of(algorithms_of(table), palette), markers_of(algorithms_of(table))
    names, title = list(table["algorithm"].unique()), history["instance"].iloc[0]
    ax = axes(ax, *size_with_legend(names))
    lines = {}
    for place, name in enumerate(names):
        runs = table[table["algorithm"] == name]
        look = {"marker": markers[name], "markevery": (place % 6, 6)}
        lines[name] = draw_band(ax, runs["evaluations"], runs[indicator], colour=colours[name], **look)
    ax.xaxis.set_major_locator(MaxNLocator(5, integer=True, steps=[1, 2, 5, 10]))
    ax.xaxis.set_major_formatter("{x:,.0f}" if table["evaluations"].max() < 500_000 else EngFormatter(sep=""))
    if names != [UNNAMED]:
        legend(ax, lines)
    return tidy(ax, x="evaluations", y=indicator, title="" if title == UNNAMED else title)
