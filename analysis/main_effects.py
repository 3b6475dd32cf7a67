"""Taguchi's main effects of the swept settings: how good each level is, averaged over the other settings."""

from typing import Any, Literal

import numpy as np
import pandas as pd

from .indicators import IndicatorLike, name_of
from .instances import choose
from .scores import scores
from .sources import Source

Statistic = Literal["mean", "signal_to_noise"]


def main_effects_table(
    data: Source,
    sweeps: pd.DataFrame,
    indicator: IndicatorLike = "hypervolume",
    *,
    base: str | None = None,
    by: Statistic = "mean",
    evaluations: int | None = None,
) -> pd.DataFrame:
    """Make Taguchi's response table of a sweep, whether it ran in full or as an orthogonal array.

    All runs on all instances count, so take an indicator that compares across instances.

    Args:
        data: Runs as for `as_fronts`, or an `indicator_table`.
        sweeps: A row for each swept label: `algorithm`, the `base` label that it came from, and a column for
            each parameter. A study's result has this table as `sweeps`.
        indicator: The name of an indicator, an objective or a column, or an `Indicator`.
        base: The algorithm whose sweep to take, if several were swept.
        by: Whether the "mean" or the "signal_to_noise" ratio decides `best`, `delta` and `rank`.
        evaluations: Take the fronts as they were after this many evaluations.

    Returns:
        A row for each `level` of each `parameter`, with the indicator's `mean`, its `signal_to_noise` ratio
        in decibels (more is better), and whether it is the `best` level. `delta` is the gap between the
        parameter's best and worst level, and `rank` is 1 for the parameter with the largest gap.
    """
    choose("statistic", by, ["mean", "signal_to_noise"])
    if not swept_parameters(sweeps):
        raise ValueError("Nothing was swept. Give an algorithm a list of values for a setting.")
    runs = scores(data, indicator, evaluations)
    sweeps = sweeps[sweeps["base"] == choose("base", base, list(sweeps["base"].unique()))]
    if lacking := [name for name in sweeps["algorithm"] if name not in set(runs["algorithm"])]:
        raise ValueError(
            f'"{lacking[0]}" has no runs, and main effects need every combination of the design.'
        )
    is_maximised = runs.attrs["sense"] == "maximise"
    with np.errstate(divide="ignore"):
        squares = runs["value"].astype(float) ** (-2 if is_maximised else 2)
        ratios = -10 * np.log10(squares.groupby(runs["algorithm"]).mean())
    trials = pd.DataFrame({"mean": runs.groupby("algorithm")["value"].mean(), "signal_to_noise": ratios})
    trials = trials.loc[sweeps["algorithm"]]
    parts = []
    for parameter in swept_parameters(sweeps):
        values = {level_text(value): _whole(value) for value in sweeps[parameter].tolist()}
        levels = trials.groupby(sweeps[parameter].map(level_text).to_numpy(), sort=False).mean()
        levels.index = pd.Index([values[text] for text in levels.index], dtype=object)
        if all(isinstance(level, int | float) for level in levels.index):
            levels = levels.sort_index()
        merit = levels[by] * (1 if is_maximised or by == "signal_to_noise" else -1)
        levels = levels.assign(best=merit == merit.max(), delta=merit.max() - merit.min())
        parts.append(
            levels.assign(parameter=parameter, level=pd.Series(levels.index, levels.index, dtype=object))
        )
    table = pd.concat(parts, ignore_index=True)[["parameter", "level", *trials.columns, "best", "delta"]]
    table["rank"] = table["delta"].rank(method="dense", ascending=False, na_option="bottom").astype(int)
    table.attrs = {"indicator": name_of(indicator), "overall": float(trials[by].mean())}
    return table


def _whole(value: Any) -> Any:
    """Undo what a gap in its column does to a whole number."""
    return int(value) if isinstance(value, float) and value.is_integer() else value


def swept_parameters(sweeps: pd.DataFrame) -> list[str]:
    """List the parameters of a table of sweeps."""
    if not {"algorithm", "base"} <= set(sweeps.columns):
        raise ValueError(
            "sweeps: a column is missing. Give it `algorithm`, `base` and one for each parameter."
        )
    return [
        name for name in sweeps.columns if name not in ("algorithm", "base") and sweeps[name].notna().any()
    ]


def level_text(value: Any) -> str:
    """Write the value of a setting, a whole number without a decimal point."""
    return f"{value:.12g}" if isinstance(value, float) else str(value)
