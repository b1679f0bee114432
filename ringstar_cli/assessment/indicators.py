"""Quality indicators for two minimised costs (section 3.4.1). Fronts are sorted by ring cost."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import moocore
import numpy as np

from ringstar_cli.problem.front import nondominated_rows
from ringstar_cli.problem.metrics import Floats

REFERENCE_POINT = (1.05, 1.05)


@dataclass(frozen=True)
class Bounds:
    """The least and greatest value of each cost over all the fronts compared."""

    low: Floats
    high: Floats

    def scaled(self, points: Floats) -> Floats:
        """Points in [0, 1]. A cost that never varies becomes 0."""
        return (points - self.low) / np.where(self.high > self.low, self.high - self.low, 1.0)


def bounds_of(fronts: Sequence[Floats]) -> Bounds:
    """The bounds of some fronts."""
    ends = np.concatenate([front[[0, -1]] for front in fronts])
    return Bounds(ends.min(axis=0), ends.max(axis=0))


def union(fronts: Iterable[Floats]) -> Floats:
    """The non-dominated points of all fronts. Each front is first filtered by those before it."""
    best = np.empty((0, 2))
    for front in fronts:
        if len(best):
            left = np.searchsorted(best[:, 0], front[:, 0], side="right") - 1
            front = front[(left < 0) | (front[:, 1] < best[left, 1])]
        if len(front):
            merged = np.concatenate([best, front])
            best = merged[nondominated_rows(merged)]
    return best


def hypervolume(scaled: Floats) -> float:
    """The area that scaled points dominate, up to `REFERENCE_POINT`."""
    return float(moocore.hypervolume(scaled, ref=REFERENCE_POINT))


def shifts(front: Floats, targets: Floats) -> Floats:
    """For each target, how far the front must move in both costs to weakly dominate it.

    Along a front the first cost's excess rises and the second's falls, so the best point is one
    of the two where they cross. O(N log N), where the definition is quadratic.
    """
    after = np.searchsorted(front[:, 0] - front[:, 1], targets[:, 0] - targets[:, 1])
    excesses = (front[rows.clip(0, len(front) - 1)] - targets for rows in (after - 1, after))
    one, other = (np.maximum(excess[:, 0], excess[:, 1]) for excess in excesses)
    return np.minimum(one, other)


def epsilon_additive(front: Floats, reference: Floats) -> float:
    """Equations 7 and 8: the least shift by which a front weakly dominates the reference."""
    return float(shifts(front, reference).max())


def hypervolume_gap(front: Floats, reference: Floats) -> float:
    """1 - HV(front) / HV(reference), each cost divided by the reference's largest."""
    largest = np.maximum(reference.max(axis=0), 1e-300)
    return 1 - hypervolume(front / largest) / hypervolume(reference / largest)
