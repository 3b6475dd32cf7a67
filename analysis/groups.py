"""Instances in groups, such as those of one size."""

from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

import pandas as pd

Groups: TypeAlias = Mapping[Any, Any]
"""The group of each instance."""


def group_of(instances: Iterable[str], groups: Groups | None) -> dict[str, str]:
    """Map each instance to its group, in the order of `groups`. Without groups, each is its own."""
    names = dict.fromkeys(instances)
    if groups is None:
        return {name: name for name in names}
    if not isinstance(groups, Mapping | pd.Series):
        raise ValueError(f'groups must be a mapping such as {{"ta001": "20x5"}}, not {groups!r:.60}.')
    given = {str(instance): _label(group) for instance, group in groups.items()}
    if missing := [name for name in names if name not in given]:
        raise ValueError(
            f'groups has no key "{missing[0]}". Map every instance to its group, as in '
            f'{{"{missing[0]}": "small"}}.'
        )
    return {name: group for name, group in given.items() if name in names}


def with_group_column(table: pd.DataFrame, groups: Groups | None) -> pd.DataFrame:
    """Put a column `group` first in the table, if there are groups."""
    if groups is not None:
        table.insert(0, "group", table["instance"].map(group_of(table["instance"].unique(), groups)))
    return table


def grouped(table: pd.DataFrame, groups: Groups | None) -> pd.DataFrame:
    """Return the table with a column `group`, group after group. Without groups, each instance is its own."""
    mapping = group_of(table["instance"].unique(), groups)
    order = {group: place for place, group in enumerate(dict.fromkeys(mapping.values()))}
    table = table.assign(group=table["instance"].map(mapping))
    return table.sort_values("group", key=lambda column: column.map(order), kind="stable", ignore_index=True)


def row_name(groups: Groups | None) -> str:
    """Return the heading of the column that says which instances a row is about."""
    return "instance" if groups is None else "group"


def _label(group: Any) -> str:
    return "×".join(map(str, group)) if isinstance(group, tuple) else str(group)
