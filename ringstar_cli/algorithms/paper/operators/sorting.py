"""Sorting without allocation or branches. Callers pack a key and an index into one number."""

from ringstar_cli.kernels.runtime.compiler import inline_kernel, kernel
from ringstar_cli.kernels.runtime.machine import (
    LANES,
    MERGE_LANES,
    bit_count,
    block_below,
    choose,
    copy_items,
    merge_blocks,
)
from ringstar_cli.kernels.runtime.state import Int64s

_INDEX_BITS = 12  # a population with its offspring has at most 4,096 individuals
_LAST = 2**63 - 1


@inline_kernel
def with_index(key: int, index: int) -> int:
    """One number that sorts by key, and then by an individual's index."""
    return key << _INDEX_BITS | index


@inline_kernel
def index_of(packed: int) -> int:
    """The index that `with_index` packed."""
    return packed & (1 << _INDEX_BITS) - 1


@inline_kernel
def float_key(bits: int) -> int:
    """A positive float's bits as a key. The last, little but rounding noise, make room."""
    return bits >> _INDEX_BITS


@inline_kernel
def close_list(values: Int64s, end: int) -> int:
    """Fill a list up to whole blocks with numbers that sort last. Returns its new end."""
    for at in range(LANES):
        values[end + at] = _LAST
    return (end + MERGE_LANES - 1) // MERGE_LANES * MERGE_LANES


@kernel
def merge(source: Int64s, start: int, middle: int, end: int, target: Int64s) -> None:
    """Merge two adjacent sorted lists of whole blocks."""
    copy_items(target, start, source, start, MERGE_LANES)
    left, right = start + MERGE_LANES, max(middle, start + MERGE_LANES)
    for at in range(start, end - MERGE_LANES, MERGE_LANES):
        takes_left = (left < middle) & ((right == end) | (source[left] <= source[right]))
        merge_blocks(target, at, source, choose(takes_left, left, right))
        left += choose(takes_left, MERGE_LANES, 0)
        right += choose(takes_left, 0, MERGE_LANES)


@kernel
def sort(values: Int64s, count: int, scratch: Int64s) -> None:
    """Sort `values[:count]`, all different. Both arrays need `LANES` items beyond that."""
    end = close_list(values, count)
    for at in range(count):  # within a short list, a number's place is the count of lesser ones
        start = at - at % LANES
        scratch[start + bit_count(block_below(values, start, values[at]))] = values[at]
    copy_items(values, 0, scratch, 0, count)
    width = LANES
    while width < count:
        for start in range(0, end, 2 * width):
            merge(values, start, min(start + width, end), min(start + 2 * width, end), scratch)
        copy_items(values, 0, scratch, 0, end)
        width *= 2
