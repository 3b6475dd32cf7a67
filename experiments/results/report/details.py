"""What the page says about each schedule besides drawing it."""

from typing import Any

import pandas as pd

from ....problems import FlexibleShop
from ..record import Record
from ..schedules import machine_loads
from .packing import pack_tables


def describe_details(record: Record, table: pd.DataFrame, points: list[int]) -> dict[str, Any]:
    """Pack, by name, a table for each of the points whose schedules the page holds."""
    shop = record.problem
    if not isinstance(shop, FlexibleShop):
        return {}
    rows = table.groupby("point").indices
    loads = {point: machine_loads(shop, table.iloc[rows[point]]).drop(columns="group") for point in points}
    return {"loads": pack_tables(pd.concat(loads, names=["point"]).reset_index(), ["machine"])}
