"""Short integer vectors as values in Numba code.

LLVM keeps them in registers and picks the widest instructions that the processor has, so a kernel
written with them does not depend on the loop vectoriser. They work in compiled code only.

The operators ``+ - * & >>`` and ``< <=`` act lane by lane and wrap around like machine integers.
The second operand is a vector of the same type, or a scalar that stands for every lane.
"""

import operator
from collections.abc import Callable
from typing import Any, TypeAlias

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic as untyped_intrinsic
from numba.extending import lower_builtin, models, register_model, type_callable

__all__ = [
    "any_lane",
    "convert",
    "count_lanes",
    "fill",
    "lane",
    "lane_numbers",
    "load",
    "maximum",
    "minimum",
    "store",
    "where",
]

Typed: TypeAlias = Any  # what an intrinsic returns: its signature and its code generator


def intrinsic(definition: Callable[..., Typed]) -> Any:
    """Make a function for kernels from one that takes their types and generates the code."""
    return untyped_intrinsic(prefer_literal=True)(definition)


class Vector(types.Type):  # type: ignore[misc]
    """The Numba type of `width` integers or booleans."""

    def __init__(self, dtype: Any, width: int) -> None:
        self.dtype, self.width = dtype, width
        self.llvm = ir.VectorType(ir.IntType(getattr(dtype, "bitwidth", 1)), width)
        super().__init__(f"Vector({dtype}, {width})")


register_model(Vector)(lambda manager, kind: models.PrimitiveModel(manager, kind, kind.llvm))


def _spread(context: Any, builder: Any, value: Any, kind: Any, vector: Vector) -> Any:
    """A vector as it is, or a scalar in every lane."""
    if isinstance(kind, Vector):
        return value
    blank = vector.llvm(ir.Undefined)
    scalar = context.cast(builder, value, kind, vector.dtype)
    single = builder.insert_element(blank, scalar, cgutils.int32_t(0))
    return builder.shuffle_vector(single, blank, ir.VectorType(cgutils.int32_t, vector.width)(None))


def _address(context: Any, builder: Any, signature: Any, args: Any, vector: Vector) -> Any:
    """The address of ``array[start]``, the first two arguments, as that of a vector."""
    array = context.make_array(signature.args[0])(context, builder, args[0])
    start = context.cast(builder, args[1], signature.args[1], types.intp)
    if context.enable_boundscheck:
        for index in (start, builder.add(start, start.type(vector.width - 1))):
            cgutils.do_boundscheck(context, builder, index, array.nitems)
    return builder.bitcast(builder.gep(array.data, [start]), vector.llvm.as_pointer())


def _compare(builder: Any, symbol: str, vector: Vector, left: Any, right: Any) -> Any:
    compare = builder.icmp_signed if vector.dtype.signed else builder.icmp_unsigned
    return compare(symbol, left, right)


def _fits(vector: Any, other: Any) -> bool:
    return isinstance(vector, Vector) and (other == vector or isinstance(other, types.Integer))


def _lane_by_lane(function: Any, emit: Callable[..., Any], mask: bool = False) -> None:
    """Define a function of two vectors by ``emit(builder, type, left, right)``."""

    def result(left: Any, right: Any) -> Vector | None:
        if not _fits(left, right):
            return None
        return Vector(types.boolean, left.width) if mask else left

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        vector, other = signature.args
        return emit(builder, vector, args[0], _spread(context, builder, args[1], other, vector))

    type_callable(function)(lambda context: result)
    lower_builtin(function, Vector, Vector)(generate)
    lower_builtin(function, Vector, types.Integer)(generate)


def minimum(left: Any, right: Any) -> Any:
    """The smaller in each lane."""
    raise TypeError("vectors exist in compiled code only")


def maximum(left: Any, right: Any) -> Any:
    """The larger in each lane."""
    raise TypeError("vectors exist in compiled code only")


