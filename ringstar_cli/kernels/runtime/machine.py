"""Machine operations that numba does not offer, in portable LLVM."""

from typing import TYPE_CHECKING, Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import intrinsic as _intrinsic

LANES = 32  # cost rows are padded to a multiple of this
BLOCK_BYTES = 4 * LANES  # of a block of so many costs
MERGE_LANES = BLOCK_BYTES // 8  # 64-bit numbers in a block
_WORD, _LANE = ir.IntType(64), ir.IntType(32)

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


def _block(
    context: Any, builder: Any, kind: Any, array: Any, start: Any, count: int = LANES
) -> Any:
    """The same, as the address of a vector."""
    vector = ir.VectorType(ir.IntType(kind.dtype.bitwidth), count)
    address = _items(context, builder, kind, array, start, _WORD(count))
    return builder.bitcast(address, vector.as_pointer())


def _mask(builder: Any, flags: Any) -> Any:
    return builder.zext(builder.bitcast(flags, ir.IntType(flags.type.count)), _WORD)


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
        one = builder.load(_block(context, builder, left, values[0], values[1]), align=1)
        other = builder.load(_block(context, builder, right, values[2], values[3]), align=1)
        return _mask(builder, builder.icmp_signed("<=", one, other))

    if left.dtype != types.int32 or right.dtype != types.int32:
        return None
    return types.int64(left, types.int64, right, types.int64), build


@intrinsic
def block_below(_: Any, array: Any, start: Any, bound: Any) -> Any:
    """A mask whose bit i says `array[start + i] < bound`, for `LANES` items."""

    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        items = builder.load(_block(context, builder, array, values[0], values[1]), align=1)
        bounds = builder.insert_element(items.type(None), values[2], _WORD(0))
        everywhere = ir.VectorType(_LANE, LANES)(None)
        bounds = builder.shuffle_vector(bounds, bounds, everywhere)
        return _mask(builder, builder.icmp_signed("<", items, bounds))

    if not array.dtype.signed:
        return None
    return types.int64(array, types.int64, array.dtype), build


@intrinsic
def block_minima(_: Any, target: Any, table: Any, rows: Any, start: Any) -> Any:
    """`target[block] = table[rows, block].min(axis=0)`, for the `BLOCK_BYTES` from `start` on.

    No item may be negative. The minima stay in registers, where no loop of numba's keeps them.
    """
    count = BLOCK_BYTES * 8 // table.dtype.bitwidth

    def build(context: Any, builder: Any, signature: Any, values: Any) -> None:
        result = _block(context, builder, target, values[0], values[3], count)
        width = builder.extract_value(
            context.make_array(table)(context, builder, values[1]).shape, 1
        )
        listed = context.make_array(rows)(context, builder, values[2])
        least = cgutils.alloca_once_value(builder, result.type.pointee([-1] * count))
        with cgutils.for_range(builder, listed.nitems) as loop:
            row = builder.sext(builder.load(builder.gep(listed.data, [loop.index])), _WORD)
            first = builder.add(builder.mul(row, width), values[3])
            new = builder.load(_block(context, builder, table, values[1], first, count), align=1)
            old = builder.load(least)
            builder.store(builder.select(builder.icmp_unsigned("<", new, old), new, old), least)
        builder.store(builder.load(least), result, align=1)

    if target.dtype != table.dtype or rows.dtype != types.int16:
        return None
    return types.none(target, table, rows, types.int64), build


@intrinsic
def merge_blocks(_: Any, target: Any, at: Any, source: Any, start: Any) -> Any:
    """Merge a sorted block of `source` into the one at `target[at]`, which grows to two blocks.

    It is Batcher's bitonic network, on `MERGE_LANES` numbers from each.
    """
    lanes = range(2 * MERGE_LANES)

    def build(context: Any, builder: Any, signature: Any, values: Any) -> None:
        def shuffled(one: Any, other: Any, order: list[int]) -> Any:
            return builder.shuffle_vector(one, other, ir.VectorType(_LANE, len(order))(order))

        old = builder.load(
            _block(context, builder, target, values[0], values[1], MERGE_LANES), align=1
        )
        new = builder.load(
            _block(context, builder, source, values[2], values[3], MERGE_LANES), align=1
        )
        items = shuffled(old, new, [*lanes[:MERGE_LANES], *reversed(lanes[MERGE_LANES:])])
        apart = MERGE_LANES
        while apart:
            partners = shuffled(items, items, [lane ^ apart for lane in lanes])
            is_less = builder.icmp_signed("<", items, partners)
            low = builder.select(is_less, items, partners)
            high = builder.select(is_less, partners, items)
            items = shuffled(low, high, [len(lanes) + at if at & apart else at for at in lanes])
            apart //= 2
        builder.store(
            items, _block(context, builder, target, values[0], values[1], len(lanes)), align=1
        )

    if target.dtype != types.int64 or source.dtype != types.int64:
        return None
    return types.none(target, types.int64, source, types.int64), build


@intrinsic
def bit_count(_: Any, mask: Any) -> Any:
    """How many bits of a mask are set."""

    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.ctpop(values[0])

    return types.int64(types.int64), build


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
