"""Lanes are eight numbers that kernels work on at once: one for each of eight runs that advance side by side.

A simulation waits on its own last result at every step, so one run cannot fill a processor's vector unit. Eight
runs can. `Lanes` is LLVM's vector of eight doubles, which becomes one AVX-512 register, two of AVX2 or four of
NEON. Each lane gets exactly what the same scalar arithmetic would give, so results do not depend on the processor
or on the runs in the other lanes.

Kernels use + - * / < <= > >= != on lanes and plain numbers, and & | ~ on the masks that comparisons give. Lanes
cannot branch, so a choice is written with `where`. The intrinsics here write LLVM instructions: numba
supplies their first argument, and a kernel passes the rest.
"""

import math
import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from evaluators.compiled import COMPILER_IS_OFF, inlined
from evaluators.compiled.fingerprint import extends_numba
from evaluators.simulation.engines import lanes_in_numpy

extends_numba()

LANES = lanes_in_numpy.LANES
CACHE_LINE = 64  # bytes; a vector that straddles two lines costs two loads

# These stand in annotations for what only compiled code can hold.
Lanes = Any
Mask = Any

_DOUBLES = ir.VectorType(ir.DoubleType(), LANES)
_BITS = ir.VectorType(ir.IntType(1), LANES)
_INT32 = ir.IntType(32)
_INT64 = ir.IntType(64)


class _LanesType(types.Type):
    """Numba's name for eight doubles."""


class _MaskType(types.Type):
    """Numba's name for eight truth values."""


_lanes = _LanesType("Lanes")
_mask = _MaskType("Mask")
register_model(_LanesType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _DOUBLES))
register_model(_MaskType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _BITS))


def aligned(shape: tuple[int, ...], dtype: Any = np.float64) -> Any:
    """Make an array of zeros that starts on a cache line."""
    raw = np.zeros(math.prod(shape) * np.dtype(dtype).itemsize + CACHE_LINE, np.uint8)
    address = raw.__array_interface__["data"][0]
    return np.ndarray(shape, dtype, buffer=raw, offset=-address % CACHE_LINE)


def copies(table: Any, count: int) -> Any:
    """Make `count` copies of a table, as one aligned array of (count, row)."""
    result = aligned((count, len(table)), table.dtype)
    # Copying the bytes is quicker, since numpy copies records field by field.
    result_bytes = np.ndarray((count, table.nbytes), np.uint8, buffer=result)
    result_bytes[:] = np.ndarray(table.nbytes, np.uint8, buffer=table)
    return result