_lane_by_lane(operator.add, lambda ll, _, a, b: ll.add(a, b))
_lane_by_lane(operator.sub, lambda ll, _, a, b: ll.sub(a, b))
_lane_by_lane(operator.mul, lambda ll, _, a, b: ll.mul(a, b))
_lane_by_lane(operator.and_, lambda ll, _, a, b: ll.and_(a, b))
_lane_by_lane(operator.rshift, lambda ll, v, a, b: (ll.ashr if v.dtype.signed else ll.lshr)(a, b))
_lane_by_lane(operator.lt, lambda ll, v, a, b: _compare(ll, "<", v, a, b), mask=True)
_lane_by_lane(operator.le, lambda ll, v, a, b: _compare(ll, "<=", v, a, b), mask=True)
_lane_by_lane(minimum, lambda ll, v, a, b: ll.select(_compare(ll, "<", v, a, b), a, b))
_lane_by_lane(maximum, lambda ll, v, a, b: ll.select(_compare(ll, ">", v, a, b), a, b))


@intrinsic
def load(_: Any, array: Any, start: Any, width: Any) -> Typed:
    """``array[start : start + width]`` of a flat array. The width is a constant."""
    if not isinstance(width, types.IntegerLiteral):
        return None
    vector = Vector(array.dtype, width.literal_value)

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.load(_address(context, builder, signature, args, vector), align=1)

    return vector(array, start, width), generate


@intrinsic
def store(_: Any, array: Any, start: Any, vector: Any) -> Typed:
    """Write a vector to a flat array of its own type, from `start` on."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
        builder.store(args[2], _address(context, builder, signature, args, vector), align=1)

    return (types.none(array, start, vector), generate) if array.dtype == vector.dtype else None


@intrinsic
def fill(_: Any, like: Any, scalar: Any) -> Typed:
    """A vector of the type of `like`, with `scalar` in every lane."""
    return like(like, scalar), lambda context, ll, _, args: _spread(
        context, ll, args[1], scalar, like
    )


@intrinsic
def lane_numbers(_: Any, like: Any) -> Typed:
    """A vector of the type of `like` that holds 0, 1, 2 and so on."""
    return like(like), lambda *_: like.llvm(list(range(like.width)))


@intrinsic
def lane(_: Any, vector: Any, number: Any) -> Typed:
    """One lane, as a scalar."""
    return vector.dtype(vector, number), lambda _, ll, __, args: ll.extract_element(*args)


@intrinsic
def where(_: Any, mask: Any, chosen: Any, otherwise: Any) -> Typed:
    """The vector `chosen` in the lanes where `mask` holds, and `otherwise` in the others."""

    def generate(context: Any, builder: Any, _: Any, args: Any) -> Any:
        return builder.select(*args[:2], _spread(context, builder, args[2], otherwise, chosen))

    return (chosen(mask, chosen, otherwise), generate) if _fits(chosen, otherwise) else None


@intrinsic
def any_lane(_: Any, mask: Any) -> Typed:
    """Whether a comparison holds in some lane."""
    bits = ir.IntType(mask.width)
    return types.boolean(mask), lambda _, ll, __, args: ll.icmp_unsigned(
        "!=", ll.bitcast(args[0], bits), bits(0)
    )


@intrinsic
def count_lanes(_: Any, mask: Any) -> Typed:
    """The number of lanes, of at most 64, in which a comparison holds."""
    bits = ir.IntType(mask.width)
    return types.int64(mask), lambda _, ll, __, args: ll.zext(
        ll.ctpop(ll.bitcast(args[0], bits)), ir.IntType(64)
    )


@intrinsic
def convert(_: Any, vector: Any, dtype: Any) -> Typed:
    """A vector of unsigned integers, widened or cut to another NumPy type."""
    result = Vector(dtype.instance_type, vector.width)

    def generate(_: Any, builder: Any, __: Any, args: Any) -> Any:
        wider = result.dtype.bitwidth > vector.dtype.bitwidth
        return (builder.zext if wider else builder.trunc)(args[0], result.llvm)

    return result(vector, dtype), generate
