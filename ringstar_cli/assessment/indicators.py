"""Quality indicators for two minimised costs (section 3.4.1). Fronts are sorted by ring cost."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import moocore
import numpy as np

from ringstar_cli.problem.front import nondominated_rows
from ringstar_cli.problem.metrics import Floats

REFERENCE_POINT = (1.05, 1.05)
INDICATORS = ("hypervolume_difference", "epsilon_additive")  # the paper's, on which tests are made
IGD_PLUS = "igd_plus"

_DIGITS = 14  # of an indicator; beyond lies rounding noise, which a rank test would take seriously
_IGD_STRETCH = 128  # reference points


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


def igd_plus(front: Floats, reference: Floats) -> float:
    """The mean distance from a reference point to the area that the front dominates.

    moocore tries every pair of points, so it gets a stretch of the reference at a time. Of the
    front's points that are no worse than that stretch in one cost, only the nearest can count.
    """
    total = 0.0
    for start in range(0, len(reference), _IGD_STRETCH):
        stretch = reference[start : start + _IGD_STRETCH]
        last_as_short = np.searchsorted(front[:, 0], stretch[[0, -1], 0], side="right") - 1
        first_as_cheap = len(front) - np.searchsorted(front[::-1, 1], stretch[[0, -1], 1], "right")
        ends = np.concatenate([last_as_short, first_as_cheap]).clip(0, len(front) - 1)
        total += len(stretch) * moocore.igd_plus(front[ends.min() : ends.max() + 1], ref=stretch)
    return total / len(reference)


class Yardstick:
    """A reference set, and the bounds by which it and all fronts are scaled."""

    def __init__(self, bounds: Bounds, reference: Floats) -> None:
        self.bounds, self.reference = bounds, reference
        self._scaled = bounds.scaled(reference)
        self._volume = hypervolume(self._scaled)

    def indicators(self, front: Floats, with_igd: bool) -> dict[str, float]:
        """By name. Smaller is better."""
        scaled = self.bounds.scaled(front)
        paper = self._volume - hypervolume(scaled), epsilon_additive(scaled, self._scaled)
        values = dict(zip(INDICATORS, paper, strict=True))
        if with_igd:
            values[IGD_PLUS] = igd_plus(scaled, self._scaled)
        rounded = np.round(list(values.values()), _DIGITS) + 0.0  # -0.0 becomes 0.0
        return dict(zip(values, rounded.tolist(), strict=True))


def hypervolume_gap(front: Floats, reference: Floats) -> float:
    """1 - HV(front) / HV(reference), each cost divided by the reference's largest."""
    largest = np.maximum(reference.max(axis=0), 1e-300)
    return 1 - hypervolume(front / largest) / hypervolume(reference / largest)
