"""Tables for kernels. A row's fields lie side by side in memory, and a kernel reads them by name."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

Records: TypeAlias = Any  # a structured array


def records(**columns: ArrayLike) -> Records:
    """Join columns, or single values for all rows, as doubles and 32-bit whole numbers."""
    arrays = dict(zip(columns, np.broadcast_arrays(*columns.values()), strict=True))
    fields = [(name, np.float64 if array.dtype.kind == "f" else np.int32) for name, array in arrays.items()]
    table = np.empty(len(next(iter(arrays.values()))), np.dtype(fields, align=True))
    for name, array in arrays.items():
        table[name] = array
    return table
