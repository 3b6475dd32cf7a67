"""Box plots of an indicator."""

from matplotlib.axes import Axes

from ..fronts import UNNAMED, algorithms_of
from ..indicators import scores
from ..instances import rows_of
from ..sources import Source
from .boxes import draw_boxes, key, places
from .style import Palette, axes, colours_of, legend, name_ticks, tidy


def plot_indicator(
    data: Source,
    indicator: str = "hypervolume",
    *,
    instance: str | None = None,
    evaluations: int | None = None,
    palette: Palette | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw an indicator, or an objective's best value, over each algorithm's runs on one or all instances.

    `data` may be an `indicator_table`.
    """
    table = scores(data, indicator, evaluations)
    colours = colours_of(algorithms_of(table), palette)
    table = table if instance is None else rows_of(table, instance)
    samples = dict(iter(table.groupby(["instance", "algorithm"], sort=False)["value"]))
    instances, names = list(table["instance"].unique()), list(table["algorithm"].unique())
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
    return tidy(ax, y=indicator, title=title, grid="y")
