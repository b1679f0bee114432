"""Hypervolume over the course of a run."""

from collections.abc import Sequence
from functools import lru_cache
from time import perf_counter

import numpy as np

from ringstar_cli.kernels.archive import Archive, cell, covered_area
from ringstar_cli.kernels.costs import Costs, greedy_length
from ringstar_cli.kernels.runtime.compiler import kernel
from ringstar_cli.kernels.runtime.state import Int64s
from ringstar_cli.kernels.search import Search

CHECKPOINTS = tuple(2 ** (-step / 2) for step in range(16, -1, -1))  # shares of the budget


@lru_cache(maxsize=2)
def reference_point(costs: Costs) -> tuple[float, float]:
    """5% past the nearest-neighbour tour and the worst assignment: known before any run starts."""
    return 1.05 * max(greedy_length(costs), 1), 1.05 * max(costs.most_assignment, 1)


class Trace:
    """Rows of (seconds, evaluations, share of the reference box covered), one per checkpoint."""

    def __init__(self, search: Search) -> None:
        self.rows: list[tuple[float, int, float]] = []
        self.seconds_spent = 0.0
        self._search = search
        self._corner = reference_point(search.costs)
        self._due = list(CHECKPOINTS[:-1])
        _joint_area([search.archive], *self._corner)  # compile it before the clock starts

    def is_due(self, progress: float) -> bool:
        """Whether a checkpoint has passed."""
        return bool(self._due) and progress >= self._due[0]

    def note(
        self, progress: float, seconds: float, evaluations: int, finds: Sequence[Archive]
    ) -> None:
        """A row for each checkpoint that has passed, of the archive with some finds beside it."""
        row = round(seconds, 6), evaluations, self._covered_share(finds)
        while self.is_due(progress):
            self._due.pop(0)
            self.rows.append(row)

    def record(self, seconds: float) -> None:
        """Record the archive now."""
        evaluations = self._search.meter.evaluations
        self.rows.append((round(seconds, 6), evaluations, self._covered_share([])))

    def _covered_share(self, finds: Sequence[Archive]) -> float:
        start, (width, height) = perf_counter(), self._corner
        if others := [each for each in finds if each.size]:
            area = _joint_area([self._search.archive, *others], width, height)
        else:
            area = covered_area(self._search.archive, width, height)
        self.seconds_spent += perf_counter() - start
        return area / (width * height)


def _joint_area(archives: Sequence[Archive], width: float, height: float) -> float:
    """The hypervolume of several archives together, up to a reference point."""
    ring, assignment = np.empty((2, sum(each.size for each in archives)), np.int64)
    count = 0
    for archive in archives:
        count = _append_points(archive, ring, assignment, count)
    return _area(ring, assignment, ring.argsort(kind="stable"), width, height)


@kernel
def _append_points(archive: Archive, ring: Int64s, assignment: Int64s, count: int) -> int:
    for member in range(archive.size):
        at = cell(archive, member)
        ring[count + member], assignment[count + member] = archive.ring[at], archive.assignment[at]
    return count + archive.size


@kernel
def _area(ring: Int64s, assignment: Int64s, by_ring: Int64s, width: float, height: float) -> float:
    area, ceiling = 0.0, height
    for at in by_ring:
        if ring[at] < width and assignment[at] < ceiling:
            area += (width - ring[at]) * (ceiling - assignment[at])
            ceiling = assignment[at]
    return area
