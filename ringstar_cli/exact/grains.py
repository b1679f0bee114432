"""Costs as whole numbers of grains, so that sums and comparisons are exact.

They are held as floats, and so can be far finer than the 32-bit ticks of the searches.
"""

from dataclasses import dataclass

import numpy as np

from ringstar_cli.errors import InputError
from ringstar_cli.problem.metrics import Floats

_MOST_WHOLE = 1e13  # a front reports 13 digits
_MOST_ROUNDED = 2e15  # sums of halves are still exact
_MOST_DECIMALS = 9
_PRODUCT_ERROR = 5e-16  # of a weight times a walk times a scale; under the 15th digit of any cost
_LAST_PLACES = 1e-15  # how far a sum of such products can be off
_RANGE = 1e-280, 1e280  # of the dearest ring, so that no scale overflows
# A resolution is at most these shares of the largest cost and of a usual short one, and at most 1;
_OF_LARGEST, _OF_USUAL = 1e-7, 1e-3
LEAST_RESOLUTION = 1e-11  # but at least this share of the dearest ring
_ROUNDING_ROOM = 1e-9  # by this share, rounded costs may add up to more


@dataclass(frozen=True)
class Grains:
    """The measure of one of the two costs."""

    scale: float  # grains per unit of the user's
    most: float  # no ring costs more grains
    resolution: float  # costs this close count as equal, in the user's units; 0 if none is rounded

    @property
    def step(self) -> float:
        """By how many grains a cost must be lower to count as lower.

        The other half of a resolution covers the rounding of 2,000 terms, ten times over.
        """
        return max(np.ceil(self.resolution * self.scale / 2), 1.0)

    def of(self, costs: Floats) -> Floats:
        """Single costs in grains."""
        return np.rint(costs * self.scale)

    def under(self, costs: Floats) -> Floats:
        """The most grains that count as less than each of the user's costs."""
        return np.minimum(np.ceil(costs * self.scale * (1 - _LAST_PLACES)) - self.step, self.most)

    def above(self, grains: Floats) -> Floats:
        """The inverse of `under`."""
        return np.where(grains < self.most, (grains + self.step) / self.scale, np.inf)

    def within(self, cost: float) -> float:
        """The most grains of a ring that meets a bound."""
        slack = self.step if self.resolution else 0.0
        return float(min(np.floor(cost * self.scale * (1 + _LAST_PLACES)) + slack, self.most))


def grains_for(name: str, *tables: Floats) -> Grains:
    """The measure of a cost that sums at most one finite entry from each row of some tables."""
    known = [np.where(table < np.inf, table, 0.0) for table in tables]
    total = sum(float(table.max(axis=1).sum()) for table in known)
    costs = np.concatenate([table.ravel() for table in known])
    for scale in 10.0 ** np.arange(_MOST_DECIMALS + 1):
        scaled = costs * scale
        is_whole = np.all(np.abs(scaled - np.rint(scaled)) <= _PRODUCT_ERROR * scaled)
        if is_whole and total * scale < _MOST_WHOLE:
            return Grains(float(scale), float(np.ceil(total * scale)) + 1, 0.0)
    shortest = np.concatenate(
        [np.min(table, axis=1, where=table > 0, initial=np.inf) for table in known]
    )
    usual, largest = float(np.median(shortest[shortest < np.inf])), float(costs.max())
    resolution = max(min(_OF_LARGEST * largest, _OF_USUAL * usual, 1.0), LEAST_RESOLUTION * total)
    if usual < resolution or not _RANGE[0] < total < _RANGE[1]:
        raise InputError(
            f"{name}: the costs run from about {usual:.3g} to {largest:.3g}, too wide a range "
            "for a reliable proof. If the largest stand for 'no link', write inf for that."
        )
    scale = 2.0 ** np.floor(np.log2(_MOST_ROUNDED / total))
    return Grains(float(scale), float(np.ceil(total * scale * (1 + _ROUNDING_ROOM))), resolution)
