"""Sixteen single-precision numbers as one value, for kernels that score sixteen moves side by side.

numba vectorises a loop only where it can prove that this is safe and expects it to pay, which it does
not for short rows. These few operations are LLVM's vector instructions themselves; on a processor with
narrower registers, LLVM splits them. A plain number beside a vector is copied to all its lanes.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic, models, overload, register_model
from numpy.typing import NDArray

WIDTH = 16
LANE_NUMBERS = np.arange(WIDTH, dtype=np.float32)[None]
Singles = NDArray[np.float32]
_VECTOR = ir.VectorType(ir.FloatType(), WIDTH)


class _Vector(types.Type):
    pass


_VECTOR_TYPE = _Vector("float32x16")
register_model(_Vector)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR))


def rows(count: int, columns: int = WIDTH) -> Singles:
    """Make a matrix of zeros whose rows are whole vectors, each within one cache line."""
    columns = -(-columns // WIDTH) * WIDTH
    memory = np.zeros(count * columns + WIDTH, np.float32)
    skip = -memory.ctypes.data % (4 * WIDTH) // 4
    return memory[skip : skip + count * columns].reshape(count, columns)


def _instruction(typer: Callable[..., Any]) -> Callable[..., Any]:
    """Make a function for kernels from one that gives its signature and writes its LLVM code."""
    return intrinsic(typer)


def _operands(context: Any, builder: Any, signature: Any, values: Any) -> list[Any]:
    """Spread each plain number among the values over the lanes."""
    operands = []
    for kind, value in zip(signature.args, values, strict=True):
        if kind != _VECTOR_TYPE:
            single = context.cast(builder, value, kind, types.float32)
            first = builder.insert_element(_VECTOR(None), single, ir.IntType(32)(0))
            value = builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), WIDTH)(None))
        operands.append(value)
    return operands


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    """Return a pointer to the vector that starts at `matrix[row, column]`."""
    if signature.args[0].layout != "C":
        raise TypeError("Vectors are loaded from, and stored in, contiguous matrices only.")
    matrix = context.make_array(signature.args[0])(context, builder, values[0])
    row_start = builder.mul(values[1], builder.extract_value(matrix.shape, 1))
    pointer = builder.gep(matrix.data, [builder.add(row_start, values[2])])
    return builder.bitcast(pointer, _VECTOR.as_pointer())


@_instruction
def load(_: Any, matrix: Any, row: Any, column: Any) -> Any:
    """Read `matrix[row, column : column + WIDTH]`."""

    def write(*call: Any) -> Any:
        return call[1].load(_address(*call), align=4)

    return _VECTOR_TYPE(matrix, types.intp, types.intp), write


@_instruction
def store(_: Any, matrix: Any, row: Any, column: Any, value: Any) -> Any:
    """Write `matrix[row, column : column + WIDTH]`."""

    def write(*call: Any) -> None:
        call[1].store(call[3][3], _address(*call), align=4)

    return types.void(matrix, types.intp, types.intp, _VECTOR_TYPE), write


def _where(comparison: str) -> Callable[..., Any]:
    """Make a function that takes, lane by lane, `then` where the comparison holds, else `otherwise`."""

    def write(*call: Any) -> Any:
        a, b, yes, no = _operands(*call)
        return call[1].select(call[1].fcmp_ordered(comparison, a, b), yes, no)

    def typer(_: Any, left: Any, right: Any, then: Any, otherwise: Any) -> Any:
        return _VECTOR_TYPE(left, right, then, otherwise), write

    return _instruction(typer)


@_instruction
def spread(_: Any, number: Any) -> Any:
    """Put one number into all lanes."""
    return _VECTOR_TYPE(number), lambda *call: _operands(*call)[0]


def _binary(emit: Callable[[Any, Any, Any], Any]) -> Any:
    def typer(_: Any, left: Any, right: Any) -> Any:
        return _VECTOR_TYPE(left, right), lambda *call: emit(call[1], *_operands(*call))

    return _instruction(typer)


def _overload(function: Any, emit: Callable[[Any, Any, Any], Any]) -> None:
    operation = _binary(emit)
    overload(function)(lambda a, b: (lambda a, b: operation(a, b)) if _VECTOR_TYPE in (a, b) else None)


where_less, where_equal = _where("<"), _where("==")
maximum = _binary(lambda builder, a, b: builder.select(builder.fcmp_ordered(">", a, b), a, b))
_overload(operator.add, ir.IRBuilder.fadd)
_overload(operator.sub, ir.IRBuilder.fsub)
_overload(operator.mul, ir.IRBuilder.fmul)
_overload(operator.truediv, ir.IRBuilder.fdiv)
