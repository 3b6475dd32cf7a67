"""What the page says about its schedules besides drawing them: loads, reasons and changes."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from ....problems import FlexibleShop
from ..findings import Findings
from .packing import pack_tables

# The operations that are explained in all. A schedule counts for some more than it has, for its overhead.
MOST_EXPLAINED = 200_000
_OVERHEAD = 1_500
_LABELS = ("job", "operation", "machine", "old_machine", "change", "cause", "name", "waited_for")


def points_to_explain(table: pd.DataFrame, essential: set[int], *, with_changes: bool) -> set[int]:
    """Choose all points or, if they would take long, the essential ones and an even spread.

    Listing the changes against a present plan takes as long again as the reasons.
    """
    last = int(table["point"].max())
    count = MOST_EXPLAINED // ((2 if with_changes else 1) * (len(table) // last) + _OVERHEAD)
    return essential | set(np.linspace(1, last, min(count, last)).round().astype(int).tolist())


def describe_reasons(
    findings: Findings, table: pd.DataFrame, points: set[int]
) -> tuple[dict[int, list[str]], dict[str, Any]]:
    """Return some sentences for each point, and by name the packed tables of reasons, loads and changes."""
    sentences: dict[int, list[str]] = {}
    tables: dict[str, dict[int, pd.DataFrame]] = defaultdict(dict)
    for point, schedule in _schedules(table, points):
        reasons = findings.reasons(schedule)
        sentences[point] = [str(reasons.bottleneck), findings.gap(float(schedule["end"].max()))]
        last = schedule[::-1].groupby("job", observed=True)["end"].idxmax()
        jobs = reasons.jobs.assign(last=last.reindex(reasons.jobs.index).to_numpy())
        tables["jobs"][point], tables["holds"][point] = jobs.reset_index(), reasons.operations
        if isinstance(findings.shop, FlexibleShop):
            tables["loads"][point] = reasons.loads
        if findings.has_present_plan:
            tables["moved"][point], tables["fates"][point] = findings.changes(schedule)
    return sentences, {name: packed for name, each in tables.items() if (packed := _pack(each))}


def _schedules(table: pd.DataFrame, points: set[int]) -> Iterator[tuple[int, pd.DataFrame]]:
    for point, rows in table.groupby("point").indices.items():
        if point in points:
            yield int(str(point)), table.iloc[rows].drop(columns="point").reset_index(drop=True)


def _pack(tables: dict[int, pd.DataFrame]) -> dict[str, Any] | None:
    filled = [each.assign(point=point) for point, each in tables.items() if len(each)]
    return pack_tables(pd.concat(filled, ignore_index=True), _LABELS) if filled else None
