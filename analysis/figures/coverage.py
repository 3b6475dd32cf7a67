"""Box plots of the C-metric by instance."""

from itertools import cycle

from matplotlib.axes import Axes

from ..cmetric import Pairing, as_coverage
from ..fronts import UNNAMED
from ..instances import choose
from ..sources import Source
from .boxes import draw_boxes, key, places
from .style import Palette, axes, colours_of, legend, name_ticks, tidy

_HATCHES = ("", "////", "....", "xxxx", "\\\\\\\\", "----", "oo", "||||")


def plot_coverage(
    data: Source,
    *,
    evaluations: int | None = None,
    pairing: Pairing = "run",
    against: str | None = None,
    palette: Palette | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw C(a, b) over the runs, in a's colour, for each instance and ordered pair of algorithms.

    `data` may be a `coverage_table`. `against` keeps the pairs that include this algorithm.
    """
    table = as_coverage(data, evaluations, pairing)
    colours = colours_of(table.attrs["algorithms"], palette)
    names = [name for name in colours if name in {*table["a"].unique(), *table["b"].unique()}]
    if against is not None:
        choose("algorithm", against, names)
        table = table[(table["a"] == against) | (table["b"] == against)]
    samples = dict(iter(table.groupby(["instance", "a", "b"], sort=False)["coverage"]))
    instances = list(table["instance"].unique())
    present = set(zip(table["a"], table["b"], strict=True))
    pairs = [(a, b) for a in names for b in names if (a, b) in present]
    pairs.sort(key=lambda pair: sorted(map(names.index, pair)))  # C(a, b) stands beside C(b, a)
    hatches = dict(zip(names, cycle(_HATCHES if len(pairs) > 2 else [""])))

    width = min(max(6.4, 2.6 + 0.22 * len(instances) * len(pairs)), 13)
    ax = tidy(axes(ax, width, 5.0 if len(instances) == 1 and len(pairs) > 4 else 4.0), y="coverage", grid="y")
    if len(instances) == 1:
        for place, (a, b) in enumerate(pairs):
            draw_boxes(ax, [samples[instances[0], a, b]], [place], colour=colours[a], width=0.5)
        name_ticks(ax, [f"C({a}, {b})" for a, b in pairs], room=int(10 * width))
        tidy(ax, y="coverage", title="" if instances == [UNNAMED] else instances[0], grid="y")
    else:
        offsets, box_width = places(len(pairs))
        for offset, (a, b) in zip(offsets, pairs, strict=True):
            values = [samples.get((instance, a, b), []) for instance in instances]
            positions = [place + offset for place in range(len(instances))]
            draw_boxes(ax, values, positions, colour=colours[a], width=box_width, hatch=hatches[b])
        name_ticks(ax, instances, room=int(7 * width))
        legend(ax, {f"C({a}, {b})": key(colours[a], hatches[b]) for a, b in pairs})
    ax.set(xlim=(-0.5, len(ax.get_xticks()) - 0.5), ylim=(-0.04, 1.04))
    return ax
