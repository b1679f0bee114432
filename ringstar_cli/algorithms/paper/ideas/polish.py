"""`polish`: 2-opt on one ring until no reversal shortens it. Every move scored is an evaluation.

A reversal can only gain if it gives some stop a nearer neighbour than it loses (Bentley, 1992), so
only those are scored. The descent keeps its place, and can be left after any evaluation.
"""

import numpy as np

from ringstar_cli.algorithms.paper.operators.effort import NEIGHBOUR
from ringstar_cli.algorithms.paper.operators.keys import visits
from ringstar_cli.algorithms.paper.operators.moves import build, two_opt
from ringstar_cli.kernels.meter import count_evaluation, has_time
from ringstar_cli.kernels.runtime.compiler import inline_kernel, kernel
from ringstar_cli.kernels.runtime.state import Int32s, State
from ringstar_cli.kernels.search import Search

NO_SLOT = -1
_NO_EDGE = -1
_FIRST_STOP, _SECOND_STOP = 0, 1  # of an edge


class Polisher(State):
    """A descent. It goes round the ring, and tries each edge from both its ends."""

    slot: int = NO_SLOT  # the solution in work
    position: Int32s  # of each stop on the ring
    edge: int = 0  # it leaves the stop at this position
    side: int = _FIRST_STOP  # for which of its stops a nearer neighbour is sought
    rank: int = 0  # of the last node tried, in that stop's sorted list
    settled: int = 0  # edges in a row that gave no gain


def new_polisher(search: Search) -> Polisher:
    """A polisher with nothing to do."""
    return Polisher(position=np.zeros(search.costs.size, np.int32))


@inline_kernel
def is_busy(polisher: Polisher) -> bool:
    """Whether a descent was left unfinished."""
    return polisher.slot != NO_SLOT


@inline_kernel
def _after(position: int, size: int) -> int:
    return position + 1 if position + 1 < size else 0


@kernel
def begin_polish(search: Search, polisher: Polisher, slot: int) -> None:
    """Take over a hold on a solution."""
    polisher.slot, polisher.edge = slot, 0
    _note_change(search, polisher, 0, search.pool.size[slot] - 1)


@kernel
def _note_change(search: Search, polisher: Polisher, first: int, last: int) -> None:
    for at in range(first, last + 1):
        polisher.position[search.pool.nodes[polisher.slot, at]] = at
    polisher.side, polisher.rank, polisher.settled = _FIRST_STOP, 0, 0


@kernel
def polished(search: Search, polisher: Polisher) -> int:
    """Go on. Returns the finished solution, with time left to evaluate it; or else `NO_SLOT`."""
    size = search.pool.size[polisher.slot]
    while has_time(search.meter):
        if polisher.settled == size:
            slot, polisher.slot = polisher.slot, NO_SLOT
            return slot
        other = _next_partner(search, polisher, size)
        if other != _NO_EDGE:
            _try_exchange(search, polisher, other)
        elif polisher.side == _FIRST_STOP:
            polisher.side, polisher.rank = _SECOND_STOP, 0
        else:
            polisher.edge = _after(polisher.edge, size)
            polisher.side, polisher.rank = _FIRST_STOP, 0
            polisher.settled += 1
    return NO_SLOT


@kernel
def _next_partner(search: Search, polisher: Polisher, size: int) -> int:
    """The next edge whose exchange with the present one joins two nearer stops, if any."""
    costs, nodes, side = search.costs, search.pool.nodes[polisher.slot], polisher.side
    stop, leaves = nodes[polisher.edge], nodes[_after(polisher.edge, size)]
    if side == _SECOND_STOP:
        stop, leaves = leaves, stop
    while polisher.rank + 1 < costs.size:
        polisher.rank += 1
        search.meter.effort += 1
        near = costs.by_ring_cost[stop, polisher.rank]
        if costs.ring[stop, near] >= costs.ring[stop, leaves]:
            break
        if visits(search.pool, polisher.slot, near):
            edge = polisher.position[near] - side
            return edge if edge >= 0 else size - 1
    return _NO_EDGE


@kernel
def _try_exchange(search: Search, polisher: Polisher, other: int) -> None:
    first, last = min(polisher.edge, other) + 1, max(polisher.edge, other)
    if first < last:
        move = two_opt(search, polisher.slot, first, last)
        count_evaluation(search.meter, NEIGHBOUR)
        if move.ring < search.pool.ring_cost[polisher.slot]:
            polisher.slot = build(search, polisher.slot, move)
            _note_change(search, polisher, first, last)
