"""NSGA-II's ranks and crowding distances, in O(N log N) for two objectives."""

import numpy as np

from ringstar_cli.algorithms.paper.operators.sorting import float_key, index_of, sort, with_index
from ringstar_cli.kernels.runtime.compiler import kernel
from ringstar_cli.kernels.runtime.machine import LANES, choose
from ringstar_cli.kernels.runtime.state import Float64s, Int32s, Int64s, State

_NONE = -1


class Ranking(State):
    """The rank (0 is best) and crowding distance of each point of a set."""

    rank: Int32s
    crowding: Float64s
    crowding_bits: Int64s  # the same memory: whole numbers that order as the distances do
    survives: Int32s
    before: Int32s  # the previous point of the same rank, by ring cost
    first: Int32s  # per rank: its first point, its last, and how many it has
    last: Int32s
    members: Int32s
    lowest: Int64s  # per rank: the assignment cost of its last point
    order: Int64s
    scratch: Int64s


def new_ranking(capacity: int) -> Ranking:
    """Room to rank `capacity` points, 4,096 at most."""
    rank, survives, before, first, last, members = np.zeros((6, capacity), np.int32)
    lowest, order, scratch = np.zeros((3, capacity + LANES), np.int64)
    crowding = np.zeros(capacity)
    return Ranking(
        rank=rank,
        crowding=crowding,
        crowding_bits=crowding.view(np.int64),
        survives=survives,
        before=before,
        first=first,
        last=last,
        members=members,
        lowest=lowest,
        order=order,
        scratch=scratch,
    )


@kernel
def _sort_points(ranking: Ranking, ring: Int64s, assignment: Int64s, count: int) -> None:
    """List the points by ring cost, then by assignment cost, then by index."""
    order = ranking.order
    for at in range(count):
        order[at] = with_index(ring[at], at)
    sort(order, count, ranking.scratch)
    for place in range(count):
        at = index_of(order[place])
        while (
            place
            and ring[order[place - 1]] == ring[at]
            and assignment[order[place - 1]] > assignment[at]
        ):
            order[place] = order[place - 1]
            place -= 1
        order[place] = at


@kernel
def rank_points(ranking: Ranking, ring: Int64s, assignment: Int64s, count: int) -> None:
    """Sweep by ring cost: a point joins the first rank whose last point does not dominate it."""
    _sort_points(ranking, ring, assignment, count)
    ranks, previous = 0, _NONE
    for place in range(count):
        at = ranking.order[place]
        if place and ring[at] == ring[previous] and assignment[at] == assignment[previous]:
            rank = ranking.rank[previous]
        else:
            rank, high = 0, ranks
            while rank < high:
                middle = (rank + high) >> 1
                dominated = ranking.lowest[middle] <= assignment[at]
                rank, high = choose(dominated, middle + 1, rank), choose(dominated, high, middle)
        if rank == ranks:
            ranking.first[rank], ranking.last[rank], ranking.members[rank] = at, _NONE, 0
            ranks += 1
        ranking.rank[at], ranking.before[at] = rank, ranking.last[rank]
        ranking.last[rank], ranking.lowest[rank] = at, assignment[at]
        ranking.members[rank] += 1
        previous = at
    for rank in range(ranks):
        _crowd(ranking, ring, assignment, ranking.first[rank], ranking.last[rank])


@kernel
def _crowd(ranking: Ranking, ring: Int64s, assignment: Int64s, first: int, last: int) -> None:
    ranking.crowding[first] = ranking.crowding[last] = np.inf
    per_ring = 1 / max(ring[last] - ring[first], 1)
    per_assignment = 1 / max(assignment[first] - assignment[last], 1)
    after, at = last, ranking.before[last]
    while at != first and at != _NONE:
        before = ranking.before[at]
        width, height = ring[after] - ring[before], assignment[before] - assignment[after]
        ranking.crowding[at] = width * per_ring + height * per_assignment
        after, at = at, before


@kernel
def keep_best(ranking: Ranking, count: int, keep: int) -> None:
    """Mark the `keep` best points, by rank and then crowding; among equals the earliest.

    Their ranks and distances move to the front, in order, as the individuals will.
    """
    cut, room = 0, keep
    while ranking.members[cut] < room:
        room -= ranking.members[cut]
        cut += 1
    contenders = 0
    for at in range(count):
        ranking.survives[at] = ranking.rank[at] < cut
        ranking.order[contenders] = with_index(-float_key(ranking.crowding_bits[at]), at)
        contenders += ranking.rank[at] == cut
    sort(ranking.order, contenders, ranking.scratch)
    for place in range(room):
        ranking.survives[index_of(ranking.order[place])] = 1
    kept = 0
    for at in range(count):
        ranking.rank[kept], ranking.crowding[kept] = ranking.rank[at], ranking.crowding[at]
        kept += ranking.survives[at]
