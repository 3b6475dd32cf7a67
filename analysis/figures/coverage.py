"""Box plots of the C-metric by instance or group."""

from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ..cmetric import Pairing, as_coverage
from ..fronts import UNNAMED
from ..groups import Groups, grouped
from ..instances import choose
from ..sources import Source
from .boxes import draw_boxes, key, places
from .style import INK, Palette, axes, colours_of, legend, name_ticks, plain, tidy

_HATCHES = ("", "////", "....", "xxxx", "\\\\\\\\", "----", "oo", "||||")
_MOST_TICKS = 30  # instances along the axis
_MOST_BOXES = 48  # side by side
_STRIP = 1.3  # the height of a pair's strip, in which the coverage takes 1

Samples = Mapping[tuple[str, str], Sequence[Any]]  # for each ordered pair, the values at each tick


def plot_coverage(
    data: Source,
    *,
    evaluations: int | None = None,
    pairing: Pairing = "run",
    against: str | None = None,
    groups: Groups | None = None,
    palette: Palette | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw box plots of C(a, b) over the runs, in a's colour, for each instance and ordered pair.

    Where the boxes are too many for one row, each pair of algorithms gets a strip of its own.
    More than 30 instances without `groups` are drawn as one group.

    Args:
        data: Runs as for `as_fronts`, or a `coverage_table`.
        evaluations: Take the fronts as they were after this many evaluations.
        pairing: Which runs are compared, as for `coverage_table`.
        against: Keep only the pairs that include this algorithm.
        groups: The group of each instance. A box then holds the runs on all instances of a group.
        palette: Colours by algorithm, in place of the default ones.
        ax: The Axes to draw in; by default those of a new figure.

    Returns:
        The Axes.
    """
    table = as_coverage(data, evaluations, pairing)
    colours = colours_of(table.attrs["algorithms"], palette)
    names = [name for name in colours if name in {*table["a"].unique(), *table["b"].unique()}]
    if against is not None:
        choose("algorithm", against, names)
        table = table[(table["a"] == against) | (table["b"] == against)]
    instances = table["instance"].unique()
    if groups is None and len(instances) > _MOST_TICKS:
        groups = dict.fromkeys(instances, f"{len(instances)} instances together")
    table = grouped(table, groups)
    ticks = list(table["group"].unique())
    values = dict(iter(table.groupby(["group", "a", "b"], sort=False)["coverage"]))
    present = set(zip(table["a"], table["b"], strict=True))
    pairs = [(a, b) for a in names for b in names if (a, b) in present]
    pairs.sort(key=lambda pair: sorted(map(names.index, pair)))  # C(a, b) stands beside C(b, a)
    samples = {(a, b): [values.get((tick, a, b), []) for tick in ticks] for a, b in pairs}
    if len(ticks) == 1:
        ax = _draw_by_pair(ax, samples, colours, "" if ticks == [UNNAMED] else ticks[0])
    elif len(pairs) <= 2 or len(ticks) * len(pairs) <= _MOST_BOXES:
        ax = _draw_side_by_side(ax, samples, colours, ticks, names)
    else:
        ax = _draw_strips(ax, samples, colours, ticks)
    ax.set_xlim(-0.5, len(ax.get_xticks()) - 0.5)
    return ax


def _draw_by_pair(ax: Axes | None, samples: Samples, colours: Palette, title: str) -> Axes:
    width = min(max(6.4, 2.6 + 0.4 * len(samples)), 13)
    ax = axes(ax, width, 5.0 if len(samples) > 4 else 4.0)
    for place, ((a, _), values) in enumerate(samples.items()):
        draw_boxes(ax, values, [place], colour=colours[a], width=0.5)
    name_ticks(ax, [f"C({a}, {b})" for a, b in samples], room=int(10 * width))
    ax.set_ylim(-0.04, 1.04)
    return tidy(ax, y="coverage", title=title, grid="y")


def _draw_side_by_side(
    ax: Axes | None, samples: Samples, colours: Palette, ticks: list[str], names: list[str]
) -> Axes:
    width = min(max(6.4, 2.6 + 0.22 * len(ticks) * len(samples)), 13)
    ax = axes(ax, width, 4.0)
    hatches = dict(zip(names, cycle(_HATCHES if len(samples) > 2 else [""])))
    offsets, box_width = places(len(samples))
    for offset, ((a, b), values) in zip(offsets, samples.items(), strict=True):
        positions = np.arange(len(ticks)) + offset
        draw_boxes(ax, values, positions, colour=colours[a], width=box_width, hatch=hatches[b])
    name_ticks(ax, ticks, room=int(7 * width))
    legend(ax, {f"C({a}, {b})": key(colours[a], hatches[b]) for a, b in samples})
    ax.set_ylim(-0.04, 1.04)
    return tidy(ax, y="coverage", grid="y")


def _draw_strips(ax: Axes | None, samples: Samples, colours: Palette, ticks: list[str]) -> Axes:
    """Draw C(a, b) beside C(b, a) in one strip for each pair of algorithms, the first on top."""
    strips = list(dict.fromkeys(map(frozenset, samples)))
    width = min(max(6.4, 3.0 + 0.5 * len(ticks)), 13)
    ax = axes(ax, width, min(1.0 + 1.15 * len(strips), 30))
    offsets, box_width = places(2)
    bottoms = _STRIP * np.arange(len(strips))[::-1]
    for strip, bottom in zip(strips, bottoms, strict=True):
        for side, (a, b) in enumerate(pair for pair in samples if set(pair) == strip):
            values = [bottom + np.asarray(each) for each in samples[a, b]]
            positions, hatch = np.arange(len(ticks)) + offsets[side], _HATCHES[side]
            draw_boxes(ax, values, positions, colour=colours[a], width=box_width, hatch=hatch)
            label = plain(f"{('left', 'right')[side]}: C({a}, {b})", 36)
            place = (1.01, bottom + 0.75 - 0.5 * side)
            ax.text(
                *place, label, color=colours[a], size="small", va="center", transform=ax.get_yaxis_transform()
            )
        ax.axhline(bottom - (_STRIP - 1) / 2, color=INK, linewidth=0.6)
    heights = {bottom + share: f"{share:g}" for bottom in bottoms for share in (0, 0.5, 1)}
    ax.set_yticks(list(heights), heights.values(), size="small")
    ax.set_ylim((1 - _STRIP) / 2, bottoms[0] + 1.1)
    name_ticks(ax, ticks, room=int(7 * width))
    return tidy(ax, y="coverage", grid="y")
