"""Instances as the plain values that JSON holds, and back."""

import dataclasses
import math
import typing
from collections.abc import Mapping
from typing import Any, TypeVar

import numpy as np
import pandas as pd

Data = TypeVar("Data")


def plain(value: Any) -> Any:
    """Turn dataclasses, arrays and tables into dicts and lists, with None for NaN."""
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, float):
        return value if math.isfinite(value) else None if math.isnan(value) else str(value)
    if isinstance(value, np.ndarray | np.generic):
        finite = value.dtype.kind in "biuf" and np.isfinite(value).all()
        return value.tolist() if finite else plain(value.tolist())
    if isinstance(value, pd.DataFrame | pd.Series):
        return plain(value.to_dict())
    if isinstance(value, Mapping):
        return {str(key): plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple | range):
        return [plain(each) for each in value]
    if isinstance(value, set | frozenset):
        return sorted(map(plain, value), key=str)
    if dataclasses.is_dataclass(value):
        return {field.name: plain(getattr(value, field.name)) for field in dataclasses.fields(value)}
    if callable(value):
        return getattr(value, "__qualname__", type(value).__qualname__)
    return plain(vars(value)) if hasattr(value, "__dict__") else str(value)


def restore(kind: type[Data], values: Mapping[str, Any]) -> Data:
    """Build a dataclass from its plain values, making arrays and tuples as its annotations say."""
    hints = typing.get_type_hints(kind)
    return kind(**{name: _restore(hint, values[name]) for name, hint in hints.items() if name in values})


def _restore(hint: Any, value: Any) -> Any:
    if typing.get_origin(hint) is np.ndarray:
        return np.array(value, typing.get_args(typing.get_args(hint)[1])[0])
    return tuple(_restore(None, each) for each in value) if isinstance(value, list) else value
