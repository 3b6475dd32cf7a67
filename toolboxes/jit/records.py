"""Tables for kernels. A row's fields lie side by side in memory, and a kernel reads them by name."""

from collections.abc import Callable, Iterable
from typing import Any, TypeAlias, cast

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic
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


def comparison(names: Iterable[str]) -> Callable[[Records, Records], bool]:
    """Make a step that tells whether two rows differ in any of the named fields that they have."""
    wanted = set(names)

    def signature_and_code(_: Any, one: Any, other: Any) -> Any:
        def write(context: Any, builder: Any, _: Any, rows: Any) -> Any:
            differs = ir.IntType(1)(0)
            for name in sorted(wanted & set(one.fields)):
                kind, offset = context.get_data_type(one.typeof(name)), [ir.IntType(32)(one.offset(name))]
                starts = (builder.bitcast(row, ir.IntType(8).as_pointer()) for row in rows)
                a, b = (
                    builder.load(builder.bitcast(builder.gep(at, offset), kind.as_pointer())) for at in starts
                )
                compare = builder.icmp_signed if isinstance(kind, ir.IntType) else builder.fcmp_unordered
                differs = builder.or_(differs, compare("!=", a, b))
            return differs

        return types.boolean(one, other), write

    return cast(Callable[[Records, Records], bool], intrinsic(signature_and_code))
