"""What pictures and reports read off a schedule. Nothing here needs matplotlib."""

import colorsys
import re
import zlib
from collections.abc import Container, Iterable, Mapping
from itertools import product
from typing import Any

import pandas as pd

CORNERS = "abcd"  # of a trapezoid
COLUMNS = {
    "gantt": ("job", "machine", "start", "end"),
    "fuzzy": (
        "job",
        "machine",
        *(f"{side}_{each}" for side in ("start", "end") for each in CORNERS),
        "height",
    ),
    "loads": ("part", "machine", "workload", "capacity"),
    "batches": ("position", "batch", "quantity"),
}
TIMES = ("setup_start", "start", "end", "leave")  # with a calendar, each has a column of dates too
LATE = "#B3001B"
SETUP = "#4A5560"
BLOCKED = "#E08A00"
CLOSED = "#E3E6EA"
DOWN = "#6B4A00"

_LABELS = ("job", "machine", "part", "batch")
_ON_TIME = 1e-11  # 0.1 + 0.2 ends after 0.3 in floating point, and that job is not late


def kind_of(schedule: pd.DataFrame) -> str | None:
    """Name the picture that suits a schedule's columns, if one does."""
    return next((kind for kind in COLUMNS if not _lacking(schedule, kind)), None)


def _lacking(schedule: pd.DataFrame, kind: str) -> list[str]:
    numbers = [name for name, dtype in schedule.dtypes.items() if dtype.kind in "iuf"]
    return [name for name in COLUMNS[kind] if name not in (schedule if name in _LABELS else numbers)]


def check_schedule(schedule: pd.DataFrame, kind: str) -> None:
    """Refuse a schedule that cannot be drawn as this kind of picture."""
    if not isinstance(schedule, pd.DataFrame) or schedule.empty:
        raise ValueError("Give a schedule with at least one row, such as result.schedule(result.pick()).")
    if lacking := _lacking(schedule, kind):
        names = ", ".join(name if name in _LABELS else f"{name} (numbers)" for name in lacking)
        raise ValueError(f"The schedule lacks the columns {names}. Try plot_schedule.")


def natural_order(labels: Iterable[Any]) -> list[Any]:
    """Sort distinct labels as people do, with M2 before M10."""

    def key(label: object) -> tuple[str, str]:
        return re.sub(r"\d+", lambda digits: digits[0].zfill(20), str(label).casefold()), str(label)

    return sorted(set(labels), key=key)


def label_colours(labels: Iterable[Any]) -> dict[Any, str]:
    """Give each label a light colour that depends on that label alone, in the labels' natural order."""
    return {label: _colour(str(label)) for label in natural_order(labels)}


def _colour(label: str) -> str:
    """Labels that count up, in their last number or else in their last letter, get colours far apart."""
    if numbered := re.fullmatch(r"(.*?)([0-9]{1,9})([^0-9]*)", label, re.DOTALL):
        stem, rank = numbered[1] + numbered[3], int(numbered[2])
    else:
        stem, rank = label[:-1], ord(label[-1:] or " ")
    rank += zlib.crc32(stem.encode(errors="replace"))
    # Steps of the golden angle never repeat a hue, and three shades part the hues that come close.
    hue, lightness = (0.19 + 0.381966 * rank) % 1, (0.63, 0.70, 0.81)[rank % 3]
    return "#" + "".join(f"{round(255 * each):02x}" for each in colorsys.hls_to_rgb(hue, lightness, 0.55))


def machine_order(schedule: pd.DataFrame) -> list[Any]:
    """List the machines by work centre, else along the route if all jobs share one, else by name."""
    if groups := schedule.attrs.get("groups"):
        return [*groups, *natural_order(set(schedule["machine"].unique()) - set(groups))]
    if {"job", "operation"} <= set(schedule):
        steps = schedule[["operation", "machine"]].drop_duplicates().sort_values("operation")
        if steps["operation"].is_unique and steps["machine"].is_unique:
            return list(steps["machine"])
    return natural_order(schedule["machine"].unique())


def factory_lanes(schedule: pd.DataFrame) -> list[tuple[Any, Any]]:
    """List each factory with each of the machines; nothing if the schedule has no column `factory`."""
    if "factory" not in schedule:
        return []
    return list(product(natural_order(schedule["factory"].unique().tolist()), machine_order(schedule)))


def lateness(schedule: pd.DataFrame, due: Mapping[Any, float] | float) -> "pd.Series[float]":
    """Return by how much each late job misses its due date; `due` goes by job, or is one for all."""
    completion = schedule.groupby("job", sort=False)["end"].max()
    dates = due if pd.api.types.is_scalar(due) else pd.Series(due, dtype=float).reindex(completion.index)
    late_by = (completion - dates).astype(float)
    return late_by[late_by > _ON_TIME * completion]


def names_in(resources: object, known: Container[str] = ()) -> list[str]:
    """Split a cell of the column `resources` at " + ". A `known` name stays whole, even if it holds that."""
    pieces = resources.split(" + ") if isinstance(resources, str) and resources else []
    splits: list[list[str]] = [[]]  # of the first so many pieces: the one with the fewest unknown names
    for stop in range(1, len(pieces) + 1):
        options = [[*splits[start], " + ".join(pieces[start:stop])] for start in range(stop)]
        options = [*(each for each in options[:-1] if each[-1] in known), options[-1]]
        splits.append(min(options, key=lambda names: sum(name not in known for name in names)))
    return splits[-1]


def attributes_of(schedule: pd.DataFrame) -> list[str]:
    """Name the attributes in a sequence of batches."""
    return [name for name in schedule.columns if f"{name}_changeover" in schedule]
