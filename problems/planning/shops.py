"""The problems whose schedules can be checked and questioned, all seen as flexible shops."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from ...toolboxes.jit import Floats
from ..flexible_shop.data import FlexibleData
from ..flexible_shop.plain_shops import as_flexible
from ..flow_shop.data import FlowShopData
from ..problem import Problem
from ..shop.data import ShopData
from ..shop.measures import ON_TIME
from .flow_shops import as_variant


@lru_cache(maxsize=1)
def _as_flexible(data: ShopData | FlexibleData) -> FlexibleData:
    return as_variant(data) if isinstance(data, FlowShopData) and not data.is_plain else as_flexible(data)


def is_shop(problem: Problem | None) -> bool:
    """Whether a problem is a job shop, a flow shop or a flexible shop."""
    return isinstance(getattr(problem, "data", None), ShopData | FlexibleData)


def data_of(shop: Problem) -> FlexibleData:
    """The numbers and labels of such a shop."""
    data = getattr(shop, "data", None)
    if not isinstance(data, ShopData | FlexibleData):
        raise ValueError(f"This needs a flexible shop, a job shop or a flow shop, not a {shop.kind} problem.")
    return _as_flexible(data)


def is_late(ends: Floats, due: Floats) -> NDArray[np.bool_]:
    """Which jobs are late, as the objectives count them."""
    return ends - due > ON_TIME * np.abs(ends)
