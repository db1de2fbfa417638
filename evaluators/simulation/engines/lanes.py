"""Eight numbers that kernels work on at once: one for each of eight runs that advance side by side.

A simulation waits on its own last result at every step, so one run cannot fill a processor's vector unit. Eight
runs can. `Lanes` is LLVM's vector of eight doubles, which becomes one AVX-512 register, two of AVX2 or four of
NEON. Each lane gets exactly what the same scalar arithmetic would give, so results do not depend on the processor
or on the runs in the other lanes.

Kernels use + - * / < <= > >= != on lanes and plain numbers, and & | ~ on the masks that comparisons give.
"""

import math
import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

LANES = 8

# In annotations. Only compiled code can hold either.
Lanes = Any
Mask = Any

_ALIGNMENT = 64  # bytes: a vector that straddles two cache lines costs two loads
_DOUBLES, _BITS = ir.VectorType(ir.DoubleType(), LANES), ir.VectorType(ir.IntType(1), LANES)


class _LanesType(types.Type):
    """Numba's name for eight doubles."""


class _MaskType(types.Type):
    """Numba's name for eight truth values."""


_lanes, _mask = _LanesType("Lanes"), _MaskType("Mask")
register_model(_LanesType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _DOUBLES))
register_model(_MaskType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _BITS))


def aligned(shape: tuple[int, ...], dtype: Any = np.float64) -> Any:
    """Zeros that start on a cache line."""
    raw = np.zeros(math.prod(shape) * np.dtype(dtype).itemsize + _ALIGNMENT, np.uint8)
    return np.ndarray(shape, dtype, raw, -raw.__array_interface__["data"][0] % _ALIGNMENT)


def copies(table: Any, count: int) -> Any:
    """(count, rows), aligned. They are made from its bytes, since numpy copies records field by field."""
    made = aligned((count, len(table)), table.dtype)
    np.ndarray((count, table.nbytes), np.uint8, made)[:] = np.ndarray(table.nbytes, np.uint8, table)
    return made


def _vectors(context: Any, builder: Any, kinds: Any, values: Any) -> list[Any]:
    """The values, with each plain number copied to every lane."""
    vectors = []
    for kind, value in zip(kinds, values, strict=True):
        if isinstance(kind, types.Number):
            number = context.cast(builder, value, kind, types.float64)
            first = builder.insert_element(_DOUBLES(ir.Undefined), number, ir.IntType(32)(0))
            value = builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), LANES)(None))
        vectors.append(value)
    return vectors


def _define(operation: Any, operand: Any, result: Any, emit: Callable[..., Any]) -> None:
    """Give a binary operator its meaning where at least one side is an `operand`."""

    def typer(left: Any, right: Any) -> Any:
        fit = all(side == operand or isinstance(side, types.Number) for side in (left, right))
        return result if fit and operand in (left, right) else None

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return emit(builder, *_vectors(context, builder, signature.args, values))

    type_callable(operation)(lambda context: typer)
    for sides in ((operand, operand), (operand, types.Number), (types.Number, operand)):
        lower_builtin(operation, *sides)(lower)


for _name, _emit in (("add", "fadd"), ("sub", "fsub"), ("mul", "fmul"), ("truediv", "fdiv")):
    for _prefix in ("", "i"):
        _define(getattr(operator, _prefix + _name), _lanes, _lanes, getattr(ir.IRBuilder, _emit))
for _name, _sign in (("lt", "<"), ("le", "<="), ("gt", ">"), ("ge", ">="), ("ne", "!=")):
    _define(getattr(operator, _name), _lanes, _mask, lambda b, x, y, sign=_sign: b.fcmp_ordered(sign, x, y))
for _operation in (operator.and_, operator.iand):
    _define(_operation, _mask, _mask, ir.IRBuilder.and_)
for _operation in (operator.or_, operator.ior):
    _define(_operation, _mask, _mask, ir.IRBuilder.or_)
type_callable(operator.invert)(lambda context: lambda mask: _mask if mask == _mask else None)
lower_builtin(operator.invert, _mask)(
    lambda context, builder, signature, values: builder.xor(values[0], _BITS([1] * LANES))
)


def _instruction(signature: Any, emit: Callable[..., Any]) -> tuple[Any, Any]:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return emit(builder, *_vectors(context, builder, signature.args, values))

    return signature, generate


@intrinsic
def spread(typing: Any, number: Any) -> Any:
    """The number in every lane."""
    return _instruction(_lanes(number), lambda builder, vector: vector)


@intrinsic
def where(typing: Any, mask: Any, chosen: Any, otherwise: Any) -> Any:
    return _instruction(_lanes(mask, chosen, otherwise), ir.IRBuilder.select)


@intrinsic
def lesser(typing: Any, first: Any, second: Any) -> Any:
    return _instruction(_lanes(first, second), lambda b, x, y: b.select(b.fcmp_ordered("<", x, y), x, y))


@intrinsic
def greater(typing: Any, first: Any, second: Any) -> Any:
    return _instruction(_lanes(first, second), lambda b, x, y: b.select(b.fcmp_ordered(">", x, y), x, y))


@intrinsic
def bits(typing: Any, mask: Any) -> Any:
    """The mask as a whole number, lane 0 lowest."""
    return _instruction(
        types.int64(mask), lambda b, m: b.zext(b.bitcast(m, ir.IntType(LANES)), ir.IntType(64))
    )


@intrinsic
def lowest(typing: Any, number: Any) -> Any:
    """The lane of the lowest bit that is set. `number &= number - 1` clears it."""
    return types.int64(types.int64), lambda _, builder, __, values: builder.cttz(values[0], ir.IntType(1)(1))


def _address(context: Any, builder: Any, kind: Any, array: Any) -> Any:
    return builder.bitcast(context.make_array(kind)(context, builder, array).data, _DOUBLES.as_pointer())


@intrinsic
def load(typing: Any, cell: Any) -> Any:
    """The first eight doubles of an array, such as a record's field."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, cell, values[0]), align=8)

    return _lanes(cell), generate


@intrinsic
def save(typing: Any, cell: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        (vector,) = _vectors(context, builder, [value], values[1:])
        builder.store(vector, _address(context, builder, cell, values[0]), align=8)
        return context.get_dummy_value()

    return types.none(cell, value), generate


@intrinsic
def gather(typing: Any, ring: Any, first: Any, back: Any, wrap: Any) -> Any:
    """For each lane, that lane of row `(first - back[lane]) & wrap` of a contiguous (rows, LANES) array."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        rows, lags = (context.make_array(signature.args[k])(context, builder, values[k]).data for k in (0, 2))
        vector, whole = _DOUBLES(ir.Undefined), ir.IntType(64)
        for lane in range(LANES):
            row = builder.and_(
                builder.sub(values[1], builder.load(builder.gep(lags, [whole(lane)]))), values[3]
            )
            cell = builder.gep(rows, [builder.add(builder.mul(row, whole(LANES)), whole(lane))])
            vector = builder.insert_element(vector, builder.load(cell), ir.IntType(32)(lane))
        return vector

    return _lanes(ring, types.int64, back, types.int64), generate
