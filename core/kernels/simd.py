"""64-byte vectors as a numba type, so that kernels can write `load(a, i) - column * factor`.

Everything is portable LLVM IR: it becomes AVX-512, AVX2, SSE or NEON, whichever the CPU has.
A scalar next to a vector stands for that value in every lane. Offsets count elements from the
start of a C-contiguous array of any shape, and nothing checks them.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import intrinsic, lower_builtin, models, register_model

LANES = 8  # of float64 or int64
SHORT_LANES = 32  # of uint16
TAG_BITS = 24

_I32, _I64 = ir.IntType(32), ir.IntType(64)


class Vector(types.Type):
    """`element` is boolean for the mask that a comparison gives."""

    def __init__(self, element: Any, lanes: int) -> None:
        self.element, self.lanes = element, lanes
        super().__init__(name=f"Vector({element}, {lanes})")


@register_model(Vector)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, vector: Vector) -> None:
        element = manager.lookup(vector.element).get_value_type()
        super().__init__(manager, vector, ir.VectorType(element, vector.lanes))


def _vector_of(element: Any) -> Vector:
    return Vector(element, 512 // element.bitwidth)


def _broadcast(builder: Any, scalar: Any, lanes: int) -> Any:
    empty = ir.Constant(ir.VectorType(scalar.type, lanes), None)
    first = builder.insert_element(empty, scalar, _I32(0))
    return builder.shuffle_vector(first, empty, ir.Constant(ir.VectorType(_I32, lanes), None))


def _as_vector(context: Any, builder: Any, value: Any, kind: Any, vector: Vector) -> Any:
    if isinstance(kind, Vector):
        return value
    return _broadcast(builder, context.cast(builder, value, kind, vector.element), vector.lanes)


def _first_vector(*kinds: Any) -> Vector:
    return next(kind for kind in kinds if isinstance(kind, Vector))


def _lowered(emit: Callable[..., Any]) -> Callable[..., Any]:
    """Code for `emit(builder, element type, *vectors)`, with scalar arguments broadcast."""

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        vector = _first_vector(*signature.args)
        pairs = zip(values, signature.args, strict=True)
        operands = [_as_vector(context, builder, value, kind, vector) for value, kind in pairs]
        return emit(builder, vector.element, *operands)

    return lower


def _call_llvm(builder: Any, name: str, result: Any, *values: Any) -> Any:
    vector = values[-1].type
    element = "f64" if isinstance(vector.element, ir.DoubleType) else str(vector.element)
    signature = ir.FunctionType(result, [value.type for value in values])
    name = f"llvm.{name}.v{vector.count}{element}"
    function = cgutils.get_or_insert_function(builder.module, signature, name)
    floating = isinstance(vector.element, ir.DoubleType)
    return builder.call(function, values, fastmath=("nnan", "nsz", "reassoc") if floating else ())


def _compare(builder: Any, element: Any, relation: str, left: Any, right: Any) -> Any:
    if isinstance(element, types.Float):
        return builder.fcmp_ordered(relation, left, right)
    compare = builder.icmp_signed if element.signed else builder.icmp_unsigned
    return compare(relation, left, right)


def _define_operator(symbol: Any, emit: Callable[..., Any], gives_mask: bool = False) -> None:
    @infer_global(symbol)
    class Template(AbstractTemplate):
        def generic(self, kinds: Any, keywords: Any) -> Any:
            if not any(isinstance(kind, Vector) for kind in kinds):
                return None
            vector = _first_vector(*kinds)
            return (Vector(types.boolean, vector.lanes) if gives_mask else vector)(*kinds)

    for kinds in ((Vector, Vector), (Vector, types.Number), (types.Number, Vector)):
        lower_builtin(symbol, *kinds)(_lowered(emit))


def _arithmetic(on_floats: str, on_integers: str) -> Callable[..., Any]:
    def emit(builder: Any, element: Any, left: Any, right: Any) -> Any:
        if isinstance(element, types.Float):
            return getattr(builder, on_floats)(left, right, flags=("contract",))
        return getattr(builder, on_integers)(left, right)

    return emit


def _comparison(relation: str) -> Callable[..., Any]:
    return lambda builder, element, left, right: _compare(builder, element, relation, left, right)


_define_operator(operator.add, _arithmetic("fadd", "add"))
_define_operator(operator.sub, _arithmetic("fsub", "sub"))
_define_operator(operator.mul, _arithmetic("fmul", "mul"))
_define_operator(operator.truediv, _arithmetic("fdiv", "sdiv"))
_define_operator(operator.and_, _arithmetic("and_", "and_"))
_define_operator(operator.or_, _arithmetic("or_", "or_"))
for _symbol, _relation in (
    (operator.lt, "<"),
    (operator.le, "<="),
    (operator.gt, ">"),
    (operator.ge, ">="),
    (operator.eq, "=="),
):
    _define_operator(_symbol, _comparison(_relation), gives_mask=True)


def _address(context: Any, builder: Any, kind: Any, array: Any, offset: Any) -> Any:
    return builder.gep(context.make_array(kind)(context, builder, array).data, [offset])


def _intrinsic(typer: Callable[..., Any]) -> Any:
    """Hides the typing context, the first parameter, from type checkers."""
    return intrinsic(typer)


@_intrinsic
def load(typing: Any, array: Any, offset: Any) -> Any:
    vector = _vector_of(array.dtype)

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        address = _address(context, builder, array, *values)
        pointer = builder.bitcast(address, context.get_value_type(vector).as_pointer())
        return builder.load(pointer, align=1)

    return vector(array, types.int64), lower


@_intrinsic
def store(typing: Any, array: Any, offset: Any, vector: Any) -> Any:
    """The vector's 64 bytes as they are, whatever the array's type."""

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> None:
        address = _address(context, builder, array, values[0], values[1])
        builder.store(values[2], builder.bitcast(address, values[2].type.as_pointer()), align=1)

    return types.none(array, types.int64, vector), lower


@_intrinsic
def load_strided(typing: Any, array: Any, offset: Any, stride: Any) -> Any:
    """The elements at offset, offset + stride, and so on."""
    vector = _vector_of(array.dtype)

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        first = _address(context, builder, array, values[0], values[1])
        result = ir.Constant(context.get_value_type(vector), None)
        for lane in range(vector.lanes):
            element = builder.load(builder.gep(first, [builder.mul(values[2], _I64(lane))]))
            result = builder.insert_element(result, element, _I32(lane))
        return result

    return vector(array, types.int64, types.int64), lower


@_intrinsic
def splat(typing: Any, scalar: Any) -> Any:
    vector = _vector_of(types.unliteral(scalar))

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return _broadcast(builder, values[0], vector.lanes)

    return vector(vector.element), lower


@_intrinsic
def as_shorts(typing: Any, vector: Any) -> Any:
    """The same 64 bytes, read as uint16."""

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.bitcast(values[0], context.get_value_type(signature.return_type))

    return _vector_of(types.uint16)(vector), lower


def _counting_from(builder: Any, first: Any) -> Any:
    steps = ir.Constant(ir.VectorType(_I64, LANES), list(range(LANES)))
    return builder.add(_broadcast(builder, first, LANES), steps)


@_intrinsic
def indices(typing: Any, first: Any) -> Any:
    """first, first + 1, and so on."""

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return _counting_from(builder, values[0])

    return _vector_of(types.int64)(types.int64), lower


@_intrinsic
def tagged(typing: Any, vector: Any, first: Any) -> Any:
    """Floats with their index in the last bits, so that `least` also says where it was."""

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        raw = builder.bitcast(values[0], ir.VectorType(_I64, LANES))
        cleared = builder.and_(raw, _broadcast(builder, _I64(-1 << TAG_BITS), LANES))
        tags = _counting_from(builder, values[1])
        return builder.bitcast(builder.or_(cleared, tags), values[0].type)

    return vector(vector, types.int64), lower


@_intrinsic
def tag_of(typing: Any, scalar: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.and_(builder.bitcast(values[0], _I64), _I64((1 << TAG_BITS) - 1))

    return types.int64(types.float64), lower


@_intrinsic
def where(typing: Any, mask: Any, chosen: Any, other: Any) -> Any:
    vector = _first_vector(chosen, other)

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        left = _as_vector(context, builder, values[1], chosen, vector)
        right = _as_vector(context, builder, values[2], other, vector)
        return builder.select(values[0], left, right)

    return vector(mask, chosen, other), lower


def _lanewise(emit: Callable[..., Any]) -> Any:
    def typer(typing: Any, left: Any, right: Any) -> Any:
        return _first_vector(left, right)(left, right), _lowered(emit)

    return _intrinsic(typer)


def _picker(relation: str) -> Callable[..., Any]:
    return lambda builder, element, left, right: builder.select(
        _compare(builder, element, relation, left, right), left, right
    )


minimum = _lanewise(_picker("<"))
maximum = _lanewise(_picker(">"))
# left - right where that is positive, else 0; for unsigned lanes.
excess = _lanewise(lambda builder, _, *pair: _call_llvm(builder, "usub.sat", pair[0].type, *pair))
# left + right, or the largest value where that would overflow; for unsigned lanes.
capped_sum = _lanewise(lambda builder, _, *two: _call_llvm(builder, "uadd.sat", two[0].type, *two))


@_intrinsic
def absolute(typing: Any, vector: Any) -> Any:
    def emit(builder: Any, element: Any, floats: Any) -> Any:
        return _call_llvm(builder, "fabs", floats.type, floats)

    return vector(vector), _lowered(emit)


@_intrinsic
def square_root(typing: Any, vector: Any) -> Any:
    def emit(builder: Any, element: Any, floats: Any) -> Any:
        return _call_llvm(builder, "sqrt", floats.type, floats)

    return vector(vector), _lowered(emit)


def _reduction(on_floats: str, on_unsigned: str) -> Any:
    def emit(builder: Any, element: Any, vector: Any) -> Any:
        name = on_floats if isinstance(element, types.Float) else on_unsigned
        start = [ir.DoubleType()(float(name == "fmul"))] if name in ("fadd", "fmul") else []
        return _call_llvm(builder, f"vector.reduce.{name}", vector.type.element, *start, vector)

    return _intrinsic(lambda typing, vector: (vector.element(vector), _lowered(emit)))


least = _reduction("fmin", "umin")
greatest = _reduction("fmax", "umax")
total = _reduction("fadd", "add")
product = _reduction("fmul", "mul")


@_intrinsic
def bits(typing: Any, mask: Any) -> Any:
    """A mask as a whole number, lane 0 in the lowest bit."""

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.zext(builder.bitcast(values[0], ir.IntType(mask.lanes)), _I64)

    return types.int64(mask), lower


@_intrinsic
def highest_bit(typing: Any, number: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.sub(_I64(63), builder.ctlz(values[0], ir.IntType(1)(1)))

    return types.int64(types.int64), lower


@_intrinsic
def read(typing: Any, array: Any, offset: Any) -> Any:
    """`array.flat[offset]` without numba's test for a negative index, for innermost loops."""

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, array, *values))

    return array.dtype(array, types.int64), lower
