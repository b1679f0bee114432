"""Machine operations that numba does not offer, in portable LLVM."""

from typing import TYPE_CHECKING, Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import intrinsic as _intrinsic

LANES = 32  # cost rows are padded to a multiple of this
_WORD = ir.IntType(64)

if TYPE_CHECKING:

    def intrinsic(function: Any) -> Any: ...

else:
    intrinsic = _intrinsic


def _items(context: Any, builder: Any, kind: Any, array: Any, start: Any, count: Any) -> Any:
    """The address of some consecutive items, which are checked wherever indexes are."""
    fields = context.make_array(kind)(context, builder, array)
    if context.enable_boundscheck:
        past_end = builder.add(fields.nitems, _WORD(1))
        cgutils.do_boundscheck(context, builder, start, past_end)
        cgutils.do_boundscheck(context, builder, count, builder.sub(past_end, start))
    return builder.gep(fields.data, [start])


@intrinsic
def copy_items(_: Any, target: Any, to: Any, source: Any, start: Any, count: Any) -> Any:
    """`target[to:to + count] = source[start:start + count]`; the two may overlap."""

    def build(context: Any, builder: Any, signature: Any, values: Any) -> None:
        destination = _items(context, builder, target, values[0], values[1], values[4])
        origin = _items(context, builder, source, values[2], values[3], values[4])
        cgutils.raw_memmove(builder, destination, origin, values[4], target.dtype.bitwidth // 8)

    if target.dtype != source.dtype:
        return None
    return types.none(target, types.int64, source, types.int64, types.int64), build


@intrinsic
def block_at_most(_: Any, left: Any, at: Any, right: Any, start: Any) -> Any:
    """A mask whose bit i says `left[at + i] <= right[start + i]`, for `LANES` items."""

    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        vector = ir.VectorType(ir.IntType(32), LANES).as_pointer()
        starts = (
            _items(context, builder, left, values[0], values[1], _WORD(LANES)),
            _items(context, builder, right, values[2], values[3], _WORD(LANES)),
        )
        sides = [builder.load(builder.bitcast(each, vector), align=4) for each in starts]
        mask = builder.bitcast(builder.icmp_signed("<=", *sides), ir.IntType(LANES))
        return builder.zext(mask, _WORD)

    if left.dtype != types.int32 or right.dtype != types.int32:
        return None
    return types.int64(left, types.int64, right, types.int64), build


@intrinsic
def lowest_bit(_: Any, mask: Any) -> Any:
    """The index of the lowest set bit of a mask that is not zero."""

    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.cttz(values[0], cgutils.true_bit)

    return types.int64(types.int64), build


@intrinsic
def choose(_: Any, condition: Any, yes: Any, no: Any) -> Any:
    """`yes if condition else no` for whole numbers, kept from becoming a mispredicted branch."""

    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        chosen = builder.select(*values)
        chosen.set_metadata("unpredictable", builder.module.add_metadata([]))
        return chosen

    return types.int64(types.boolean, types.int64, types.int64), build


@intrinsic
def prefetch(_: Any, array: Any, index: Any) -> Any:
    """Start loading an item's cache line, without waiting for it."""

    def build(context: Any, builder: Any, signature: Any, values: Any) -> None:
        word = ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, word, word, word])
        hint = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        address = builder.bitcast(
            _items(context, builder, array, values[0], values[1], _WORD(1)), cgutils.voidptr_t
        )
        builder.call(hint, [address, word(0), word(3), word(1)])  # to read, soon, as data

    return types.none(array, types.int64), build


@intrinsic
def wide(_: Any, number: Any) -> Any:
    """A whole number as int64, for tuples, whose items numba does not convert."""
    return types.int64(types.int64), lambda context, builder, signature, values: values[0]
