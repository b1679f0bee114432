"""How the rings of a front lie to each other, under the paper's three moves.

A 2-opt move keeps the stops, and so the assignment cost: it never leads to another point of a
front. That leaves removing a stop, and inserting one where it lengthens the ring least.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from ringstar_cli.problem.assignment import Indexes
from ringstar_cli.problem.front import Front
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.metrics import Floats

_TOLERANCE = 1e-11  # relative; fronts hold fractional costs to 13 digits

Flags = NDArray[np.bool_]


@dataclass(frozen=True)
class Landscape:
    """Of each ring of a front, in its order."""

    ring_costs: Floats
    group: Indexes  # a number that rings share if a chain of moves within the front joins them
    is_one_stop_away: Flags  # from another ring, in whatever order that visits its stops
    is_supported: Flags  # whether some weighted sum of the two costs is least there

    @property
    def group_sizes(self) -> Indexes:
        """The size of each ring's group."""
        return np.bincount(self.group)[self.group]

    @property
    def is_joined_to_supported(self) -> Flags:
        """Whether a ring's group holds a supported one."""
        return np.isin(self.group, self.group[self.is_supported])


def landscape_of(instance: Instance, front: Front) -> Landscape:
    """Two rings are neighbours if a move gives one of them the stops and length of the other."""
    nodes = np.arange(instance.size)
    legs = instance.ring_costs(nodes[:, None], nodes[None, :])
    is_one_stop_away, links = np.zeros(len(front), bool), []
    for larger, position, smaller in _one_stop_apart(front):
        is_one_stop_away[[larger, smaller]] = True
        ring, gap = front.ring(larger), front.points[larger, 0] - front.points[smaller, 0]
        stop, shorter = ring[position], front.ring(smaller)
        saved = _detours(legs, ring[position - 1], stop, ring[(position + 1) % len(ring)])
        added = _detours(legs, shorter, stop, np.roll(shorter, -1)).min()
        if min(abs(saved - gap), abs(added - gap)) <= _TOLERANCE * front.points[larger, 0]:
            links.append((larger, smaller))
    ends = np.array(links, np.intp).reshape(-1, 2).T
    graph = coo_array((np.ones(len(links)), tuple(ends)), shape=(len(front), len(front)))
    _, group = connected_components(graph, directed=False)
    return Landscape(front.points[:, 0], group, is_one_stop_away, supported(front.points))


def supported(points: Floats) -> Flags:
    """The points on the lower convex hull of a front, its edges included."""
    rows: list[list[float]] = points.tolist()
    hull: list[int] = []
    for row, point in enumerate(rows):
        while len(hull) >= 2 and _lies_above(rows[hull[-1]], rows[hull[-2]], point):
            hull.pop()
        hull.append(row)
    return np.isin(np.arange(len(rows)), hull)


def _lies_above(point: list[float], left: list[float], right: list[float]) -> bool:
    """Without a division, so that it is exact for whole costs."""
    rise = (point[1] - left[1]) * (right[0] - left[0])
    return rise > (right[1] - left[1]) * (point[0] - left[0])


def _detours(legs: Floats, before: Indexes, stop: int, after: Indexes) -> Floats:
    return legs[before, stop] + legs[stop, after] - legs[before, after]


def _one_stop_apart(front: Front) -> Iterator[tuple[int, int, int]]:
    """A ring's row, a position in it, and the row of the ring that has all its stops but that."""
    stops = [front.ring(row) for row in range(len(front))]
    keys = np.random.default_rng(0).integers(2**63, size=front.nodes.max() + 1)
    digests = np.array([np.bitwise_xor.reduce(keys[ring]) for ring in stops])
    order = np.argsort(digests)
    rising = digests[order]
    for row, ring in enumerate(stops):
        without = digests[row] ^ keys[ring]
        places = np.searchsorted(rising, without).clip(max=len(front) - 1)
        for position in np.flatnonzero(rising[places] == without):
            yield row, int(position), int(order[places[position]])
