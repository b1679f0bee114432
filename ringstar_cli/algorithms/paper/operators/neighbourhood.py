"""All neighbours of a solution as one pool, drawn in random order without repeats.

A ring of 1,000 nodes has half a million neighbours and a search often leaves after a few. So they
are never listed: a counter runs through a randomly keyed permutation of their numbers.
"""

import numpy as np

from ringstar_cli.algorithms.paper.operators.moves import Move, insert, remove, two_opt
from ringstar_cli.kernels.rng import random_bits
from ringstar_cli.kernels.runtime.compiler import inline_kernel, kernel
from ringstar_cli.kernels.runtime.state import Int64s, State
from ringstar_cli.kernels.search import Search

_ROUNDS = 3


class Neighbourhood(State):
    """A walk through the neighbours of the solution in `slot`."""

    slot: int = 0
    total: int = 0
    left: int = 0
    counter: int = 0
    bits: int = 0
    multipliers: Int64s
    addends: Int64s


def new_neighbourhood() -> Neighbourhood:
    """A walk with nothing left to draw."""
    return Neighbourhood(
        multipliers=np.zeros(_ROUNDS, np.int64), addends=np.zeros(_ROUNDS, np.int64)
    )


@kernel
def open_neighbourhood(search: Search, walk: Neighbourhood, slot: int) -> None:
    """Start on the neighbours of a solution, in a fresh order."""
    movable = search.pool.size[slot] - 1
    walk.slot, walk.counter, walk.bits = slot, 0, 1
    walk.total = walk.left = search.costs.size - 1 + movable * (movable - 1) // 2
    while 1 << walk.bits < walk.total:
        walk.bits += 1
    for step in range(_ROUNDS):
        walk.multipliers[step] = random_bits(search.rng) | 1
        walk.addends[step] = random_bits(search.rng)


@inline_kernel
def _next_number(walk: Neighbourhood) -> int:
    """Each round is a bijection on numbers of `bits` bits; those past the total are skipped."""
    mask, shift = (1 << walk.bits) - 1, (walk.bits + 1) >> 1
    while True:
        number = walk.counter
        walk.counter += 1
        for step in range(_ROUNDS):
            number = (number * walk.multipliers[step] + walk.addends[step]) & mask
            number ^= number >> shift
        if number < walk.total:
            return number


@inline_kernel
def next_neighbour(search: Search, walk: Neighbourhood) -> Move:
    """Score a neighbour that was not drawn before; `walk.left` must be positive."""
    slot, number = walk.slot, _next_number(walk)
    walk.left -= 1
    size, pair = search.pool.size[slot], number - (search.costs.size - 1)
    if pair < 0:
        position = number + 1
        return remove(search, slot, position) if position < size else insert(search, slot, position)
    # Pairs are numbered by their distance around the circle of movable positions.
    movable = size - 1
    apart = int(np.int64(np.uint64(pair) // np.uint64(movable)))
    one = pair - apart * movable
    other = one + apart + 1
    other -= movable if other >= movable else 0
    return two_opt(search, slot, 1 + min(one, other), 1 + max(one, other))
