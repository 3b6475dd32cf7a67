"""Flexible shops from files, names and DataFrames."""

from .named import flexible_shop_names
from .read import read_flexible_shop

__all__ = ["flexible_shop_names", "read_flexible_shop"]
