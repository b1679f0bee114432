"""Or-opt on short rings: moving up to three consecutive stops to another edge.

Chains look only at a stop's nearest few. Where a ring runs through a town twice, or between
towns, the move that pays is often not among them.
"""

from ringstar_cli.algorithms.pils import effort
from ringstar_cli.algorithms.pils.tour import renumber, stop_at, wrapped
from ringstar_cli.algorithms.pils.walker import Walker, may_evaluate, wake_around
from ringstar_cli.kernels.runtime.compiler import inline_kernel, kernel
from ringstar_cli.kernels.runtime.machine import copy_items

_FEWEST_STOPS, _MOST_STOPS = 5, 24
_LONGEST = 3


@inline_kernel
def _gain(walker: Walker, first: int, length: int, target: int) -> tuple[int, bool]:
    """What moving a segment behind the position `target` saves, and whether to reverse it."""
    tour, edge = walker.tour, walker.costs.ring
    behind, head = stop_at(tour, first - 1), stop_at(tour, first)
    tail, ahead = stop_at(tour, first + length - 1), stop_at(tour, first + length)
    a, b = stop_at(tour, target), stop_at(tour, target + 1)
    freed = edge[behind, head] + edge[tail, ahead] - edge[behind, ahead] + edge[a, b]
    forwards, backwards = edge[a, head] + edge[tail, b], edge[a, tail] + edge[head, b]
    return freed - min(forwards, backwards), backwards < forwards


@kernel
def relocate(walker: Walker, stop: int) -> bool:
    """Move a segment into the edge after a stop, or away the one that starts there, if it pays."""
    tour, here = walker.tour, walker.tour.position[stop]
    if not _FEWEST_STOPS <= tour.size <= _MOST_STOPS:
        return False
    walker.meter.effort += effort.SCANNING * tour.size
    for length in range(1, _LONGEST + 1):
        for apart in range(length, tour.size - 1):
            if not may_evaluate(walker, 2):
                return False
            if _gain(walker, here, length, wrapped(tour, here + apart))[0] > 0:
                _move(walker, here, length, apart)
                return True
            if _gain(walker, wrapped(tour, here - apart), length, here)[0] > 0:
                _move(walker, wrapped(tour, here - apart), length, apart)
                return True
    return False


@kernel
def _move(walker: Walker, first: int, length: int, apart: int) -> None:
    """Put a segment behind the stop that is `apart` places after its start."""
    tour, order = walker.tour, walker.nearby
    gain, backwards = _gain(walker, first, length, wrapped(tour, first + apart))
    passed = apart + 1 - length
    for step in range(tour.size):
        if step < passed:
            source = length + step
        elif step <= apart:
            source = apart - step if backwards else step - passed
        else:
            source = step
        order[step] = stop_at(tour, first + source)
    copy_items(tour.order, 0, order, 0, tour.size)
    renumber(tour)
    tour.ring -= gain
    for position in (-1, 0, passed - 1, passed, apart, apart + 1):
        wake_around(walker, stop_at(tour, position))
