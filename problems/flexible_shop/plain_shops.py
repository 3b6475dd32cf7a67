"""Shops with none of the further rules, as flexible shops."""

from collections.abc import Sequence
from dataclasses import fields
from typing import Any

import numpy as np

from ..shop.data import ShopData
from .data import NONE, FlexibleData


def plain_shop(
    jobs: Sequence[str],
    machines: Sequence[str],
    first: Any,
    first_option: Any,
    machine: Any,
    **given: Any,
) -> FlexibleData:
    """Return a shop whose jobs follow plain routes, with no rule but those of the given fields."""
    operations, options = first[-1], len(machine)
    step = np.arange(operations) - np.repeat(first[:-1], np.diff(first))
    later = np.flatnonzero(step)
    defaults: dict[str, Any] = {
        "release": np.zeros(len(jobs)),
        "due": np.full(len(jobs), np.nan),
        "weight": np.ones(len(jobs)),
        "operations": tuple(map(str, (step + 1).tolist())),
        "quantity": np.full(operations, np.nan),
        "arcs": np.column_stack([later - 1, later]),
        "groups": ("",) * len(machines),
        "rate": np.zeros(len(machines)),
        **dict.fromkeys(("setup", "lag"), np.zeros(options)),
        **dict.fromkeys(("family", "tool"), np.full(options, NONE)),
        **dict.fromkeys(("first_family", "table"), np.full(len(machines), NONE)),
        **dict.fromkeys(("precedences", "families", "changeovers", "tools", "tool_count"), ()),
        **dict.fromkeys(("shifts", "downtime", "pins", "plan"), ()),
    }
    return FlexibleData(
        jobs=tuple(jobs),
        machines=tuple(machines),
        first=first,
        first_option=first_option,
        machine=machine,
        **defaults | given,
    )


def as_flexible(data: ShopData | FlexibleData) -> FlexibleData:
    """View a job shop or a flow shop as a flexible shop with one machine for each operation."""
    if isinstance(data, FlexibleData):
        return data
    shared = {field.name: getattr(data, field.name) for field in fields(ShopData)}
    return plain_shop(first_option=np.arange(len(data.machine) + 1), **shared)
