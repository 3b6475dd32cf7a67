"""Box plots of an indicator."""

from matplotlib.axes import Axes

from ..fronts import UNNAMED, algorithms_of
from ..groups import Groups, grouped
from ..indicators import IndicatorLike, name_of
from ..instances import rows_of
from ..scores import values_of
from ..sources import Source
from .boxes import draw_boxes, key, places
from .style import Palette, axes, colours_of, legend, name_ticks, tidy


def plot_indicator(
    data: Source,
    indicator: IndicatorLike = "hypervolume",
    *,
    instance: str | None = None,
    groups: Groups | None = None,
    evaluations: int | None = None,
    palette: Palette | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw box plots of an indicator over each algorithm's runs.

    Args:
        data: Runs as for `as_fronts`, or an `indicator_table`.
        indicator: The name of an indicator, an objective or a column, or an `Indicator`.
        instance: The one instance to draw; by default all.
        groups: The group of each instance. A box then holds the runs on all instances of a group.
        evaluations: Take the fronts as they were after this many evaluations.
        palette: Colours by algorithm, in place of the default ones.
        ax: The Axes to draw in; by default those of a new figure.

    Returns:
        The Axes.
    """
    table = values_of(data, indicator, evaluations)
    colours = colours_of(algorithms_of(table), palette)
    table = grouped(table if instance is None else rows_of(table, instance), groups)
    samples = dict(iter(table.groupby(["group", "algorithm"], sort=False)["value"]))
    instances, names = list(table["group"].unique()), list(table["algorithm"].unique())
    width = min(max(6.4, 2.6 + 0.24 * len(instances) * len(names)), 13)
    ax = axes(ax, width, 4.0 if len(names) < 9 else 5.0)
    if len(instances) == 1:
        for place, name in enumerate(names):
            draw_boxes(ax, [samples[instances[0], name]], [place], colour=colours[name], width=0.5)
        name_ticks(ax, names, room=int(10 * width))
    else:
        offsets, box_width = places(len(names))
        for offset, name in zip(offsets, names, strict=True):
            values = [samples.get((each, name), []) for each in instances]
            positions = [place + offset for place in range(len(instances))]
            draw_boxes(ax, values, positions, colour=colours[name], width=box_width)
        name_ticks(ax, instances, room=int(7 * width))
        legend(ax, {name: key(colours[name]) for name in names})
    ax.set_xlim(-0.5, len(ax.get_xticks()) - 0.5)
    title = instances[0] if len(instances) == 1 and instances != [UNNAMED] else ""
    return tidy(ax, y=name_of(indicator), title=title, grid="y")
