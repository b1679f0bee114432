"""Runs that pass their reference."""

from collections.abc import Callable
from dataclasses import dataclass

from ringstar_cli.assessment.reference.front import Reference
from ringstar_cli.problem.front import Front
from ringstar_cli.problem.metrics import Floats


@dataclass(frozen=True)
class Record:
    """How many of a run's points lie beyond the reference, and the one that is farthest ahead."""

    points_beyond: int
    row: int  # in the run's front, from 0
    ring_cost: float
    assignment_cost: float
    ring: list[int] | None  # 0-based; an imported front has none


def record_in(
    points: Floats, reference: Reference, front: Callable[[], Front] | None
) -> Record | None:
    """A run's record, if it has one. Only then are its rings read."""
    rows = reference.passed_by(points)
    if len(rows) == 0:
        return None
    row = int(rows[0])
    ring_cost, assignment_cost = points[row].tolist()
    ring = None if front is None else front().ring(row).tolist()
    return Record(len(rows), row, ring_cost, assignment_cost, ring)
