"""A numba type that holds one float32 for each plan of a batch in a single LLVM vector.

LLVM lowers it to whatever SIMD the processor has. Left to the auto-vectoriser, the kernel's short
inner loops run several times slower.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic, models, overload, register_model
from numpy.typing import NDArray

WIDTH = 16
_LLVM = ir.VectorType(ir.FloatType(), WIDTH)


class _VectorType(types.Type):
    pass


_VECTOR = _VectorType("plan_vector")
_Model: Any = models.PrimitiveModel
register_model(_VectorType)(lambda manager, kind: _Model(manager, kind, _LLVM))


def aligned(*shape: int) -> NDArray[np.float32]:
    """Zeros as [*shape, WIDTH], with each vector on a cache line of its own."""
    size = int(np.prod(shape)) * WIDTH
    raw = np.zeros(size + 16, np.float32)
    skip = -raw.ctypes.data % 64 // 4
    return raw[skip : skip + size].reshape(*shape, WIDTH)


def _intrinsic(typer: Callable[..., Any]) -> Any:
    """Callers leave out the typer's first argument, which numba's own annotations do not know."""
    return intrinsic(typer)


def _address(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, args[0]).data
    return builder.gep(builder.bitcast(data, _LLVM.as_pointer()), [args[1]], inbounds=True)


@_intrinsic
def load(_: Any, array: Any, row: Any) -> Any:
    """Vector number `row` of a contiguous float32 array."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.load(_address(context, builder, signature, args), align=4)

    return _VECTOR(array, types.int64), generate


@_intrinsic
def store(_: Any, array: Any, row: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        builder.store(args[2], _address(context, builder, signature, args), align=4)
        return context.get_dummy_value()

    return types.void(array, types.int64, _VECTOR), generate


@_intrinsic
def splat(_: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        empty = ir.Constant(_LLVM, ir.Undefined)
        first = builder.insert_element(empty, args[0], ir.IntType(32)(0))
        return builder.shuffle_vector(first, empty, ir.Constant(ir.VectorType(ir.IntType(32), WIDTH), None))

    return _VECTOR(types.float32), generate


def _binary(emit: Callable[[Any, Any, Any], Any]) -> Any:
    def typer(_: Any, a: Any, b: Any) -> Any:
        return _VECTOR(_VECTOR, _VECTOR), lambda context, builder, signature, args: emit(builder, *args)

    return intrinsic(typer)


def _register(symbol: Any, instruction: str) -> None:
    # No fused or reordered arithmetic: every processor must give the same bits, for repeatable runs.
    apply = _binary(lambda builder, a, b: getattr(builder, instruction)(a, b))
    overload(symbol)(lambda a, b: (lambda a, b: apply(a, b)) if a == b == _VECTOR else None)


least = _binary(lambda builder, a, b: builder.select(builder.fcmp_ordered("<", a, b), a, b))
most = _binary(lambda builder, a, b: builder.select(builder.fcmp_ordered(">", a, b), a, b))
_register(operator.add, "fadd")
_register(operator.sub, "fsub")
_register(operator.mul, "fmul")
_register(operator.truediv, "fdiv")
