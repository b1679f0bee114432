"""Proving a front: no ring may lie in the box between two neighbouring points."""

from collections.abc import Callable
from dataclasses import dataclass, field
from time import monotonic

import numpy as np
from numpy.typing import NDArray

from ringstar_cli.exact.branch_and_cut import Deadline, minimise
from ringstar_cli.exact.problem import Goal, Problem, Stops
from ringstar_cli.exact.separation import Cut
from ringstar_cli.problem.front import Front, front_of, nondominated_rows
from ringstar_cli.problem.metrics import Floats

_FIRST_PATIENCE = 4.0  # seconds per box; hard boxes get more once the easy ones are done


@dataclass
class Proof:
    """A front, and corners of which it is proved that no ring is under both costs. User's units."""

    front: Front
    empty: list[tuple[float, float]] = field(default_factory=list)
    added: int = 0  # rings that the solver found and the heuristic had missed

    def corners(self) -> Floats:
        """For each box: the ring cost of its right neighbour, the assignment cost of its left."""
        return np.column_stack([self.front.points[1:, 0], self.front.points[:-1, 1]])

    def proved(self) -> NDArray[np.bool_]:
        """Which boxes are known to be empty."""
        empty = np.array(sorted(self.empty)).reshape(-1, 2)
        highest = np.append(np.maximum.accumulate(empty[::-1, 1])[::-1], -np.inf)
        corners = self.corners()
        return np.asarray(highest[np.searchsorted(empty[:, 0], corners[:, 0])] >= corners[:, 1])

    def unproved_stretches(self) -> list[tuple[float, float]]:
        """The ranges of ring cost in which a better ring may still exist."""
        edges = np.flatnonzero(np.diff(np.concatenate([[0], ~self.proved(), [0]])))
        return [(low, high) for low, high in self.front.points[edges, 0].reshape(-1, 2).tolist()]

    def add(self, stops: Stops, point: Floats) -> None:
        """Take in a ring, and drop those that it dominates."""
        rings = [*map(self.front.ring, range(len(self.front))), stops]
        points = np.vstack([self.front.points, point])
        rows = nondominated_rows(points)
        self.front, self.added = (
            front_of(points[rows], [rings[row] for row in rows]),
            self.added + 1,
        )


def prove(
    problem: Problem, proof: Proof, deadline: Deadline, on_change: Callable[[], None]
) -> None:
    """Work on the open boxes, from the full tour down, until none is left or time is up."""
    patience, postponed = _FIRST_PATIENCE, set[tuple[float, float]]()
    cuts: list[Cut] = []
    while not deadline.passed() and len(unproved := proof.corners()[~proof.proved()]):
        waiting = [corner for corner in map(tuple, unproved.tolist()) if corner not in postponed]
        if not waiting:
            patience, postponed = 5 * patience, set()
            continue
        ring, assignment = corner = waiting[-1]
        bounds = np.array(corner) * problem.scales - 0.999 * problem.steps
        goal = Goal((0.0, 1.0), (max(bounds[0], 0.0), np.inf))
        soon = Deadline(min(deadline.at, monotonic() + patience), deadline.stop)
        answer = minimise(problem, goal, bounds[1], soon, cuts) if bounds[0] >= 0 else None
        if answer and answer.stops is not None:
            point = problem.user_point(answer.stops)
            proof.add(answer.stops, point)
            assignment = float(point[1])
        if answer is None or answer.is_proved:
            proof.empty.append((ring, assignment))
        elif answer.stops is None:
            postponed.add(corner)
        cuts = answer.cuts if answer else cuts
        on_change()
