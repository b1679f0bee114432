"""`indicator=hypervolume`: of the worst rank, the point that adds the least area is deleted.

A point that equals an earlier one counts as dominated by it. The reference point lies one tick
beyond the worst of each cost; the order of areas does not depend on how the costs are scaled.
"""

import numpy as np

from ringstar_cli.kernels.runtime.compiler import inline_kernel, kernel
from ringstar_cli.kernels.runtime.machine import copy_items
from ringstar_cli.kernels.runtime.state import Int32s, Int64s, State

_NONE = -1


class Layers(State):
    """Points in ranks. The last place of each array is the challenger's."""

    ring: Int64s
    assignment: Int64s
    order: Int32s  # by ring cost, then assignment cost, then index
    rank: Int32s
    lowest: Int64s  # per rank: the assignment cost of its last point so far
    flat: bool = False  # whether the members are all of the first rank


def new_layers(ring: Int64s, assignment: Int64s) -> Layers:
    """Layers over these two arrays."""
    order, rank = np.zeros((2, len(ring)), np.int32)
    return Layers(
        ring=ring, assignment=assignment, order=order, rank=rank, lowest=np.zeros_like(ring)
    )


@kernel
def arrange(layers: Layers) -> None:
    """Sort and rank the members, after any of them changed."""
    members = len(layers.ring) - 1
    for member in range(members):
        _enter(layers, member)
    layers.flat = _rank(layers, members) == 0


@kernel
def _enter(layers: Layers, point: int) -> int:
    """Sort a point in among all those of lower index, and return its place."""
    ring, assignment, order, place = layers.ring, layers.assignment, layers.order, point
    own = ring[point], assignment[point]
    while place and (ring[order[place - 1]], assignment[order[place - 1]]) > own:
        order[place] = order[place - 1]
        place -= 1
    order[place] = point
    return place


@kernel
def _rank(layers: Layers, count: int) -> int:
    """Rank the sorted points by a sweep, and return the worst rank."""
    ranks = 0
    for point in layers.order[:count]:
        rank = 0
        while rank < ranks and layers.lowest[rank] <= layers.assignment[point]:
            rank += 1
        layers.rank[point], layers.lowest[rank] = rank, layers.assignment[point]
        ranks = max(ranks, rank + 1)
    return ranks - 1


@inline_kernel
def _is_covered(layers: Layers, challenger: int) -> bool:
    ring, assignment, covers = layers.ring, layers.assignment, 0
    for at in range(challenger):
        covers += (ring[at] <= ring[challenger]) & (assignment[at] <= assignment[challenger])
    return covers > 0


@kernel
def least_contributor(layers: Layers, ring: int, assignment: int) -> int:
    """Who is deleted once this point joins. It loses ties, and the two extremes cannot lose."""
    challenger = len(layers.ring) - 1
    layers.ring[challenger], layers.assignment[challenger] = ring, assignment
    if layers.flat and _is_covered(layers, challenger):
        return challenger
    place = _enter(layers, challenger)
    worst = _least_of_rank(layers, _rank(layers, challenger + 1))
    copy_items(layers.order, place, layers.order, place + 1, challenger - place)
    return worst


@kernel
def _least_of_rank(layers: Layers, rank: int) -> int:
    ring, assignment, challenger = layers.ring, layers.assignment, len(layers.ring) - 1
    ceiling = 0
    for cost in assignment:
        ceiling = max(ceiling, cost + 1)
    # A point's area is known once the next of its rank is; the reference point closes the last.
    worst, least, point = challenger, np.inf, _NONE
    for place in range(challenger + 2):
        is_end = place > challenger
        after = layers.order[min(place, challenger)]
        if not is_end and layers.rank[after] != rank:
            continue
        if point != _NONE:
            right = ring[after] + 1 if is_end else ring[after]
            area = float(right - ring[point]) * (ceiling - assignment[point])
            is_extreme = rank == 0 and (is_end or place == 1)
            if not is_extreme and (area < least or (area == least and point == challenger)):
                worst, least = point, area
            ceiling = assignment[point]
        point = after
    return worst
