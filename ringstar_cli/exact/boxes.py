"""What is proved of a front: it is complete if no ring lies in a box under it."""

from dataclasses import dataclass, field

import numpy as np

from ringstar_cli.exact.problem import Marks, Problem, Stops
from ringstar_cli.problem.front import Front, front_of, nondominated_rows
from ringstar_cli.problem.metrics import Floats

NO_RINGS = Front(np.zeros((0, 2)), np.zeros(0, np.int16), np.zeros(1, np.int64))
_LARGEST_EXPONENT = 700  # beyond it, exp overflows
_LOG_OF_INFINITY = 1e4  # far beyond that of any cost


@dataclass
class FrontProof:
    """A front, and corners of which it is proved that no ring is under both costs. User's units."""

    problem: Problem
    front: Front = NO_RINGS
    empty: Floats = field(default_factory=lambda: np.zeros((0, 2)))  # none under another
    added: int = 0  # rings that the solver found and the heuristic had missed

    def add_rings(self, rings: list[Stops]) -> None:
        """Take in rings, and drop those that they dominate."""
        if rings:
            points = np.vstack([self.front.points, *map(self.problem.user_point, rings)])
            known, rows = len(self.front), nondominated_rows(points)
            rings = [self.problem.candidates.ring(stops) for stops in rings]
            kept = [self.front.ring(row) if row < known else rings[row - known] for row in rows]
            self.front = front_of(points[rows], kept)
            self.added += int(np.count_nonzero(rows >= known))

    def add_empty(self, corners: Floats) -> None:
        """Take in corners that no ring is under."""
        corners = np.vstack([self.empty, corners[np.all(corners > 0, axis=1)]])
        self.empty = corners[nondominated_rows(-corners)[::-1]]

    def _boxes(self) -> tuple[Floats, Floats]:
        rings, assignments = self.front.points.T
        corners = np.column_stack([np.append(rings, np.inf), np.append(np.inf, assignments)])
        has_room = np.all(corners > 0, axis=1)
        return np.append(0, rings)[has_room], corners[has_room]

    def corners(self) -> Floats:
        """For each box: the ring cost of its right neighbour, the assignment cost of its left.

        There is also a box beyond each end of the front, unless that end costs nothing.
        """
        return self._boxes()[1]

    def proved(self) -> Marks:
        """Which boxes are known to be empty."""
        limits, empty = self.problem.under(self.corners()), self.problem.under(self.empty)
        highest = np.append(empty[:, 1], -1)[np.searchsorted(empty[:, 0], limits[:, 0])]
        return np.asarray((highest >= limits[:, 1]) | (limits.min(axis=1) < 0))

    def gaps(self) -> Floats:
        """For each box, the share by which a neighbour may exceed both costs of a ring in it."""
        corners, empty = (
            np.minimum(np.log(each), _LOG_OF_INFINITY) for each in (self.corners(), self.empty)
        )
        excess = np.full(len(corners), np.inf)
        if len(empty):  # the best empty corner is next to the ray from the origin
            ray = np.searchsorted(empty @ [1, -1], corners @ [1, -1])
            for side in (ray - 1, ray):
                excess = np.minimum(excess, (corners - empty.take(side, 0, mode="clip")).max(1))
        gaps = np.expm1(np.where(excess < _LARGEST_EXPONENT, excess, np.inf))
        return np.where(self.proved(), 0.0, np.maximum(gaps, np.finfo(float).eps))

    def unproved_stretches(self) -> Floats:
        """The ranges of ring cost in which a better ring may still exist, a row for each."""
        lefts, corners = self._boxes()
        edges = np.flatnonzero(np.diff(np.concatenate([[0], ~self.proved(), [0]])))
        return np.column_stack([lefts[edges[::2]], corners[edges[1::2] - 1, 0]])

    def lower_line(self) -> Floats:
        """A staircase across the front's range, by rising ring cost, that no ring is under."""
        longest, dearest = self.front.points.max(axis=0)
        corners = np.minimum(np.vstack([[0, np.inf], self.empty, [np.inf, 0]]), [longest, dearest])
        corners = corners[nondominated_rows(-corners)[::-1]]
        steps = np.column_stack([np.repeat(corners[:, 0], 2)[:-1], np.repeat(corners[:, 1], 2)[1:]])
        return np.asarray(steps)
