"""Costs in ticks: the user's costs times a scale, rounded."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import numpy as np

from ringstar_cli.kernels.packing import NODE_BITS
from ringstar_cli.kernels.runtime.machine import LANES
from ringstar_cli.kernels.runtime.state import Int16Table, Int32Table
from ringstar_cli.problem.instance import Nodes
from ringstar_cli.problem.metrics import Floats

MAX_TICKS = 1_000_000_000  # two costs still add up within 32 bits
FAR = 2**31 - 1  # beyond every cost; it fills the padding of a row
_FAR = np.int32(FAR)
_MOST_DECIMALS = 9
_LAST_PLACES = 1e-15  # how far a product of a few decimal numbers can be off
_LEAST_COST = 1e-290  # keeps the scale finite
_CACHE_LINE = 64  # bytes
_BLOCK = 30_000  # costs at a time, so that numpy's intermediate arrays stay in the cache

CostFunction = Callable[[Nodes, Nodes], Floats]


class Scale(NamedTuple):
    """Ticks per unit of the user's, and whether no cost is rounded by it."""

    factor: float
    exact: bool

    def ticks(self, costs: Floats) -> Floats:
        """A positive cost stays positive, so that only a true zero is free."""
        return np.asarray(np.maximum(np.rint(costs * self.factor), costs > 0))


def scale_of(blocks: Iterable[Floats], most_ticks: float = MAX_TICKS) -> Scale:
    """The least power of ten that makes every cost whole, or else the largest scale that fits."""
    largest, decimals = 0.0, 0
    for block in blocks:
        largest = max(largest, float(block.max()))
        while decimals <= _MOST_DECIMALS and not _whole(block * 10.0**decimals):
            decimals += 1
    if decimals <= _MOST_DECIMALS and largest * 10.0**decimals <= most_ticks:
        return Scale(10.0**decimals, True)
    return Scale(most_ticks / max(largest, _LEAST_COST), False)


def _whole(values: Floats) -> bool:
    return bool(np.all(np.abs(values - np.rint(values)) <= _LAST_PLACES * values))


def cost_blocks(cost: CostFunction, size: int) -> Iterator[tuple[slice, Floats]]:
    """A cost matrix, a few rows at a time, so that it is never whole in memory."""
    nodes, step = np.arange(size), max(4, _BLOCK // size)
    for start in range(0, size, step):
        rows = slice(start, start + step)
        yield rows, cost(nodes[rows, None], nodes[None, :])


def square_table(
    cost: CostFunction, size: int, most_ticks: float = MAX_TICKS
) -> tuple[Int32Table, Scale]:
    """A padded table of finite costs. Whole ones, the usual case, are computed only once."""
    table = aligned_table(size, padded(size))
    for rows, block in cost_blocks(cost, size):
        if block.max() > most_ticks:
            break
        table[rows, :size] = block
        if not np.array_equal(table[rows, :size], block):
            break
    else:
        return table, Scale(1.0, True)
    scale = scale_of((block for _, block in cost_blocks(cost, size)), most_ticks)
    for rows, block in cost_blocks(cost, size):
        table[rows, :size] = scale.ticks(block)
    return table, scale


def padded(count: int, lanes: int = LANES) -> int:
    """The length of a row of so many costs."""
    return -(-count // lanes) * lanes


def aligned_table(rows: int, width: int, filling: np.number = _FAR) -> np.ndarray:
    """A table whose rows start on cache lines, full of one number and of its type."""
    memory = np.full(rows * width + _CACHE_LINE, filling)
    skip = -memory.ctypes.data % _CACHE_LINE // memory.itemsize
    return memory[skip : skip + rows * width].reshape(rows, width)


def sorted_rows(table: Int32Table) -> Int16Table:
    """For each row, the columns by rising cost: the row's own node first, then ties by index."""
    order = np.empty(table.shape, np.int16)
    columns, packed = np.arange(len(table)), np.empty(len(table), np.int64)
    for node, row in enumerate(table):
        packed[:] = row
        packed[node] = -1
        packed <<= NODE_BITS
        packed |= columns
        packed.sort()
        order[node] = packed  # keeps the low bits
    return order
