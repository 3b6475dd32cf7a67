"""An indicator along a swept parameter."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ..dominance import Points
from ..fronts import UNNAMED, algorithms_of
from ..indicators import SENSES, IndicatorLike, name_of
from ..instances import choose, rows_of
from ..main_effects import level_text, swept_parameters
from ..scores import values_of
from ..sources import Source
from .bands import draw_band
from .style import Palette, axes, colours_of, legend, markers_of, name_ticks, size_with_legend, tidy


def plot_sweep(
    data: Source,
    sweeps: pd.DataFrame,
    parameter: str | None = None,
    *,
    indicator: IndicatorLike = "hypervolume",
    instance: str | None = None,
    evaluations: int | None = None,
    palette: Palette | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw an indicator's median and quartiles against a parameter, a line for each setting of the others.

    Args:
        data: Runs as for `as_fronts`, or an `indicator_table`.
        sweeps: A row for each swept label: `algorithm`, the `base` label that it came from, and a column for
            each parameter.
        parameter: The parameter along the axis, if several were swept.
        indicator: The name of an indicator, an objective or a column, or an `Indicator`.
        instance: The one instance to draw; by default all are pooled.
        evaluations: Take the fronts as they were after this many evaluations.
        palette: Colours by algorithm, in place of the default ones.
        ax: The Axes to draw in; by default those of a new figure.

    Returns:
        The Axes.
    """
    parameter = choose("parameter", parameter, swept_parameters(sweeps))
    table = values_of(data, indicator, evaluations)
    pools = not isinstance(indicator, str) or indicator in SENSES or indicator.endswith("_deviation")
    if instance is not None or not pools:  # the objective values of different instances do not compare
        table = rows_of(table, instance)
    settings = sweeps[sweeps[parameter].notna() & sweeps["algorithm"].isin(table["algorithm"])]
    if settings.empty:
        raise ValueError(f'No run has a label under which "{parameter}" is swept. Check sweeps["algorithm"].')
    lines = _line_names(settings, parameter)
    values = settings[parameter]
    numeric = all(pd.api.types.is_number(value) and not pd.api.types.is_bool(value) for value in values)
    places = values.to_numpy(dtype=float) if numeric else pd.factorize(values.map(level_text))[0]
    runs = table.merge(pd.DataFrame({"algorithm": settings["algorithm"], "line": lines, "x": places}))

    # A line joins several algorithms, so it takes a colour that none of them has.
    names = [*algorithms_of(table), *lines]
    colours, markers = colours_of(names, palette), markers_of(dict.fromkeys(lines))
    ax = axes(ax, *size_with_legend(set(lines)))
    keys = {}
    for name in dict.fromkeys(lines):
        line = runs[runs["line"] == name]
        keys[name] = draw_band(ax, line["x"], line["value"], colour=colours[name], marker=markers[name])
    if numeric:
        _tick_values(ax, np.unique(places))
    else:
        name_ticks(ax, values.map(level_text).unique())
    legend(ax, keys)
    instances = table["instance"].unique()
    title = f"{len(instances)} instances together" if len(instances) > 1 else instances[0]
    return tidy(ax, x=parameter, y=name_of(indicator), title="" if title == UNNAMED else title)


def _line_names(settings: pd.DataFrame, parameter: str) -> list[str]:
    others = [name for name in swept_parameters(settings) if name != parameter]
    return [
        " ".join(
            [str(row["base"]), *(f"{n}={level_text(row[n])}" for n in others if pd.isna(row[n]) is not True)]
        )
        for row in settings.to_dict("records")
    ]


def _tick_values(ax: Axes, values: Points) -> None:
    """Put the ticks on the swept values, unless some lie too close together to be read."""
    if (np.diff(values) > np.ptp(values) / 14).all():
        ax.set_xticks(values, [level_text(value) for value in values])
