"""A set of mutually non-dominated rings."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ringstar_cli.problem.metrics import Floats


@dataclass(frozen=True, eq=False)
class Front:
    """Rings by rising ring cost. Ring i is `nodes[offsets[i]:offsets[i + 1]]`, depot first."""

    points: Floats  # a row per ring: ring cost, assignment cost
    nodes: NDArray[np.int16]
    offsets: NDArray[np.int64]

    def __len__(self) -> int:
        return len(self.points)

    @cached_property
    def sizes(self) -> NDArray[np.int64]:
        """The number of different stops on each ring. Only a fleet's routes repeat any."""
        if len(self) == 0 or np.count_nonzero(self.nodes == self.nodes[0]) == len(self):
            return np.diff(self.offsets)
        rings = np.split(self.nodes, self.offsets[1:-1])
        return np.array([np.count_nonzero(np.bincount(ring)) for ring in rings], np.int64)

    def ring(self, row: int) -> NDArray[np.intp]:
        """The nodes of one ring, in order."""
        row = range(len(self))[row]
        return self.nodes[self.offsets[row] : self.offsets[row + 1]].astype(np.intp)

    def take(self, rows: NDArray[np.intp]) -> "Front":
        """The front made of these rows."""
        rings = [self.nodes[self.offsets[row] : self.offsets[row + 1]] for row in rows]
        return front_of(self.points[rows], rings)


def front_of(points: Floats, rings: list[NDArray[Any]]) -> Front:
    """A front from its points and their rings."""
    offsets = np.cumsum([0, *map(len, rings)], dtype=np.int64)
    return Front(points, np.concatenate(rings, dtype=np.int16), offsets)


def reported(costs: Floats) -> Floats:
    """Fractional sums to 13 digits; the rest depends on the order of summing."""
    return np.array([float(f"{cost:.13g}") for cost in costs.flat]).reshape(costs.shape)


def nondominated_rows(points: NDArray[Any]) -> NDArray[np.intp]:
    """One row for each non-dominated point, by rising first cost. O(N log N)."""
    order = np.lexsort((points[:, 1], points[:, 0]))
    second = points[order, 1]
    keep = np.ones(len(order), dtype=bool)
    keep[1:] = second[1:] < np.minimum.accumulate(second)[:-1]
    return order[keep]


def spread_rows(points: Floats, count: int) -> NDArray[np.intp]:
    """At most `count` rows, evenly spaced along a sorted front, both ends among them."""
    if len(points) <= count:
        return np.arange(len(points))
    steps = np.abs(np.diff(points, axis=0)) / np.ptp(points, axis=0)
    along = np.concatenate([[0.0], np.cumsum(np.hypot(*steps.T))])
    return np.unique(
        np.searchsorted(along, np.linspace(0, along[-1], count)).clip(0, len(along) - 1)
    )