def by_lane(values: Any) -> Any:
    """Rearrange (run, item) as (group, item, lane), for runs that fill whole groups."""
    runs, items = values.shape
    return values.reshape(runs // LANES, LANES, items).transpose(0, 2, 1)


def _vectors(context: Any, builder: Any, kinds: Any, values: Any) -> list[Any]:
    """Return the values as LLVM vectors, with each plain number copied to every lane."""
    vectors = []
    for kind, value in zip(kinds, values, strict=True):
        if isinstance(kind, types.Number):
            number = context.cast(builder, value, kind, types.float64)
            first = builder.insert_element(_DOUBLES(ir.Undefined), number, _INT32(0))
            all_from_lane_0 = ir.VectorType(_INT32, LANES)(None)
            value = builder.shuffle_vector(first, first, all_from_lane_0)
        vectors.append(value)
    return vectors


def _define(operation: Any, operand: Any, result: Any, emit: Callable[..., Any]) -> None:
    """Give a binary operator its meaning where one side is an `operand`, and the other is one too or a number."""

    def result_type(left: Any, right: Any) -> Any:
        both_fit = all(side == operand or isinstance(side, types.Number) for side in (left, right))
        if both_fit and operand in (left, right):
            return result
        return None

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return emit(builder, *_vectors(context, builder, signature.args, values))

    type_callable(operation)(lambda context: result_type)
    for sides in ((operand, operand), (operand, types.Number), (types.Number, operand)):
        lower_builtin(operation, *sides)(generate)


def _define_comparison(operation: Any, sign: str) -> None:
    _define(operation, _lanes, _mask, lambda builder, left, right: builder.fcmp_ordered(sign, left, right))


def _define_inversion() -> None:
    def result_type(operand: Any) -> Any:
        if operand == _mask:
            return _mask
        return None

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.xor(values[0], _BITS([1] * LANES))

    type_callable(operator.invert)(lambda context: result_type)
    lower_builtin(operator.invert, _mask)(generate)


def _define_operators() -> None:
    for operation, in_place, operand, emit in (
        (operator.add, operator.iadd, _lanes, ir.IRBuilder.fadd),
        (operator.sub, operator.isub, _lanes, ir.IRBuilder.fsub),
        (operator.mul, operator.imul, _lanes, ir.IRBuilder.fmul),
        (operator.truediv, operator.itruediv, _lanes, ir.IRBuilder.fdiv),
        (operator.and_, operator.iand, _mask, ir.IRBuilder.and_),
        (operator.or_, operator.ior, _mask, ir.IRBuilder.or_),
    ):
        _define(operation, operand, operand, emit)
        _define(in_place, operand, operand, emit)
    _define_comparison(operator.lt, "<")
    _define_comparison(operator.le, "<=")
    _define_comparison(operator.gt, ">")
    _define_comparison(operator.ge, ">=")
    _define_comparison(operator.ne, "!=")
    _define_inversion()


_define_operators()


def _intrinsic_like(in_numpy: Callable[..., Any]) -> Callable[[Any], Any]:
    """Return the decorator of an intrinsic, which puts `in_numpy` in its place when the compiler is off."""
    if COMPILER_IS_OFF:
        return lambda definition: in_numpy
    return intrinsic


def _instruction(signature: Any, emit: Callable[..., Any]) -> tuple[Any, Any]:
    """Make what an intrinsic returns, from a function `emit` of LLVM's builder and the arguments as vectors."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return emit(builder, *_vectors(context, builder, signature.args, values))

    return signature, generate


@_intrinsic_like(lanes_in_numpy.spread)
def spread(typing: Any, number: Any) -> Any:
    """Put the number in every lane."""
    return _instruction(_lanes(number), lambda builder, vector: vector)


@_intrinsic_like(lanes_in_numpy.where)
def where(typing: Any, mask: Any, chosen: Any, otherwise: Any) -> Any:
    """Take `chosen` in the lanes where the mask holds, and `otherwise` in the rest."""
    return _instruction(_lanes(mask, chosen, otherwise), ir.IRBuilder.select)


@inlined
def lesser(first: Lanes, second: Lanes) -> Lanes:
    """Take the minimum in each lane, or `second` where either is NaN."""
    return where(first < second, first, second)


@inlined
def greater(first: Lanes, second: Lanes) -> Lanes:
    """Take the maximum in each lane, or `second` where either is NaN."""
    return where(first > second, first, second)


@inlined
def magnitude(value: Lanes) -> Lanes:
    return greater(value, 0 - value)


@_intrinsic_like(lanes_in_numpy.bits)
def bits(typing: Any, mask: Any) -> Any:
    """Turn a mask into a whole number with a bit for each lane, lane 0 lowest. It is 0 if the mask holds nowhere."""

    def emit(builder: Any, vector: Any) -> Any:
        return builder.zext(builder.bitcast(vector, ir.IntType(LANES)), _INT64)

    return _instruction(types.int64(mask), emit)


@inlined
def pop_lane(lanes: int) -> tuple[int, int]:
    """Split the `bits` of some lanes into the number of the lowest lane and the bits of the others."""
    return _trailing_zeros(lanes), lanes & (lanes - 1)


@_intrinsic_like(lanes_in_numpy.trailing_zeros)
def _trailing_zeros(typing: Any, number: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        is_never_zero = ir.IntType(1)(1)
        return builder.cttz(values[0], is_never_zero)

    return types.int64(types.int64), generate


def _data(context: Any, builder: Any, kind: Any, array: Any) -> Any:
    """Return a pointer to the array's first element."""
    return context.make_array(kind)(context, builder, array).data


@_intrinsic_like(lanes_in_numpy.load)
def load(typing: Any, cell: Any) -> Any:
    """Read the first eight doubles of an array, such as a record's field."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        address = builder.bitcast(_data(context, builder, cell, values[0]), _DOUBLES.as_pointer())
        return builder.load(address, align=8)

    return _lanes(cell), generate


@_intrinsic_like(lanes_in_numpy.save)
def save(typing: Any, cell: Any, value: Any) -> Any:
    """Write lanes, or one number eight times, to the first eight doubles of an array."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        (vector,) = _vectors(context, builder, [value], values[1:])
        address = builder.bitcast(_data(context, builder, cell, values[0]), _DOUBLES.as_pointer())
        builder.store(vector, address, align=8)
        return context.get_dummy_value()

    return types.none(cell, value), generate


@_intrinsic_like(lanes_in_numpy.gather)
def gather(typing: Any, ring: Any, row: Any, lags: Any, row_mask: Any) -> Any:
    """Read `ring[(row - lags[lane]) & row_mask, lane]` for each lane. `ring` is contiguous, (row, lane)."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        ring_value, row_value, lags_value, mask_value = values
        ring_data = _data(context, builder, ring, ring_value)
        lags_data = _data(context, builder, lags, lags_value)
        vector = _DOUBLES(ir.Undefined)
        for lane in range(LANES):
            lag = builder.load(builder.gep(lags_data, [_INT64(lane)]))
            own_row = builder.and_(builder.sub(row_value, lag), mask_value)
            offset = builder.add(builder.mul(own_row, _INT64(LANES)), _INT64(lane))
            number = builder.load(builder.gep(ring_data, [offset]))
            vector = builder.insert_element(vector, number, _INT32(lane))
        return vector

    return _lanes(ring, types.int64, lags, types.int64), generate
