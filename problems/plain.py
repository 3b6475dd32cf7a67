"""Instances as the plain values that JSON holds, and back."""

import dataclasses
import math
import typing
from collections.abc import Mapping
from typing import Any, TypeVar

import numpy as np
import pandas as pd

Data = TypeVar("Data")

# Released checksums count these fields even at their defaults. The list is closed: no new field joins it.
_ALWAYS_STATED = {"start", "time_unit", "now", "former_machines", "objectives", "changeovers", "precedences"}
_ALWAYS_STATED |= {"name", "reading", "best_known", "warnings"}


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


def plain_fields(data: Any) -> dict[str, Any]:
    """Return the plain values of a dataclass, without the fields that are at their defaults.

    So a new field with a default changes neither the stored form nor the checksum of an instance that does
    not use it.
    """
    values = plain(data)
    for field in dataclasses.fields(data):
        default = field.default if field.default_factory is dataclasses.MISSING else field.default_factory()
        is_default = default is not dataclasses.MISSING and values[field.name] == plain(default)
        if is_default and field.name not in _ALWAYS_STATED:
            del values[field.name]
    return dict(values)


def restore(kind: type[Data], values: Mapping[str, Any]) -> Data:
    """Build a dataclass from its plain values, making arrays and tuples as its annotations say."""
    hints = typing.get_type_hints(kind)
    return kind(**{name: _restore(hint, values[name]) for name, hint in hints.items() if name in values})


def _restore(hint: Any, value: Any) -> Any:
    if typing.get_origin(hint) is np.ndarray:
        return np.array(value, typing.get_args(typing.get_args(hint)[1])[0])
    return tuple(_restore(None, each) for each in value) if isinstance(value, list) else value
